"""Links of format 1 as they stand in course notes. Never edit `links_v1.txt`; only add to it."""

from pathlib import Path

import pytest

from histlab.io import links
from histlab.maths.errors import InputError
from tests.topics.running import run, unpacked

SAMPLES = dict(
    line.split("?") for line in Path(__file__).with_name("links_v1.txt").read_text().split()
)


def opened(page, course=None):
    return run(page, None, unpacked(SAMPLES[page]), course=course)


@pytest.mark.parametrize("page", SAMPLES)
def test_every_setting_in_a_sample_link_is_taken(page):
    stored, used = unpacked(SAMPLES[page]), opened(page).link
    if stored.get("source") == "sample":  # The sample photos are among the examples.
        name = stored.pop("sample")
        stored |= {"source": "example", "example": name, f"L.{name}": stored.pop("L.sample", None)}
    assert {key: used[key] for key in stored} == stored


def test_sample_links_give_the_same_answers():
    # p = 0.22, 0.22, 0.11, 0.44, and 7·c is truncated.
    assert opened("Equalization").download().tolist() == [[1, 3, 3], [3, 6, 6], [6, 6, 1]]
    assert opened("Matching").column("z") == [3, 5, 5, 6, 6, 7, 7, 7]
    assert opened("Local").download().tolist()[0] == [7, 7, 2, 7]
    assert opened("Histograms").column("s_k") == [0, 0, 1, 1, 2, 4, 5, 7]
    assert opened("Continuous").column("z")[4] == pytest.approx(0.4**0.5)
    assert opened("Statistics").download().tolist() == [[6, 27, 2, 200, 200, 200]]
    assert opened("Color").lesson.table.caption == "Equalizing Y."


@pytest.mark.parametrize(
    ("query", "cause"), [({"v": "1", "s": "eJyrVk"}, "damaged"), ({"v": "2", "s": ""}, "newer")]
)
def test_a_link_that_cannot_be_read_says_why(query, cause):
    with pytest.raises(InputError, match=cause):
        links.unpack(query)


@pytest.mark.parametrize("given", [{"source": "upload"}, {"source": "example", "example": "moon"}])
def test_a_colour_link_with_no_colour_input_opens_on_the_photo_that_it_did(given):
    assert run("Color", settings=given).source.name == "Coffee (colour)"
