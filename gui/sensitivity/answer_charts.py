"""The main figure of each method."""

from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from core.declaration.expression import Array
from core.declaration.parameter import FACTOR
from core.i18n import number_style, tr
from core.sensitivity.answers import Answer
from core.simulation.wording import with_unit
from gui.desktop import style
from gui.plots.axis import Axis, category_axis, linear_axis, value_axis
from gui.plots.chart import Boxes, Chart, Line, Mark, segments
from gui.plots.curves import curves_chart, strategy_bands, strategy_line
from gui.widgets.table import Table

# Steps of the viridis scale, which is even in lightness and safe for colour-blind readers.
_HEAT = ("#fde725", "#a0da39", "#4ac16d", "#1fa187", "#277f8e", "#365c8d")
_PALE = "#9cc9e8"


def answer_charts(answer: Answer) -> list[Chart]:
    chart = {"uncertainty": _bands, "sweep": _sweep}.get(answer.method, _bars)(answer)
    return [replace(chart, source=answer.source)] if chart else []


def over_time_charts(answer: Answer) -> list[Chart]:
    years, curves = np.array(answer.analysis.curve_years, dtype=float), answer.findings.over_time
    lines = [
        Line(
            years,
            np.array(values, dtype=float),
            style.strategy_color(place),
            answer.parameter_name(key),
            style.strategy_dash(place),
        )
        for place, (key, values) in enumerate(curves.items())
    ]
    if not lines:
        return []
    title = str(answer.model.text("series", answer.series or ""))
    chart = curves_chart(title, tr("column.year"), "PRCC", lines)
    return [replace(chart, y=linear_axis("PRCC", -1.03, 1.03, count=5), own_legend=True, source=answer.source)]


def _key(name: str, color: str) -> Line:
    """An entry in the legend for what is not a line."""
    return Line(np.empty(0), np.empty(0), color, name, width=8)


def _bars(answer: Answer) -> Chart | None:
    ranked = [(key, index) for key, index in answer.ranked if not index.reason]
    if not ranked:
        return None
    fields = ("value", "low", "high", "total", "total_low", "total_high")
    values, lows, highs, *totals = np.array(
        [[getattr(index, name) for name in fields] for _, index in ranked], dtype=float
    ).T
    rows, zeros = -np.arange(len(ranked), dtype=float), np.zeros(len(ranked))
    unit, start = answer.output_unit(), 0.0

    def bars(left: Array, right: Array, color: str, above: float = 0.36, below: float = 0.36) -> Boxes:
        return Boxes(np.minimum(left, right), np.maximum(left, right), rows - below, rows + above, color)

    def whiskers(left: Array, right: Array, shift: float = 0) -> Line:
        return segments(left, rows + shift, right, rows + shift, style.INK)

    marks: list[Mark]
    if answer.method == "prcc":
        x_axis = linear_axis(tr("axis.prcc"), -1, 1, count=4)
        marks = [
            bars(zeros, np.maximum(values, 0), style.RAISES),
            bars(zeros, np.minimum(values, 0), style.LOWERS),
            whiskers(lows, highs),
        ]
    elif answer.method == "sobol":
        x_axis = linear_axis(tr("axis.variance"), 0, 100, count=5)
        first, low, high, total, total_low, total_high = 100 * np.clip([values, lows, highs, *totals], 0, 1)
        marks = [
            bars(zeros, first, style.LOWERS, below=0),
            bars(zeros, total, _PALE, above=0),
            whiskers(low, high, 0.18),
        ]
        marks += [
            whiskers(total_low, total_high, -0.18),
            _key(tr("column.first_order"), style.LOWERS),
            _key(tr("column.total"), _PALE),
        ]
    else:
        values, lows, highs = (unit.screen_factor * each for each in (values, lows, highs))
        x_axis = value_axis(tr(f"axis.{unit}"), [values, lows, highs], from_zero=answer.method == "morris", count=4)
        marks = [bars(zeros, values, style.LOWERS), whiskers(lows, highs)]
        if answer.method == "one-way":
            start = values[0]
            marks = [bars(values, lows, style.LOWERS, below=0), bars(values, highs, style.RAISES, above=0)]
            marks += [_key(tr("column.at_low"), style.LOWERS), _key(tr("column.at_high"), style.RAISES)]
    y_axis = category_axis([answer.parameter_name(key) for key, _ in ranked])
    marks.append(Line(np.full(2, start), np.array([y_axis.low, y_axis.high]), style.MUTED, width=1))

    def hover(_x: float, y: float) -> list[tuple[str, str]]:
        headers, table = answer.table()
        return [
            (f"{name}: {cell}", "")
            for name, cell in zip(headers, table[min(max(round(-y), 0), len(ranked) - 1)], strict=True)
        ]

    return Chart(
        answer.output_name(), x_axis, y_axis, tuple(marks), lambda: Table(*answer.table()), hover, own_legend=True
    )


