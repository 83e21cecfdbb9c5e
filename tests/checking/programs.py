"""Programs as students write them, with the real libraries: a grey, a method and a saver."""

import colorsys

import cv2
import matplotlib.colors
import matplotlib.image
import numpy as np
import skimage
from PIL import Image, ImageOps
from skimage import color, exposure, filters
from skimage.filters import rank
from skimage.morphology import disk


def rgb_of(path):
    return np.asarray(Image.open(path).convert("RGB"))


def bgr_of(path):
    return cv2.imread(str(path))


def in_bytes(values):
    """Floats from 0 to 1 or from 0 to 255, cut as `astype` cuts them."""
    return (values * 255 if is_shares(values) else values).astype(np.uint8)


def rounded(values):
    return skimage.img_as_ubyte(values) if is_shares(values) else np.round(values).astype(np.uint8)


def is_shares(values):
    return values.dtype.kind == "f" and values.max() <= 1.001


def weighted(rgb, red, green, blue):
    return red * rgb[..., 0] + green * rgb[..., 1] + blue * rgb[..., 2]


def blue_first(path):
    blue, green, red = cv2.split(bgr_of(path))
    return (0.114 * blue + 0.587 * green + 0.299 * red).astype(np.uint8)


GREYS = {
    "imread": lambda path: cv2.imread(str(path), 0),
    "cvtColor": lambda path: cv2.cvtColor(bgr_of(path), cv2.COLOR_BGR2GRAY),
    "Pillow": lambda path: np.asarray(Image.open(path).convert("L")),
    "ubyte": lambda path: skimage.img_as_ubyte(color.rgb2gray(rgb_of(path))),
    "rgb2gray cut": lambda path: in_bytes(color.rgb2gray(rgb_of(path))),
    "mean cut": lambda path: bgr_of(path).mean(axis=2).astype(np.uint8),
    "mean rounded": lambda path: rounded(rgb_of(path).mean(axis=2)),
    "0.299 cut": lambda path: in_bytes(weighted(rgb_of(path), 0.299, 0.587, 0.114)),
    "0.299 rounded": lambda path: rounded(rgb_of(path) @ [0.299, 0.587, 0.114]),
    "0.2989 cut": lambda path: in_bytes(np.dot(rgb_of(path), [0.2989, 0.5870, 0.1140])),
    "0.2989 rounded": lambda path: rounded(weighted(rgb_of(path), 0.2989, 0.5870, 0.1140)),
    "blue first": blue_first,
    "Y of YCrCb": lambda path: cv2.cvtColor(bgr_of(path), cv2.COLOR_BGR2YCrCb)[..., 0].copy(),
}
FLOAT_GREYS = {
    "rgb2gray": lambda path: color.rgb2gray(rgb_of(path)),
    "dot": lambda path: np.dot(rgb_of(path), [0.2989, 0.5870, 0.1140]),
    "mean": lambda path: rgb_of(path).mean(axis=2),
}


def counts_of(grey):
    return np.bincount(grey.ravel(), minlength=256)


def by_hand(grey):
    cdf = np.cumsum(counts_of(grey) / grey.size)
    return np.round(255 * cdf).astype(np.uint8)[grey]


def by_astype(grey):
    return (np.cumsum(counts_of(grey) / grey.size) * 255).astype(np.uint8)[grey]


def by_calchist(grey):
    counts = cv2.calcHist([np.ascontiguousarray(grey)], [0], None, [256], [0, 256]).ravel()
    return np.uint8(255 * counts.cumsum() / counts.sum())[grey]


def by_loop(grey):
    total, table = 0.0, []
    for count in counts_of(grey).tolist():
        total += count / grey.size
        table.append(int(total * 255 + 0.5))
    return np.array(table, np.uint8)[grey]


def by_masked_array(grey):
    cdf = np.ma.masked_equal(np.histogram(grey, 256, [0, 256])[0].cumsum(), 0)
    cdf = (cdf - cdf.min()) * 255 / (cdf.max() - cdf.min())
    return np.ma.filled(cdf, 0).astype(np.uint8)[grey]


