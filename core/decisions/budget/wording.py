"""A kept allocation in a director's words, the same everywhere. Importing this loads no solver.

It is told by its own programmes, budget and currency, so that a stale one still reads whole.
"""

from collections.abc import Callable, Iterator, Sequence

from core.decisions.budget.assumptions import for_whom, names_of, on_aim, overlaps
from core.decisions.budget.figures import MOST_NAMED, count, estimate_of, listed, money, moves, percent, roughly
from core.decisions.intervals import Estimate
from core.decisions.rounding import rounded
from core.declaration.population import of_group, split_group
from core.fitting.verdict import verdict_of
from core.i18n import Message, catalogue, in_current_language
from core.scenario.budget_state import budget_of, counted_from, is_stale
from core.scenario.document import Scenario
from core.scenario.kept_allocation import Appraisal, Doubt, KeptAllocation, Spread
from core.scenario.programmes import Programme

# At this share of its reach, further money covers a tenth as many people as the first did.
NEAR_REACH = 0.95
# A loss or a doubt worth less than this share of the proposal's effect could not change the decision.
NEGLIGIBLE = 0.01
# Of the cautions on a fit, those that bear on the choice between programmes.
_OF_THE_FIT = ("country.caution.example", "concern.transmission_rises")


def money_text(amount: float, currency: str) -> str:
    return str(money(amount, currency))


def answer(scenario: Scenario, with_treatment: bool = True) -> list[Message]:
    if not (kept := scenario.allocation):
        return []
    objective, plan = kept.budget.objective, kept.proposal
    return [
        *_proposed(kept),
        _effect(plan.averted[objective], objective, (kept.first_year, kept.last_year), kept.baseline[objective]),
        *(_treatment(plan, kept.currency, kept.budget.charge_treatment) if with_treatment else ()),
    ]


def each_alone(scenario: Scenario) -> list[Message]:
    """The answer to "which one?", for an increase that is not to be split."""
    if not (kept := scenario.allocation) or len(kept.alone) < 2:
        return []
    ranked = _best_alone(kept)
    items: list[object] = [
        Message("allocation.alone.item", name=in_current_language(name), number=rounded(estimate_of(each)).value)
        for name, each in ranked
    ]
    increase = money(round(kept.increase), kept.currency)
    (_, first), (_, second) = ranked[:2]
    is_close = first.low is not None and second.high is not None and first.low < second.high
    beats_the_plan = count(first.value) > count(kept.proposal.averted[kept.budget.objective].value)
    return [
        Message("allocation.alone", amount=increase, cases=_cases(kept.budget.objective), ranked=listed(items)),
        *[Message("allocation.alone.close")] * is_close,
        *[Message("allocation.alone.on_average" if kept.draws else "allocation.alone.limits")] * beats_the_plan,
    ]


def served(scenario: Scenario) -> list[Message]:
    """Whom the programmes that the answer names are for."""
    if not (kept := scenario.allocation):
        return []
    named = {*list(moves(kept.today.spending, kept.proposal.spending))[: MOST_NAMED + 1], *dict(_best_alone(kept))}
    return list(for_whom(scenario, [each for each in kept.programmes if each.name in named]))


def _best_alone(kept: KeptAllocation) -> list[tuple[str, Spread]]:
    return sorted(kept.alone.items(), key=lambda each: -each[1].value)[:MOST_NAMED]


def appraisal_sentences(scenario: Scenario, appraisal: Appraisal) -> list[Message]:
    """A plan for the present programmes. It is set against the kept best only while that still holds."""
    budget, currency = budget_of(scenario), scenario.comparison.currency
    kept = None if is_stale(scenario) else scenario.allocation
    period = (kept.first_year, kept.last_year) if kept else (counted_from(scenario), scenario.compared_period()[1] - 1)
    today = sum(each.spending_now for each in scenario.programmes)
    baseline = kept.baseline[budget.objective] if kept else None
    return [
        Message("allocation.own", amount=_against_today(sum(appraisal.spending.values()), today, currency)),
        _effect(appraisal.averted[budget.objective], budget.objective, period, baseline),
        *([_against_the_best(kept, appraisal)] if kept else []),
        *_treatment(appraisal, currency, is_charged=False),
    ]


