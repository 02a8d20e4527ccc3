"""What a chart shows, with no word on how it is drawn. Marks are in axis positions."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import Qt

from core.declaration.expression import Array
from gui.plots.axis import Axis
from gui.widgets.table import Table


@dataclass(frozen=True, eq=False)
class Line:
    """NaN breaks the line. One with a name appears in the legend."""

    x: Array
    y: Array
    color: str
    name: str = ""
    dash: Qt.PenStyle = Qt.PenStyle.SolidLine
    width: float = 2.0


@dataclass(frozen=True, eq=False)
class Boxes:
    left: Array
    right: Array
    bottom: Array
    top: Array
    color: str
    outlined: bool = True


@dataclass(frozen=True, eq=False)
class Dots:
    x: Array
    y: Array
    color: str
    size: float = 4.0
    opacity: float = 0.45


@dataclass(frozen=True, eq=False)
class Band:
    x: Array
    low: Array
    high: Array
    color: str
    opacity: float = 0.16

    def outline(self, y: Axis) -> tuple[Array, Array]:
        """Along the top and back along the bottom, within the axis."""
        defined = ~np.isnan(self.high)
        x, low, high = self.x[defined], np.nan_to_num(self.low[defined], nan=y.low), self.high[defined]
        return np.concatenate([x, x[::-1]]), np.clip(np.concatenate([high, low[::-1]]), y.low, y.high)


Mark = Line | Boxes | Dots | Band


@dataclass(frozen=True)
class Label:
    """The name of a point. Where it is written depends on the room there is."""

    x: float
    y: float
    text: str
    color: str


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x: Axis
    y: Axis
    marks: tuple[Mark, ...]
    # Built only when asked for.
    table: Callable[[], Table]
    # A position on the axes → the lines of a tooltip, each with its colour or "".
    hover: Callable[[float, float], list[tuple[str, str]]]
    subtitle: str = ""
    # Where the numbers come from. On screen the window says so; a saved figure must say it itself.
    source: str = ""
    # Its lines are not the strategies, which the window names elsewhere.
    own_legend: bool = False
    labels: tuple[Label, ...] = ()

    @property
    def named_lines(self) -> list[Line]:
        return [mark for mark in self.marks if isinstance(mark, Line) and mark.name]

    def with_marks(self, *marks: Mark) -> "Chart":
        return replace(self, marks=(*self.marks, *marks))


def segments(x0: Array, y0: Array, x1: Array, y1: Array, color: str, width: float = 1.2) -> Line:
    gaps = np.full(len(x0), np.nan)
    return Line(np.column_stack([x0, x1, gaps]).ravel(), np.column_stack([y0, y1, gaps]).ravel(), color, width=width)
