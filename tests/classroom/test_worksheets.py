import hashlib
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from histlab import InputError
from histlab.classroom.worksheets.printing import as_html
from histlab.classroom.worksheets.sheets import Worksheets
from histlab.classroom.worksheets.typesetting import as_latex, is_settable
from histlab.exercises.draws import Draws
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.topics import exercise
from histlab.lesson.conventions import Convention
from histlab.lesson.page import Inputs
from histlab.lesson.view import run_view
from histlab.topics.catalog import TOPICS
from tests.pairs import pairs
from tests.topics.running import Run, follow

FIRST_TOPICS = ("equalization", "matching", "local", "statistics")
LATER_TOPICS = ("stretching", "otsu")
AWKWARD = r"<script>x</script> \input{no} 5% $x$ a_b^c ~#& é ï ł ß 图 🙂 [1] **b**"
WIDEST = Worksheets(
    "",
    "1",
    1,
    FIRST_TOPICS + LATER_TOPICS,
    "hard",
    Convention("cdf_min_floor", notation="fractions"),
)
needs_latex = pytest.mark.skipif(
    not shutil.which("pdflatex"), reason="no pdflatex: install texlive-latex-base"
)


def worksheets(seed="1", students=3, topics=FIRST_TOPICS, difficulty="medium", title="Lab 2"):
    return Worksheets(title, seed, students, topics, difficulty)


def numbers(problem):
    """Everything that the student is given to work from, without its wording."""
    matrix = problem.matrix.pixels.ravel().tolist() if problem.matrix else []
    columns = [value for column in problem.given for value in column.values]
    border = re.findall(r"zeros|repeated|\$[ab] = \d+|clip} = [\d.]+", problem.statement)
    return " ".join(map(str, [*matrix, *columns, *border]))


def printed(sheets):
    return [[numbers(problem) for problem in sheet.problems.values()] for sheet in sheets.sheets()]


def digest(value):
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


def test_numbers_are_read_from_the_hash():
    draws = Draws("matching", "é", 3)
    for n in range(3):
        text = f'[1,"matching","\\u00e9",3,{n}]'
        assert draws.below(1000) == int(hashlib.sha256(text.encode()).hexdigest(), 16) % 1000


# Printed sheets depend on these. If one fails, mend the code or add a version: never the digest.
@pytest.mark.parametrize(
    ("seed", "difficulty", "pinned"),
    [
        ("1", "easy", "51dd751a689ed47d"),
        ("autumn 2025", "medium", "dbbebf53b2ffdd70"),
        ("Ünal", "hard", "d872ddd86460f612"),
    ],
)
def test_a_seed_gives_the_sheets_that_it_always_has(seed, difficulty, pinned):
    assert digest(printed(worksheets(seed, 30, difficulty=difficulty))) == pinned


def test_an_exercise_number_gives_what_it_always_has():
    assert numbers(exercise("equalization", "medium", 1)) == "0 1 2 3 4 5 6 7 1 1 4 15 6 5 8 0"
    every = [exercise(t, d, n) for t in FIRST_TOPICS for d in DIFFICULTIES for n in range(1, 6)]
    assert digest(list(map(numbers, every))) == "8cca7f362b6d916a"


@pytest.mark.parametrize(
    ("difficulty", "pinned"),
    [("easy", "04df64a58e1c91f4"), ("medium", "36dd9e0d9c46fc28"), ("hard", "49223f5202e33e65")],
)
def test_the_later_topics_keep_their_sheets_too(difficulty, pinned):
    assert digest(printed(worksheets("1", 10, LATER_TOPICS, difficulty))) == pinned


def test_no_two_students_share_a_problem_even_in_the_largest_easiest_class():
    sheets = printed(worksheets("1", 300, FIRST_TOPICS + LATER_TOPICS, "easy"))
    assert [len(set(problems)) for problems in zip(*sheets, strict=True)] == [300] * 6


def test_only_the_seed_changes_a_problem():
    usual = printed(worksheets("café 1"))
    assert printed(worksheets(" cafe\u0301  1 ", students=5, title="Other"))[:3] == usual
    assert printed(worksheets("café 1", topics=["matching"])) == [[sheet[1]] for sheet in usual]
    assert printed(worksheets("café 2")) != usual


