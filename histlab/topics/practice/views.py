"""The views of the Practice page."""

from dataclasses import replace

from histlab.lesson.view import Topic
from histlab.topics.instructor.views import TOPIC as INSTRUCTOR
from histlab.topics.practice.check import check_view
from histlab.topics.practice.exercises import exercises_view
from histlab.topics.practice.find_rule import find_rule_view

# Marking needs Python, so there is no offline lesson.
TOPIC = Topic(
    "Practice",
    "Do exercises, or find the mistake in your own answer.",
    has_log_scale=False,
    has_offline_lesson=False,
)

TOPIC.view(
    "check",
    "Check my answer",
    "Give your own answer, and see if it is right or where it goes wrong.",
)(check_view)
TOPIC.view("exercises", "Exercises", "Solve a new problem by hand. Each cell is checked.")(
    exercises_view
)
TOPIC.view(
    "find",
    "Find my course's rule",
    "Courses round in different ways. Give a solved example from yours, to find its rule.",
)(find_rule_view)
# Released links open these two at this page's address.
TOPIC.views.update(
    {name: replace(INSTRUCTOR.views[name], menu="hidden") for name in ("worksheets", "mark")}
)
