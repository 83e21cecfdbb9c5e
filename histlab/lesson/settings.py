"""Reading a tab's settings, which can hold anything, since a link can."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

T = TypeVar("T")

# A key that starts so is in no link, stays when the tab opens another address, and is cleared by
# "Remove my photo". `web/settings.js` knows this prefix and the suffix below too.
PRIVATE = "private."
_OWNER = "@input"
# The answers to questions, which only the board reads.
ANSWER = "question."


class Settings:
    """Gives a view its settings, and notes what the view read and what it asks the tab to change.

    Keys and option names are part of the link format: add to them, but never rename one. None means
    that a key is not set.
    """

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = dict(values)
        self.used: dict[str, Any] = {}  # What the view's link holds.
        self.refused: set[str] = set()  # Keys whose value did not suit their control.
        self.updates: dict[str, Any] = {}
        self.owners: dict[str, str] = {}

    def read(self, key: str, default: T, suits: Callable[[Any], bool], owner: str = "") -> T:
        """Return the stored value if it `suits`, and otherwise the default.

        A setting with an `owner`, which is an input's identity, counts only for the input that it
        was set on. One from a link belongs to the first input that it meets.
        """
        value = self.values.get(key)
        if owner:
            self.owners[key] = owner
            if value is not None and self.values.get(key + _OWNER) is None:
                self.update({key + _OWNER: owner})
            if self.values.get(key + _OWNER) != owner:
                value = None
        if value is not None and not suits(value):
            self.refused.add(key)
        if value is None or key in self.refused:
            value = default
        if not key.startswith(PRIVATE):
            self.used[key] = value
        return cast(T, value)

    def flag(self, key: str, default: bool = False) -> bool:
        return self.read(key, default, lambda stored: isinstance(stored, bool))

    def update(self, changes: Mapping[str, object], owner: str = "") -> None:
        """Change settings for the rest of this view, and ask the tab to change its own."""
        changes = dict(changes) | {key + _OWNER: owner for key in changes if owner}
        self.updates |= {key: new for key, new in changes.items() if new != self.values.get(key)}
        self.values |= changes


def within(value: object, low: float, high: float) -> bool:
    """Return whether a value is a number in this range: a whole one, unless `low` is a float."""
    kinds = (int, float) if isinstance(low, float) else (int,)
    return type(value) in kinds and low <= cast(float, value) <= high


def are_within(values: object, count: int, low: float, high: float) -> bool:
    return is_list(values, count, lambda value: within(value, low, high))


def is_list(values: object, count: int, suits: Callable[[Any], bool]) -> bool:
    """Return whether this is a list of so many values, each of which `suits`."""
    return isinstance(values, list | tuple) and len(values) == count and all(map(suits, values))
