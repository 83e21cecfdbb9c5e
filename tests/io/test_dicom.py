"""pydicom writes the files and is the peer. Its samples are read where it installed them."""

import io
import logging
import traceback
import tracemalloc
import warnings
from pathlib import Path

import imagecodecs
import numpy as np
import pydicom
import pytest
from pydicom import uid
from pydicom.encaps import encapsulate
from pydicom.pixels import apply_color_lut

from histlab.io.images import is_picture, read_image, without_patient
from histlab.maths.errors import InputError
from tests.io.test_images import DEEP, RGB, tiff

SAMPLES = Path(pydicom.__file__).parent / "data"
GREY = DEEP[..., 0] >> 4
PATIENT = "Quixote^Zebedee"
CODECS = {
    "lossless JPEG": (
        uid.JPEGLosslessSV1,
        lambda pixels: imagecodecs.jpeg8_encode(
            pixels, lossless=True, bitspersample=8 * pixels.itemsize
        ),
    ),
    "JPEG-LS": (uid.JPEGLSLossless, imagecodecs.jpegls_encode),
    "JPEG 2000": (uid.JPEG2000Lossless, imagecodecs.jpeg2k_encode),
}


def sample(name):
    return (SAMPLES / "test_files" / name).read_bytes()


def dicom(pixels, syntax=uid.ExplicitVRLittleEndian, **fields):
    pixels = np.asarray(pixels)
    dataset = pydicom.Dataset()
    dataset.preamble = fields.pop("preamble", bytes(128))
    dataset.file_meta = pydicom.FileMetaDataset()
    dataset.file_meta.TransferSyntaxUID = syntax
    keyword = {"float32": "FloatPixelData", "float64": "DoubleFloatPixelData"}
    usual = {
        "SpecificCharacterSet": "ISO_IR 100",
        "PatientName": PATIENT,
        "Rows": pixels.shape[0],
        "Columns": pixels.shape[1],
        "SamplesPerPixel": 3 if pixels.ndim == 3 else 1,
        "PhotometricInterpretation": "RGB" if pixels.ndim == 3 else "MONOCHROME2",
        "BitsAllocated": 8 * pixels.itemsize,
        "BitsStored": 8 * pixels.itemsize,
        "PixelRepresentation": int(pixels.dtype.kind == "i"),
        keyword.get(pixels.dtype.name, "PixelData"): pixels.tobytes(),
    }
    dataset.update(usual | fields)
    encoding = {"implicit_vr": False, "little_endian": True} if syntax.is_private else {}
    dataset.save_as(file := io.BytesIO(), **encoding)
    return file.getvalue()


def compressed(pixels, codec, **fields):
    syntax, encode = CODECS[codec]
    frame = bytes(encode(pixels.view(f"u{pixels.itemsize}")))
    return dicom(pixels, syntax, PixelData=encapsulate([frame]), **fields)


def peer(path):
    """The first frame by pydicom, as levels. None where it has no picture or no decoder."""
    with warnings.catch_warnings(action="ignore"):
        try:
            dataset = pydicom.dcmread(path, force=True)
            values = pydicom.pixel_array(dataset, index=0).astype(np.int64)
        except Exception:
            return None
    if dataset.PhotometricInterpretation == "PALETTE COLOR":
        return apply_color_lut(values, dataset) >> 8
    if values.max() > 65_535:
        return np.floor((values - values.min()) / np.ptp(values) * 65_535 + 0.5)
    if values.min() < 0:
        values += 2 ** (dataset.BitsStored - 1)
    if dataset.PhotometricInterpretation == "MONOCHROME1":
        return 2**dataset.BitsStored - 1 - values
    return values


@pytest.mark.filterwarnings("error")
def test_every_sample_that_pydicom_decodes_is_equal():
    compared = 0
    for path in SAMPLES.rglob("*"):
        if path.is_file() and (expected := peer(path)) is not None:
            picture = read_image(path)
            assert (np.atleast_3d(picture.pixels) == np.atleast_3d(expected)).all(), path.name
            kept = read_image(without_patient(path.read_bytes()))
            assert np.array_equal(kept.pixels, picture.pixels), path.name
            assert kept.notes == picture.notes
            compared += 1
    assert compared >= 90