def by_interp(grey):
    density, edges = np.histogram(grey.flatten(), 256, density=True)
    cdf = density.cumsum()
    return np.interp(grey.flatten(), edges[:-1], 255 * cdf / cdf[-1]).reshape(grey.shape)


def by_histeq(grey, n=64):
    """MATLAB's histeq(I): the output level whose CDF is nearest, with a limit on overshooting."""
    counts = counts_of(grey)
    allowed = np.concatenate([[0], counts[1:-1], [0]]) / 2
    errors = np.arange(1, n + 1)[:, None] * grey.size / n - counts.cumsum() + allowed
    errors[errors < -grey.size * 1e-8] = grey.size
    return np.uint8(errors.argmin(axis=0) * 255 / (n - 1) + 0.5)[grey]


METHODS = {
    "by hand": by_hand,
    "astype": by_astype,
    "calcHist": by_calchist,
    "loop": by_loop,
    "masked": by_masked_array,
    "interp": by_interp,
    "equalizeHist": lambda grey: cv2.equalizeHist(np.ascontiguousarray(grey)),
    "ImageOps": lambda grey: np.asarray(ImageOps.equalize(Image.fromarray(grey))),
    "equalize_hist": exposure.equalize_hist,
    "equalize_hist of floats": lambda grey: exposure.equalize_hist(skimage.img_as_float(grey)),
    "histeq": by_histeq,
}
FLOAT_METHODS = {"equalize_hist": exposure.equalize_hist, "interp": by_interp}


