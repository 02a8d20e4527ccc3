"""The charts of a simulation."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from core.analysis.results import Simulation
from core.declaration.model import Model
from core.declaration.parameter import Unit
from core.i18n import in_current_language, tr
from core.scenario.inputs import Strategy
from gui import style
from gui.plots.chart import Chart, segments
from gui.plots.curves import curves_chart, strategy_line
from gui.session import ViewChoices

BY_STAGE = "by_stage"


def plot_names(model: Model) -> dict[str, str]:
    """Everything that can be plotted, by key."""
    names = {key: str(model.text("series", key)) for key in model.series_by_key}
    return {**names, BY_STAGE: tr("plot.by_stage")} if model.stages else names


def simulation_charts(simulation: Simulation, view: ViewChoices, selected: int) -> list[Chart]:
    scenario = simulation.scenario
    model = scenario.declaration
    source = " · ".join(
        str(part) for part in (in_current_language(scenario.title), model.text("name"), "Horizonte") if part
    )
    shown = [position for position, strategy in enumerate(scenario.strategies) if strategy.shown]
    source = "\n".join([source, *(tr("note.prefix", note=note.message) for note in simulation.notes(shown))])
    keys = [key for key in view.plots if key != BY_STAGE or simulation.stage_year is not None]
    return [replace(_chart(simulation, key, view, selected), source=source) for key in keys]


def _chart(simulation: Simulation, key: str, view: ViewChoices, selected: int) -> Chart:
    scenario = simulation.scenario
    model = scenario.declaration
    unit = Unit.PEOPLE if key == BY_STAGE else model.series_by_key[key].unit
    as_percent = view.percent and unit is Unit.PEOPLE
    lines = []
    for position, (strategy, result) in enumerate(zip(scenario.strategies, simulation.strategies, strict=True)):
        if not strategy.shown:
            continue
        if key == BY_STAGE and result.by_stage is not None and simulation.stage_year is not None:
            x, y = np.arange(1.0, len(result.by_stage) + 1), result.by_stage
            population = result.population[simulation.stage_year - scenario.start_year]
        else:
            x, y, population = simulation.years, result.series[key], result.population
        y = 100 * y / population if as_percent else y * unit.screen_factor
        lines.append(strategy_line(strategy, x, y, emphasised=position == selected))
    y_label = tr("axis.population_percent" if as_percent else f"axis.{unit}")
    if key == BY_STAGE:
        title = tr("plot.by_stage_in", year=simulation.stage_year)
        return curves_chart(title, tr("axis.stage"), y_label, lines, view.log)
    chart = curves_chart(str(model.text("series", key)), tr("column.year"), y_label, lines, view.log)
    return _with_changes_marked(chart, scenario.strategies[selected])


def _with_changes_marked(chart: Chart, strategy: Strategy) -> Chart:
    if not (strategy.changes and strategy.shown):
        return chart
    years = np.unique([change.year for change in strategy.changes])
    bottom, top = np.full_like(years, chart.y.low), np.full_like(years, chart.y.high)
    rules = segments(years, bottom, years, top, style.strategy_color(strategy.color))
    return replace(chart, marks=(*chart.marks, replace(rules, dash=Qt.PenStyle.DotLine)))
