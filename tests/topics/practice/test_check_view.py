"""Check my answer says what to do with an answer that follows another convention."""

import pytest

from tests.topics.running import run

LOCAL = {"check.task": "local"}


@pytest.mark.parametrize(
    ("settings", "answer", "summary"),
    [
        ({}, "1 3 4 5 6 6 6 7", "truncate"),
        ({"rule": "floor"}, "1 3 5 6 6 7 7 7", "textbook"),
        ({}, "1/7 3/7 5/7 6/7 6/7 1 1 1", "fractions"),
        ({"check.task": "match"}, "3 5 5 6 6 7 7 7", "first G ≥ s"),
        (LOCAL, "7 7 2 7\n1 4 5 3\n7 3 2 5\n1 7 5 3", "truncate"),
    ],
)
def test_a_button_adopts_the_convention_of_the_answer(settings, answer, summary):
    settings = settings | {"check.answer": answer}
    before = run("Practice", "check", settings)
    assert "If your course does it this way, you are done" in str(before.above)
    assert "✓" not in str(before.above)
    assert "Yours sends" not in str(before.above)
    button = before.control(f"My course does it this way: {summary}")
    after = str(run("Practice", "check", settings | button["changes"]).above)
    assert "✓ Right" in after
    assert "My course does it" not in after
