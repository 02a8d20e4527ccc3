"""The charts of the network model."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from PySide6.QtCore import Qt

from core.i18n import in_current_language, number_style, tr
from core.network.graph import State
from core.network.results import NetworkResult
from core.network.scenario import StepCurve
from gui.desktop import style
from gui.network.symbols import COLORS
from gui.plots.axis import linear_axis, value_axis
from gui.plots.chart import Band, Chart, Line
from gui.plots.curves import curves_chart, strategy_line
from gui.widgets.table import Table

MOST_POINTS = 1000
_DASHES = (Qt.PenStyle.DashLine, Qt.PenStyle.SolidLine, Qt.PenStyle.DotLine)


def counts_chart(name: str, result: NetworkResult) -> Chart:
    history, bands = result.history, result.bands
    last = max(1, history.steps, int(bands.steps[-1]) if bands else 0)
    steps = np.linspace(0, last, min(last + 1, MOST_POINTS)).round()
    counts = history.counts[:, np.minimum(steps, history.steps).astype(int)].astype(float)
    lines = [
        Line(steps, counts[state], COLORS[state], tr(f"network.series.{state.key}"), _DASHES[state]) for state in State
    ]
    shades = [Band(bands.steps, bands.low[state], bands.high[state], COLORS[state]) for state in State] if bands else []
    chart = curves_chart(tr("network.counts", name=name), tr("network.step"), tr("axis.people"), lines, bands=shades)
    return replace(chart, own_legend=True, source=f"{tr('network.name')} · Horizonte")


def with_cursor(chart: Chart, at: float) -> Chart:
    return chart.with_marks(Line(np.full(2, float(at)), np.array([chart.y.low, chart.y.high]), style.MUTED, width=1))


def step_chart(curves: list[StepCurve], output: str) -> Chart:
    ends = [np.array([p / q for p, q in curve.thresholds]) for curve in curves]
    lines = [
        strategy_line(curve.strategy, np.repeat(np.append(0, edges), 2)[1:-1], np.repeat(curve.outputs[output], 2))
        for curve, edges in zip(curves, ends, strict=True)
    ]

    def cells(threshold: float) -> list[str]:
        places = [int(np.searchsorted(edges, threshold)) for edges in ends]
        values = [(*curve.outputs[output], np.nan)[place] for curve, place in zip(curves, places, strict=True)]
        return [number_style().fixed(value, 0) for value in values]

    def table() -> Table:
        thresholds = sorted({Fraction(*pair) for curve in curves for pair in curve.thresholds})
        rows = [[str(each), *cells(float(each))] for each in thresholds]
        return Table([tr("sweep.up_to"), *(in_current_language(curve.strategy.name) for curve in curves)], rows)

    def hover(at: float, _height: float) -> list[tuple[str, str]]:
        values = [(f"{line.name}: {text}", line.color) for line, text in zip(lines, cells(at), strict=True)]
        return [(f"θ = {number_style().rounded(at)}", ""), *values]

    y_axis = value_axis(tr("network.summary.steps" if output == "steps" else "axis.people"), [line.y for line in lines])
    x_axis = linear_axis(tr("sweep.axis"), 0, 1, count=10)
    source = f"{tr('network.name')} · Horizonte"
    return Chart(
        tr(f"network.summary.{output}"), x_axis, y_axis, tuple(lines), table, hover, source=source, own_legend=True
    )
