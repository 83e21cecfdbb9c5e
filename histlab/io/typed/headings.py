"""What a heading says its row or column holds."""

import re
from itertools import groupby
from typing import Literal

Role = Literal["level", "count", "share", "other", ""]

_CUMULATIVE = r"[ck]umul|cdf|running|\bcum(?:sum)?\b"
# The first that fits wins, so that "cumulative count" is no count and "pixel value" is a level.
_WORDS: dict[Role, str] = {
    "other": rf"{_CUMULATIVE}|scaled|\bround|equali[sz]ed",
    "share": r"prob|pdf|pmf|percent|prozent|relative|normali[sz]ed (?:h|f|c)|share|specified|%",
    "count": r"count|number|\bno\b|\bnum\b|freq|fréq|frec|#|anzahl|häufig|nombre|effectif|cantidad",
    "level": r"level|gr[ae]y|intensit|value|\bbins?\b|niveau|nivel|stufe|wert|valeur|valor",
}
_SYMBOLS: dict[Role, str] = {
    "level": r"[rzkigx]|rk|zq|zk|ri",
    "count": r"[nhf]|[nh](?:k|i|j|r|rk|z|q)|pixels?|hist(?:ogram)?",
    "share": r"p|p(?:k|i|x|r|rk|rr|rrk|z|zz|zq|zzq|zzk)|nk(?:mn|n)|prrknk(?:mn|n)",
    "other": r"c|ck|s|sk|trk?|gzq?|[np]s{1,2}k",
}


def role(heading: str) -> Role:
    """What the heading names: "share" is a probability, and "other" is worked out from the rest.

    >>> [role(heading) for heading in ("Grey level", "n_k", "p_r(r_k)", "CDF", "Monday")]
    ['level', 'count', 'share', 'other', '']
    """
    heading = heading[:200].lower()
    symbol = re.sub(r"[\W_]", "", heading)
    for name, pattern in _SYMBOLS.items():
        if re.fullmatch(pattern, symbol):
            return name
    return next((name for name, pattern in _WORDS.items() if re.search(pattern, heading)), "")


def is_cumulative(heading: str) -> bool:
    """Whether a lone series is headed as a CDF. A longer title may only mention one."""
    return len(heading.split()) < 4 and bool(re.search(_CUMULATIVE, heading.lower()))


def column_headings(lines: list[list[str]], width: int) -> list[str]:
    """The nearest line above a table that names its columns, or no names at all."""
    for cells in reversed(lines[-3:]):
        words = " ".join(cells).split()
        # With single spaces, "Grey level Number of pixels" parts where its meaning changes.
        known = [word for word in words if role(word)]
        phrases = [" ".join(run) for _, run in groupby(known, role)]
        for names in (cells, words, phrases):
            if len(names) == width and any(map(role, names)):
                return names
        if len(cells) > 1 and "level" in map(role, cells):
            if len(cells) == width - 1:  # pandas leaves its index unnamed.
                return ["", *cells]
            if len(cells) > width and role(cells[0]) == "":  # A column of labels
                return cells[-width:]
    return [""] * width


def numbered(labels: list[str]) -> list[str] | None:
    """The levels in labels such as r_0, h(1) or "Level 2", if they all have one."""
    found = [re.fullmatch(r"(\D{1,30})(\d{1,5})\D{0,9}", label) for label in labels]
    if len(labels) > 1 and all(found) and len({match[1] for match in found if match}) == 1:
        return [match[2] for match in found if match]
    return None