def _bands(answer: Answer) -> Chart | None:
    if not (key := answer.series):
        return None
    unit, years = answer.model.series_by_key[key].unit, np.array(answer.analysis.curve_years, dtype=float)
    lines, shades = [], []
    for position, each in enumerate(answer.analysis.strategies):
        curves = unit.screen_factor * np.array(each.bands[key], dtype=float)
        lines.append(strategy_line(each.strategy, years, curves[2], position == answer.position))
        shades += strategy_bands(each.strategy, years, curves) if position in (0, answer.position) else []
    title = tr("bands.title", series=answer.model.text("series", key))
    return replace(curves_chart(title, tr("column.year"), tr(f"axis.{unit}"), lines, bands=shades), own_legend=True)


def _swept_label(answer: Answer, key: str) -> str:
    name, sampled = answer.parameter_name(key), answer.sampled(key)
    return name if sampled is FACTOR else with_unit(name, sampled.unit)


def _sweep(answer: Answer) -> Chart | None:
    model, unit = answer.model, answer.output_unit()
    units = [answer.sampled(key).unit for key in answer.analysis.axes]
    axes = [
        each.screen_factor * np.array(axis) for each, axis in zip(units, answer.analysis.axes.values(), strict=True)
    ]
    labels = [_swept_label(answer, key) for key in answer.analysis.axes]
    shape = [len(axis) for axis in axes]
    values = unit.screen_factor * np.array(answer.findings.values, dtype=float).reshape(shape)
    numbers = np.array(
        answer.analysis.strategies[answer.position].threshold or np.full(shape, np.nan), dtype=float
    ).reshape(shape)
    tipping = tr("sweep.tipping", number=model.text("summary", model.threshold)) if model.threshold else ""
    if np.isnan(values).all():
        return None
    x_axis = linear_axis(labels[0], axes[0][0], axes[0][-1], count=5)
    if len(axes) == 2:
        return _heat_map(
            answer, x_axis, linear_axis(labels[1], axes[1][0], axes[1][-1], count=5), axes, values, numbers, tipping
        )
    lines = [
        strategy_line(
            each.strategy,
            axes[0],
            unit.screen_factor * np.array(each.outputs[answer.output].values, dtype=float),
            place == answer.position,
        )
        for place, each in enumerate(answer.analysis.strategies)
    ]
    chart = replace(curves_chart(answer.output_name(), labels[0], tr(f"axis.{unit}"), lines), x=x_axis, own_legend=True)
    if answer.crossing is None:
        return chart
    at = np.full(2, units[0].screen_factor * answer.crossing)
    return chart.with_marks(
        Line(at, np.array([chart.y.low, chart.y.high]), style.INK, tipping, Qt.PenStyle.DashLine, 1.2)
    )


def _heat_map(
    answer: Answer, x: Axis, y: Axis, axes: list[Array], values: Array, numbers: Array, tipping: str
) -> Chart:
    across, up = (np.concatenate([axis[:1], (axis[:-1] + axis[1:]) / 2, axis[-1:]]) for axis in axes)
    levels, written = np.linspace(np.nanmin(values), np.nanmax(values), len(_HEAT) + 1), number_style().rounded
    classes = np.where(np.isnan(values), -1, np.searchsorted(levels[1:-1], values))
    marks: list[Mark] = []
    for place, color in enumerate(_HEAT):
        i, j = np.nonzero(classes == place)
        if len(i):
            name = tr("interval", low=written(levels[place]), high=written(levels[place + 1]))
            marks += [Boxes(across[i], across[i + 1], up[j], up[j + 1], color, outlined=False), _key(name, color)]
    # pyqtgraph counts from the corner of the first cell; the values are at the cells' centres.
    pieces = np.array(pg.isocurve(np.nan_to_num(numbers, nan=2.0), 1.0), dtype=float).reshape(-1, 2, 2) - 0.5
    if len(pieces):
        xs, ys = (np.interp(pieces[:, :, side], np.arange(len(axis)), axis) for side, axis in enumerate(axes))
        marks.append(replace(segments(xs[:, 0], ys[:, 0], xs[:, 1], ys[:, 1], "#d7301f", width=3), name=tipping))

    def hover(at: float, height: float) -> list[tuple[str, str]]:
        i, j = int(np.abs(axes[0] - at).argmin()), int(np.abs(axes[1] - height).argmin())
        named = ((x.label, axes[0][i]), (y.label, axes[1][j]), (answer.output_name(), values[i, j]))
        return [(f"{name}: {written(value)}", "") for name, value in named]

    subtitle = tr(f"axis.{answer.output_unit()}")
    return Chart(
        answer.output_name(), x, y, tuple(marks), lambda: Table(*answer.table()), hover, subtitle, own_legend=True
    )
