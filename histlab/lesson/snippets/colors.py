"""The code of the functions that equalize and match colour pictures. `<L>` stands for L."""

COLOR_FUNCTIONS = '''
def equalize_rgb(image):
    """Return a new image, in which R, G and B are each equalized alone."""
    R, G, B = image[:, :, 0], image[:, :, 1], image[:, :, 2]
    return np.dstack([equalize(R, <L>), equalize(G, <L>), equalize(B, <L>)])

def rgb_to_hsv(image):
    """Return the hue H in degrees, the saturation S from 0 to 1, and the value V."""
    R, G, B = np.moveaxis(image.astype(float), 2, 0)
    V = image.max(axis=2)
    spread = V - image.min(axis=2)
    S = spread / np.maximum(V, 1)  # Black has S = 0.
    d = np.maximum(spread, 1)  # Grey has H = 0.
    sixths = np.select([V == R, V == G], [(G - B) / d, 2 + (B - R) / d], 4 + (R - G) / d)
    return 60 * sixths % 360, S, V

def hsv_to_rgb(H, S, V):
    """Return the image that has this hue, saturation and value."""
    channels = []
    for hue in (0, 120, 240):  # red, green and blue
        distance = np.abs((H - hue + 180) % 360 - 180)  # around the colour circle
        fall = np.clip(distance / 60 - 1, 0, 1)  # 0 up to 60 degrees, and 1 from 120
        channels.append(V * (1 - S * fall))
    return round_half_up(np.dstack(channels))

def equalize_hsv(image):
    """Return a new R, G, B image, in which V is equalized, and H and S are kept."""
    H, S, V = rgb_to_hsv(image)
    return hsv_to_rgb(H, S, equalize(V, <L>))

def equalize_ycrcb(image):
    """Return a new R, G, B image, in which Y is equalized, and Cr and Cb are kept."""
    Y = round_half_up(image @ [0.299, 0.587, 0.114])
    shift = equalize(Y, <L>) - Y  # One shift for R, G and B keeps Cr and Cb.
    return np.clip(image + shift[:, :, None], 0, <L> - 1)

def equalize_lab(image):
    """Return a new R, G, B image, in which L* is equalized, and a* and b* are kept."""
    to_xyz = np.array([[0.412453, 0.357580, 0.180423],
                       [0.212671, 0.715160, 0.072169],
                       [0.019334, 0.119193, 0.950227]])
    to_xyz /= to_xyz.sum(axis=1, keepdims=True)
    top, knee = <L> - 1, 6 / 29
    # From R, G and B to X, Y and Z, and then to the lightness L*.
    v = image / top
    xyz = np.where(v <= 0.04045, v / 12.92, ((v + 0.055) / 1.055) ** 2.4) @ to_xyz.T
    f = np.where(xyz > knee**3, np.cbrt(xyz), xyz / (3 * knee**2) + 4 / 29)
    lightness = ((116 * f[..., 1:2] - 16) * top / 100 + 0.5).astype(int)
    # One shift for all three keeps a* and b*.
    f += (equalize(lightness, <L>) - lightness) * 100 / 116 / top
    # And back again.
    xyz = np.where(f > knee, f**3, 3 * knee**2 * (f - 4 / 29))
    v = (xyz @ np.linalg.inv(to_xyz).T).clip(0, 1)
    v = np.where(v <= 0.04045 / 12.92, 12.92 * v, 1.055 * v ** (1 / 2.4) - 0.055)
    return (v * top + 0.5).astype(int)

def match_rgb(image, targets):
    """Return a new image, in which R, G and B are each matched to their own target."""
    return np.dstack([match(image[:, :, k], targets[k]) for k in range(3)])

def match_hsv(image, targets):
    """Return a new R, G, B image, in which V is matched, and H and S are kept."""
    H, S, V = rgb_to_hsv(image)
    return hsv_to_rgb(H, S, match(V, targets[0]))
'''
