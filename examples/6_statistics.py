"""Find a picture's mean and variance, and brighten only its dark, faint part."""

import histlab as hl

f = [[2, 9, 2, 200, 200, 200]]
h = hl.Histogram.from_pixels(f)
print("Mean", h.mean, "and variance", h.variance)

means, _ = hl.local_statistics(f, window=3)
print("Local means:", means.round(1).tolist())

g = hl.enhance_by_statistics(f, window=3, gain=4, mean_range=(0, 0.4), std_range=(0.02, 0.4))
print("Enhanced:", g.tolist())
