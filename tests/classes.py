"""A made-up class on the RGB against HSV lab, and the files that Moodle and Canvas give for it."""

import base64
import csv
import io
import json

import cv2
import numpy as np

from histlab.io.samples import sample
from tests.zips import zipped


def saved(rgb, suffix=".png"):
    return cv2.imencode(suffix, rgb[..., ::-1] if rgb.ndim == 3 else rgb)[1].tobytes()


def table(plane, half=0.5):
    cdf = np.bincount(plane.ravel(), minlength=256).cumsum()
    return np.floor(255 * cdf / plane.size + half).astype(np.uint8)


def by_rgb(rgb, half=0.5):
    return np.dstack([table(plane, half)[plane] for plane in np.moveaxis(rgb, 2, 0)])


def by_hsv(rgb, channel=2):
    hsv = cv2.cvtColor(rgb, cv2.COLOR_RGB2HSV)
    hsv[..., channel] = table(hsv[..., channel])[hsv[..., channel]]
    return cv2.cvtColor(hsv, cv2.COLOR_HSV2RGB)


def figure(rgb, shape=(120, 160)):
    page = np.full((*shape, 3), 255, np.uint8)
    page[20:-20, 20:-20] = cv2.resize(rgb, (shape[1] - 40, shape[0] - 40))
    return page


def notebook(*pictures):
    outputs = [{"data": {"image/png": base64.b64encode(saved(it)).decode()}} for it in pictures]
    return json.dumps({"cells": [{"source": "# Lab"}, {"outputs": [{"text": "1"}, *outputs]}]})


def photos(step):
    """The input that was set, and two others: one of its size, and one of another."""
    photo = np.ascontiguousarray(sample("coffee").pixels[::step, ::step] // 2 + 20)
    grey = cv2.resize(sample("camera").pixels, photo.shape[1::-1])
    other = np.dstack([grey // 2, grey // 3 + 40, grey[::-1] // 4 + grey // 4])
    return photo, other, np.ascontiguousarray(other[7:, 11:])


def students(step=4):
    """Return each student's files, and the cells, score out of 10 and flag that they deserve."""
    photo, other, smaller = photos(step)
    rgb, hsv = saved(by_rgb(photo)), saved(by_hsv(photo))
    both, wrong = {"rgb.png": rgb, "hsv.png": hsv}, saved(by_hsv(photo, channel=1))
    plot = saved(figure(by_hsv(photo)))
    extras = {"lab.py": "x = 0", "report.pdf": b"%PDF", "plot.png": plot, "in.png": saved(photo)}
    extras |= {
        "small.jpg": saved(photo, ".jpg"),
        "README.txt": "Run lab.py",
        "v.png": saved(photo.max(2)),
    }

    def own(it):
        return {"a.png": saved(by_hsv(it)), "b.png": saved(it), "c.png": saved(by_rgb(it))}

    return {
        "Plain": (both, "right right 10"),
        "Extras": (both | extras, "right right 10"),
        "Unnamed": ({"1.png": hsv, "2.png": rgb} | extras, "right right 10"),
        "Misnamed": ({"rgb.png": hsv, "hsv.png": rgb}, "right right 10"),
        "Zipped": ({"lab.zip": zipped({f"lab/{k}": v for k, v in both.items()})}, "right right 10"),
        ". Dot": (both, "right right 10"),
        "Notebook": (
            {"lab.ipynb": notebook(photo, figure(photo), by_rgb(photo), by_hsv(photo))},
            "right right 10",
        ),
        "Jpeg": (
            {"1.jpg": saved(by_rgb(photo), ".jpg"), "2.jpg": saved(by_hsv(photo), ".jpg")},
            "right right 10",
        ),
        "Second Try": ({"rgb.png": rgb, "hsv.png": wrong, "new.png": hsv}, "right right 10"),
        "Floor": (both | {"rgb.png": saved(by_rgb(photo, half=0))}, "convention right 10"),
        "Saturation": ({"1.png": wrong, "2.png": rgb} | extras, "right wrong 5"),
        "Swapped": (
            {"1.png": saved(by_rgb(photo)[..., ::-1]), "2.png": saved(by_hsv(photo)[..., ::-1])},
            "wrong wrong 0",
        ),
        "Rgb Twice": ({"hsv.png": rgb, "rgb.png": rgb}, "right wrong 5"),
        "Half": (
            {"1.png": rgb, "1.jpg": saved(by_rgb(photo), ".jpg"), "lab.py": ""},
            "right missing 5",
        ),
        "Half Wrong": ({"out.png": wrong, "out.bmp": wrong}, "missing wrong 0"),
        "Half Reported": ({"rgb.png": rgb, "report.pdf": b"%PDF"}, "right missing 5 yes"),
        "Half Plotted": ({"rgb.png": rgb, "hsv.png": plot}, "right unsure yes"),
        "Half Damaged": ({"1.png": rgb, "2.png": hsv[:200]}, "right unsure yes"),
        "Report": (extras, "missing missing yes"),
        "Full Size Figure": (
            {"f.png": saved(figure(photo, photo.shape[:2]))},
            "missing missing yes",
        ),
        "Plots": ({"lab.ipynb": notebook(figure(by_rgb(photo)))}, "missing missing yes"),
        "Rar": ({"lab.rar": b"Rar!\x1a\x07\0"}, "unsure unsure yes"),
        "Own": (own(smaller) | extras, "right right 10 yes"),
        "Own Same Size": (own(other), "right right 10 yes"),
        "Own Left Out": (
            {"a.png": saved(by_rgb(other)), "b.png": saved(by_hsv(other))},
            "unsure unsure yes",
        ),
    }


def as_moodle(files):
    """The files of each name, as Download all submissions packs them. Ids count from 101."""
    return zipped(
        {
            f"{name}_{number}_assignsubmission_file/{file}": data
            for number, name in enumerate(files, 101)
            for file, data in files[name].items()
        }
    )


def as_canvas(files):
    return zipped(
        {
            f"{name.lower().replace(' ', '')}_{'LATE_' * (number % 2)}{number}_{k}_{file}": data
            for number, name in enumerate(files, 101)
            for k, (file, data) in enumerate(files[name].items(), 9000)
        }
    )


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def worksheet(names, maximum="10.00"):
    """Moodle's grading worksheet, in the order of `mod/assign/gradingtable.php`."""
    date = "Monday, 2 March 2026, 9:15 AM"
    head = "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed"
    head += ",Last modified (submission),Last modified (grade),Feedback comments"
    return [head.split(",")] + [
        [
            f"Participant {k}",
            name,
            f"s{k}@example.org",
            "Submitted",
            "",
            maximum,
            "Yes",
            date,
            "-",
            "",
        ]
        for k, name in enumerate(names, 101)
    ]
