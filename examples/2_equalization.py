"""Equalize the textbook's 3-bit example by hand, and hold the result against histlab's."""

from fractions import Fraction
from math import floor

import histlab as hl

n = [790, 1023, 850, 656, 329, 245, 122, 81]
L, MN = len(n), sum(n)

s = []
c = Fraction(0)
for n_k in n:
    c += Fraction(n_k, MN)
    s.append(floor((L - 1) * c + Fraction(1, 2)))  # Python's round() would send 2.5 to 2.

print(hl.equalize(n).table().round(2).to_string(index=False))
print("By hand:", s)
print(hl.check_answer(n, s).message)
