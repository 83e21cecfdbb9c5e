"""An endless supply of exercises on each topic."""

from histlab.exercises.draws import Draws
from histlab.exercises.equalization import equalization_exercise
from histlab.exercises.exercise import Exercise
from histlab.exercises.local import local_exercise
from histlab.exercises.matching import matching_exercise
from histlab.exercises.otsu import otsu_exercise
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.statistics import statistics_exercise
from histlab.exercises.stretching import stretching_exercise
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention
from histlab.maths.errors import one_of

_TOPICS = {
    "equalization": ("Equalization", equalization_exercise),
    "matching": ("Matching", matching_exercise),
    "local": ("Local equalization", local_exercise),
    "statistics": ("Statistics", statistics_exercise),
    "stretching": ("Contrast stretching", stretching_exercise),
    "otsu": ("Otsu's method", otsu_exercise),
}
TOPICS = {name: title for name, (title, _) in _TOPICS.items()}
USUAL_TOPICS = ("equalization", "matching")


def exercise(
    topic: str, difficulty: str, *seed: str | int, course: Convention = TEXTBOOK_CONVENTION
) -> Exercise:
    """Return the exercise that this seed always gives. `course` changes only its working.

    >>> [part.name for part in exercise("equalization", "hard", 1).parts]
    ['n', 'p', 'c', 'scaled', 's', 'after']
    """
    _, make = _TOPICS[one_of("topic", topic, TOPICS)]
    draws = Draws(topic, one_of("difficulty", difficulty, DIFFICULTIES), *seed)
    return make(draws, difficulty, course)
