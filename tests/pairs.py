"""Pairwise testing: far fewer cases than a cross product, and every pair of values is still met."""

from itertools import combinations, product


def pairs(*factors):
    """Return tuples of one value from each factor, in which any two values meet at least once.

    It is greedy: start from a pair that has not met, and fill in each other factor with the value
    that meets the most new ones.
    """
    factors = [list(factor) for factor in factors]
    values = [[(k, n) for n in range(len(factor))] for k, factor in enumerate(factors)]
    unmet = {pair for a, b in combinations(values, 2) for pair in product(a, b)}
    cases = []
    while unmet:
        case = list(min(unmet))
        for options in values:
            if not set(options) & set(case):
                new = [sum(tuple(sorted((a, b))) in unmet for b in case) for a in options]
                case.append(options[new.index(max(new))])
        unmet -= set(combinations(sorted(case), 2))
        cases.append(tuple(factors[k][n] for k, n in sorted(case)))
    return cases
