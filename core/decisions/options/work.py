"""Working an option out against the baseline, and again when that has changed."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from core.decisions.options import care, cascade, funding_cut, prep
from core.decisions.options.baseline import Baseline, Plan
from core.decisions.options.placing import replaced
from core.decisions.options.terms import check_terms
from core.errors import InputError
from core.i18n import Message, number_style
from core.scenario.document import Scenario
from core.scenario.edits import set_sensitivity
from core.scenario.inputs import Strategy
from core.scenario.options import Cascade, Delay, FundingCut, Option, Prep, Retention, StockOut
from core.scenario.validation import validated
from core.simulation.cancellation import Cancellation

# How far a strategy may drift from what its terms now come to: a share by so much, and people by this part of them.
SHARE_DRIFT, PEOPLE_DRIFT = 0.002, 0.01


class Worked(NamedTuple):
    strategy: Strategy
    plan: Plan
    effect: Message


def work_out(scenario: Scenario, option: Option, cancellation: Cancellation | None = None) -> Worked:
    """The baseline's own values and changes, and the option's. Raises InputError if the terms cannot be used."""
    check_terms(scenario, option)
    baseline = Baseline(scenario, cancellation or Cancellation())
    plan = _plan(baseline, option)
    baseline.check_kept(plan.changes)
    strategy = baseline.with_changes(plan.changes, str(plan.name)).replace(option=option.replace(named=""))
    alone = set_sensitivity(scenario, strategy=None).replace(strategies=(strategy,), calibration=None, observations=())
    validated(alone)
    return Worked(strategy, plan, _effect(baseline, strategy, option.year))


def rework(scenario: Scenario, cancellation: Cancellation | None = None) -> Scenario:
    """With every option worked out anew. One that no longer can be stays as it is, and `outdated` says why."""
    for index, option in _options(scenario).items():
        with suppress(InputError):
            scenario = replaced(scenario, index, work_out(scenario, option, cancellation).strategy)
    return scenario


def outdated(scenario: Scenario, cancellation: Cancellation | None = None) -> dict[int, InputError | None]:
    """The positions of those that no longer meet their terms, each with what stops it being redone, if anything."""
    found: dict[int, InputError | None] = {}
    for index in _options(scenario):
        try:
            if not reviewed(scenario, index, cancellation)[1]:
                found[index] = None
        except InputError as error:
            found[index] = error
    return found


def reviewed(scenario: Scenario, index: int, cancellation: Cancellation | None = None) -> tuple[Plan, bool]:
    """What that strategy's terms now come to, and whether it still meets them."""
    kept = scenario.strategies[index]
    assert kept.option
    fresh = work_out(scenario, kept.option, cancellation)
    return fresh.plan, _still_holds(Baseline(scenario, cancellation or Cancellation()), kept, fresh)


def _options(scenario: Scenario) -> dict[int, Option]:
    """One that was made the baseline has nothing to be worked out against."""
    return {index: each.option for index, each in enumerate(scenario.strategies) if index and each.option}


def _plan(baseline: Baseline, option: Option) -> Plan:
    match option:
        case Cascade():
            return cascade.plan(baseline, option)
        case Prep():
            return prep.plan(baseline, option)
        case Retention():
            return care.retention(baseline, option)
        case StockOut():
            return care.stock_out(baseline, option)
        case FundingCut():
            return funding_cut.plan(baseline, option)
        case Delay():
            return care.delay(baseline, option)


def _still_holds(baseline: Baseline, kept: Strategy, fresh: Worked) -> bool:
    option = kept.option
    if isinstance(option, FundingCut) and "treatment" in option.services:
        return _treats_as_many(baseline, kept, fresh.strategy)
    if not isinstance(option, Cascade | Prep):
        return kept.computes_like(fresh.strategy)
    own = baseline.with_changes(())
    levers = {(each.parameter, each.year) for each in fresh.plan.changes}
    inherited = [each for each in kept.changes if each in own.changes or (each.parameter, each.year) not in levers]
    if not own.computes_like(kept.replace(changes=tuple(inherited))):
        return False
    keys = cascade.SHARES if isinstance(option, Cascade) else prep.series_of(option)
    old, new = (baseline.run(each, keys, option.by)[:, -1] for each in (kept, fresh.strategy))
    if isinstance(option, Cascade):
        return bool(np.abs(old - new).max() <= SHARE_DRIFT)
    return bool(abs(old.sum() - new.sum()) <= PEOPLE_DRIFT * new.sum())


def _treats_as_many(baseline: Baseline, kept: Strategy, fresh: Strategy) -> bool:
    def unsolved(strategy: Strategy) -> Strategy:
        own = baseline.with_changes(()).changes
        fixed = (each for each in strategy.changes if each in own or each.parameter not in funding_cut.WAYS_IN)
        return strategy.replace(changes=tuple(fixed))

    old, new = (baseline.run(each, ["on_treatment"], baseline.scenario.last_year) for each in (kept, fresh))
    return unsolved(kept).computes_like(unsolved(fresh)) and bool(np.allclose(old, new, rtol=PEOPLE_DRIFT, atol=1))


def _effect(baseline: Baseline, strategy: Strategy, year: int) -> Message:
    first, last = baseline.scenario.start_year, baseline.scenario.last_year
    with_it, without = (
        baseline.run(each, ("new_infections", "deaths"), last)[:, year - first :].sum(axis=1)
        for each in (strategy, baseline.with_changes(()))
    )
    infections, deaths = (_signed(round(each)) for each in (with_it - without).tolist())
    return Message("option.effect", first=str(year), last=str(last), infections=infections, deaths=deaths)


def _signed(count: int) -> str:
    return ("+" if count > 0 else "−" if count else "") + number_style().fixed(abs(count), 0)