def overflowed(grey):
    return (256 * counts_of(grey).cumsum() // grey.size).astype(np.uint8)[grey]


WRONG_METHODS = {
    "unchanged": lambda grey: grey,
    "stretched": lambda grey: cv2.normalize(grey, None, 0, 255, cv2.NORM_MINMAX),
    "CLAHE": lambda grey: cv2.createCLAHE(2.0, (8, 8)).apply(np.ascontiguousarray(grey)),
    "gamma": lambda grey: exposure.adjust_gamma(grey, 0.9),
    "overflowed": overflowed,
}


def cdf_of(grey):
    return counts_of(grey).cumsum() / grey.size


def by_argmin(grey, reference):
    wanted = cdf_of(reference)
    return np.uint8([np.abs(wanted - c).argmin() for c in cdf_of(grey)])[grey]


MATCHINGS = {
    "match_histograms": exposure.match_histograms,
    "interp": lambda grey, to: np.interp(cdf_of(grey), cdf_of(to), np.arange(256))[grey],
    "argmin": by_argmin,
    "searchsorted": lambda grey, to: np.uint8(np.searchsorted(cdf_of(to), cdf_of(grey)))[grey],
}


def by_sorting(grey):
    places = grey.argsort(axis=None, kind="stable").argsort()
    return (places * 256 // grey.size).astype(np.uint8).reshape(grey.shape)


def windows_of(grey, mode):
    return np.lib.stride_tricks.sliding_window_view(np.pad(grey, 1, mode), (3, 3))


def shares_in_windows(grey, mode):
    return (windows_of(grey, mode) <= grey[..., None, None]).sum(axis=(2, 3)) / 9


def window_by_window(method, mode):
    def program(grey):
        windows = windows_of(grey, mode)
        return np.uint8([[method(window.copy())[1, 1] for window in row] for row in windows])

    return program


LOCAL_METHODS = {
    "rank.equalize": lambda grey: rank.equalize(grey.copy(), np.ones((3, 3), bool)),
    "disk": lambda grey: rank.equalize(grey.copy(), disk(1)),
    "zeros": lambda grey: shares_in_windows(grey, "constant"),
    "symmetric": lambda grey: shares_in_windows(grey, "symmetric") * 255,
    "equalizeHist": window_by_window(cv2.equalizeHist, "reflect"),
    "astype": window_by_window(by_astype, "edge"),
}


def by_opencv_hsv(path, method=cv2.equalizeHist, channel=2, back=cv2.COLOR_HSV2RGB):
    hsv = cv2.cvtColor(bgr_of(path), cv2.COLOR_BGR2HSV)
    hsv[..., channel] = method(hsv[..., channel].copy())
    return cv2.cvtColor(hsv, back)


def by_scikit_hsv(path, method=exposure.equalize_hist, channel=2, back=color.hsv2rgb):
    hsv = color.rgb2hsv(rgb_of(path))
    hsv[..., channel] = method(hsv[..., channel])
    return back(hsv)


def by_matplotlib_hsv(path):
    hsv = matplotlib.colors.rgb_to_hsv(rgb_of(path) / 255)
    hsv[..., 2] = by_hand(rounded(hsv[..., 2])) / 255
    return matplotlib.colors.hsv_to_rgb(hsv)


def by_channel(rgb, method):
    return np.dstack([method(plane) for plane in cv2.split(rgb)])


COLOR_PROGRAMS = {
    ("hsv", "OpenCV"): by_opencv_hsv,
    ("hsv", "OpenCV by hand"): lambda path: by_opencv_hsv(path, by_hand),
    ("hsv", "OpenCV masked"): lambda path: by_opencv_hsv(path, by_masked_array),
    ("hsv", "scikit-image"): by_scikit_hsv,
    ("hsv", "cut V"): lambda path: by_scikit_hsv(path, lambda v: by_astype(in_bytes(v)) / 255),
    ("hsv", "Matplotlib"): by_matplotlib_hsv,
    ("rgb", "equalizeHist"): lambda path: by_channel(bgr_of(path), cv2.equalizeHist)[..., ::-1],
    ("rgb", "astype"): lambda path: by_channel(rgb_of(path), by_astype),
    ("rgb", "scikit-image"): lambda path: by_channel(rgb_of(path) / 255, exposure.equalize_hist),
    ("rgb", "ImageOps"): lambda path: np.asarray(ImageOps.equalize(Image.fromarray(rgb_of(path)))),
}
WRONG_COLOR_PROGRAMS = {
    ("hsv", "S for V"): lambda path: by_opencv_hsv(path, channel=1),
    ("hsv", "S for V in floats"): lambda path: by_scikit_hsv(path, channel=1),
    ("hsv", "left in HSV"): lambda path: by_opencv_hsv(path, back=cv2.COLOR_BGR2RGB),
    ("hsv", "left in HSV in floats"): lambda path: by_scikit_hsv(path, back=np.asarray),
    ("hsv", "swapped"): lambda path: by_opencv_hsv(path, back=cv2.COLOR_HSV2BGR),
    ("hsv", "as it was"): rgb_of,
    ("rgb", "swapped"): lambda path: by_channel(bgr_of(path), cv2.equalizeHist),
    ("rgb", "pooled"): lambda path: exposure.equalize_hist(rgb_of(path)),
}
for _name, _method in WRONG_METHODS.items():
    WRONG_COLOR_PROGRAMS["hsv", _name] = lambda path, m=_method: by_opencv_hsv(path, m)
    WRONG_COLOR_PROGRAMS["rgb", _name] = lambda path, m=_method: by_channel(rgb_of(path), m)


def by_opencv_lightness(path, space, method=cv2.equalizeHist):
    planes = cv2.cvtColor(bgr_of(path), getattr(cv2, f"COLOR_BGR2{space}"))
    planes[..., 0] = method(planes[..., 0].copy())
    return cv2.cvtColor(planes, getattr(cv2, f"COLOR_{space}2RGB"))


def by_pillow_ycbcr(path):
    y, cb, cr = Image.open(path).convert("RGB").convert("YCbCr").split()
    return np.asarray(Image.merge("YCbCr", [ImageOps.equalize(y), cb, cr]).convert("RGB"))


def by_scikit_lightness(path, space, top=1, black=0):
    planes = getattr(color, f"rgb2{space}")(rgb_of(path))
    planes[..., 0] = black + (top - black) * exposure.equalize_hist(planes[..., 0])
    return getattr(color, f"{space}2rgb")(planes).clip(0, 1)


def by_yiq_matrix(path):
    matrix = np.array([[0.299, 0.587, 0.114], [0.596, -0.275, -0.321], [0.212, -0.523, 0.311]])
    yiq = rgb_of(path) / 255 @ matrix.T
    yiq[..., 0] = by_hand(rounded(yiq[..., 0])) / 255
    return (yiq @ np.linalg.inv(matrix).T).clip(0, 1)


def by_colorsys(path):
    y, i, q = colorsys.rgb_to_yiq(*np.moveaxis(rgb_of(path) / 255, 2, 0))
    return np.dstack(np.vectorize(colorsys.yiq_to_rgb)(exposure.equalize_hist(y), i, q))


LUMINANCE_PROGRAMS = {
    "YCrCb": lambda path: by_opencv_lightness(path, "YCrCb"),
    "YUV": lambda path: by_opencv_lightness(path, "YUV", by_hand),
    "Lab": lambda path: by_opencv_lightness(path, "Lab"),
    "Pillow": by_pillow_ycbcr,
    "rgb2yiq": lambda path: by_scikit_lightness(path, "yiq"),
    "rgb2lab": lambda path: by_scikit_lightness(path, "lab", 100),
    "rgb2ycbcr": lambda path: by_scikit_lightness(path, "ycbcr", 235, 16),
    "rgb2ycbcr to 255": lambda path: by_scikit_lightness(path, "ycbcr", 255),
    "matrix": by_yiq_matrix,
    "colorsys": by_colorsys,
}
STRETCHES = {
    "normalize": WRONG_METHODS["stretched"],
    "rescale_intensity": exposure.rescale_intensity,
    "percentiles": lambda f: exposure.rescale_intensity(f, tuple(np.percentile(f, (2, 98)))),
    "autocontrast": lambda f: np.asarray(ImageOps.autocontrast(Image.fromarray(f))),
    "cutoff": lambda f: np.asarray(ImageOps.autocontrast(Image.fromarray(f), 1)),
    "by hand": lambda f: (f - f.min()) / np.ptp(f) * 255,
}
THRESHOLDS = {
    "OpenCV": lambda f: cv2.threshold(f, 0, 255, cv2.THRESH_OTSU)[1],
    "inverted": lambda f: cv2.threshold(f, 0, 255, cv2.THRESH_OTSU | cv2.THRESH_BINARY_INV)[1],
    "scikit-image": lambda f: np.uint8(f > filters.threshold_otsu(f)) * 255,
    "floats": lambda f: np.float64(f / 255 > filters.threshold_otsu(f / 255)),
}
CLAHES = {
    "2": WRONG_METHODS["CLAHE"],
    "default": lambda f: cv2.createCLAHE().apply(f),
    "3, 4 × 4": lambda f: cv2.createCLAHE(3, (4, 4)).apply(f),
    "adapthist": exposure.equalize_adapthist,
}


def by_imwrite(path, result):
    pixels = rounded(result)
    cv2.imwrite(str(path), pixels if pixels.ndim == 2 else pixels[..., ::-1])


def by_pillow(path, result):
    Image.fromarray(in_bytes(result)).save(path)


def by_imsave(path, result):
    matplotlib.image.imsave(path, result, cmap="gray")


def by_imsave_unscaled(path, result):
    matplotlib.image.imsave(path, result, cmap="gray", vmin=0, vmax=1 if is_shares(result) else 255)


SAVERS = {
    "imwrite.png": by_imwrite,
    "imwrite.jpg": by_imwrite,
    "Pillow.png": by_pillow,
    "Pillow.jpg": by_pillow,
    "imsave.png": by_imsave,
    "imsave.jpg": by_imsave,
    "unscaled.png": by_imsave_unscaled,
}


def saved(folder, saver, result):
    SAVERS[saver](folder / saver, result)
    return folder / saver
