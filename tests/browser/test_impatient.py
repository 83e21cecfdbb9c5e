"""An impatient student on a slow network: the screen and the files are always the view's own.

The test keeps its own copy of the settings, from the moves that it makes, and runs the view's
function on that copy. So a choice that undoes itself, lost text and a stale file all show.
"""

import html
import os
import random
from pathlib import Path

from histlab.lesson.blocks import Pictures
from histlab.lesson.tables import Table
from histlab.render.downloads import NOTES, find_download
from histlab.topics.catalog import TOPICS
from tests.browser.proxy import delayed
from tests.topics.running import blocks_of, run, within_groups

SEED, ROUNDS = int(os.environ.get("SEED", 1)), 40
PAGES = ["Histograms", "Equalization", "Matching", "Local", "Statistics", "Practice"]
NUMBERS = ["0 1 2\n3 3 1\n7 2 2", "5 9 1 0 4 2 2 1", "1 3 4 5 6 6 6 7", "1 2\n3 x", "4 4\n1 6"]
_CONTROLS = """() => [...document.querySelectorAll(".hl-column > :is(.hl-control, .hl-switch)")]
  .map((control) => {
    const all = (query) => [...control.querySelectorAll(query)];
    const values = [
      ...all("[aria-checked=true], option:checked:enabled").map((it) => it.textContent),
      ...all("[type=checkbox]").map((it) => String(it.checked)),
      ...all("textarea, [type=text], [type=number]").map((it) => it.value),
    ];
    return [control.querySelector("label").textContent, values];
  })"""
_ROWS = """() => [...document.querySelectorAll(".hl-table tbody tr")]
  .map((row) => [...row.cells].map((cell) => cell.textContent))"""


def as_shown(control):
    """What a control's inputs hold when they show its value."""
    kind, value = control["kind"], control["value"]
    if kind in ("select", "radios", "views"):
        return [next(it["text"] for it in control["options"] if it["value"] == value)]
    if kind == "switch":
        return [str(value).lower()]
    values = value if isinstance(value, list) else [value]
    return [it if isinstance(it, str) else "" if it is None else f"{it:.15g}" for it in values]


