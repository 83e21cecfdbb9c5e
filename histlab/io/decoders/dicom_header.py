"""The few fields of a DICOM file that describe its pixels. All others are stepped over unread.

pydicom's own file reader is not used for this. It inflates and builds sequences without a limit,
and its warnings and log quote a damaged field, which may have run on into a patient's name.
"""

import re
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from pydicom import uid
from pydicom.datadict import keyword_for_tag
from pydicom.tag import ItemDelimiterTag, ItemTag, SequenceDelimiterTag, Tag
from pydicom.valuerep import EXPLICIT_VR_LENGTH_32, STANDARD_VR

from histlab.io import limits
from histlab.maths.errors import InputError

ByteOrder = Literal["<", ">"]

PIXEL_KEYWORDS = ("PixelData", "FloatPixelData", "DoubleFloatPixelData")
PALETTE_KEYWORDS = tuple(
    f"{color}PaletteColorLookupTableData" for color in ("Red", "Green", "Blue")
)
_LONG = (*PIXEL_KEYWORDS, *PALETTE_KEYWORDS, *(f"Segmented{each}" for each in PALETTE_KEYWORDS))
_SHORT = (
    *("Rows", "Columns", "NumberOfFrames", "SamplesPerPixel", "PlanarConfiguration"),
    *("PhotometricInterpretation", "BitsAllocated", "BitsStored", "PixelRepresentation"),
    *("RescaleSlope", "RescaleIntercept", "WindowWidth", "RedPaletteColorLookupTableDescriptor"),
    *("PixelPaddingValue", "FloatPixelPaddingValue", "DoubleFloatPixelPaddingValue"),
    *("PixelPaddingRangeLimit", "FloatPixelPaddingRangeLimit", "DoubleFloatPixelPaddingRangeLimit"),
)
_WANTED = {int(Tag(keyword)) for keyword in (*_LONG, *_SHORT)}
_PROFILE = int(Tag("ICCProfile"))
_SYNTAX = int(Tag("TransferSyntaxUID"))
_DIRECTORY = int(Tag("DirectoryRecordSequence"))
_DOCUMENT = int(Tag("EncapsulatedDocument"))
_ITEM, _ENDS = int(ItemTag), (int(ItemDelimiterTag), int(SequenceDelimiterTag))
_VRS = {vr.value.encode() for vr in STANDARD_VR}
_LONG_VRS = {vr.value.encode() for vr in EXPLICIT_VR_LENGTH_32}
_UNDEFINED_LENGTH = 0xFFFFFFFF
_LONGEST_SHORT = 1024
_MAX_FIELDS = 2_000_000
_CUT_SHORT = "The DICOM file ends too early, so it is damaged or was cut short."


@dataclass(frozen=True)
class DicomField:
    """Holds one field: its tag, type and length as stored in `opening`, and then its `value`."""

    tag: int
    vr: bytes
    opening: memoryview
    value: memoryview

    def __len__(self) -> int:
        return len(self.opening) + len(self.value)


@dataclass(frozen=True)
class DicomHeader:
    """Holds the wanted fields, by pydicom's keywords."""

    syntax: uid.UID
    order: ByteOrder
    fields: dict[str, DicomField]

    def numbers(self, keyword: str, code: str) -> tuple[float, ...]:
        """Return a binary field's values, of the `struct` type `code`. An absent field has none."""
        value = self.fields[keyword].value if keyword in self.fields else b""
        count = len(value) // struct.calcsize(code)
        return struct.unpack_from(f"{self.order}{count}{code}", value)

    def whole(self, keyword: str, default: int | None = None) -> int:
        if values := self.numbers(keyword, "H"):
            return int(values[0])
        if default is None:
            raise InputError(f"The DICOM file is damaged: its {keyword} field is missing.")
        return default

    def text(self, keyword: str) -> str:
        return _text(self.fields[keyword]) if keyword in self.fields else ""

    def decimal(self, keyword: str, default: float) -> float:
        """Return a number stored as text, which some scanners write with a decimal comma."""
        first = self.text(keyword).split("\\")[0].replace(",", ".")
        is_number = re.fullmatch(r"[+-]?(\d{1,20}\.?\d*|\.\d+)([eE][+-]?\d\d?)?", first)
        return float(first) if is_number else default


