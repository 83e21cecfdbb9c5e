"""The density 2r/(L − 1)² is equalized by s = r²/(L − 1). More levels come closer to that."""

import numpy as np

import histlab as hl

for L in (8, 64, 512):
    r = np.arange(L)
    discrete = hl.equalize(hl.Histogram(2 * r)).lut
    continuous = r**2 / (L - 1)
    gap = np.abs(discrete - continuous).max() / (L - 1)
    print(f"L = {L}: at most {gap:.1%} of the range apart")
