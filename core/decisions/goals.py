"""What must this parameter be, from this year, to bring this outcome to this value?"""

from dataclasses import dataclass, replace

import numpy as np

from core.declaration.curve import Curve
from core.declaration.expression import Array
from core.declaration.outputs import AT_START
from core.declaration.parameter import FACTOR, Setting
from core.errors import InputError
from core.i18n import Message, in_current_language, tr
from core.scenario.document import Scenario
from core.scenario.fit_state import has_draws
from core.scenario.inputs import Change, Strategy
from core.scenario.outputs import Output
from core.scenario.validation import check_rules
from core.sensitivity.answers import runs_share
from core.simulation.cancellation import Cancellation
from core.simulation.wording import output_name, quantity, setting_text, value_text

LONGEST_NAME = 200


@dataclass(frozen=True)
class Goal:
    strategy: Strategy
    parameter: str
    from_year: int
    output: Output
    wanted: float
    # `wanted` is a share to cut from what the strategy would give without the change.
    is_reduction: bool = False


@dataclass(frozen=True)
class GoalSpread:
    """Over a fit's draws: the middle 95% of the outcome, and the share in which the goal is met."""

    low: float
    high: float
    met: float
    draws: int


@dataclass(frozen=True)
class Solution:
    """If the goal is out of reach, the strategy is the one that comes nearest."""

    strategy: Strategy
    is_reached: bool
    outcome: float
    sentences: tuple[Message, ...]
    spread: GoalSpread | None = None


def solve_goal(scenario: Scenario, goal: Goal, cancellation: Cancellation) -> Solution:
    # Imported here so that the window can describe a goal without loading the solvers.
    from core.decisions.root_search import seek
    from core.simulation.batch import Batch

    model, output = scenario.declaration, goal.output
    parameter, unit = model.parameters[goal.parameter], output.unit(model)
    last = output.last_year_needed(model, scenario.start_year, scenario.end_year)
    if not (
        scenario.start_year <= goal.from_year <= scenario.end_year
        and scenario.start_year <= (output.year or last) <= last <= scenario.end_year
    ):
        raise InputError(Message("goal.outside", first=scenario.start_year, last=scenario.end_year))
    # Such a figure is of the values in force, so it is worked out as if the run began with the change.
    is_of_values = output.year is None and isinstance(model.summary_by_key[output.key], AT_START)
    setting = scenario.replace(start_year=goal.from_year) if is_of_values else scenario
    others = tuple(
        each for each in goal.strategy.changes if each.parameter != goal.parameter or each.year < goal.from_year
    )

    def changed(value: float) -> Strategy:
        return goal.strategy.replace(
            changes=(*others, Change(parameter=goal.parameter, year=goal.from_year, value=value))
        )

    def outcome(strategy: Strategy) -> float:
        try:
            check_rules(setting, strategy, setting.base_values(strategy, {}), "")
        except InputError:
            return np.nan
        return float(Batch(setting, strategy, cancellation).output(output)[0])

    def outcomes(values: Array) -> Array:
        return np.array([outcome(changed(value)) for value in values.tolist()])

    without = outcome(goal.strategy)
    wanted = without * (1 - goal.wanted) if goal.is_reduction else goal.wanted
    current = _in_force(scenario, goal)
    answer = seek(outcomes, parameter, current, wanted)
    if answer is None:
        raise InputError(Message("target.undefined"))
    name, aim = model.text("parameter", goal.parameter), output_name(model, output, scenario.end_year)
    if answer.span[1] - answer.span[0] <= 1e-5 * abs(answer.span[1]):
        raise InputError(Message("goal.no_effect", parameter=name, year=goal.from_year, output=aim))
    value = setting_text(parameter, answer.value)
    facts = {"parameter": name, "value": value, "year": goal.from_year, "output": aim}
    sentence = Message(
        "goal.reached" if answer.is_reached else "goal.nearest",
        wanted=quantity(wanted, unit),
        outcome=quantity(answer.outcome, unit),
        **facts,
    )
    aside = [Message("goal.in_force", year=goal.from_year)] * (is_of_values and goal.from_year > scenario.start_year)
    is_scaled = any(each.parameter == goal.parameter and each.factor is not None for each in goal.strategy.changes)
    if is_scaled or goal.parameter in scenario.curves(goal.strategy):
        aside.append(Message("goal.replaces", year=goal.from_year, value=setting_text(parameter, current)))
    found = changed(answer.value)
    named = found.replace(name=_name(scenario, goal.strategy, found))
    spread = None
    if has_draws(scenario):
        try:
            spread = _over_draws(scenario, setting.start_year, goal, found, wanted <= without, cancellation)
        except InputError as error:
            aside.append(Message("analysis.refused", problem=error.message))
    if spread:
        low, high = quantity(spread.low, unit), quantity(spread.high, unit)
        aside.insert(0, Message("goal.draws", draws=spread.draws, low=low, high=high, share=runs_share(spread.met)))
    return Solution(named, answer.is_reached, answer.outcome, (sentence, *aside), spread)