@pytest.mark.parametrize("write", [as_html, as_latex])
def test_only_the_key_holds_the_answers_and_the_seed(write):
    sheets = worksheets("hush", 1, ["statistics"])
    variance = next(sheets.sheets()).problems["Statistics"].parts[-1].answers[0]
    for secret in ("hush", f"Variance: {variance}"):
        assert secret in write(sheets, True)
        assert secret not in write(sheets, False)


@pytest.mark.parametrize("write", [as_html, as_latex])
def test_a_code_shows_which_key_belongs_to_which_sheets(write):
    def codes(sheets, key):
        return re.findall(r"Code (\w{3}-\w{3})", write(sheets, key))

    usual = worksheets(topics=["local"])
    [code] = codes(replace(usual, students=1, title="Other", seed=" 1"), True)
    assert codes(usual, False) == [code] * 3
    changes = {"seed": "2", "topics": ["otsu"], "difficulty": "easy", "course": Convention("floor")}
    for name, value in changes.items():
        assert code not in codes(replace(usual, **{name: value}), True)


def test_each_tab_starts_with_its_own_seed_and_keeps_it():
    def opened(random, settings):
        return Run(run_view(TOPICS["Instructor"], Inputs(settings, random=random)))

    first, second = opened("a", {}), opened("b", {})
    assert first.link["sheets.seed"] != second.link["sheets.seed"]
    assert opened("b", first.next_settings).above == first.above
    renewed = opened("a", first.next_settings | first.control("New seed")["changes"])
    assert renewed.above != first.above


@pytest.mark.parametrize(("linked", "seed"), [({}, "1"), ({"sheets.seed": "week 9"}, "week 9")])
def test_a_released_link_keeps_its_sheets(linked, seed):
    shown = follow("Practice", {"Practice.view": "worksheets", "sheets.students": 2, **linked})
    sheets = Worksheets("Histogram processing", seed, 2, FIRST_TOPICS[:2], "medium")
    assert shown.downloads["Key to print"].make() == as_html(sheets, True)


def test_typed_text_stays_text_in_html_which_needs_no_other_file():
    page = as_html(worksheets(AWKWARD, title=AWKWARD), True)
    assert page.count(r"&lt;script&gt;x&lt;/script&gt; \input{no} 5% $x$") == 1 + 2 * 3
    assert not re.search(r"<script|src=|url\(|@import", page)


@pytest.mark.slow
@needs_latex
@pytest.mark.parametrize(
    ("key", "difficulty", "topics"),
    pairs([False, True], DIFFICULTIES, [FIRST_TOPICS, LATER_TOPICS]),
)
def test_latex_compiles_whatever_was_typed_and_fits_the_page(topics, difficulty, key, tmp_path):
    latex = as_latex(worksheets(AWKWARD, 2, topics, difficulty, AWKWARD), key)
    assert r"\textbackslash{}input\{no\} 5\%" in latex
    (tmp_path / "sheets.tex").write_text(latex, encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-interaction=nonstopmode"]
    run = subprocess.run([*command, "sheets.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
    assert not re.search("Overfull|Missing character", (tmp_path / "sheets.log").read_text())
    assert re.search(r"\([24] pages", run.stdout)


@pytest.mark.slow
@needs_latex
def test_the_widest_table_fits_the_page_in_latex(tmp_path):
    (tmp_path / "sheets.tex").write_text(as_latex(WIDEST, False), encoding="ascii")
    subprocess.run(["pdflatex", "-halt-on-error", "sheets.tex"], cwd=tmp_path, check=True)
    assert "Overfull" not in (tmp_path / "sheets.log").read_text()


def test_letters_that_latex_lacks_are_noticed():
    assert is_settable("Übung 3 – Łódź, 100%")
    assert not is_settable("Лаб 3")


@pytest.mark.parametrize(
    "bad", [{"seed": " "}, {"seed": "x" * 81}, {"students": 0}, {"students": 301}, {"topics": []}]
)
def test_bad_settings_are_refused(bad):
    with pytest.raises(InputError):
        worksheets(**bad)
