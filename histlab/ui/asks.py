"""Taking in what the board asks. `Ask` in `web/types.d.ts` is its form, but none is trusted."""

from typing import Any, TypeVar

from histlab.render.parts import Screen
from histlab.ui.session import session

T = TypeVar("T")

_SHORTEST_KEY = 32
# The board can set these too, and the page's script must then run again.
_SHOWN_BY_WIDGETS = {"inverse", "region.top"}


def take(ask: object) -> None:
    me = session()
    # Each ask repeats all that is unanswered, so one that was overtaken has nothing to add.
    if (number := _field(ask, "number", int)) <= me.answered:
        return
    _restore(_field(ask, "memory", dict))
    me.answered = number
    changes, pick = _field(ask, "changes", dict), _field(ask, "pick", dict)
    if changes or pick:
        me.settings |= changes
        me.pick = pick
        me.desk.work.pop("lesson", None)
    if _SHOWN_BY_WIDGETS & changes.keys():
        me.desk.work.pop("view", None)
    me.planes = set(map(str, _field(ask, "planes", list)))
    sharp, katex = _field(ask, "sharp", bool), _field(ask, "katex", bool)
    me.screen = Screen(sharp, katex, _field(ask, "details", dict))


def _restore(memory: dict[str, Any]) -> None:
    """Carry on from the tab's last session, after a reload, a long sleep or a restart."""
    me, tab = session(), _field(memory, "tab", str)
    if memory.get("session") == me.name or me.is_restored or len(tab) < _SHORTEST_KEY:
        return
    me.desk.work.clear()
    me.tab, me.is_restored = tab, True
    me.given = set(map(str, _field(memory, "given", list)))
    # A tab that has gone to another link sends no settings.
    if "settings" in memory:
        me.settings = _field(memory, "settings", dict) | me.held_over
    me.desk.work.pop("view", None)


def _field(message: object, name: str, kind: type[T]) -> T:
    value = message.get(name) if isinstance(message, dict) else None
    return value if isinstance(value, kind) else kind()