def how_sure(scenario: Scenario) -> list[Message]:
    if not (kept := scenario.allocation):
        return []
    if not kept.draws:
        return [Message("allocation.sure.no_draws")]
    objective, found = kept.budget.objective, [Message("allocation.sure.draws", draws=kept.draws)]
    negligible = max(0.5, NEGLIGIBLE * abs(kept.proposal.averted[objective].value))
    if regret := kept.regret:
        facts = {"cases": _cases(objective), "mean": count(regret.value)}
        if regret.value < negligible:
            found.append(Message("allocation.sure.no_regret"))
        elif regret.high is None or count(regret.high) <= count(regret.value):
            found.append(Message("allocation.sure.regret", **facts))
        else:
            found.append(Message("allocation.sure.regret_up_to", most=count(regret.high), **facts))
    if kept.doubts and (doubt := kept.doubts[0]).worth >= negligible:
        name = doubt_name(scenario, doubt)
        found.append(Message("allocation.sure.doubt", doubt=name, worth=count(doubt.worth), cases=_cases(objective)))
    elif regret and regret.value >= negligible:
        found.append(Message("allocation.sure.no_doubt"))
    return found


def doubt_name(scenario: Scenario, doubt: Doubt) -> Message:
    if doubt.kind != "parameter":
        return Message(f"allocation.doubt.{doubt.kind}", name=in_current_language(doubt.of))
    name = scenario.declaration.text("parameter", doubt.of)
    # Its group may since have been removed.
    return Message("allocation.doubt.parameter", name=name if name.key in catalogue() else doubt.of)


def notes(scenario: Scenario, with_verdict: bool = True) -> list[Message]:
    """What could change the decision, the gravest first. Without an allocation, what holds for the programmes."""
    kept = scenario.allocation
    programmes = kept.programmes if kept else scenario.programmes
    if not programmes:
        return []
    verdict = verdict_of(scenario) if with_verdict else None
    is_illustrative = budget_of(scenario).illustrative or bool(kept and kept.budget.illustrative and is_stale(scenario))
    return [
        *[Message("allocation.note.stale")] * is_stale(scenario),
        *[Message("allocation.note.illustrative")] * is_illustrative,
        *(verdict.headline if verdict and verdict.grade != "fits" else ()),
        *on_aim(scenario, programmes),
        *(each for each in (verdict.cautions if verdict else ()) if each.key in _OF_THE_FIT),
        *overlaps(scenario, _gaining(kept) if kept else programmes),
        *_on_defaults(programmes),
        *_on_groups(scenario, programmes),
        *(_on_the_proposal(scenario, kept) if kept else ()),
    ]


def _cases(burden: str) -> Message:
    return Message(f"allocation.cases.{burden}")


def _gaining(kept: KeptAllocation) -> list[Programme]:
    changes = moves(kept.today.spending, kept.proposal.spending)
    return [each for each in kept.programmes if changes.get(each.name, 0) > 0]


def _against_today(total: float, today: float, currency: str) -> Message:
    change, amount = round(total - today), money(total, currency)
    if not change:
        return Message("allocation.amount.same", total=amount)
    key = "allocation.amount.more" if change > 0 else "allocation.amount.less"
    return Message(key if today else "allocation.amount.new", total=amount, change=money(abs(change), currency))


def _proposed(kept: KeptAllocation) -> list[Message]:
    total, today = (sum(each.spending.values()) for each in (kept.proposal, kept.today))
    amount, cases = _against_today(total, today, kept.currency), _cases(kept.budget.objective)
    if kept.budget.goal is None:
        opening = Message("allocation.best", amount=amount, cases=cases)
    else:
        key = "allocation.goal.met" if kept.goal_met else "allocation.goal.missed"
        opening = Message(key, amount=amount, cases=cases, goal=percent(kept.budget.goal, 3))
    return [opening, _shifts(kept)]


def _shifts(kept: KeptAllocation) -> Message:
    changes = moves(kept.today.spending, kept.proposal.spending)

    def named(sign: int) -> list[object]:
        return [
            Message("allocation.move", name=in_current_language(name), amount=money(abs(each), kept.currency))
            for name, change in changes.items()
            if sign * (each := round(change, 2)) > 0
        ]

    sides = {side: listed(items, MOST_NAMED) for side, items in (("more", named(1)), ("less", named(-1))) if items}
    return Message(f"allocation.moves.{'_'.join(sides) or 'none'}", **sides)


def _interval(estimate: Estimate, written: Callable[[float], object]) -> Message | str:
    """To follow an amount that is told as positive."""
    if not estimate.has_interval or written(estimate.low) == written(estimate.high):
        return ""
    key = (
        "allocation.interval.either_way"
        if written(estimate.low) != written(0) and estimate.low < 0
        else "allocation.interval"
    )
    return Message(key, low=written(estimate.low), high=written(estimate.high))


def _as_told(spread: Spread) -> Estimate:
    estimate = estimate_of(spread)
    return estimate.negated() if estimate.value < 0 else estimate


