"""What a heading says its row or column holds."""

import re
from itertools import groupby
from typing import Literal

Role = Literal["level", "count", "share", "cumulative", "other", ""]

_CUMULATIVE = (
    r"(?<!non-)(?<!non)(?<!non )(?<!not )(?:[ck][uú]mul(?!us|on|ator)|cdf|\bcum\b|cumsum|\bfd[ac]\b"
    r"|running (?:sum|total|count|freq)|summenh|aufsumm|verteilungsfunktion|de répartition"
    r"|dystrybuant|birikimli|kümül|t[ií]ch l[uũ][yỹ]|kertym|накоп|кумул|αθροιστ|تراكم|تجمع|מצטבר"
    r"|संचयी|สะสม|累[积積计計加]|누적)"
)
_SHARE = (
    r"prob(?!l[eè]m)|pdf|pmf|percent|prozent|relative|normali[sz]ed (?:h|f|c)|share|specified|%"
)
# The first that fits wins, so that "cumulative count" is no count and "pixel value" is a level.
_WORDS: dict[Role, str] = {
    "other": r"scaled|\bround|equali[sz]ed|(?:\d|l ?- ?1\W?) ?[×*·x] ?cdf|cdf ?[×*·] ?[\d(l]",
    "cumulative": _CUMULATIVE,
    "share": _SHARE,
    "count": r"count|(?<!bin )(?<!level )(?:number|\bno\b)|\bnum\b|freq|fréq|frec|#|anzahl|häufig"
    r"|nombre|effectif|cantidad",
    "level": r"level|gr[ae]y|intensit|value|\bbins?\b|niveau|n[ií]vel|stufe|wert|valeur|valor",
}
# These may head levels, counts or serial numbers alike.
_VAGUE = (
    r"[ki]|pixel|values?|wert|valeur|valor|index|idx?"
    r"|(?:s(?!$)[lr]?|serial|row)?(?:no|nr|num|number|)"
)
_NUMBERED = re.compile(r"(\D{1,30}|(?=\d++\)))(\d{1,5})\D{0,9}")
# "Find the CDF" heads a histogram, and not a CDF.
_TASK = re.compile(
    r"\?|\b(?:find|comput|calcul|determin|plot|draw|sketch|obtain|show|what|using|and|equali"
    r"|(?:no(?!\.| of)|not|nor|without|before|for|vs|versus|instead|nicht|ohne|pas|sans|sin|sem"
    r"|не|без)\b.{0,20}(?:cdf|[ck]umul|накоп)"
    r"|berechn|bestimm|encontr|hall[ae]|obten|trouv|trace|ecuali|égalis|найд|найти|постро|вычисл)"
    r"|^(?!.*(?:count|freq|hist|value|number)).*\b(?:lab|exercise|homework|lecture|chapter|quiz)\b"
    r"|求|计算|計算|均衡|구하"
)
_SYMBOLS: dict[Role, str] = {
    "level": r"[rzkigx]|rk|zq|zk|ri",
    "count": r"[nhf]|[nh](?:k|i|j|r|rk|z|q)|pixels?|hist(?:ogram)?",
    "share": r"p|p(?:k|i|x|r|rk|rr|rrk|z|zz|zq|zzq|zzk)|nk(?:mn|n)|prrknk(?:mn|n)",
    "other": r"c|ck|s|sk|trk?|gzq?|[np]s{1,2}k",
}


def role(heading: str) -> Role:
    """Return what the heading names. "share" is a probability; "other" is a later step's result.

    >>> [role(heading) for heading in ("Grey level", "n_k", "p_r(r_k)", "CDF", "Monday")]
    ['level', 'count', 'share', 'cumulative', '']
    """
    heading = heading[:200].lower()
    symbol = re.sub(r"[\W_]", "", heading)
    for name, pattern in _SYMBOLS.items():
        if re.fullmatch(pattern, symbol):
            return name
    return next((name for name, pattern in _WORDS.items() if re.search(pattern, heading)), "")


