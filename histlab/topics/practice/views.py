"""The views of the Practice page: each one's title, questions and controls."""

from histlab.lesson.view import Topic
from histlab.topics.practice.check import check_view
from histlab.topics.practice.exercises import exercises_view
from histlab.topics.practice.find_rule import find_rule_view
from histlab.topics.practice.mark import mark_view
from histlab.topics.practice.worksheets import worksheets_view

# Marking needs Python, so there is no offline lesson.
TOPIC = Topic(
    "Practice",
    "Find the mistake in your own answer, do exercises, or print worksheets.",
    has_log_scale=False,
    has_offline_lesson=False,
)

TOPIC.view(
    "check",
    "Check my answer",
    [
        (
            "A classmate equalizes the textbook's 3-bit picture and gets 2, 4, 5, 6, 7, 8, 8, 8. "
            "How can you see that it is wrong?",
            "A 3-bit picture has no level 8. The CDF ends at 1, so the last $s_k$ shows what it "
            "was multiplied by: here $L = 8$, instead of $L - 1 = 7$.",
        ),
        (
            "Another gets 1, 2, 1, 1, 1, 0, 0, 0. What shows that this is wrong?",
            "It decreases. The CDF never decreases, so $s_k$ cannot. These are the "
            "probabilities times 7, rounded without being summed.",
        ),
        (
            "A third gets 1, 3, 4, 5, 6, 6, 6, 7. Is that wrong too?",
            "Not if their course truncates. Rounding $7 c_k$ down gives exactly this, and "
            "rounding it to the nearest level gives 1, 3, 5, 6, 6, 7, 7, 7.",
        ),
    ],
)(check_view)
TOPIC.view(
    "exercises",
    "Exercises",
    [
        (
            "How can you check your counts and probabilities without the answer?",
            "The counts must add up to the number of pixels, and the probabilities to 1, apart "
            "from rounding.",
        ),
        (
            "Type one wrong probability, and go on from it. Is the rest marked wrong too?",
            "No. A number that follows correctly from your earlier ones gets ↪ instead of ✗.",
        ),
    ],
)(exercises_view)
TOPIC.view("worksheets", "Worksheets")(worksheets_view)
TOPIC.view("find", "Find my course's rule")(find_rule_view)
TOPIC.view("mark", "Mark a class")(mark_view)
