"""The tables of a sensitivity analysis."""

from core.analysis import findings
from core.i18n import in_current_language, tr
from core.scenario.kept import Index
from gui import style
from gui.sensitivity.selection import Selection
from gui.widgets.fields import value_text
from gui.widgets.table import Cell, Table


def ranking_table(selection: Selection) -> Table:
    ranked = findings.ranked(selection.findings.indices)
    rows = [[selection.parameter_name(key), *findings.index_cells(index)] for key, index in ranked]
    return Table(findings.index_headers(), rows)


def strategies_table(selection: Selection) -> Table:
    strategies = selection.analysis.strategies
    headers = [in_current_language(each.strategy.name) for each in strategies]
    rows = [
        [
            Cell(selection.parameter_name(key)),
            *(_shaded(each.outputs[selection.output].indices[key]) for each in strategies),
        ]
        for key in selection.analysis.inputs
    ]
    return Table([tr("column.parameter"), *headers], rows)


def _shaded(index: Index) -> Cell:
    value, interval, p, mark = findings.index_cells(index)
    if index.value is None:
        return Cell(interval)
    shade = style.tint(style.RAISES if index.value > 0 else style.LOWERS, 0.5 * abs(index.value))
    return Cell(
        f"{mark}  {value}".strip(), background=shade, hint=f"{tr('column.interval')}: {interval}; {tr('column.p')}: {p}"
    )


def settings_table(selection: Selection) -> Table:
    """Every value the analysis ran with, for the selected strategy."""
    analysis, strategy = selection.analysis, selection.strategy
    rows = [[tr("scenario.start_year"), str(analysis.start_year)], [tr("scenario.years"), str(analysis.years)]]
    for key, parameter in selection.model.parameters.items():
        if key in analysis.settings.ranges and key not in strategy.parameters:
            low, high = (value_text(parameter, end) for end in analysis.settings.ranges[key])
            texts = [tr("kept.varied", low=low, high=high)]
        else:
            texts = [value_text(parameter, strategy.parameters.get(key, analysis.parameters[key]))]
        texts += [
            tr("kept.change", year=change.year, value=value_text(parameter, change.value), ramp=change.ramp_years)
            for change in strategy.changes
            if change.parameter == key
        ]
        rows.append([selection.parameter_name(key), "; ".join(texts)])
    return Table([tr("column.parameter"), tr("column.value")], rows)
