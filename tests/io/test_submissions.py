"""Folders and zips, as course platforms and students' computers write them."""

import os
import stat
import struct
import tracemalloc
import zipfile
import zlib

import pytest

from histlab import InputError
from histlab.io.submissions.folders import read_folder
from histlab.io.submissions.zips import read_zip
from tests.zips import with_field, zipped

FLAGS, CRC, UNPACKED_SIZE = 8, 16, 24


def contents(files):
    """Each file's bytes, or why it cannot be read."""
    found = {}
    for file in files:
        try:
            found[file.name] = file.read()
        except InputError as error:
            found[file.name] = str(error)
    return found


def in_zip(data, encoding=None):
    with read_zip(data, encoding) as files:
        return contents(files)


def with_raw_names(names):
    """A zip whose names are these bytes, with no flag for UTF-8."""
    stand_ins = [chr(ord("A") + k) * len(name) for k, name in enumerate(names)]
    data = zipped(dict.fromkeys(stand_ins, "1"))
    for stand_in, name in zip(stand_ins, names, strict=True):
        data = data.replace(stand_in.encode(), name)
    return data


def test_a_folder_and_its_zip_give_the_same(tmp_path):
    shown = {"Nguyễn An/bài 1.txt": b"1", "Иван/lab/a b.png": b"2", "王.py": b"3"}
    hidden = ["__MACOSX/王/._a.png", ".DS_Store", "Иван/.git/config", "Иван/Thumbs.db"]
    files = shown | dict.fromkeys(hidden, b"4")
    for name, data in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(data)
    assert contents(read_folder(tmp_path)) == in_zip(zipped(files | {"Empty/": b""})) == shown


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("utf-8", ["Nguyễn/a.png", "Иван/б.png"]),
        ("cp850", ["José Muñoz/a.png", "Jürgen Größe/b.png", "João Conceição/c.png"]),
        ("cp866", ["Иванов Иван/результат.png", "Петрова Мария/ответ.png"]),
        ("gbk", ["王小明/实验结果.png", "李华/直方图均衡化.png"]),
        ("cp932", ["山田太郎/表の結果.png", "佐藤さくら/ヒストグラム.png"]),
        ("cp949", ["김민수/결과.png", "이서연/히스토그램.png"]),
    ],
)
def test_names_without_the_utf8_flag(encoding, names):
    assert set(in_zip(with_raw_names([name.encode(encoding) for name in names]))) == set(names)


def test_the_names_encoding_can_be_given():
    assert list(in_zip(with_raw_names(["Łukasz.png".encode("cp852")]), "cp852")) == ["Łukasz.png"]


def test_a_second_name_in_unicode_is_preferred():
    entry = zipfile.ZipInfo("_ukasz.png")
    field = struct.pack("<BI", 1, zlib.crc32(b"_ukasz.png")) + "Łukasz.png".encode()
    entry.extra = struct.pack("<HH", 0x7075, len(field)) + field
    assert list(in_zip(zipped({entry: "1"}))) == ["Łukasz.png"]


def test_backslashes_duplicates_and_control_characters():
    names = ["Ana\\a.txt", "Ana/a.txt", "Bo\\", "Bo\\.hidden", "c\x1b[2J\n\u202e", "../up.txt"]
    assert in_zip(zipped({name: str(k) for k, name in enumerate(names)})) == {
        "../up.txt": b"5",
        "Ana/a.txt": b"0",
        "Ana/a.txt (2)": b"1",
        r"c\x1b[2J\n\u202e": b"4",
    }


@pytest.mark.parametrize(
    ("offset", "value", "reason"),
    [
        (FLAGS, b"\1\0", "password"),
        (CRC, b"\0\0\0\0", "damaged"),
        (UNPACKED_SIZE, struct.pack("<I", 200 * 2**20), "limit of 100 MB"),
    ],
)
def test_a_bad_member_leaves_the_rest(offset, value, reason):
    found = in_zip(with_field(zipped({"bad": "1 2 3", "good": "4"}), offset, value))
    assert reason in found["bad"]
    assert found["good"] == b"4"


@pytest.mark.parametrize(
    ("method", "reason"), [(zipfile.ZIP_DEFLATED, "damaged"), (zipfile.ZIP_BZIP2, "rare way")]
)
def test_a_member_that_understates_its_size_is_not_unpacked(method, reason):
    data = with_field(zipped({"a": bytes(20 * 2**20)}, method), UNPACKED_SIZE, b"\x09\0\0\0")
    tracemalloc.start()
    found = in_zip(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert reason in found["a"]
    assert peak < 5 * 2**20


def test_a_zip_past_a_limit_is_refused(monkeypatch):
    monkeypatch.setenv("HISTLAB_MAX_ZIP_FILES", "2")
    monkeypatch.setenv("HISTLAB_MAX_ZIP_MB", "1")
    assert len(in_zip(zipped({"a": bytes(2**19), "b": bytes(2**19)}))) == 2
    with pytest.raises(InputError, match="limit of 2 files"):
        in_zip(zipped(dict.fromkeys("abc", "1")))
    with pytest.raises(InputError, match="Unpacked, the zip is larger than the limit of 1 MB"):
        in_zip(zipped({"a": bytes(2**19), "b": bytes(2**19 + 1)}))


def test_a_huge_list_of_contents_is_refused_unread():
    size = 11 * 2**20  # Of zeros, which would be called damaged if they were read.
    end = struct.pack("<4s4H2IH", b"PK\5\6", 0, 0, 1, 1, size, 0, 0)
    with pytest.raises(InputError, match="limit of 10,000 files"):
        in_zip(bytes(size) + end)


@pytest.mark.parametrize("data", [b"", b"1 2 3", zipped({"a": "1"})[:-10]])
def test_what_is_no_zip(data):
    with pytest.raises(InputError, match="not a zip"):
        in_zip(data)


def test_a_link_in_a_zip_is_listed():
    entry = zipfile.ZipInfo("link")
    entry.external_attr = (stat.S_IFLNK | 0o777) << 16
    assert "not followed" in in_zip(zipped({entry: "../key.txt"}))["link"]


@pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
def test_links_and_pipes_in_a_folder_are_listed_but_not_read(tmp_path):
    folder = tmp_path / "class"
    folder.mkdir()
    (tmp_path / "key.txt").write_text("1")
    links = {"file": tmp_path / "key.txt", "folder": tmp_path, "loop": folder / "loop"}
    for name, target in links.items():
        (folder / name).symlink_to(target)
    os.mkfifo(folder / "pipe")
    found = contents(read_folder(folder))
    assert "not an ordinary file" in found.pop("pipe")
    assert list(found) == list(links)
    assert all("not followed" in reason for reason in found.values())
