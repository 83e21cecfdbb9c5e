"""Equalize a 4 × 4 picture window by window, and work one pixel by hand."""

import numpy as np

import histlab as hl

L = 8
f = np.array([[7, 7, 0, 1], [0, 6, 1, 0], [7, 1, 0, 1], [0, 7, 2, 0]])
g = hl.local_equalize(f, window=3, levels=L)
print(g.tolist())

window, centre = f[0:3, 0:3], f[1, 1]
rank = np.count_nonzero(window <= centre)
print(f"{rank} of the 9 pixels are at most {centre}, and {L - 1} × {rank}/9 rounds to {g[1, 1]}")
