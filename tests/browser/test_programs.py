"""The Practice page checks a program's result against the very file that the program read."""

import cv2
from PIL import Image
from skimage import exposure

from tests.checking.programs import GREYS
from tests.support import ROOT

ASSETS = ROOT / "assets"


def verdict(tab):
    return tab.page.locator(".verdict").inner_text()


def test_an_uploaded_photo_and_the_jpeg_that_opencv_made_of_it(visit, tmp_path):
    photo, result = tmp_path / "photo.jpg", tmp_path / "result.jpeg"
    Image.open(ASSETS / "astronaut.png").save(photo)
    cv2.imwrite(str(result), cv2.equalizeHist(cv2.imread(str(photo), 0)))
    tab = visit("Practice").click("Upload").upload(photo)
    said = verdict(tab.click("Upload my result").upload(result, which=1))
    assert said.startswith("≈ Right under another convention")
    assert "cv2.imread(path, 0)" in said
    assert "JPEG of quality 95" in said


def test_a_sample_matched_to_a_sample_in_another_grey(visit, tmp_path):
    coffee, cat = (GREYS["mean cut"](ASSETS / name) for name in ("coffee.png", "chelsea.png"))
    Image.fromarray(exposure.match_histograms(coffee, cat).astype("uint8")).save(tmp_path / "a.png")
    tab = visit("Practice").choose("Example", "Coffee (colour)")
    tab.choose("The task", "Matching").choose("Target", "A second picture")
    tab.choose("Reference picture", "Cat (colour)").click("Upload my result")
    said = verdict(tab.upload(tmp_path / "a.png"))
    assert said.startswith("≈ Right under another convention")
    assert "the mean of R, G and B" in said
