"""What a scenario assumes of its population groups and stages, as compact tables of text."""

from collections.abc import Iterator
from typing import NamedTuple

from core.declaration.equations import stage_tables
from core.declaration.expression import Constant, Term, expression
from core.declaration.model import Model
from core.declaration.parameter import FACTOR, Parameter, Setting
from core.declaration.population import Shares, of_group, split_group
from core.i18n import catalogue, number_style, tr
from core.models import MODELS
from core.scenario.document import Scenario
from core.scenario.fit_state import is_fitted
from core.scenario.groups import usual_groups
from core.scenario.ranges import Range
from core.simulation.wording import value_text

CHANGED, FITTED = "*", "†"
# More groups than this are numbered, to fit across a page.
MOST_NAMED_COLUMNS = 6


class TextTable(NamedTuple):
    title: str
    about: str
    headers: list[str]
    rows: list[list[str]]


def range_text(scenario: Scenario, key: str, spread: Range) -> str:
    parameter = scenario.sampled(key)[0]
    low, high = ("× " * (parameter is FACTOR) + value_text(parameter, end) for end in (spread.low, spread.high))
    return tr("interval", low=low, high=high)


def shares_text(model: Model, shares: Shares) -> str:
    """In the order of the groups, so that equal shares read alike."""
    given = dict(shares)
    return "; ".join(
        f"{member} {number_style().percent(given[key], 7)}" for key, member in model.members.items() if given.get(key)
    )


def group_parameters(model: Model) -> dict[str, Parameter]:
    """One of each kind that every group has, by its key without the group."""
    return {split_group(key)[0]: each for key, each in model.parameters.items() if each.by_group}


def group_tables(scenario: Scenario) -> Iterator[TextTable]:
    if scenario.declaration.members:
        yield _group_values(scenario)
        yield _mixing(scenario)


def _group_values(scenario: Scenario) -> TextTable:
    model, preset = scenario.declaration, scenario.usual
    kinds = list(group_parameters(model))

    def cell(key: str) -> str:
        value: Setting = scenario.parameters[key]
        mark = FITTED if is_fitted(scenario, key) else CHANGED * (value != preset.values[key])
        return f"{value_text(model.parameters[key], value)} {mark}".strip()

    def origins(kind: str) -> str:
        found = dict.fromkeys(preset.origins[of_group(kind, group)] for group in model.members)
        return ", ".join(tr(f"origin.{each}.short") for each in found)

    rows = [[str(member), *(cell(of_group(kind, key)) for kind in kinds)] for key, member in model.members.items()]
    marks = {CHANGED: tr("report.changed"), FITTED: tr("report.fitted")}
    used = {text[-1] for row in rows for text in row[1:]}
    about = [f"{mark} {meaning}." for mark, meaning in marks.items() if mark in used]
    for member in model.members.values():
        if member.turnover_to:
            about.append(f"{tr('report.turnover_of', group=member)}: {shares_text(model, member.turnover_to)}.")
    if women := tuple(each for each in model.members.values() if each.is_women):
        about.append(f"{tr('report.women')}: {', '.join(map(str, women))}.")
    headers = [tr("report.group"), *(str(model.text("parameter", kind)) for kind in kinds)]
    return TextTable(tr("report.groups"), " ".join(about), headers, [*rows, [tr("model.origin"), *map(origins, kinds)]])


def _mixing(scenario: Scenario) -> TextTable:
    members = scenario.declaration.members
    usual = {each.key: _without_zeros(each.member().mixing) for each in usual_groups(MODELS[scenario.model]) or ()}
    rows = []
    for key, member in members.items():
        shares = _without_zeros(member.mixing)
        cells = [number_style().percent(shares[other], 4) if other in shares else "" for other in members]
        rows.append([str(member), *cells, tr("origin.assumed.short" if shares == usual.get(key) else "report.changed")])
    names = [str(each) for each in members.values()]
    if len(members) > MOST_NAMED_COLUMNS:
        rows = [[f"{number}. {name}", *cells] for number, (name, *cells) in enumerate(rows, 1)]
        names = [str(number) for number in range(1, len(names) + 1)]
    headers = [tr("report.group"), *names, tr("model.origin")]
    return TextTable(tr("report.mixing"), tr("report.mixing_key"), headers, rows)


def _without_zeros(shares: Shares) -> dict[str, float]:
    return {key: share for key, share in shares if share}


def stage_table(model: Model) -> TextTable:
    """Its rows are in the order of `stage_tables`."""

    def cell(term: Term) -> str:
        value = expression(term)
        if isinstance(value, Constant):
            return number_style().rounded(value.value, 3)
        return ", ".join(str(model.text("parameter", key)) for key in sorted(value.variables()))

    stages = [f"{number}. {model.text('stage', key)}" for number, key in enumerate(model.named_stages, 1)]
    rows = [[str(model.text("table", each.symbol)), *map(cell, each.values)] for each in stage_tables(model)]
    origin = model.text("stage_origin")
    return TextTable(tr("report.stages"), str(origin) if origin.key in catalogue() else "", ["", *stages], rows)