@pytest.mark.parametrize(
    ("name", "twin"),
    [
        ("MR_small_jpeg_ls_lossless.dcm", "MR_small.dcm"),
        ("SC_rgb_jpeg_gdcm.dcm", "SC_rgb_rle.dcm"),
    ],
)
def test_samples_past_pydicom_equal_their_twins(name, twin):
    expected = pydicom.pixel_array(SAMPLES / "test_files" / twin)
    assert np.array_equal(read_image(sample(name)).pixels, expected)


@pytest.mark.parametrize("codec", CODECS)
@pytest.mark.parametrize("pixels", [GREY, RGB, DEEP], ids=["grey", "colour", "deep colour"])
def test_lossless_compression_is_exact(codec, pixels):
    assert np.array_equal(read_image(compressed(pixels, codec)).pixels, pixels)


@pytest.mark.parametrize("codec", [None, *CODECS])
def test_signed_values_keep_their_order_and_depth(codec):
    signed = GREY.astype(np.int16) - 2048
    data = compressed(signed, codec, BitsStored=12) if codec else dicom(signed, BitsStored=12)
    picture = read_image(data)
    assert np.array_equal(picture.pixels, GREY)
    assert picture.levels == 4096
    assert picture.notes == ("The values are signed, so 2,048 was added to each.",)


@pytest.mark.parametrize(
    ("fields", "pixels", "note"),
    [
        ({"PhotometricInterpretation": "MONOCHROME1"}, [4095, 4090, 95], "MONOCHROME1"),
        ({"RescaleSlope": 2, "RescaleIntercept": -1024}, [0, 5, 4000], "2 × stored value − 1024"),
        ({"RescaleSlope": -1}, [4095, 4090, 95], "slope is negative"),
        ({"RescaleSlope": -1, "PhotometricInterpretation": "MONOCHROME1"}, [0, 5, 4000], "slope"),
        ({"WindowWidth": [400, 80]}, [0, 5, 4000], "window is not applied"),
        ({"PixelPaddingValue": 4000}, [0, 5, 4000], "level 4,000 as padding"),
        ({"PixelPaddingValue": 9, "PixelPaddingRangeLimit": 0}, [0, 5, 4000], "levels 0 to 5"),
        ({"PixelRepresentation": 1, "BitsStored": 13}, [0, 5, 4000], "none is negative"),
    ],
)
def test_each_choice_has_its_note(fields, pixels, note):
    picture = read_image(dicom(np.uint16([[0, 5, 4000]]), **{"BitsStored": 12} | fields))
    assert picture.pixels.tolist() == [pixels]
    assert note in " ".join(picture.notes)


def test_bits_above_those_stored_are_ignored():
    assert read_image(dicom(np.uint16([[0xF005, 7]]), BitsStored=12)).pixels.tolist() == [[5, 7]]


def test_values_past_the_stated_depth_are_kept():
    picture = read_image(compressed(GREY, "JPEG 2000", BitsStored=10))
    assert np.array_equal(picture.pixels, GREY)
    assert picture.notes == ("The file states 10 bits, but its values need 12.",)


def test_only_the_first_frame_is_decoded():
    syntax, encode = CODECS["JPEG-LS"]
    frames = encapsulate([bytes(encode(GREY)), b"no picture"])
    picture = read_image(dicom(GREY, syntax, PixelData=frames, NumberOfFrames=2))
    assert np.array_equal(picture.pixels, GREY)
    assert "2 frames or pages; the first is used" in picture.notes[0]


