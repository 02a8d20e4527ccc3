"""What each option changes, in rounded people."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from core.decisions.briefing.subjects import short_name, spending_subject, subject_of
from core.decisions.budget.figures import estimate_of
from core.decisions.intervals import Estimate
from core.decisions.results import Compared
from core.decisions.rounding import rounded
from core.i18n import tr
from core.scenario.budget_state import is_stale
from core.scenario.document import Scenario
from core.scenario.kept_allocation import KeptAllocation

# Years of life are no count of people, and more diagnoses are no harm.
LEFT_FOR_LATER = ("dalys", "diagnoses")
MOST_BURDENS = 3


@dataclass(frozen=True)
class Change:
    """In one burden. Both are positive if cases are averted."""

    count: Estimate
    share: Estimate

    @property
    def spread(self) -> Estimate:
        """The share may have an interval where the count has none."""
        return self.count if self.count.has_interval else self.share

    @property
    def is_doubtful(self) -> bool:
        return self.spread.low < 0 < self.spread.high and bool(self.count.value or self.count.has_interval)

    @property
    def direction(self) -> int:
        """1 if it surely averts cases, and -1 if it surely adds some."""
        return 0 if self.is_doubtful else (self.count.value > 0) - (self.count.value < 0)


@dataclass(frozen=True, eq=False)
class Effect:
    name: str
    # To stand in the middle of a sentence.
    subject: str
    changes: Mapping[str, Change]
    # Among the strategies. The budget's proposal may be none of them.
    position: int | None
    is_proposal: bool = False

    @property
    def main(self) -> Change:
        return next(iter(self.changes.values()))

    def burdens(self, direction: int) -> list[str]:
        return [key for key, each in self.changes.items() if each.direction == direction]


def told_burdens(compared: Compared) -> list[str]:
    """One that the model leaves at nothing would read as good news."""
    first, *rest = compared.burdens
    counted = [key for key in rest if key not in LEFT_FOR_LATER and compared.burdens[key].sum(axis=1).max() >= 0.5]
    return [first, *counted][:MOST_BURDENS]


def comparable_allocation(compared: Compared) -> KeptAllocation | None:
    """The kept one, if it has the comparison's period and baseline."""
    scenario = compared.scenario
    if not isinstance(scenario, Scenario) or not (kept := scenario.allocation) or is_stale(scenario):
        return None
    is_same_period = (kept.first_year, kept.last_year + 1) == scenario.compared_period()
    return kept if is_same_period and not scenario.strategies[0].spending else None


def effects_of(compared: Compared, name_length: int) -> list[Effect]:
    """Each strategy but the baseline, then the budget's proposal unless it is one of them."""
    keys, kept, effects = told_burdens(compared), comparable_allocation(compared), []
    for position, strategy in list(enumerate(compared.scenario.strategies))[1:]:
        name = short_name(compared.names[position], name_length)
        changes = {key: change_of(compared, key, position) for key in keys}
        subject = subject_of(compared, position) or tr("quoted", text=name)
        is_proposal = bool(kept and strategy.spending == kept.proposal.spending and _only_spends(compared, position))
        effects.append(Effect(name, subject, changes, position, is_proposal))
    if kept and not any(each.is_proposal for each in effects):
        counts = {key: rounded(estimate_of(kept.proposal.averted[key])) for key in keys}
        changes = {key: Change(_within(compared, key, each), Estimate(float("nan"))) for key, each in counts.items()}
        effects.append(Effect(tr("briefing.proposal"), spending_subject(kept), changes, None, is_proposal=True))
    return effects


def change_of(compared: Compared, key: str, position: int) -> Change:
    count = _within(compared, key, compared.told(key, "averted", position))
    return Change(count, compared.estimates[key]["averted_share"][position])


def _within(compared: Compared, key: str, averted: Estimate) -> Estimate:
    """Rounding must not avert more cases than there are."""
    most = max(compared.told(key, "totals", 0).value, 0)
    return replace(averted, value=most, low=min(averted.low, most)) if averted.value > most else averted


def _only_spends(compared: Compared, position: int) -> bool:
    baseline, strategy = (compared.scenario.strategies[each] for each in (0, position))
    return (strategy.parameters, strategy.changes) == (baseline.parameters, baseline.changes)


def by_importance(effects: list[Effect]) -> list[Effect]:
    """The one that averts most, the budget's proposal and the one that adds most; then the others by size."""
    ranked = sorted(effects, key=lambda each: -each.main.count.value)
    worst = [each for each in ranked[-1:] if each.main.count.value < 0]
    best = [each for each in ranked[:1] if each.main.count.value > 0]
    by_size = sorted(effects, key=lambda each: -abs(each.main.count.value))
    return list(dict.fromkeys([*best, *(each for each in effects if each.is_proposal), *worst, *by_size]))
