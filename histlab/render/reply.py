"""A page as the reply that the board draws. `ui/web/types.d.ts` gives its form."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from histlab.lesson import messages
from histlab.lesson.blocks import Block, Lesson, Part, Text
from histlab.lesson.onward import onward
from histlab.lesson.page import Page
from histlab.lesson.settings import Settings, within
from histlab.lesson.view import Topic
from histlab.render.parts import Parts, Screen

Places = Mapping[str, Sequence[Block | Part]]


def places_of(page: Page) -> Places:
    """Return a page's controls and messages, by the place where the board draws them."""
    more = {"kind": "expander", "look": "expander", "label": "More", "parts": page.more.parts}
    return {
        "nav": page.nav.parts,
        "toolbar": [*page.toolbar.parts, {"kind": "tools"}],
        "sidebar": [*page.parts, *page.trace.parts, *([more] if page.more.parts else [])],
        "main": page.main.parts,
        "alerts": [messages.error(alert) for alert in (*page.alerts, page.error) if alert],
    }


def reply_for(
    topic: Topic, page: Page, places: Places, settings: Mapping[str, Any], screen: Screen
) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Return the reply that shows a page, and the planes of pixels that it names.

    The step in view and Present come from `settings`, since the board changes them by itself.
    """
    lesson, parts, display = page.lesson or Lesson([]), Parts(screen), Settings(settings)
    step_key = f"{page.name}.{page.view}.step"
    display.flag("present")
    if lesson.steps:
        display.flag("all_steps")
        # −1 is the first step, and a presenter's last slide is the result.
        display.read(step_key, -1, lambda step: within(step, -1, len(lesson.steps)))
    purpose = topic.views[page.view].purpose
    asks = not screen.is_live or bool(screen.details.get("questions"))
    closing = onward(topic, page.view, asks, screen.is_live) if page.lesson else []
    places = {**places, "purpose": [Text(purpose)] if purpose else [], "onward": closing}
    reply = {
        "page": page.name,
        "title": topic.title,
        "stepKey": step_key,
        "lesson": parts.lesson(lesson),
        "places": {name: parts.of(blocks) for name, blocks in places.items()},
        "parts": parts.made,
        "used": page.settings.used | display.used,
        "owners": page.settings.owners,
    }
    return reply, parts.planes.named