def _effect(averted: Spread, burden: str, period: tuple[int, int], baseline: float | None) -> Message:
    size = rounded(_as_told(averted))
    facts = {"cases": _cases(burden), "first": str(period[0]), "last": str(period[1])}
    interval = _interval(size, count)
    if not count(size.value):
        return Message("allocation.effect.none", interval=_interval(estimate_of(averted), count), **facts)
    key = "allocation.effect.averts" if averted.value > 0 else "allocation.effect.costs"
    if not baseline or not count(baseline):
        return Message(key, number=count(size.value), interval=interval, **facts)
    share = percent(size.value / baseline)
    return Message(
        f"{key}.of", number=count(size.value), interval=interval, baseline=count(baseline), share=share, **facts
    )


def _treatment(plan: Appraisal, currency: str, is_charged: bool) -> Iterator[Message]:
    if not count(plan.treatment_years.value):
        return
    if (cost := plan.treatment_cost) and cost.value:
        size = _as_told(cost)
        yield Message(
            "allocation.treatment.adds" if cost.value > 0 else "allocation.treatment.saves",
            amount=money(roughly(size.value), currency),
            interval=_interval(size, roughly),
            counted=Message("allocation.treatment.charged" if is_charged else "allocation.treatment.apart"),
        )
    else:
        size = _as_told(plan.treatment_years)
        key = "allocation.treatment.more" if plan.treatment_years.value > 0 else "allocation.treatment.fewer"
        yield Message(key, years=count(size.value), interval=_interval(size, count))


def _against_the_best(kept: KeptAllocation, plan: Appraisal) -> Message:
    objective = kept.budget.objective
    best = kept.proposal.averted[objective].value
    gap = best - plan.averted[objective].value
    facts = {"total": money(sum(kept.proposal.spending.values()), kept.currency), "cases": _cases(objective)}
    if abs(gap) < max(0.5, NEGLIGIBLE * abs(best)):
        return Message("allocation.own.alike", **facts)
    return Message("allocation.own.worse" if gap > 0 else "allocation.own.better", number=count(abs(gap)), **facts)


def _on_defaults(programmes: Sequence[Programme]) -> Iterator[Message]:
    effects, reaches = ([each for each in programmes if getattr(each, key) is None] for key in ("effect", "reach"))
    if len(effects) == len(reaches) == len(programmes):
        yield Message("allocation.note.all_assumed")
        return
    if effects:
        yield Message("allocation.note.effects", names=names_of(effects))
    if reaches:
        yield Message("allocation.note.reaches", names=names_of(reaches))


def _on_groups(scenario: Scenario, programmes: Sequence[Programme]) -> Iterator[Message]:
    named, members = {key for each in programmes for key in each.groups}, scenario.declaration.members
    if not named:
        return
    yield Message("allocation.note.mixing")
    # Only what the fit used has shaped the model.
    seen = {each.series for each in (scenario.fit.observations if scenario.fit else ()) if split_group(each.series)[1]}
    unsized, unmeasured = (
        [members[key] for key in members if key in named and of_group(series, key) not in seen]
        for series in ("population", "prevalence")
    )
    if unsized and unsized == unmeasured:
        yield Message("allocation.note.no_group_data", groups=tuple(unsized))
        return
    if unsized:
        yield Message("allocation.note.no_size", groups=tuple(unsized))
    if unmeasured:
        yield Message("allocation.note.no_prevalence", groups=tuple(unmeasured))


def _on_the_proposal(scenario: Scenario, kept: KeptAllocation) -> Iterator[Message]:
    plan = kept.proposal
    if kept.goal_met:
        yield Message("allocation.note.goal")
    if not any(kept.today.spending.values()):
        yield Message("allocation.note.none_today")
    elif kept.budget.keep_today:
        yield Message("allocation.note.today_kept")
    if ended := [each for each in kept.programmes if each.spending_now and not plan.spending[each.name]]:
        yield Message("allocation.note.ended", names=names_of(ended))
    if (plan.averted[kept.budget.objective].high or 0) > kept.baseline[kept.budget.objective]:
        yield Message("allocation.note.larger_epidemics")
    if full := [
        each
        for each in kept.programmes
        if plan.spending[each.name] > 0
        and plan.covered[each.name] >= NEAR_REACH * each.reach_used * kept.eligible[each.name]
    ]:
        yield Message("allocation.note.near_reach", names=names_of(full))
    estimates = map(estimate_of, plan.averted.values())
    yield from map(Message, dict.fromkeys(each.reason_key for each in estimates if each.reason))
    treatment = "unpriced" if plan.treatment_cost is None else "charged" if kept.budget.charge_treatment else "apart"
    yield Message(f"allocation.note.treatment.{treatment}")
    if kept.budget.objective == "dalys":
        yield Message("allocation.note.years_lost", years=scenario.values(scenario.strategies[0])["years_lost"])
    yield Message("allocation.note.horizon", last=str(kept.last_year))
