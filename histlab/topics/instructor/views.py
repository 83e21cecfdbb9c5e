"""The views of the Instructor page."""

from histlab.lesson.view import Topic
from histlab.topics.instructor.homework import homework_view
from histlab.topics.instructor.labs import labs_view
from histlab.topics.instructor.mark import mark_view
from histlab.topics.instructor.worksheets import worksheets_view

TOPIC = Topic(
    "Instructor",
    "Set worksheets and homework, and mark the work of a class.",
    has_log_scale=False,
    has_offline_lesson=False,
)

TOPIC.view(
    "worksheets",
    "Worksheets",
    "Print a different sheet of problems for each student, and the answer key.",
)(worksheets_view)
TOPIC.view(
    "homework",
    "Homework",
    "Make one file that gives each student their own problems, and a key that marks them.",
)(homework_view)
TOPIC.view(
    "labs",
    "Programming labs",
    "Hand out a notebook in which students write each function, and check it at once.",
)(labs_view)
TOPIC.view(
    "mark", "Mark a class", "Give the zip from your course site, and get a mark for each student."
)(mark_view)
