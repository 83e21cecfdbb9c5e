"""Worksheets as a browser lays them out for paper."""

import pytest

from histlab.classroom.worksheets.printing import as_html
from tests.classroom.test_worksheets import WIDEST

_PAST_THE_EDGE = "all => all.filter(it => it.getBoundingClientRect().right > innerWidth).length"


@pytest.mark.parametrize("key", [False, True])
def test_the_widest_tables_fit_between_the_margins_of_a4(visit, key):
    page = visit(None, width=int((210 - 2 * 14) / 25.4 * 96), own=True).page
    page.emulate_media(media="print")
    page.set_content(as_html(WIDEST, key))
    assert page.locator(".hl-table table").count() == 6
    assert page.locator("table, math").evaluate_all(_PAST_THE_EDGE) == 0
