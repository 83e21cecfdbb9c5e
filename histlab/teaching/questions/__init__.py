"""The "Try this" questions that end each view, with their answers: a file for each page.

A test works out every number in them.
"""

from collections.abc import Mapping, Sequence

from histlab.teaching.questions import (
    color,
    continuous,
    equalization,
    histograms,
    local,
    matching,
    practice,
    statistics,
)

# By page, and then by view.
QUESTIONS: dict[str, Mapping[str, Sequence[tuple[str, str]]]] = {
    "Histograms": histograms.BY_VIEW,
    "Equalization": equalization.BY_VIEW,
    "Matching": matching.BY_VIEW,
    "Continuous": continuous.BY_VIEW,
    "Local": local.BY_VIEW,
    "Statistics": statistics.BY_VIEW,
    "Color": color.BY_VIEW,
    "Practice": practice.BY_VIEW,
}