def _over_draws(
    scenario: Scenario, start_year: int, goal: Goal, found: Strategy, is_ceiling: bool, cancellation: Cancellation
) -> GoalSpread | None:
    """A reduction is measured in each draw against that same draw without the change."""
    from core.sensitivity.samples import middle_95, samples_of

    samples = samples_of(scenario)
    samples = replace(samples, scenario=samples.scenario.replace(start_year=start_year))
    strategies = [found, *[goal.strategy] * goal.is_reduction]
    runs = samples.measure(strategies, lambda batch: batch.output(goal.output), cancellation)
    runs = runs[~np.isnan(runs).any(axis=1)]
    if not len(runs):
        return None
    wanted = runs[:, 1] * (1 - goal.wanted) if goal.is_reduction else goal.wanted
    beyond = (wanted - runs[:, 0]) * (1 if is_ceiling else -1)
    low, high = middle_95(runs[:, 0]).tolist()
    # Within the solver's error it is met.
    return GoalSpread(low, high, float(np.mean(beyond >= -1e-6 * np.abs(wanted))), len(runs))


def _in_force(scenario: Scenario, goal: Goal) -> float:
    """The parameter as the goal's first year arrives, with its curve and the earlier changes."""
    base, time = scenario.base_values(goal.strategy, {}), np.array([float(goal.from_year - scenario.start_year)])
    values = scenario.schedule(goal.strategy).until(time, base)[0, 0]
    return float(values[list(scenario.declaration.parameters).index(goal.parameter)])


def _name(scenario: Scenario, start: Strategy, found: Strategy) -> str:
    """It tells all that differs from the baseline, since the results are of all that together."""
    model, baseline = scenario.declaration, scenario.strategies[0]

    def setting(key: str, value: Setting, factor: float | None = None) -> dict[str, object]:
        parameter = model.parameters[key]
        if factor is not None:
            text = f"× {setting_text(FACTOR, factor)}"
        elif parameter.is_switch or isinstance(value, Curve):
            text = value_text(parameter, value)
        else:
            text = setting_text(parameter, value)
        return {"parameter": model.text("parameter", key), "value": text}

    timed = [
        tr("goal.name", year=each.year, **setting(each.parameter, each.value, each.factor))
        for each in found.changes
        if each not in baseline.changes or each is found.changes[-1]
    ]
    if not start.computes_like(baseline) and start.changes == found.changes[:-1]:
        parts = [in_current_language(start.name), timed[-1]]
    else:
        usual, own = scenario.settings(baseline), scenario.settings(found)
        parts = [tr("goal.name.always", **setting(key, own[key])) for key in own if own[key] != usual[key]] + timed
    name = " + ".join(parts)
    return name if len(name) <= LONGEST_NAME else tr("goal.name.package", last=timed[-1])
