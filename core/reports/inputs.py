"""A scenario's inputs in words, and how two scenarios differ."""

from collections.abc import Iterator

from core.declaration.curve import Curve
from core.declaration.model import Model
from core.declaration.parameter import Unit
from core.errors import InputError
from core.exchange.parameter_workbook import on_a_curve
from core.i18n import Message, in_current_language, number_style, tr
from core.network.graph import State
from core.network.scenario import SETTINGS_BY_RULE, NetworkScenario, NetworkStrategy
from core.numbers import UNDEFINED
from core.reports.assumptions import shares_text
from core.reports.programmes import described_budget, described_programmes, described_spending
from core.scenario.costs import PROGRAMME
from core.scenario.document import Scenario
from core.scenario.inputs import Strategy
from core.simulation.cancellation import Cancellation
from core.simulation.wording import change_text, quantity, value_text
from core.storage.kinds import AnyScenario


def described_inputs(scenario: AnyScenario, exact: bool = False) -> dict[str, str]:
    """The shared inputs by name."""
    if isinstance(scenario, NetworkScenario):
        network = scenario.network
        return {
            tr("threshold.name"): str(scenario.threshold()),
            tr("network.heading"): tr("network.size", people=network.graph.size, partnerships=len(network.graph.edges)),
            **{tr(f"network.series.{state.key}"): str(int((network.states == state).sum())) for state in State},
            tr("report.fingerprint"): network.fingerprint[:8],
        }
    model = scenario.declaration
    return {
        tr("scenario.start_year"): str(scenario.start_year),
        tr("scenario.years"): str(scenario.years),
        **dict(_described_groups(model)),
        **dict(_described_values(scenario, exact)),
        **dict(described_budget(scenario)),
        **dict(described_programmes(scenario)),
    }


def _described_groups(model: Model) -> Iterator[tuple[str, str]]:
    if members := model.members.values():
        yield tr("report.groups"), "; ".join(map(str, members))
        yield tr("report.women"), "; ".join(str(each) for each in members if each.is_women) or UNDEFINED
    for member in members:
        yield tr("report.exposure_of", group=member), shares_text(model, member.mixing)
        if member.turnover_to:
            yield tr("report.turnover_of", group=member), shares_text(model, member.turnover_to)


def _described_values(scenario: Scenario, exact: bool) -> Iterator[tuple[str, str]]:
    """A curve has a line for each of its points, so that two curves show just where they differ."""
    model = scenario.declaration
    for key, parameter in model.parameters.items():
        name, value = str(model.text("parameter", key)), scenario.parameters[key]
        if not isinstance(value, Curve):
            yield name, value_text(parameter, value, exact)
            continue
        yield name, tr("report.curve")
        for year, point in value.as_data().items():
            yield f"{name}, {year}", value_text(on_a_curve(parameter), point, exact)


def described_strategy(scenario: AnyScenario, strategy: Strategy, exact: bool = False) -> str:
    if isinstance(scenario, NetworkScenario):
        assert isinstance(strategy, NetworkStrategy)
        treat = strategy.treat
        details = SETTINGS_BY_RULE.get(treat.rule, ())
        parts = [tr(f"treat.{treat.rule}"), *(f"{tr(f'treat.{key}')}: {getattr(treat, key)}" for key in details)]
        parts += [str(len(treat.people))] * (treat.rule == "chosen") + [
            f"θ = {each}" for each in strategy.parameters.values()
        ]
        return "; ".join(parts)
    model = scenario.declaration
    parts = [
        f"{model.text('parameter', key)}: {value_text(model.parameters[key], value, exact)}"
        for key, value in strategy.parameters.items()
    ]
    for each in strategy.changes:
        change = change_text(model.parameters[each.parameter], each, exact)
        parts.append(f"{model.text('parameter', each.parameter)}, {change}")
    if strategy.spending:
        parts.append(described_spending(scenario, strategy, exact))
    return "; ".join(parts) or tr("report.shared_values")


def price_name(scenario: AnyScenario, key: str) -> str:
    """A network has no years, so its programme is paid for once."""
    return tr("price.programme_once" if key == PROGRAMME and isinstance(scenario, NetworkScenario) else f"price.{key}")


def differing_inputs(one: AnyScenario, other: AnyScenario) -> list[list[str]]:
    if one.model != other.model:
        raise InputError(Message("files.other_model", model=Message(f"{other.model}.name")))
    ours, theirs = (
        {
            **described_inputs(each, exact=True),
            **{
                tr("quoted", text=in_current_language(s.name)): described_strategy(each, s, exact=True)
                for s in each.strategies
            },
        }
        for each in (one, other)
    )
    return [
        [name, ours.get(name, UNDEFINED), theirs.get(name, UNDEFINED)]
        for name in ours | theirs
        if ours.get(name) != theirs.get(name)
    ]


def differing_results(one: AnyScenario, other: AnyScenario, cancellation: Cancellation) -> list[list[str]]:
    """Strategies are paired by name; if none share one, the baselines are."""
    ours, theirs = (_figures(each, cancellation) for each in (one, other))
    pairs = [(name, name) for name in ours if name in theirs] or [(next(iter(ours)), next(iter(theirs)))]
    rows = []
    for name, partner in pairs:
        # By position: the language may have changed between the two runs.
        for (figure, (value, unit)), (second, _) in zip(ours[name].items(), theirs[partner].values(), strict=True):
            change = (
                number_style().percent(round(second / value - 1, 5)) if value and unit is not Unit.CALENDAR_YEAR else ""
            )
            rows.append(
                [
                    " / ".join(dict.fromkeys((name, partner))),
                    figure,
                    quantity(value, unit),
                    quantity(second, unit),
                    change,
                ]
            )
    return rows


def _figures(scenario: AnyScenario, cancellation: Cancellation) -> dict[str, dict[str, tuple[float, Unit]]]:
    from core.network.run import simulate_network
    from core.simulation.run import simulate

    found: list[dict[str, tuple[float, Unit]]]
    if isinstance(scenario, Scenario):
        model = scenario.declaration
        results = simulate(scenario, cancellation).strategies
        found = [
            {
                str(model.text("summary", key)): (each.summary[key], model.summary_by_key[key].unit)
                for key in model.tabulated
            }
            for each in results
        ]
    else:
        runs = simulate_network(scenario, cancellation).strategies
        found = [
            {tr(f"network.summary.{key}"): (value, Unit.PEOPLE) for key, value in each.figures.items()} for each in runs
        ]
    return {in_current_language(each.name): figures for each, figures in zip(scenario.strategies, found, strict=True)}
