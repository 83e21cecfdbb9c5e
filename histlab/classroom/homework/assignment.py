"""A homework, the key file that stores it, and the problems that a student's ID chooses."""

import json
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from histlab.classroom.course_folder import read_convention
from histlab.classroom.seeds import LONGEST_LINE, changed_options, normalised_seed, short_code
from histlab.exercises.exercise import Exercise
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.topics import TOPICS, exercise
from histlab.io.homework import KEY, VERSIONS, field, read_fields
from histlab.io.names import excerpt
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention
from histlab.maths.errors import InputError, one_of, whole_number

POOL_SIZE = 1000
_FNV_OFFSET, _FNV_PRIME = 0xCBF29CE484222325, 0x100000001B3


@dataclass(frozen=True)
class Homework:
    """Holds a pool of numbered problems on each topic. A student's ID chooses one from each."""

    title: str
    seed: str
    topics: Sequence[str]
    difficulty: str
    course: Convention = TEXTBOOK_CONVENTION
    pool_size: int = POOL_SIZE

    def __post_init__(self) -> None:
        if not self.topics:
            raise InputError("Choose at least one topic.")
        for topic in self.topics:
            one_of("topic", topic, TOPICS)
        one_of("difficulty", self.difficulty, DIFFICULTIES)
        whole_number("The pool's size", self.pool_size, 1, 10**6)
        normalised_seed(self.seed)

    @property
    def heading(self) -> str:
        return excerpt(self.title, LONGEST_LINE) or "Homework"

    @property
    def code(self) -> str:
        """Return the code that ties the students' file, their answers and the key together."""
        kind = f"homework {self.pool_size}"
        return short_code(kind, self.seed, self.topics, self.difficulty, self.course)

    def problem(self, topic: str, number: int) -> Exercise:
        seed = "homework", normalised_seed(self.seed), number
        return exercise(topic, self.difficulty, *seed, course=self.course)

    def numbers_for(self, student_id: str) -> dict[str, int]:
        """Return the number of a student's problem on each topic, as `web/student_id.js` does."""
        start = f"{plain_id(student_id)} {self.code}"
        return {it: (_fnv1a(f"{start} {it}") >> 32) % self.pool_size for it in self.topics}

    def key(self) -> str:
        fields = {
            "format": KEY,
            "version": VERSIONS[KEY],
            "code": self.code,
            "title": self.heading,
            "seed": normalised_seed(self.seed),
            "topics": self.topics,
            "difficulty": self.difficulty,
            "convention": changed_options(self.course),
            "pool_size": self.pool_size,
        }
        return json.dumps(fields, indent=2) + "\n"


def read_key(data: bytes) -> Homework | None:
    """Return the homework that a key holds, or None if this is some other file."""
    if (fields := read_fields(data, KEY)) is None:
        return None
    homework = Homework(
        field(fields, "title", str),
        field(fields, "seed", str),
        tuple(map(str, field(fields, "topics", list))),
        field(fields, "difficulty", str),
        read_convention(field(fields, "convention", dict)),
        field(fields, "pool_size", int),
    )
    if homework.code != fields.get("code"):
        raise InputError("The key was changed after it was made, so it fits no homework.")
    return homework


def plain_id(student_id: str) -> str:
    """Return only an ID's letters and digits, with no accents, in lower case and 0 to 9.

    >>> plain_id(" s-12 34"), plain_id("Ｓ１２٣٤"), plain_id("José")
    ('s1234', 's1234', 'jose')
    """
    # A browser has no `casefold`. Going through capitals makes ß equal ss, and ı equal i.
    folded = unicodedata.normalize("NFKD", student_id).lower().upper().lower().replace("ς", "σ")
    kept = (char for char in folded if unicodedata.category(char)[0] in "LN")
    return "".join(str(int(char)) if char.isdecimal() else char for char in kept)


def _fnv1a(text: str) -> int:
    """Return the 64-bit FNV-1a hash. A browser offers SHA-256 only to some pages.

    >>> hex(_fnv1a("foobar"))
    '0x85944171f73967e8'
    """
    value = _FNV_OFFSET
    for byte in text.encode():
        value = (value ^ byte) * _FNV_PRIME % 2**64
    return value
