"""A figure as text, on its way to a table or from the keyboard."""

import re
from collections.abc import Iterable
from math import isnan

from core.i18n import number_style
from gui.widgets.fields import NumberField

_SIGN = re.compile(r"\s*(?:([<>≤≥])=?)?")


def figure_cells(numbers: Iterable[float | None], factor: float = 1, suffix: str = "", digits: int = 6) -> list[str]:
    """The value, low and high. A bound stands in the value's place, with its sign."""
    value, low, high = (
        "" if each is None or isnan(each) else number_style().rounded(each * factor, digits) + suffix
        for each in numbers
    )
    if value or bool(low) == bool(high):
        return [value, low, high]
    return [f">{low}" if low else f"<{high}", "", ""]


class ValueOrBoundField(NumberField):
    """Also takes "<500" and ">95"."""

    def text(self) -> str:
        """Without the sign, so that the number is read as any other."""
        return _SIGN.sub("", super().text(), count=1)

    @property
    def bound(self) -> str | None:
        """The end of an observation that the number gives, if it has a sign."""
        return {"<": "high", "≤": "high", ">": "low", "≥": "low"}.get(super().text().lstrip()[:1])
