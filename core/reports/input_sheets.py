"""A compartment model's inputs as tables of real numbers."""

from collections.abc import Iterator

from core.declaration.curve import Curve
from core.exchange.parameter_workbook import on_a_curve
from core.i18n import in_current_language, tr
from core.reports.programmes import programme_sheet
from core.reports.writers import NumberSheet, Row
from core.scenario.document import Scenario
from core.scenario.fit_state import origin_text
from core.simulation.wording import unit_text


def input_sheets(scenario: Scenario) -> Iterator[NumberSheet]:
    yield _values(scenario)
    if (curves := _curves(scenario)).rows:
        yield curves
    if scenario.declaration.members:
        yield _groups(scenario)
    if scenario.programmes:
        yield programme_sheet(scenario)


def _values(scenario: Scenario) -> NumberSheet:
    model = scenario.declaration
    rows: list[Row] = [[tr("scenario.start_year"), scenario.start_year], [tr("scenario.years"), scenario.years]]
    for key, parameter in model.parameters.items():
        value, spread = scenario.parameters[key], scenario.sensitivity.ranges.get(key)
        factor = scenario.sampled(key)[0].unit.screen_factor
        if isinstance(value, Curve):
            cells = [tr("report.curve"), tr("report.factor_range") if spread else ""]
        else:
            cells = [value if parameter.is_switch else value * factor, unit_text(parameter.unit)]
        ends = [factor * end for end in spread.ends] if spread else []
        rows.append([str(model.text("parameter", key)), *cells, origin_text(scenario, key), *ends])
    headers = ("column.parameter", "column.value", "data.unit", "model.origin", "range.minimum", "range.maximum")
    return NumberSheet(tr("report.inputs"), [tr(key) for key in headers], rows)


def _curves(scenario: Scenario) -> NumberSheet:
    model, rows = scenario.declaration, list[Row]()
    owners = [(in_current_language(each.name), each.parameters) for each in scenario.strategies]
    for owner, settings in [(tr("scope.all"), scenario.parameters), *owners]:
        for key, curve in settings.items():
            if isinstance(curve, Curve):
                name, unit = str(model.text("parameter", key)), on_a_curve(model.parameters[key]).unit
                points = zip(curve.years, curve.values, strict=True)
                rows += [[name, owner, year, value * unit.screen_factor, unit_text(unit)] for year, value in points]
    headers = ("column.parameter", "column.strategy", "column.year", "column.value", "data.unit")
    return NumberSheet(tr("report.curves"), [tr(key) for key in headers], rows)


def _groups(scenario: Scenario) -> NumberSheet:
    members = scenario.declaration.members
    headers = [tr("report.group"), tr("report.women")]
    headers += [
        tr(key, group=each) for key in ("report.exposure_from", "report.turnover_to") for each in members.values()
    ]
    rows: list[Row] = [
        [
            str(member),
            member.is_women,
            *(100.0 * dict(shares).get(key, 0) for shares in (member.mixing, member.turnover_to) for key in members),
        ]
        for member in members.values()
    ]
    return NumberSheet(tr("report.groups"), headers, rows)
