"""A chart of curves that share their x values."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.declaration.expression import Array
from core.i18n import in_current_language, number_style
from core.scenario.inputs import Strategy
from gui.desktop import style
from gui.plots.axis import linear_axis, value_axis
from gui.plots.chart import Band, Chart, Line, Mark
from gui.widgets.table import Table


def strategy_line(strategy: Strategy, x: Array, y: Array, emphasised: bool = False) -> Line:
    color, dash = style.strategy_color(strategy.color), style.strategy_dash(strategy.color)
    return Line(x, y, color, in_current_language(strategy.name), dash, 3.0 if emphasised else 1.8)


def strategy_bands(strategy: Strategy, x: Array, quantiles: Array) -> list[Band]:
    """The middle 95% and the middle 50%."""
    color = style.strategy_color(strategy.color)
    return [Band(x, quantiles[0], quantiles[4], color, 0.1), Band(x, quantiles[1], quantiles[3], color, 0.18)]


def curves_chart(
    title: str,
    x_label: str,
    y_label: str,
    lines: Sequence[Line],
    log: bool = False,
    bands: Sequence[Band] = (),
    room: Array | None = None,
) -> Chart:
    """`lines` hold the values themselves. Shorter ones end early. The axis also holds the values in `room`."""
    x = max((line.x for line in lines), key=len, default=np.array([0.0, 1.0]))
    y_axis = value_axis(
        y_label,
        [
            *([] if room is None else [room]),
            *(line.y for line in lines),
            *(edge for band in bands for edge in (band.low, band.high)),
        ],
        log,
    )
    numbers = number_style()

    def cell(line: Line, index: int, digits: int) -> str:
        return numbers.rounded(line.y[index] if index < len(line.y) else np.nan, digits, trim=False)

    def table() -> Table:
        rows = [[numbers.rounded(at, 6), *(cell(line, index, 6) for line in lines)] for index, at in enumerate(x)]
        return Table([x_label, *(line.name for line in lines)], rows)

    def hover(at: float, _height: float) -> list[tuple[str, str]]:
        index = int(np.abs(x - at).argmin())
        heading = f"{x_label} {numbers.rounded(x[index], 6)} · {y_label}"
        return [(heading, ""), *((f"{line.name}: {cell(line, index, 3)}", line.color) for line in lines)]

    shades = (replace(band, low=y_axis.place(band.low), high=y_axis.place(band.high)) for band in bands)
    marks: tuple[Mark, ...] = (*shades, *(replace(line, y=y_axis.place(line.y)) for line in lines))
    return Chart(title, linear_axis(x_label, x[0], x[-1], whole=True), y_axis, marks, table, hover)