class Student:
    def __init__(self, tab, chance):
        self.tab, self.page, self.chance = tab, tab.page, chance
        self.name, self.settings, self.log = "Equalization", {}, []
        self.set({})

    def set(self, changes):
        """Change the test's own settings, as the tab should change its own."""
        self.log.append(changes)
        self.settings |= changes | {f"{key}@input": None for key in changes}
        self.view = run(self.name, settings=self.settings)
        self.settings |= self.view.settings.updates

    def controls(self):
        kinds = ("select", "radios", "views", "switch", "number", "text", "slider")
        return [it for it in self.view.parts if isinstance(it, dict) and it["kind"] in kinds]

    def reach(self, control):
        """Open the panel or the expander that holds a control, and return the control's element."""
        self.page.keyboard.press("Escape")
        if any(part is control for part in within_groups(self.view.nav.parts)):
            self.page.get_by_role("button", name="Convention:").click()
        self.page.evaluate(
            "for (const it of document.querySelectorAll('.hl-expander')) it.open = 1"
        )
        label = self.page.locator("label").get_by_text(control["label"], exact=True)
        return self.page.locator(".hl-column > :is(.hl-control, .hl-switch)").filter(has=label)

    def change(self, control):
        element, chance, kind = self.reach(control), self.chance, control["kind"]
        also = {}
        if kind in ("select", "radios", "views"):
            option = chance.choice(
                [it for it in control["options"] if it["value"] != control["value"]]
            )
            value, also = option["value"], option["also"]
            if kind == "select" or value in control.get("rare", []):
                element.locator("select").select_option(label=option["text"])
            else:
                element.get_by_role("radio", name=option["text"], exact=True).click()
        elif kind == "switch":
            value = not control["value"]
            element.locator("input").click()
        elif kind == "slider":
            box = element.locator(".hl-track").bounding_box()
            element.locator("[type=range]").first.hover()
            self.page.mouse.down()
            box = element.locator(".hl-track").bounding_box()
            across = box["x"] + chance.uniform(0, 0.4) * box["width"]
            self.page.mouse.move(across, box["y"] + box["height"] / 2, steps=4)
            self.page.mouse.up()
            value = type(control["value"])(element.locator("[type=text]").input_value())
        else:
            most = min(control.get("high", 0), control.get("low", 0) + 9)
            value = (
                chance.randint(control["low"], most) if kind == "number" else chance.choice(NUMBERS)
            )
            value = value if control.get("lines") != 1 else f"lab {chance.randrange(100)}"
            # The field is not left, and Enter is not pressed.
            element.locator("input, textarea").select_text()
            self.page.keyboard.type(str(value))
        self.set({control["key"]: value, **also})

    def make_moves(self):
        """Make one change, and at once a second with a control that the first leaves as it is."""
        usable = [
            it
            for it in self.controls()
            if not it.get("disabled") and not isinstance(it["value"], list)
        ]
        # Views, inputs and typing change the most, so they come up more often.
        weights = [4 if it["kind"] in ("radios", "views", "text", "slider") else 1 for it in usable]
        self.change(*self.chance.choices(usable, weights))
        self.change(self.chance.choice([it for it in self.controls() if it in usable]))

    def download(self, before):
        """Ask at once for a file that is offered both before and after the moves."""
        labels = [label for label in self.view.downloads if label in before.downloads]
        self.page.keyboard.press("Escape")
        if not labels and all(it.lesson and it.lesson.table for it in (before, self.view)):
            labels = ["Table CSV", "Lab report"]
            labels += ["Result PNG"] * all(
                "Result" in it.lesson.downloads for it in (before, self.view)
            )
            self.page.get_by_role("button", name="Download", exact=True).click()
            self.tab.field("Your observations").select_text()
            self.page.keyboard.type(observed := f"I saw {self.chance.random()} <b>")
            self.set({NOTES + self.name: observed})
        if not labels:
            return
        label = self.chance.choice(labels)
        self.log.append(label)
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=label).click()
        got = Path(download.value.path()).read_bytes()
        if label == "Lab report":  # Its charts have random ids.
            for text in (observed, self.view.source.summary if self.view.source else ""):
                assert html.escape(text) in got.decode(), self.log
        else:
            made = find_download(TOPICS[self.name], self.view.page, self.settings, label).make()
            assert got == (made.encode() if isinstance(made, str) else made), self.log

    def check(self):
        self.tab.settle()
        on_show = self.page.evaluate(_CONTROLS)
        for control in self.controls():
            assert [control["label"], as_shown(control)] in on_show, self.log
        if self.view.lesson:
            observed = self.settings.get(NOTES + self.name, "")
            assert ["Your observations", [observed]] in on_show, self.log
        assert self.view.error in self.tab.text, self.log

        blocks = [*self.view.above, *(blocks_of(self.view.lesson) if self.view.lesson else [])]
        tables = [block for block in blocks if isinstance(block, Table)]
        rows = {row for table in tables for row in table.cells(table.page())}
        for cells in self.page.evaluate(_ROWS) if tables else []:
            # A column that a later step finds shows "?".
            fits = (all(a in (b, "?") for a, b in zip(cells, row, strict=False)) for row in rows)
            assert any(fits), (cells, self.log)
        for pictures in self.view.lesson.result if self.view.lesson else []:
            for panel in (
                pictures.panels if isinstance(pictures, Pictures) and pictures.as_numbers else []
            ):
                if panel.every(1).dtype.kind != "f":
                    assert self.tab.matrix(panel.title) == panel.every(1).tolist(), self.log


def test_the_screen_and_the_files_are_what_the_view_gives(visit, server):
    chance = random.Random(SEED)
    with delayed(server, 0.25) as proxy:
        student = Student(visit(f"{proxy.address}/Equalization"), chance)
        for _ in range(ROUNDS):
            proxy.delay = chance.choice([0, 0.05, 0.25, 0.25, 0.6])
            before = student.view
            student.make_moves()
            then = chance.choice(["wait", "download", "download", "reload", "leave"])
            student.log.append(then)
            if then == "download":
                student.download(before)
            elif then == "reload":
                student.page.reload()
            elif then == "leave":
                student.name = chance.choice([name for name in PAGES if name != student.name])
                student.page.keyboard.press("Escape")
                student.page.get_by_role("link", name=student.name, exact=True).click()
                student.page.get_by_role("heading", name=student.name, level=1).wait_for()
                student.set({})
            student.check()
        student.page.close()
