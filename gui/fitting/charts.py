"""Observations drawn over curves."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from core.declaration.expression import Array
from core.fitting.results import Fit
from core.i18n import number_style, tr
from core.scenario.document import Scenario
from core.scenario.inputs import Observation
from gui.desktop import style
from gui.fitting.figure_text import figure_cells
from gui.plots.axis import linear_axis, value_axis
from gui.plots.chart import Band, Chart, Dots, Line, segments
from gui.plots.curves import curves_chart, strategy_line
from gui.widgets.table import Table


def observed_points(observations: Sequence[Observation], series: str, factor: float) -> Array:
    """Rows of years, values, lows and highs. A bound has no value."""
    points = np.array(
        [(each.year, each.value, each.low, each.high) for each in observations if each.series == series], dtype=float
    )
    scaled: Array = points.reshape(-1, 4).T * np.array([[1], [factor], [factor], [factor]])
    return scaled


def with_observations(chart: Chart, points: Array) -> Chart:
    """The chart must have made room for them."""
    if not points.size:
        return chart
    is_bound = np.isnan(points[1])
    years, (values, *interval) = points[0, ~is_bound], chart.y.place(points[1:, ~is_bound])
    low, high = (np.where(np.isnan(ends), values, np.maximum(ends, chart.y.low)) for ends in interval)
    return chart.with_marks(
        segments(years, low, years, high, style.INK),
        Dots(years, values, style.INK, size=7, opacity=1),
        *_bound_marks(chart, points[:, is_bound], style.INK),
    )


def _bound_marks(chart: Chart, bounds: Array, color: str) -> list[Line]:
    """A bar at each limit, with an arrow to the side on which the figure lies."""
    if not bounds.size:
        return []
    x, y = chart.x, chart.y
    years, _, lows, highs = bounds
    bar = np.maximum(y.place(np.fmax(lows, highs)), y.low)
    tip = np.clip(bar + np.where(np.isnan(lows), -1, 1) * (y.high - y.low) / 14, y.low, y.high)
    left, right = (np.clip(years + side * (x.high - x.low) / 120, x.low, x.high) for side in (-1, 1))
    barb = (bar + tip) / 2
    strokes = [(left, bar, right, bar), (years, bar, years, tip), (left, barb, years, tip), (right, barb, years, tip)]
    x0, y0, x1, y1 = np.hstack(strokes)
    return [segments(x0, y0, x1, y1, color, width=1.5)]


def data_charts(
    scenario: Scenario, curves: Mapping[str, Array], bands: Mapping[str, tuple[Array, Array]] | None = None
) -> list[Chart]:
    """Each observed series, over the years of the data and a few more. Curves and bands start in the first year."""
    model, charts = scenario.declaration, []
    years = np.arange(scenario.start_year, scenario.end_year + 1.0)
    for key in dict.fromkeys(each.series for each in scenario.observations):
        unit = model.series_by_key[key].unit
        points = observed_points(scenario.observations, key, unit.screen_factor)
        near = years <= max(points[0].max(), scenario.start_year) + 3
        lines = (
            [strategy_line(scenario.fitted_strategy(), years[near], unit.screen_factor * curves[key][near], True)]
            if key in curves
            else []
        )
        shades = [_band(scenario, years[near], bands[key], unit.screen_factor)] if bands and key in bands else []
        title = str(model.text("series", key))
        chart = curves_chart(title, tr("column.year"), tr(f"axis.{unit}"), lines, bands=shades, room=points[1:].ravel())
        span = (min(scenario.start_year, points[0].min() - 1), max(years[near][-1], points[0].max() + 1))
        charts.append(
            with_observations(replace(chart, x=linear_axis(chart.x.label, *span, whole=True), own_legend=True), points)
        )
    return charts


def _band(scenario: Scenario, years: Array, ends: tuple[Array, Array], factor: float) -> Band:
    low, high = (factor * np.asarray(each)[: len(years)] for each in ends)
    known = np.flatnonzero(np.isfinite(low + high))
    return Band(years[known], low[known], high[known], style.strategy_color(scenario.fitted_strategy().color), 0.2)


def residual_chart(scenario: Scenario, fit: Fit, key: str) -> Chart:
    model, written = scenario.declaration, number_style().rounded
    unit = model.series_by_key[key].unit
    points = observed_points(fit.observations, key, unit.screen_factor)
    points[1:] -= unit.screen_factor * fit.modelled[[each.series == key for each in fit.observations]]
    years, is_bound = points[0], np.isnan(points[1])
    gaps = np.where(is_bound, np.fmax(points[2], points[3]), points[1])
    x = linear_axis(tr("column.year"), years.min() - 1, years.max() + 1, whole=True)
    zero = Line(np.array([x.low, x.high]), np.zeros(2), style.MUTED, width=1)
    dots = Dots(years[~is_bound], gaps[~is_bound], style.RAISES, 7, 1)
    title = tr("fit.residuals", series=model.text("series", key))
    rows = [[written(year, 6), figure_cells(numbers, digits=3)[0]] for year, *numbers in points.T]

    def hover(at: float, _y: float) -> list[tuple[str, str]]:
        return [(": ".join(rows[int(np.abs(years - at).argmin())]), "")]

    y = value_axis(tr(f"axis.{unit}"), [gaps, -gaps], count=4)
    chart = Chart(title, x, y, (zero, dots), lambda: Table([tr("column.year"), title], rows), hover)
    return chart.with_marks(*_bound_marks(chart, points[:, is_bound], style.RAISES))
