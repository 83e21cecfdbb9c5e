"""A class's worksheets: the same topics for everyone, and different numbers for each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from histlab.classroom.seeds import LONGEST_LINE, normalised_seed, short_code
from histlab.exercises.draws import VERSION
from histlab.exercises.exercise import Exercise, Stage
from histlab.exercises.marking import changed_by_rounding
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.topics import TOPICS, exercise
from histlab.io.names import excerpt
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention
from histlab.maths.errors import InputError, whole_number

MOST_STUDENTS = 300
BLANK = "." * 10


@dataclass(frozen=True)
class Sheet:
    """Holds one student's problems, keyed by their topic's title."""

    number: int
    problems: dict[str, Exercise]

    def label(self, key: bool) -> str:
        return f"{'Key to sheet' if key else 'Sheet'} {self.number}"

    def headed(self, key: bool) -> dict[str, Exercise]:
        """Return the problems by heading. Each heading names the sheet, as pages may get mixed."""
        return {
            f"{self.label(key)}, problem {n}: {title}": problem
            for n, (title, problem) in enumerate(self.problems.items(), 1)
        }


@dataclass(frozen=True)
class Worksheets:
    """Makes the sheets for a class. `title` and `seed` are an instructor's own text.

    A problem depends on the seed, its topic, the difficulty and the sheet's number alone, so a
    class can grow, or gain a topic, without any printed problem changing.
    """

    title: str
    seed: str
    students: int
    topics: Sequence[str]
    difficulty: str
    course: Convention = TEXTBOOK_CONVENTION

    def __post_init__(self) -> None:
        whole_number("The class size", self.students, 1, MOST_STUDENTS)
        if not self.topics:
            raise InputError("Choose at least one topic.")
        normalised_seed(self.seed)

    @property
    def code(self) -> str:
        """Return the code that is on every sheet and on their key, whatever the class size."""
        return short_code("worksheet", self.seed, self.topics, self.difficulty, self.course)

    @property
    def heading(self) -> str:
        return excerpt(self.title, LONGEST_LINE) or "Worksheet"

    def byline(self, key: bool) -> str:
        """Return the line under the title. Only the key has the seed, which gives the answers."""
        if not key:
            return f"Name: {BLANK * 6} Keep at least two decimals in your working."
        seed = excerpt(normalised_seed(self.seed), LONGEST_LINE)
        difficulty = DIFFICULTIES[self.difficulty]
        course = (
            "" if self.course == TEXTBOOK_CONVENTION else f" Convention: {self.course.summary}."
        )
        return f"Seed: {seed}. Difficulty: {difficulty}. Format {VERSION}.{course}"

    def sheets(self) -> Iterator[Sheet]:
        supplies = {TOPICS[topic]: self._distinct_problems(topic) for topic in self.topics}
        for number in range(1, self.students + 1):
            yield Sheet(number, {title: next(supply) for title, supply in supplies.items()})

    def _distinct_problems(self, topic: str) -> Iterator[Exercise]:
        """Yield problems on the topic, no two of which have the same textbook working."""
        seen = set()
        for attempt in count():
            seed = "worksheet", normalised_seed(self.seed), attempt
            problem = exercise(topic, self.difficulty, *seed)
            working = tuple(tuple(part.values) for part in problem.parts)
            if working in seen:
                continue
            seen.add(working)
            if self.course != TEXTBOOK_CONVENTION:
                problem = exercise(topic, self.difficulty, *seed, course=self.course)
            yield problem


def cells(part: Stage, key: bool) -> Sequence[str]:
    return part.answers if key else [BLANK] * len(part.values)


def closing_lines(problem: Exercise, key: bool) -> list[str]:
    """Return the lines under the table: single numbers and, in the key, the formulas."""
    singles = [f"{p.title}: {cells(p, key)[0]}" for p in problem.parts if not p.is_column]
    method = "; ".join(f"${part.formula}$" for part in problem.parts if "=" in part.formula) + "."
    lines = ["; ".join(singles)] if singles else []
    if not key:
        return lines
    changed = [f"{part.title}: {', '.join(row)}" for part, row in changed_by_rounding(problem)]
    if changed:
        lines.append(f"Also right, from keeping two decimals throughout. {'. '.join(changed)}.")
    return [*lines, method]
