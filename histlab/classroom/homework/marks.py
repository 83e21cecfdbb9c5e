"""Mark a class's homework by file or by student, in the same form as any other marks."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from histlab.checking.pictures.findings import RIGHT, UNSURE, WRONG
from histlab.classroom.homework.assignment import Homework, plain_id
from histlab.classroom.homework.scoring import ProblemScore, score_answers
from histlab.classroom.marking.marks import UNREADABLE, Mark, reason_of
from histlab.classroom.marking.students import MISSING, StudentMark
from histlab.io.homework import AnswerFile, read_answers
from histlab.io.names import excerpt
from histlab.io.submissions.embedded import online_text
from histlab.io.submissions.files import Submission
from histlab.io.submissions.students import Student
from histlab.maths.errors import InputError

_NOT_ANSWERS = "This is not an answer file that the homework page saved."
_NO_ANSWERS = "No answer file was found. Use “Save my answer file” on the homework page."


def answers_in(file: Submission) -> AnswerFile | None:
    """Return the answers in a saved file or a typed online answer, or None if it has none."""
    data = file.read()
    if data and file.name.lower().endswith((".html", ".htm")):
        data = online_text(data).encode()
    return read_answers(data)


class HomeworkJudge:
    """Marks one class against a key. It first notes who used each ID, to find shared ones."""

    def __init__(self, homework: Homework, students: Sequence[Student]) -> None:
        self.homework = homework
        self._users: dict[str, dict[tuple[str, str], None]] = defaultdict(dict)
        for student in students:
            for file in student.files:
                with suppress(Exception):  # It is reported when the file is marked.
                    if (answers := answers_in(file)) and answers.code == homework.code:
                        self._users[plain_id(answers.student_id)][student.name, student.id] = None

    def mark_file(self, file: Submission) -> Mark:
        try:
            if (answers := answers_in(file)) is None:
                raise InputError(_NOT_ANSWERS)
            scores = list(score_answers(self.homework, answers).values())
        except Exception as error:  # One bad file must not stop the class.
            return Mark(file.name, UNREADABLE, reason_of(error))
        standings, shared = {it.standing for it in scores}, self._shared(answers.student_id)
        standing = UNSURE if UNSURE in standings else RIGHT if standings == {RIGHT} else WRONG
        said = [f"ID {excerpt(answers.student_id)}.", *(it.feedback for it in scores), *shared]
        is_flagged = bool(shared) or any(it.review for it in scores)
        return Mark(file.name, standing, " ".join(said), _mistakes(scores), is_flagged)

    def mark(self, student: Student) -> StudentMark:
        """Return a student's mark. Each problem takes their best file."""
        scored: list[Mapping[str, ProblemScore]] = []
        ids, errors = {}, []
        for file in student.files:
            try:
                if answers := answers_in(file):
                    scored.append(score_answers(self.homework, answers))
                    ids[plain_id(answers.student_id)] = excerpt(answers.student_id)
            except Exception as error:  # One bad file must not stop the class.
                errors.append(f"{file.name}: {reason_of(error)}")
        if not scored:
            why = " ".join(errors) or _NO_ANSWERS
            cells = dict.fromkeys(self.homework.topics, UNSURE if errors else MISSING)
            return StudentMark(student.name, student.id, cells, None, why, why)

        best = {
            topic: max((it[topic] for it in scored), key=lambda score: score.credit)
            for topic in self.homework.topics
        }
        credit = sum((it.credit for it in best.values()), Fraction(0)) / len(best)
        # What could not be read might earn more, and our doubt must not cost a mark.
        unsure = [it.review for each in scored for it in each.values() if it.standing == UNSURE]
        doubts = [*errors, *unsure] * (credit < 1)
        flags = ["The files have different IDs."] * (len(ids) > 1)
        shared = [line for each in ids.values() for line in self._shared(each)]
        review = [*doubts, *(it.review for it in best.values() if it.review), *flags, *shared]
        feedback = [f"ID {', '.join(ids.values())}.", *(it.feedback for it in best.values())]
        # Feedback goes to the student, so it names nobody else.
        feedback += [*errors, *flags, *["Another student used the same ID."] * bool(shared)]
        # Outside a course site, a loose file that kept its name tells only the student's ID.
        is_loose = student.name.startswith(f"answers-{self.homework.code}-")
        return StudentMark(
            next(iter(ids.values())) if is_loose else student.name,
            student.id,
            {topic: it.standing for topic, it in best.items()},
            None if doubts else credit,
            " ".join(dict.fromkeys(review)),
            "\n".join(feedback),
            _mistakes(best.values()),
        )

    def _shared(self, student_id: str) -> list[str]:
        """Return a sentence that names an ID's users, if there are several."""
        names = [name for name, _ in self._users[plain_id(student_id)]]
        listed = excerpt(", ".join(names), 200)
        return [f"{len(names)} students used the ID {excerpt(student_id)}: {listed}."] * (
            len(names) > 1
        )


def _mistakes(scores: Iterable[ProblemScore]) -> tuple[str, ...]:
    return tuple(it.first_mistake for it in scores if it.first_mistake)
