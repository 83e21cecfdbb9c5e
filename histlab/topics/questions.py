"""The "Try this" questions that end each view, with their answers: a file for each page.

A test works out every number in them.
"""

from collections.abc import Mapping, Sequence

from histlab.topics.color import questions as color
from histlab.topics.continuous import questions as continuous
from histlab.topics.equalization import questions as equalization
from histlab.topics.histograms import questions as histograms
from histlab.topics.local import questions as local
from histlab.topics.matching import questions as matching
from histlab.topics.practice import questions as practice
from histlab.topics.statistics import questions as statistics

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