def is_vague(heading: str) -> bool:
    """Return whether a heading says too little to overrule the numbers under it.

    >>> [is_vague(heading) for heading in ("Value", "S.No", "#", "Grey value", "No. of pixels")]
    [True, True, True, False, False]
    """
    word = re.sub(r"[^\w%]|_", "", heading[:200].lower())
    return bool(heading and re.fullmatch(_VAGUE, word))


def says_cumulative(heading: str) -> bool:
    """Return whether a heading names running sums. A task or a long title does not.

    >>> [says_cumulative(text) for text in ("Cumulative number of pixels", "Find the CDF")]
    [True, False]
    """
    is_short = len(heading[:200].split()) <= 10
    return is_short and role(heading) == "cumulative" and not _TASK.search(heading[:200].lower())


def says_share(heading: str) -> bool:
    """Return whether a heading names probabilities or percentages, cumulative or not."""
    if role(heading) == "cumulative":
        return says_cumulative(heading) and bool(re.search(_SHARE, heading[:200].lower()))
    return role(heading) == "share"


def column_headings(lines: list[list[str]], width: int) -> list[str]:
    """Return the column names from the nearest line above a table, or empty names."""
    for cells in reversed(lines[-3:]):
        if _is_title(cells, width):
            continue
        words = " ".join(cells).split()
        for names in (cells, words, _phrases(words, width)):
            if len(names) == width and any(map(role, names)):
                return names
        # pandas and R leave their index unnamed. R's single spaces may also be a title's.
        is_from_r = words[-1] == "Freq" or len({*map(role, words)} - {""}) > 1
        names = words if len(cells) == 1 and is_from_r else cells
        is_known = "level" in map(role, names) or all(map(role, names[1:]))
        if 1 < len(names) == width - 1 and is_known:
            return ["", *names]
        if len(cells) > width and "level" in map(role, cells) and role(cells[0]) == "":
            return cells[-width:]  # The first heads a column of labels.
        if len(cells) == width > 1:  # These are the names, though none is understood.
            break
    return [""] * width


def _is_title(cells: list[str], width: int) -> bool:
    first = cells[0][:200].lower()
    is_sentence = len(cells) == 1 or len(first.split()) > 3 or re.search(r"\d:$", first)
    if is_sentence and _TASK.search(" ".join(cells[:2])[:200].lower()):
        return True
    is_phrase = len(cells) == 1 and re.search(r"\w (?:per|by|at|for) ", first)
    if cells[-1].startswith("not ") or (is_phrase and role(first.split()[0]) != "level"):
        return True  # As in "Pixels per level"
    if re.match(r"\w\) ", first) and len(first.split()) == width:
        return True  # A question's part, as in "a) Histogram"
    has_number = any(re.fullmatch(r"[\d.:]++", cell) for cell in cells)
    return has_number and not (len(cells) == width and role(cells[0]))


def _phrases(words: list[str], width: int) -> list[str]:
    """Split a header such as "Grey level Number of pixels" where its meaning changes."""
    if len(words) > 6 * width:
        return []
    words = re.sub(r"(?i)(cumulative) ", "\\1\xa0", " ".join(words)).split(" ")  # With its noun
    known = [word for word in words if role(word)]
    phrases = [" ".join(run) for _, run in groupby(known, role)]
    if width == 2 < len(phrases) and role(phrases[0]) == "level":
        rest = " ".join(phrases[1:])
        if role(rest) == "cumulative":  # As in "level cumulative count"
            return [phrases[0], rest]
    return phrases if 3 * len(known) >= len(words) else []


def numbered(labels: list[str]) -> list[str] | None:
    """Return the levels in labels such as r_0, h(1), "Level 2" or "3)", if they all have one."""
    matches = [match for label in labels if (match := _NUMBERED.fullmatch(label))]
    if len(matches) == len(labels) > 1 and len({match[1] for match in matches}) == 1:
        return [match[2] for match in matches]
    return None