def read_header(data: bytes) -> DicomHeader:
    syntax, body = _syntax_and_body(memoryview(data))
    # Files mislabel whether they state each field's type, so the first field is asked.
    explicit = bytes(body[4:6]) in _VRS
    is_big_endian = syntax == uid.ExplicitVRBigEndian if syntax else bytes(body[:2]) == b"\0\x08"
    order: ByteOrder = ">" if is_big_endian else "<"
    if not syntax or syntax in uid.UncompressedTransferSyntaxes:
        syntax = uid.ExplicitVRBigEndian if order == ">" else uid.ExplicitVRLittleEndian

    fields = {}
    for field in _fields(body, order, explicit):
        if field.tag == _DIRECTORY:
            raise InputError("This DICOM file only lists other files. Open one of those instead.")
        if field.tag == _DOCUMENT:
            raise InputError("This DICOM file holds a document, such as a PDF, and no picture.")
        if field.tag not in _WANTED and field.tag != _PROFILE:
            continue
        keyword = keyword_for_tag(field.tag)
        if keyword in _SHORT and len(field.value) > _LONGEST_SHORT:
            raise InputError(f"The DICOM file is damaged: its {keyword} field is too long.")
        fields[keyword] = field
        if keyword in PIXEL_KEYWORDS:
            return DicomHeader(uid.UID(syntax), order, fields)
    if "Rows" in fields:
        raise InputError("The DICOM file has no pixel data, so it may have been cut short.")
    raise InputError(
        "The DICOM file holds no picture. It may be a report, a plan or a waveform, or cut short."
    )


def pixels_only(data: bytes) -> bytes:
    """Return the file with only the fields that `read_header` uses."""
    header = read_header(data)
    syntax = header.syntax.encode() + b"\0" * (len(header.syntax) % 2)
    parts: list[bytes | memoryview] = [bytes(128), b"DICM"]
    parts += [struct.pack("<HH2sH", *divmod(_SYNTAX, 2**16), b"UI", len(syntax)), syntax]
    for field in header.fields.values():
        parts += [field.opening, field.value]
    return b"".join(parts)


def _syntax_and_body(file: memoryview) -> tuple[str, memoryview]:
    """Step over the preamble and the file's own group of fields, where it has them."""
    at = next((start + 4 for start in (128, 0) if bytes(file[start : start + 4]) == b"DICM"), 0)
    syntax = ""
    fields = _fields(file[at:], "<", explicit=True)
    while bytes(file[at : at + 2]) == b"\x02\0":
        field = next(fields)
        at += len(field)
        if field.tag == _SYNTAX:
            syntax = _text(field)
    if syntax and not (len(syntax) <= 64 and re.match(uid.RE_VALID_UID, syntax)):
        raise InputError("The DICOM file is damaged where it says how its pixels are stored.")
    if syntax == uid.DeflatedExplicitVRLittleEndian:
        return syntax, memoryview(_inflated(file[at:]))
    return syntax, file[at:]


def _inflated(packed: memoryview) -> bytes:
    """Decompress the data, after measuring it in pieces to check it against the limit."""
    inflater, size = zlib.decompressobj(-zlib.MAX_WBITS), 0
    piece = 4096  # Deflate packs up to 1,032 bytes into one.
    limit = limits.picture_bytes()
    for at in range(0, len(packed), piece):
        size += len(inflater.decompress(packed[at : at + piece]))
        limits.check_bytes("Unpacked, the DICOM file", size, limit)
        if inflater.eof:
            return zlib.decompress(packed, -zlib.MAX_WBITS, size)
    raise InputError(_CUT_SHORT)


def _fields(body: memoryview, order: ByteOrder, explicit: bool) -> Iterator[DicomField]:
    """Yield the outermost fields. One of undefined length runs to the mark that closes it."""
    at = depth = 0
    for _ in range(_MAX_FIELDS):
        if at == len(body) and depth == 0:
            return
        tag, vr, size, length = _field_header(body, at, order, explicit)
        if depth == 0:
            outer_tag, outer_vr, start, value_start = tag, vr, at, at + size
        at += size
        if tag in _ENDS:
            depth = max(depth - 1, 0)
        elif length == _UNDEFINED_LENGTH:
            depth += 1
        else:
            at += length
        if at > len(body):
            raise InputError(_CUT_SHORT)
        if depth == 0:
            yield DicomField(outer_tag, outer_vr, body[start:value_start], body[value_start:at])
    raise InputError(f"The DICOM file has more than {_MAX_FIELDS:,} fields, so it is not read.")


def _field_header(
    body: memoryview, at: int, order: ByteOrder, explicit: bool
) -> tuple[int, bytes, int, int]:
    """Return a field's tag, its type (VR) if stated, its header's size and its value's."""
    try:
        group, element, vr, length = struct.unpack_from(f"{order}HH2sH", body, at)
        tag = group << 16 | element
        # Even in a file that states types, a private sequence may leave them out.
        if not explicit or vr not in _VRS or tag == _ITEM:
            return tag, b"", 8, struct.unpack_from(f"{order}I", body, at + 4)[0]
        if vr in _LONG_VRS:
            return tag, vr, 12, struct.unpack_from(f"{order}I", body, at + 8)[0]
    except struct.error:
        raise InputError(_CUT_SHORT) from None
    return tag, vr, 8, length


def _text(field: DicomField) -> str:
    return str(field.value[:_LONGEST_SHORT], "latin-1").strip("\0 ")
