"""Score one answer file against the key, cell by cell. Its problems are made again from the ID."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from histlab.checking.pictures.findings import RIGHT, UNSURE, WRONG
from histlab.classroom.homework.assignment import Homework, plain_id
from histlab.classroom.marking.students import MISSING
from histlab.exercises import marking
from histlab.exercises.cells import cell_names, read_cell
from histlab.exercises.exercise import Exercise
from histlab.exercises.marking import CARRIED, CROSS, TICK
from histlab.exercises.topics import TOPICS
from histlab.io.homework import DAMAGED, AnswerFile
from histlab.io.names import excerpt
from histlab.maths.errors import InputError

UNREAD = "?"


@dataclass(frozen=True)
class ProblemScore:
    """Holds one problem's result. `texts` and `signs` have each cell, by the name of its part.

    `credit` is the share of the cells that earn a mark. `review` says why the instructor should
    look, and `first_mistake` names the part where the working first goes wrong.
    """

    problem: Exercise
    texts: Mapping[str, Sequence[str]]
    signs: marking.Marks
    standing: str
    credit: Fraction
    feedback: str
    review: str = ""
    first_mistake: str = ""


def score_answers(homework: Homework, answers: AnswerFile) -> dict[str, ProblemScore]:
    """Return each topic's score, or raise `InputError` if the file cannot be judged."""
    if answers.code != homework.code:
        theirs = excerpt(answers.code, 10)
        raise InputError(f"These are answers to homework {theirs}, and not to {homework.code}.")
    numbers = homework.numbers_for(answers.student_id)
    if not plain_id(answers.student_id) or answers.shown != numbers:
        raise InputError(
            f"The file's problems are not those of its ID, “{excerpt(answers.student_id)}”. "
            "It may have been changed by hand."
        )
    scores = {}
    for topic, number in numbers.items():
        problem = homework.problem(topic, number)
        scores[topic] = _score(TOPICS[topic], problem, _typed_texts(answers, topic, problem))
    if all(score.standing == MISSING for score in scores.values()):
        raise InputError("No cell is filled in.")
    return scores


def _typed_texts(answers: AnswerFile, topic: str, problem: Exercise) -> dict[str, list[str]]:
    """Return the text in each of a problem's cells, by the name of its part."""
    texts = {part.name: answers.cells.get(f"{topic}.{part.name}", []) for part in problem.parts}
    if any(len(texts[part.name]) != len(part.values) for part in problem.parts):
        raise InputError(DAMAGED)
    return texts


def _score(title: str, problem: Exercise, texts: Mapping[str, Sequence[str]]) -> ProblemScore:
    """Give a mark for each cell that is right, or that follows from an earlier slip."""
    cells = {name: list(map(read_cell, column)) for name, column in texts.items()}
    numbers = {name: [cell.number for cell in column] for name, column in cells.items()}
    signs = marking.mark(problem, numbers)
    unread, mistakes = [], []
    for part in problem.parts:
        for k, name in enumerate(cell_names(problem, part)):
            # With no digit, as in "?" or "-", a cell is only a gap.
            if cells[part.name][k].error and any(map(str.isnumeric, texts[part.name][k])):
                signs[part.name][k] = UNREAD
                unread.append(f"“{excerpt(texts[part.name][k], 20)}” in “{name}”")
            elif signs[part.name][k] in (CROSS, CARRIED):
                mistakes.append((part.title, f"“{name}”, which should be {part.answers[k]}"))

    every = [sign for column in signs.values() for sign in column]
    if not any(every):
        return ProblemScore(problem, texts, signs, MISSING, Fraction(0), f"{title}: left empty.")
    is_filler = CARRIED in every and _is_filler(numbers, signs)
    carried = 0 if is_filler else every.count(CARRIED)
    earned = every.count(TICK) + carried
    said = [f"{title}: {earned} of {len(every)} cells earn a mark."]
    said += [f"Left empty: {every.count('')}."] * ("" in every)
    said += [f"The first mistake is in {words}." for _, words in mistakes[:1]]
    said += [f"Cells that follow correctly from a mistake, and count: {carried}."] * bool(carried)
    doubts = [f"{title}: {cell} cannot be read as one number." for cell in unread[:1]]
    if is_filler:
        doubts.append(f"{title}: columns repeat one number, so no mistake is carried forward.")
    return ProblemScore(
        problem,
        texts,
        signs,
        UNSURE if unread else RIGHT if set(every) == {TICK} else WRONG,
        Fraction(earned, len(every)),
        " ".join(said + doubts),
        " ".join(doubts),
        f"{title}, first at “{mistakes[0][0]}”" if mistakes else "",
    )


def _is_filler(numbers: marking.Entries, signs: marking.Marks) -> bool:
    """Return whether several columns repeat one wrong number, as zeros that follow from zeros."""
    repeating = [name for name, column in numbers.items() if len(column) > len(set(column)) == 1]
    return sum(not {CROSS, CARRIED}.isdisjoint(signs[name]) for name in repeating) > 1
