"""The histograms and scatter plots of an analysis's runs."""

import numpy as np
from PySide6.QtCore import Qt

from core.declaration.expression import Array
from core.declaration.parameter import FACTOR, Unit
from core.i18n import number_style, tr
from core.scenario.kept import Distribution
from core.sensitivity.answers import Answer
from gui.desktop import style
from gui.plots.axis import value_axis
from gui.plots.chart import Boxes, Chart, Dots, Line
from gui.widgets.table import Table


def input_histograms(answer: Answer) -> list[Chart]:
    return [
        _histogram(
            answer, answer.parameter_name(key), answer.sampled(key).unit, spread, "#8796a5", _axis_of(answer, key)
        )
        for key, spread in answer.analysis.inputs.items()
    ]


def outcome_histograms(answer: Answer) -> list[Chart]:
    color = style.strategy_color(answer.strategy.color)
    return [
        _histogram(answer, answer.output_name(name), answer.output_unit(name), each.distribution, color)
        for name, each in answer.analysis.strategies[answer.position].outputs.items()
        if each.distribution
    ]


def scatter_plots(answer: Answer) -> list[Chart]:
    if not (outcome := answer.findings.distribution):
        return []
    keys = (
        [key for key, index in answer.ranked if index.reason != "overridden"]
        if answer.method != "uncertainty"
        else [key for key in answer.analysis.inputs if key not in answer.findings.indices]
    )
    return [_scatter(answer, key, outcome) for key in keys]


def _axis_of(answer: Answer, key: str) -> str:
    sampled = answer.sampled(key)
    return tr("axis.factor" if sampled is FACTOR else f"axis.{sampled.unit}")


def _histogram(answer: Answer, title: str, unit: Unit, spread: Distribution, color: str, axis: str = "") -> Chart:
    numbers = number_style()
    low, mean, high = (unit.screen_factor * value for value in (spread.minimum, spread.mean, spread.maximum))
    counts = np.array(spread.counts, dtype=float)
    x_axis = value_axis(axis or tr(f"axis.{unit}"), [np.array([low, high])], from_zero=False, count=4)
    y_axis = value_axis(tr("axis.runs"), [counts], count=4)
    edges = np.linspace(low, high, len(counts) + 1)
    # A constant has one bin with no width, which would not show.
    widening = (x_axis.high - x_axis.low) / 50 if len(counts) == 1 else 0
    left, right = np.maximum(edges[:-1] - widening, x_axis.low), edges[1:] + widening
    marks = (
        Boxes(left, right, np.zeros_like(counts), counts, color),
        Line(np.full(2, mean), np.array([0, y_axis.high]), style.INK, dash=Qt.PenStyle.DashLine, width=1.2),
    )

    def bin_cells(index: int) -> list[str]:
        return [numbers.rounded(edges[index], 4), numbers.rounded(edges[index + 1], 4), numbers.fixed(counts[index], 0)]

    def table() -> Table:
        headers = [tr("range.minimum"), tr("range.maximum"), tr("axis.runs")]
        return Table(headers, [bin_cells(index) for index in range(len(counts))])

    def hover(x: float, _y: float) -> list[tuple[str, str]]:
        first, last, runs = bin_cells(min(int(np.searchsorted(edges[1:], x)), len(counts) - 1))
        return [(tr("histogram.bin", low=first, high=last, runs=runs), "")]

    digits = 4 if unit is Unit.CALENDAR_YEAR else 3
    summary = {name: numbers.rounded(value, digits) for name, value in (("low", low), ("mean", mean), ("high", high))}
    return Chart(title, x_axis, y_axis, marks, table, hover, tr("histogram.summary", **summary), answer.source)


def _points(spread: Distribution, unit: Unit) -> Array:
    return unit.screen_factor * np.array(spread.points, dtype=np.float64)


def _scatter(answer: Answer, key: str, outcome: Distribution) -> Chart:
    numbers, name = number_style(), answer.parameter_name(key)
    x_unit, y_unit = answer.sampled(key).unit, answer.output_unit()
    x, y = _points(answer.analysis.inputs[key], x_unit), _points(outcome, y_unit)
    x, y = x[~np.isnan(y)], y[~np.isnan(y)]
    x_axis = value_axis(_axis_of(answer, key), [x], from_zero=False, count=4)
    y_axis = value_axis(tr(f"axis.{y_unit}"), [y], from_zero=False, count=4)

    def table() -> Table:
        rows = [[numbers.rounded(value, 6) for value in pair] for pair in zip(x, y, strict=True)]
        return Table([name, answer.output_name()], rows)

    def hover(at: float, height: float) -> list[tuple[str, str]]:
        if not len(x):
            return []
        nearest = np.hypot((x - at) / (x_axis.high - x_axis.low), (y - height) / (y_axis.high - y_axis.low)).argmin()
        return [
            (f"{text}: {numbers.rounded(values[nearest])}", "")
            for text, values in ((name, x), (answer.output_name(), y))
        ]

    subtitle = ""
    if answer.method == "prcc":
        index = answer.findings.indices[key]
        value, reason, _, mark = answer.index_cells(index)
        subtitle = reason if index.reason else f"PRCC {value} {mark}"
    dots = Dots(x, y, style.strategy_color(answer.strategy.color))
    source = f"{tr('scatter.vertical', output=answer.output_name())} · {answer.source}"
    return Chart(name, x_axis, y_axis, (dots,), table, hover, subtitle, source)