@pytest.mark.parametrize(("dtype", "prefix"), [("f4", "Float"), ("f8", "DoubleFloat")])
def test_floats_leave_out_nan_and_padding(dtype, prefix):
    fields = {f"{prefix}PixelPaddingValue": -9999, "PhotometricInterpretation": "MONOCHROME1"}
    picture = read_image(dicom(np.array([[-1, 0, 4, np.nan, -9999]], dtype), **fields))
    assert picture.pixels.tolist() == [[65_535, 65_535 * 4 // 5, 0, 0, 0]]
    assert picture.missing.tolist() == [[False, False, False, True, True]]
    assert "2 pixels have no value" in " ".join(picture.notes)


@pytest.mark.parametrize("name", ["hotiron", "pet", "spring", "summer", "fall", "winter"])
def test_standard_palettes_agree_with_pydicom(name):
    palette = pydicom.dcmread(SAMPLES / "palettes" / f"{name}.dcm")
    fields = {each.keyword: each.value for each in palette if "LookupTableD" in each.keyword}
    values = np.arange(256, dtype=np.uint8)[None]
    picture = read_image(dicom(values, PhotometricInterpretation="PALETTE COLOR", **fields))
    # On a ramp, pydicom rounds halves to even.
    assert abs(picture.pixels.astype(int) - apply_color_lut(values, palette)).max() <= 1


@pytest.mark.parametrize(
    "syntax", [uid.ImplicitVRLittleEndian, uid.ExplicitVRLittleEndian, uid.ExplicitVRBigEndian]
)
def test_any_opening(syntax):
    pixels = GREY.astype("<u2" if syntax.is_little_endian else ">u2")
    data = dicom(pixels, syntax, preamble=tiff(RGB)[:128])
    bare = data[140 + len(syntax) + len(syntax) % 2 :]
    for opening in (data, data[128:], data[132:], bare):
        assert is_picture(opening)
        assert np.array_equal(read_image(opening).pixels, GREY)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (sample("MR_truncated.dcm"), "DICOM file ends too early"),
        (sample("image_dfl.dcm")[:2000], "DICOM file ends too early"),
        (sample("rtplan.dcm"), "holds no picture"),
        (sample("priv_SQ.dcm"), "holds no picture"),
        (sample("dicomdirtests/DICOMDIR"), "only lists other files"),
        (dicom(GREY, Rows=25), "too few pixels"),
        (dicom(GREY, Rows=None), "Rows field is missing"),
        (dicom(GREY, BitsAllocated=12), "bit depth"),
        (dicom(GREY, EncapsulatedDocument=b"%PDF"), "a document"),
        (dicom(RGB, PhotometricInterpretation="HSV"), "not grey, RGB"),
        (dicom(DEEP, PhotometricInterpretation="YBR_FULL"), "not of 8 bits"),
        (dicom(GREY, PhotometricInterpretation="PALETTE COLOR"), "palette is missing"),
        (dicom(GREY, uid.MPEG2MPML, PixelData=encapsulate([b"00"])), r"not supported \(MPEG2"),
        (dicom(GREY, uid.UID("1.2.3.4")), "a private or unknown method"),
        (dicom(np.full((2, 2), np.nan)), "Every pixel is NaN"),
        (dicom(GREY, Rows=16_000, Columns=16_000), "16,000 × 16,000 pixels.*128 megapixels"),
        (dicom(RGB, Rows=11_000, Columns=11_000, BitsAllocated=32), "too many channels"),
        *((compressed(GREY, codec, Rows=2), "not the size that it claims") for codec in CODECS),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_gets_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_image(data)


@pytest.mark.parametrize("codec", CODECS)
def test_half_a_compressed_frame_is_refused(codec):
    syntax, encode = CODECS[codec]
    frame = bytes(encode(GREY))
    with pytest.raises(InputError, match="cut short"):
        read_image(dicom(GREY, syntax, PixelData=encapsulate([frame[: len(frame) // 2]])))


def test_a_deflated_file_is_measured_before_it_is_unpacked(monkeypatch):
    data = dicom(np.zeros((5000, 6000), np.uint8), uid.DeflatedExplicitVRLittleEndian)
    monkeypatch.setenv("HISTLAB_MAX_PICTURE_MB", "25")
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="Unpacked, the DICOM file is larger than the limit"):
            read_image(data)
        assert tracemalloc.get_traced_memory()[1] < 15 * 2**20
    finally:
        tracemalloc.stop()


def test_what_is_kept_has_no_patient():
    data = dicom(GREY, preamble=PATIENT.encode().ljust(128), PatientBirthDate="19470929")
    kept = without_patient(data)
    assert b"Quixote" not in kept and b"1947" not in kept
    assert np.array_equal(pydicom.dcmread(io.BytesIO(kept)).pixel_array, GREY)
    assert without_patient(tiff(RGB)) == tiff(RGB)


def test_no_damage_makes_it_name_the_patient(caplog, recwarn):
    """A length made too long runs its field on into the name."""
    caplog.set_level(logging.DEBUG)
    caplog.set_level(logging.DEBUG, "pydicom")
    data, said = dicom(GREY[:2, :2]), []
    for at in range(132, len(data)):
        for byte in (0, 34, 60, 255):
            try:
                said += read_image(data[:at] + bytes([byte]) + data[at + 1 :]).notes
            except InputError as error:
                said += traceback.format_exception(error)
    said += [caplog.text, *(str(warning.message) for warning in recwarn)]
    assert not [text for text in said if "Quixote" in text or "Zebedee" in text]
