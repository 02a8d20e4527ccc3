"""Where each arrow's label goes: as near its middle as keeps it clear of boxes, other arrows and other labels."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF

from core.declaration.expression import Array

# A level arrow shorter than this would vanish under its label.
SHORT_ARROW = 120
_PARTS = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.12)
# In pixels of another arrow hidden, which each cost 1.
_COST_OF_OVERLAP, _COST_OF_LEAVING_THE_MIDDLE = 1000, 4


def label_places(lines: Sequence[QLineF], sizes: Sequence[QSizeF], boxes: Sequence[QRectF]) -> list[QRectF]:
    dots = [_dots(line) for line in lines]
    places: dict[int, QRectF] = {}
    # The short arrows have least choice, so they choose first.
    for index in sorted(range(len(lines)), key=lambda index: lines[index].length()):
        x, y = np.concatenate([np.empty((0, 2)), *dots[:index], *dots[index + 1 :]]).T
        options = [_place(lines[index], part, sizes[index]) for part in _PARTS]
        costs = [
            _COST_OF_OVERLAP * sum(map(place.intersects, [*boxes, *places.values()]))
            + _COST_OF_LEAVING_THE_MIDDLE * abs(part - 0.5)
            + np.sum(
                (place.left() - 2 < x) & (x < place.right() + 2) & (place.top() - 5 < y) & (y < place.bottom() + 5)
            )
            for part, place in zip(_PARTS, options, strict=True)
        ]
        places[index] = options[int(np.argmin(costs))]
    return [places[index] for index in range(len(lines))]


def _dots(line: QLineF) -> Array:
    """One for each pixel, and many more on the head, which is the worst part to hide."""
    dots = np.linspace((line.x1(), line.y1()), (line.x2(), line.y2()), 2 + int(line.length()))
    return np.concatenate([dots, dots[-10:].repeat(5, axis=0)])


def _place(line: QLineF, part: float, size: QSizeF) -> QRectF:
    place = QRectF(QPointF(), size)
    place.moveCenter(line.pointAt(part))
    if abs(line.dy()) < 1 and line.length() < SHORT_ARROW:
        place.translate(0, -11 if line.dx() > 0 else 11)
    return place
