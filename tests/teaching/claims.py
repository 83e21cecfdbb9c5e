"""Hold the text of a "try this" question to phrases whose numbers were worked out."""

import re

from histlab.teaching.questions import QUESTIONS

# "One" and "two" are left out, since prose uses them for more than counting.
NUMBER = re.compile(r"[0-9₀-₉]|\b(?:three|four|five|six|seven|eight|nine|ten|twice)\b", re.I)


def assert_page_says(page, phrases_by_question):
    """Each question with its answer holds its phrases, and has no number outside them."""
    for pair, phrases in zip(QUESTIONS[page], phrases_by_question, strict=True):
        unread = " ".join(pair)
        for phrase in phrases:
            assert phrase in unread
            unread = unread.replace(phrase, "…", 1)
        assert not NUMBER.search(unread), f"A number is not checked in: {unread}"


def row(values):
    return ", ".join(map(str, values))
