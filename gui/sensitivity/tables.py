"""The tables of a sensitivity analysis."""

from dataclasses import replace

from core.declaration.parameter import FACTOR
from core.i18n import in_current_language, tr
from core.scenario.kept import Index
from core.sensitivity.answers import Answer
from core.simulation.wording import change_text, value_text
from gui.desktop import style
from gui.widgets.table import Cell, Table


def answer_table(answer: Answer) -> Table:
    """A sweep's grid is too long to read; it is behind its figure."""
    return Table([], []) if answer.method == "sweep" else Table(*answer.table())


def strategies_table(answer: Answer) -> Table:
    strategies = answer.analysis.strategies
    headers = [in_current_language(each.strategy.name) for each in strategies]
    rows = [
        [
            Cell(answer.parameter_name(key)),
            *(_shaded(answer, replace(answer, position=at).findings.indices[key]) for at in range(len(strategies))),
        ]
        for key in answer.analysis.inputs
    ]
    return Table([tr("column.parameter"), *headers], rows)


def _shaded(answer: Answer, index: Index) -> Cell:
    cells = answer.index_cells(index)
    if index.value is None:
        return Cell(cells[1])
    hint = "; ".join(f"{name}: {cell}" for name, cell in zip(answer.index_headers(), cells, strict=True))
    if answer.method == "prcc":
        shade = style.tint(style.RAISES if index.value > 0 else style.LOWERS, 0.5 * abs(index.value))
        return Cell(f"{cells[3]}  {cells[0]}".strip(), background=shade, hint=hint)
    text = {"sobol": cells[2], "morris": cells[0]}.get(answer.method) or f"{cells[1]} / {cells[3]}"
    return Cell(text, hint=hint)


def settings_table(answer: Answer) -> Table:
    """Every value the analysis ran with, for the selected strategy."""
    analysis, strategy = answer.analysis, answer.strategy
    rows = [[tr("scenario.start_year"), str(analysis.start_year)], [tr("scenario.years"), str(analysis.years)]]
    for key, parameter in answer.model.parameters.items():
        if key in analysis.settings.varied and key not in strategy.parameters:
            spread = analysis.settings.ranges[key]
            sampled = answer.sampled(key)
            low, high = (value_text(sampled, end) for end in spread.ends)
            varied = tr("kept.varied_factor" if sampled is FACTOR else "kept.varied", low=low, high=high)
            texts = [value_text(parameter, analysis.parameters[key])] if sampled is FACTOR else []
            texts += [varied, tr(f"shape.{spread.distribution}")]
            texts += [] if spread.value is None else [value_text(sampled, spread.value)]
        else:
            texts = [value_text(parameter, strategy.parameters.get(key, analysis.parameters[key]))]
        texts += [tr("kept.drawn")] * (key in analysis.drawn and key not in strategy.parameters)
        texts += [change_text(parameter, change) for change in strategy.changes if change.parameter == key]
        rows.append([str(answer.model.text("parameter", key)), "; ".join(texts)])
    return Table([tr("column.parameter"), tr("column.value")], rows)
