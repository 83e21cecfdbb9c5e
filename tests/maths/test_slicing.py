import cv2
import numpy as np
import pytest

from histlab import InputError, bit_plane, slice_levels, threshold
from tests.maths.cases import courses

RAMP = np.arange(256, dtype=np.uint8)[None]


@pytest.mark.parametrize(
    ("make", "case"),
    [
        pytest.param(make, *case.values, marks=case.marks, id=case.id)
        for make in (threshold, slice_levels, bit_plane)
        for case in courses("methods", call=make.__name__)
    ],
)
def test_worked_cases(make, case):
    assert make(case["levels"], **case["options"])(case["matrix"]).tolist() == case["result"]


@pytest.mark.parametrize("L", [2, 3, 8, 10])
def test_thresholds_and_slices_agree_with_their_definitions(L):
    for t in range(L + 1):
        assert threshold(L, t).lut.tolist() == [0] * t + [L - 1] * (L - t)
    for low in range(L):
        for high in range(low, L):
            white = [L - 1] * (high - low + 1)
            kept = [*range(low), *white, *range(high + 1, L)]
            assert slice_levels(L, low, high).lut.tolist() == kept
            alone = [0] * low + white + [0] * (L - 1 - high)
            assert slice_levels(L, low, high, keep=False).lut.tolist() == alone


@pytest.mark.parametrize(("L", "bits"), [(2, 1), (8, 3), (9, 4), (65_536, 16)])
def test_the_bit_planes_add_up_to_the_level(L, bits):
    planes = [bit_plane(L, bit).lut for bit in range(bits)]
    assert np.unique(planes).tolist() == [0, 1]
    assert sum(plane * 2**bit for bit, plane in enumerate(planes)).tolist() == list(range(L))


def test_the_peers_agree():
    assert np.array_equal(threshold(256, 100)(RAMP), cv2.threshold(RAMP, 99, 255, 0)[1])
    assert np.array_equal(slice_levels(256, 40, 90, False)(RAMP), cv2.inRange(RAMP, 40, 90))
    theirs = np.unpackbits(RAMP, axis=0, bitorder="little")
    assert np.array_equal([bit_plane(256, bit).lut for bit in range(8)], theirs)


@pytest.mark.parametrize(
    ("make", "arguments", "message"),
    [
        (threshold, [1, 0], "from 2 to 65,536"),
        (threshold, [8, 9], "from 0 to 8"),
        (threshold, [8, 0.5], "whole number"),
        (slice_levels, [8, 5, 2], "highest level must be a whole number from 5 to 7"),
        (slice_levels, [8, -1, 2], "lowest level"),
        (slice_levels, [8, 1, 2, "no"], "True or False"),
        (bit_plane, [256, 8], "from 0 to 7"),
    ],
)
def test_bad_arguments(make, arguments, message):
    with pytest.raises(InputError, match=message):
        make(*arguments)
