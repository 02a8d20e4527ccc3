"""The parameters as a workbook that a colleague can fill in and send back."""

import io
import math
from typing import Any

from core.declaration.parameter import Parameter, Unit, Value
from core.errors import InputError, shortened, unknown_name
from core.exchange.sheets import Cell, Sheet, cell_text, folded
from core.exchange.tables.figures import read_figure
from core.i18n import Message, tr
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.presets import presets
from core.scenario.validation import validated

# After the key, name, unit and origin; the strategies follow.
SHARED_COLUMN = 4
_SWITCHES = {
    **dict.fromkeys(("1", "true", "yes", "si", "sim", "verdadero", "verdadeiro"), True),
    **dict.fromkeys(("0", "false", "no", "nao", "falso"), False),
}


def write_parameters(scenario: Scenario) -> bytes:
    import xlsxwriter

    model, preset, content = scenario.declaration, presets(scenario.model)[scenario.preset], io.BytesIO()
    # Names stay text, whatever they look like.
    with xlsxwriter.Workbook(
        content, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    ) as book:
        sheet, bold = book.add_worksheet(tr("page.inputs")), book.add_format({"bold": True, "text_wrap": True})
        percent = book.add_format({"num_format": "0.0###%"})
        sheet.write_string(0, 0, tr("workbook.how"))
        headings = [tr(key) for key in ("workbook.key", "column.parameter", "data.unit", "model.origin", "scope.all")]
        for place, text in enumerate([*headings, *(each.name for each in scenario.strategies)]):
            sheet.write_string(1, place, text, bold)
        for line, (key, parameter) in enumerate(model.parameters.items(), 2):
            unit = "" if parameter.unit in (Unit.NUMBER, Unit.COUNT, Unit.SWITCH) else tr(f"unit.{parameter.unit}")
            sheet.write_row(
                line,
                0,
                [key, str(model.text("parameter", key)), unit, preset.origin_text(key, scenario.parameters[key])],
            )
            sheet.write_comment(line, 1, str(model.text("help", key)), {"x_scale": 2.5})
            values = [scenario.parameters[key], *(each.parameters.get(key) for each in scenario.strategies)]
            sheet.write_row(line, SHARED_COLUMN, values, percent if parameter.unit is Unit.SHARE else None)
        sheet.set_column(0, 1, 34)
        sheet.set_column(2, SHARED_COLUMN + len(scenario.strategies), 16)
        sheet.freeze_panes(2, 2)
    return content.getvalue()


def read_parameters(scenario: Scenario, sheets: list[Sheet]) -> Scenario:
    """A column with a new name becomes a new strategy. Parameters that are not listed stay as they are."""
    parameters = scenario.declaration.parameters
    for sheet in sheets:
        rows = list(sheet.rows())
        if start := next((index for index, (_, cells) in enumerate(rows) if cells[0] in parameters), 0):
            break
    else:
        raise InputError(Message("workbook.not_parameters"))
    names = [cell_text(cell) for cell in rows[start - 1][1][SHARED_COLUMN:]]
    for offset, name in enumerate(names):
        found: dict[str, Any] = {}
        for number, cells in rows[start:]:
            place, key = SHARED_COLUMN + offset, cell_text(cells[0])
            where = str(
                Message("table.sheet_cell", sheet=sheet.name, cell=Message("table.cell", row=number, column=place + 1))
            )
            if key not in parameters:
                raise InputError(unknown_name(key, parameters), where)
            found[key] = (
                _value(parameters[key], cells[place], f"{where} ({key})")
                if place < len(cells) and cells[place] != ""
                else None
            )
        scenario = _with_column(scenario, name if offset else None, found)
    return validated(scenario)


def _with_column(scenario: Scenario, name: str | None, found: dict[str, Any]) -> Scenario:
    # A workbook holds fewer digits than a scenario, and that alone is no change.
    shared = scenario.parameters
    given = {
        key: shared[key] if math.isclose(value, shared[key], rel_tol=1e-14) else value
        for key, value in found.items()
        if value is not None
    }
    if name is None:
        return edits.set_values(scenario, given)
    known = [" ".join(each.name.split()) for each in scenario.strategies]
    if name not in known:
        if not given:
            return scenario
        scenario = edits.add_strategy(scenario)
        scenario = edits.rename_strategy(scenario, len(known), name or scenario.strategies[-1].name)
    position = known.index(name) if name in known else len(known)
    unlisted = {key: value for key, value in scenario.strategies[position].parameters.items() if key not in found}
    return edits.update_strategy(scenario, position, parameters={**unlisted, **given})


def _value(parameter: Parameter, cell: Cell, where: str) -> Value:
    if parameter.is_switch:
        return parameter.checked(_SWITCHES.get(folded(cell_text(cell)), cell), where)
    try:
        figure = read_figure(cell, None)
    except ValueError:
        figure = None
    if figure is None or figure.value is None:
        raise InputError(Message("workbook.not_number", text=shortened(cell_text(cell))), where)
    return parameter.checked(figure.value / 100 if figure.is_percent else figure.value, where)
