"""The parameters as a workbook that a colleague can fill in and send back."""

import io
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from core.declaration.curve import Curve
from core.declaration.parameter import Parameter, Setting, Unit, Value
from core.errors import InputError, unknown_name
from core.exchange.filled_in import (
    ERROR_CELL,
    Rows,
    cell_name,
    check_calculated,
    new_workbook,
    number_in,
    readable_sheets,
)
from core.exchange.sheets import Cell, Progress, Sheet, cell_text, folded, unwatched
from core.i18n import Message, catalogue, tr
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.fit_state import origin_text
from core.scenario.validation import validated

# After the key, name, unit and origin; the strategies follow.
SHARED_COLUMN = 4
_SWITCHES = {
    **dict.fromkeys(("1", "true", "yes", "si", "sim", "verdadero", "verdadeiro"), True),
    **dict.fromkeys(("0", "false", "no", "nao", "falso"), False),
}
_POINT = re.compile(r"(\S+) ([0-9]{1,4}(?:[.,][0-9]{1,12})?)")


def on_a_curve(parameter: Parameter) -> Parameter:
    """What each point of its curve is: there a switch may be partly on."""
    return replace(parameter, unit=Unit.SHARE) if parameter.is_switch else parameter


def write_parameters(scenario: Scenario) -> bytes:
    model, content = scenario.declaration, io.BytesIO()
    with new_workbook(content) as book:
        sheet, bold = book.add_worksheet(tr("page.inputs")), book.add_format({"bold": True, "text_wrap": True})
        percent = book.add_format({"num_format": "0.0###%"})
        how = [tr("workbook.how"), tr("workbook.how_curves")]
        how += [tr("programmes.not_in_parameters")] * any(each.spending for each in scenario.strategies)
        sheet.write_string(0, 0, " ".join(how))
        headings = [tr(key) for key in ("workbook.key", "column.parameter", "data.unit", "model.origin", "scope.all")]
        for place, text in enumerate([*headings, *(each.name for each in scenario.strategies)]):
            sheet.write_string(1, place, text, bold)
        line, columns = 2, [scenario.parameters, *(each.parameters for each in scenario.strategies)]
        for key, parameter in model.parameters.items():
            name, origin = str(model.text("parameter", key)), origin_text(scenario, key)
            sheet.write_comment(line, 1, str(model.text("help", key)), {"x_scale": 2.5})
            for year, values in _lines([each.get(key) for each in columns]):
                unit = (on_a_curve(parameter) if year else parameter).unit
                unit_name = "" if unit in (Unit.NUMBER, Unit.COUNT, Unit.SWITCH) else tr(f"unit.{unit}")
                labels = [f"{key} {year}", f"{name}, {year}"] if year else [key, name]
                sheet.write_row(line, 0, [*labels, unit_name, origin])
                sheet.write_row(line, SHARED_COLUMN, values, percent if unit is Unit.SHARE else None)
                line += 1
        sheet.set_column(0, 1, 34)
        sheet.set_column(2, SHARED_COLUMN + len(scenario.strategies), 16)
        sheet.freeze_panes(2, 2)
    return content.getvalue()


def _lines(settings: list[Setting | None]) -> Iterator[tuple[str, list[Value | None]]]:
    """A row without a year for the columns that have one value, then a row for each year that any curve has."""
    yield "", [None if isinstance(each, Curve) else each for each in settings]
    curves = [each.as_data() if isinstance(each, Curve) else {} for each in settings]
    for year in sorted({year for each in curves for year in each}, key=float):
        yield year, [each.get(year) for each in curves]


def read_parameters(scenario: Scenario, sheets: list[Sheet], progress: Progress = unwatched) -> Scenario:
    """A column with a new name becomes a new strategy. Parameters that are not listed stay as they are."""
    parameters = scenario.declaration.parameters
    sheet, ((heading_number, headings), *rows) = _parameter_table(sheets, parameters, progress)
    if (shared := _shared_column(headings, rows)) is None:
        raise InputError(Message("workbook.no_headings"), cell_name(sheet, heading_number, SHARED_COLUMN))
    names = {place: cell_text(cell) for place, cell in enumerate(headings) if place >= shared}
    columns: dict[int, dict[str, Setting]] = {place: {} for place in names}
    for place, name in names.items():
        if ERROR_CELL.fullmatch(name):
            raise InputError(Message("workbook.error_cell", text=name), cell_name(sheet, heading_number, place))
    listed = set()
    for number, cells in rows:
        key = cell_text(cells[0])
        filled = {place: cell for place, cell in enumerate(cells) if place in names and cell != ""}
        if not key and not any(names[place] for place in filled):
            continue
        key, year = _key_and_year(key)
        if key not in parameters:
            raise InputError(unknown_name(key, parameters), cell_name(sheet, number, 0))
        if (key, year) in listed:
            raise InputError(Message("workbook.twice", name=cell_text(cells[0])), cell_name(sheet, number, 0))
        listed.add((key, year))
        for place, cell in filled.items():
            where = f"{cell_name(sheet, number, place)} ({key})"
            columns[place][key] = _with_cell(columns[place].get(key), parameters[key], year, cell, where)
    keys = {key for key, _ in listed}
    for place, name in names.items():
        if name or columns[place]:
            scenario = _with_column(scenario, name if place > shared else None, columns[place], keys)
    return validated(scenario)


