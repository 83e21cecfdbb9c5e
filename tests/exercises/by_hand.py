"""The textbook's methods written out literally, and seeded problems to try them on."""

import math
import random
from fractions import Fraction
from itertools import accumulate


def half_up(value):
    return math.floor(value + Fraction(1, 2))


def cdf(counts, total=None):
    return [Fraction(n, total or sum(counts)) for n in accumulate(counts)]


def equalized(counts):
    return [half_up((len(counts) - 1) * c) for c in cdf(counts)]


def nearest(G, s):
    return [min(range(len(G)), key=lambda z: abs(G[z] - each)) for each in s]


def matched(counts, target):
    return nearest(equalized(target), equalized(counts))


def histograms(how_many, levels=8, most=40):
    draw = random.Random(levels)
    return [[draw.randint(1, most) for _ in range(levels)] for _ in range(how_many)]
