"""Messages that may quote what a student typed or named, and so are never read as markup."""

import html

from histlab.lesson.blocks import Part, words


def error(message: object) -> Part:
    return words(f'<div class="hl-message error" role="alert">{html.escape(str(message))}</div>')


def note(message: str) -> Part:
    return words(f'<div class="hl-message note" role="status">{html.escape(message)}</div>')


def facts(headline: str, *details: str) -> Part:
    """Return a few small lines that say what was understood of an input."""
    lines = "".join(f'<div class="hl-caption">{html.escape(line)}</div>' for line in details)
    return words(f'<div class="hl-facts"><b>{html.escape(headline)}</b>{lines}</div>')