def _key_and_year(text: str) -> tuple[str, float | None]:
    point = _POINT.fullmatch(text)
    return (point[1], float(point[2].replace(",", "."))) if point else (text, None)


def _with_cell(before: Setting | None, parameter: Parameter, year: float | None, cell: Cell, where: str) -> Setting:
    """What a column says of a parameter, once this cell is added to those above it."""
    if before is not None and (year is None or not isinstance(before, Curve)):
        raise InputError(Message("workbook.value_and_curve"), where)
    if year is None:
        return _value(parameter, cell, where)
    points = before.as_data() if isinstance(before, Curve) else {}
    return parameter.checked_setting({**points, f"{year:.12g}": _value(on_a_curve(parameter), cell, where)}, where)


def _parameter_table(
    sheets: list[Sheet], parameters: Mapping[str, Parameter], progress: Progress
) -> tuple[Sheet, Rows]:
    """The first sheet that lists parameters, and its rows from the headings on."""
    for sheet, rows in readable_sheets(sheets, progress):
        keys = (_key_and_year(cell_text(cells[0]))[0] for _, cells in rows)
        if start := next((index for index, key in enumerate(keys) if key in parameters), 0):
            # A row of units or remarks beneath the headings must not name the strategies.
            if titled := [index for index in range(start) if _titled_shared(rows[index][1]) is not None]:
                return sheet, rows[titled[-1] :]
            # A row of values whose key is spoilt is not the headings.
            while start > 1 and _has_value(rows[start - 1][1], SHARED_COLUMN):
                start -= 1
            return sheet, rows[start - 1 :]
    raise InputError(Message("workbook.not_parameters"))


def _shared_column(headings: list[Cell], rows: Rows) -> int | None:
    """Columns may have been added or deleted, and then only the heading tells the shared values from a strategy's."""
    if (titled := _titled_shared(headings)) is not None:
        return titled
    has_moved = any(_has_value(cells, SHARED_COLUMN - 1) for _, cells in rows)
    is_headed = any(headings[SHARED_COLUMN : SHARED_COLUMN + 1])
    return SHARED_COLUMN if is_headed and not has_moved else None


def _titled_shared(cells: list[Cell]) -> int | None:
    titles = {folded(text) for text in catalogue()["scope.all"].values()}
    return next((place for place, cell in enumerate(cells) if folded(cell_text(cell)) in titles), None)


def _has_value(cells: list[Cell], place: int) -> bool:
    text = cell_text(cells[place]) if place < len(cells) else ""
    return bool(re.fullmatch(r"[0-9.,]+ ?%?", text)) or folded(text) in _SWITCHES or bool(ERROR_CELL.fullmatch(text))


def _with_column(scenario: Scenario, name: str | None, found: dict[str, Setting], listed: set[str]) -> Scenario:
    known = [" ".join(each.name.split()) for each in scenario.strategies]
    position = known.index(name) if name in known else len(known)
    own = scenario.strategies[position].parameters if name in known else {}
    # A workbook holds fewer digits than a scenario, and that alone is no change.
    before = {**scenario.parameters, **own}
    given = {key: before[key] if _is_same(value, before[key]) else value for key, value in found.items()}
    if name is None:
        return edits.set_values(scenario, given)
    if name not in known:
        if not given:
            return scenario
        scenario = edits.add_strategy(scenario)
        scenario = edits.rename_strategy(scenario, len(known), name or scenario.strategies[-1].name)
    unlisted = {key: value for key, value in scenario.strategies[position].parameters.items() if key not in listed}
    return edits.update_strategy(scenario, position, parameters={**unlisted, **given})


def _is_same(one: Setting, other: Setting) -> bool:
    if isinstance(one, Curve) and isinstance(other, Curve):
        return one.as_data().keys() == other.as_data().keys() and all(map(_is_same, one.values, other.values))
    return not (isinstance(one, Curve) or isinstance(other, Curve)) and math.isclose(one, other, rel_tol=1e-14)


def _value(parameter: Parameter, cell: Cell, where: str) -> Value:
    check_calculated(cell, where)
    if parameter.is_switch:
        return parameter.checked(_SWITCHES.get(folded(cell_text(cell)), cell), where)
    return parameter.checked(number_in(cell, where)[0], where)
