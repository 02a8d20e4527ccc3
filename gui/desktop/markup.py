"""Text on its way into Qt's rich text."""

import html

from core.numbers import THIN_SPACE


def escape(text: object) -> str:
    """Qt reads a thin space as an ordinary one, and would break a line in the middle of a number."""
    return html.escape(str(text)).replace(THIN_SPACE, "&nbsp;")
