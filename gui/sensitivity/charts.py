"""The figures of a sensitivity analysis."""

import numpy as np
from PySide6.QtCore import Qt

from core.analysis import findings
from core.declaration.expression import Array
from core.declaration.parameter import Unit
from core.i18n import number_style, tr
from core.scenario.kept import Distribution
from gui import style
from gui.plots.axis import category_axis, linear_axis, value_axis
from gui.plots.chart import Boxes, Chart, Dots, Line, Mark, segments
from gui.sensitivity.selection import Selection
from gui.sensitivity.tables import ranking_table
from gui.widgets.table import Table


def prcc_bars(selection: Selection) -> list[Chart]:
    ranked = [(key, index) for key, index in findings.ranked(selection.findings.indices) if index.value is not None]
    if not ranked:
        return []
    values, lows, highs = np.array([(index.value, index.low, index.high) for _, index in ranked], dtype=float).T
    rows = -np.arange(len(ranked), dtype=float)
    y_axis = category_axis([selection.parameter_name(key) for key, _ in ranked])
    marks: list[Mark] = [
        Boxes(np.minimum(values, 0)[side], np.maximum(values, 0)[side], rows[side] - 0.36, rows[side] + 0.36, color)
        for side, color in ((values >= 0, style.RAISES), (values < 0, style.LOWERS))
        if side.any()
    ]
    marks.append(segments(lows, rows, highs, rows, style.INK))
    marks.append(Line(np.zeros(2), np.array([y_axis.low, y_axis.high]), style.MUTED, width=1))

    def hover(_x: float, y: float) -> list[tuple[str, str]]:
        key, index = ranked[min(max(round(-y), 0), len(ranked) - 1)]
        value, interval, *_ = findings.index_cells(index)
        return [(f"{selection.parameter_name(key)}: {value} ({interval})", "")]

    x_axis = linear_axis(tr("axis.prcc"), -1, 1, count=4)
    return [
        Chart(
            selection.output_name(), x_axis, y_axis, tuple(marks), lambda: ranking_table(selection), hover,
            source=selection.source,
        )
    ]  # fmt: skip


def input_histograms(selection: Selection) -> list[Chart]:
    return [
        _histogram(selection, selection.parameter_name(key), selection.model.parameters[key].unit, spread, "#8796a5")
        for key, spread in selection.analysis.inputs.items()
    ]


def outcome_histograms(selection: Selection) -> list[Chart]:
    color = style.strategy_color(selection.strategy.color)
    return [
        _histogram(selection, selection.output_name(name), selection.output_unit(name), each.distribution, color)
        for name, each in selection.analysis.strategies[selection.position].outputs.items()
        if each.distribution
    ]


def scatter_plots(selection: Selection) -> list[Chart]:
    if not (outcome := selection.findings.distribution):
        return []
    ranked = findings.ranked(selection.findings.indices)
    return [_scatter(selection, key, outcome) for key, index in ranked if index.reason != "overridden"]


def _histogram(selection: Selection, title: str, unit: Unit, spread: Distribution, color: str) -> Chart:
    numbers = number_style()
    low, mean, high = (unit.screen_factor * value for value in (spread.minimum, spread.mean, spread.maximum))
    counts = np.array(spread.counts, dtype=float)
    x_axis = value_axis(tr(f"axis.{unit}"), [np.array([low, high])], from_zero=False, count=4)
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
    return Chart(title, x_axis, y_axis, marks, table, hover, tr("histogram.summary", **summary), selection.source)


def _points(spread: Distribution, unit: Unit) -> Array:
    return unit.screen_factor * np.array(spread.points, dtype=np.float64)


def _scatter(selection: Selection, key: str, outcome: Distribution) -> Chart:
    numbers, name = number_style(), selection.parameter_name(key)
    x_unit, y_unit = selection.model.parameters[key].unit, selection.output_unit()
    x, y = _points(selection.analysis.inputs[key], x_unit), _points(outcome, y_unit)
    x, y = x[~np.isnan(y)], y[~np.isnan(y)]
    x_axis = value_axis(tr(f"axis.{x_unit}"), [x], from_zero=False, count=4)
    y_axis = value_axis(tr(f"axis.{y_unit}"), [y], from_zero=False, count=4)

    def table() -> Table:
        rows = [[numbers.rounded(value, 6) for value in pair] for pair in zip(x, y, strict=True)]
        return Table([name, selection.output_name()], rows)

    def hover(at: float, height: float) -> list[tuple[str, str]]:
        if not len(x):
            return []
        nearest = np.hypot((x - at) / (x_axis.high - x_axis.low), (y - height) / (y_axis.high - y_axis.low)).argmin()
        return [
            (f"{text}: {numbers.rounded(values[nearest])}", "")
            for text, values in ((name, x), (selection.output_name(), y))
        ]

    index = selection.findings.indices[key]
    value, *_, mark = findings.index_cells(index)
    subtitle = tr(f"reason.{index.reason}.short") if index.reason else f"PRCC {value} {mark}"
    dots = Dots(x, y, style.strategy_color(selection.strategy.color))
    source = f"{tr('scatter.vertical', output=selection.output_name())} · {selection.source}"
    return Chart(name, x_axis, y_axis, (dots,), table, hover, subtitle, source)
