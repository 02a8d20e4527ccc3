"""Strategies set against the baseline, in outcomes and in money. Importing this loads no solver."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from core.decisions.frontier import Standing, frontier
from core.decisions.intervals import MOST_TIMES_BASELINE, Estimate, judged
from core.decisions.money import Amounts, CostSpread, averted_of, price_ends, value_for_money, yearly_costs
from core.decisions.rounding import rounded, whole
from core.declaration.expression import Array
from core.declaration.parameter import Unit
from core.fitting.verdict import Verdict, verdict_of
from core.i18n import Message, in_current_language, number_style, tr
from core.network.results import NetworkSimulation
from core.numbers import UNDEFINED
from core.scenario.costs import Comparison, OwnCosts
from core.scenario.document import Scenario
from core.sensitivity.answers import runs_share
from core.simulation.results import Simulation
from core.simulation.wording import quantity
from core.storage.kinds import AnyScenario

MEASURES = ("averted", "averted_share", "totals")
# The series by which a country's outlook is told, beside its burdens.
PEOPLE_WITH_HIV = "people_with_hiv"
# With more burdens than this side by side, a count and its share have one column.
MOST_BURDENS_IN_FULL = 3


def _without_money(scenario: AnyScenario) -> AnyScenario:
    period = Comparison(first_year=scenario.comparison.first_year, last_year=scenario.comparison.last_year)
    strategies = tuple(each.replace(costs=OwnCosts()) for each in scenario.strategies)
    return scenario.replace(comparison=period, strategies=strategies)


def _amount(value: float) -> str:
    return number_style().rounded(value) if abs(value) < 100 else number_style().fixed(value, 0)


def _price_end(price: float) -> str:
    return tr("cost.end.saving") if price < 0 else _amount(price) if np.isfinite(price) else tr("cost.end.no_gain")


def _people_cell(estimate: Estimate) -> str:
    return estimate.cell(*(quantity(each, Unit.PEOPLE) for each in (estimate.value, estimate.low, estimate.high)))


@dataclass(frozen=True, eq=False)
class Compared:
    """Arrays are strategy by calendar year of the period. A network has one column, and no years."""

    simulation: Simulation | NetworkSimulation
    years: Array
    # The first burden is the one that money is set against.
    burdens: Mapping[str, Array]
    used: Mapping[str, Array]
    # The middle 95% of the sampled runs, by burden: strategy by measure by (low, high).
    spreads: Mapping[str, Array]
    notes: tuple[Message, ...] = ()
    # Strategy by the model's two outcomes that pull against each other, if it has such.
    trade_off: Array | None = None
    # What a reader of each burden's figures must know.
    caveats: Mapping[str, tuple[Message, ...]] = field(default_factory=dict)
    # What each sampled run used, and where the samples came from.
    sampled: Amounts | None = None
    runs: int = 0
    of_draws: bool = False
    of_ranges: bool = False
    # By burden, for every simulated year and not the period alone: strategy by year.
    courses: Mapping[str, Array] = field(default_factory=dict)
    # The middle 95% of a fit's draws, as (low, high) by strategy by year: of those, and of the chief series.
    course_bands: Mapping[str, Array] = field(default_factory=dict)
    series_bands: Mapping[str, Array] = field(default_factory=dict)

    @property
    def scenario(self) -> AnyScenario:
        return self.simulation.scenario

    @property
    def names(self) -> list[str]:
        return [in_current_language(each.name) for each in self.scenario.strategies]

    @property
    def effect(self) -> str:
        return next(iter(self.burdens))

    @property
    def has_prices(self) -> bool:
        return any(self.scenario.comparison.prices.values()) or any(
            any(each.costs.prices.values()) for each in self.scenario.strategies
        )

    @property
    def verdict(self) -> Verdict | None:
        return verdict_of(self.scenario) if isinstance(self.scenario, Scenario) else None

    @property
    def cautions(self) -> list[Message]:
        """All that qualifies the cases and the costs, the verdict on the fit first."""
        return [*(verdict.sentences if (verdict := self.verdict) else ()), *self.own_cautions]

    @property
    def own_cautions(self) -> list[Message]:
        caveats = [note for notes in self.caveats.values() for note in notes]
        estimates = [each for found in self.estimates.values() for row in found.values() for each in row]
        estimates += [each.extra for each in self.cost_spreads]
        missing = [Message(key) for key in dict.fromkeys(each.reason_key for each in estimates if each.reason)]
        return [*caveats, *missing, *self.notes]

    @property
    def every_note(self) -> list[Message]:
        """For a report, which also shows the summary figures, and gives the verdict a place of its own."""
        notes = self.simulation.notes() if isinstance(self.simulation, Simulation) else []
        return [*self.own_cautions, *(note.message for note in notes if note.on_figures)]

    def repriced(self, scenario: AnyScenario) -> "Compared | None":
        """The comparison of a scenario that differs from this one in money alone; None for any other."""
        if _without_money(scenario) != _without_money(self.scenario):
            return None
        return replace(self, simulation=replace(self.simulation, scenario=scenario))  # type: ignore[arg-type]

    def averted(self, key: str) -> tuple[Array, Array]:
        """In people, and as a share of the baseline's."""
        totals = self.burdens[key].sum(axis=1)
        averted = averted_of(totals)
        return averted, averted / (totals[0] if totals[0] >= 0.5 else np.nan)

    @cached_property
    def estimates(self) -> dict[str, dict[str, list[Estimate]]]:
        """By burden, measure and strategy."""
        return {key: self._estimates(key) for key in self.burdens}

    def _estimates(self, key: str) -> dict[str, list[Estimate]]:
        values = dict(zip(MEASURES, (*self.averted(key), self.burdens[key].sum(axis=1)), strict=True))
        if key not in self.spreads:
            return {measure: [*map(Estimate, row.tolist())] for measure, row in values.items()}
        ends = dict(zip(MEASURES, np.moveaxis(self.spreads[key], 1, 0).tolist(), strict=True))
        # A share is of each run's own baseline, so it still means something when the counts do not.
        # The draws alone all follow the data, so however wide they spread they are of this epidemic.
        is_dwarfed = self.of_ranges and ends["totals"][0][1] > MOST_TIMES_BASELINE * values["totals"][0]
        return {
            measure: [
                judged(value, low, high, is_dwarfed and measure != "averted_share", self.of_draws)
                for value, (low, high) in zip(row.tolist(), ends[measure], strict=True)
            ]
            for measure, row in values.items()
        }

    @cached_property
    def intervals(self) -> dict[str, Array]:
        """The spreads that belong to their estimates, and NaN for the others."""
        return {
            key: np.array([[(each.low, each.high) for each in row] for row in found.values()]).swapaxes(0, 1)
            for key, found in self.estimates.items()
            if key in self.spreads
        }

    def told(self, key: str, measure: str, position: int) -> Estimate:
        """A count as it is put into words. A network's are exact."""
        estimate = self.estimates[key][measure][position]
        return rounded(estimate) if len(self.years) else estimate

    def _about(self, key: str, position: int) -> str:
        """How many are averted or added."""
        count = whole(abs(self.told(key, "averted", position).value))
        return tr("compare.about", count=count) if len(self.years) else count

    def worsened(self, position: int) -> list[str]:
        """The burdens of which a strategy has more than the baseline, by half a person at least."""
        return [key for key in self.burdens if self.averted(key)[0][position] <= -0.5]

    @cached_property
    def budget(self) -> Array:
        """Not discounted."""
        return yearly_costs(self.scenario, self.years, Amounts(self.burdens[self.effect], self.used))

    @cached_property
    def value_for_money(self) -> dict[str, Array]:
        return value_for_money(self.budget, self.burdens[self.effect], self.scenario.comparison.discount_rate)

    @cached_property
    def cost_spreads(self) -> list[CostSpread]:
        """For each strategy; none without prices or samples."""
        if not (self.sampled and self.has_prices):
            return []
        budgets = yearly_costs(self.scenario, self.years, self.sampled)
        runs = value_for_money(budgets, self.sampled.cases, self.scenario.comparison.discount_rate)
        return [self._cost_spread(at, runs["extra"][:, at], runs["each"][:, at]) for at in range(len(self.names))]

    def _cost_spread(self, position: int, extras: Array, prices: Array) -> CostSpread:
        amount, price = (float(self.value_for_money[key][position]) for key in ("extra", "each"))
        low, high = np.quantile(extras, [0.025, 0.975]).tolist()
        extra = judged(amount, low, high, self.intervals_dwarf_it, self.of_draws)
        # A fixed sum is rightly the same in every run.
        extra = Estimate(amount) if extra.reason == "narrow" else extra
        low, high = price_ends(prices)
        belongs = low <= price <= high and self.estimates[self.effect]["averted"][position].has_interval
        each = Estimate(price, low, high) if belongs and not extra.reason else Estimate(price)
        return CostSpread(extra, each, np.nan if extra.reason else float(np.mean(extras < 0)))

    @cached_property
    def standings(self) -> list[Standing]:
        extra, averted = (self.value_for_money[key].tolist() for key in ("extra", "averted"))
        return frontier(extra, averted, [bool(self.worsened(position)) for position in range(len(extra))])

    def standing_text(self, position: int) -> str:
        status = self.standings[position].status
        if status == "harmful":
            worse = self.worsened(position) or [self.effect]
            return tr("cost.harmful", outcomes=tuple(tr(f"burden.{key}") for key in worse))
        return tr("cost.saving" if status == "frontier" and self._saves(position) else f"cost.{status}")

    def _saves(self, position: int) -> bool:
        """Whether it averts infections for less money, and worsens nothing."""
        return bool(self.value_for_money["each"][position] < 0) and self.standings[position].status != "harmful"

    def money(self, amount: float) -> str:
        return f"{_amount(amount)} {self.scenario.comparison.currency}".strip() if np.isfinite(amount) else UNDEFINED

    def outcome_table(self, only: str | None = None) -> tuple[list[str], list[list[str]]]:
        headers, rows = [tr("column.strategy")], [[name] for name in self.names]
        is_crowded = not only and len(self.burdens) > MOST_BURDENS_IN_FULL
        for key in [only] if only else self.burdens:
            headers += [tr(f"burden.{key}"), tr("compare.averted"), *[tr("compare.averted_share")] * (not is_crowded)]
            for position, row in enumerate(rows):
                averted, share, total = (self.estimates[key][measure][position] for measure in MEASURES)
                against = [_people_cell(averted), share.cell(*share.percents(2 if abs(share.value) < 0.1 else 3))]
                against = ["{} ({})".format(*against)] if is_crowded else against
                row += [_people_cell(total), *(against if position else [""] * len(against))]
        return headers, rows

    def cost_headers(self) -> list[str]:
        unit = f" ({currency})" if (currency := self.scenario.comparison.currency) else ""
        keys = ("total", "discounted", "extra", "averted", "each", "standing", "next")
        names = (tr(f"cost.column.{key}") + unit * (key not in ("averted", "standing")) for key in keys)
        return [tr("column.strategy"), *names]

    def cost_table(self) -> tuple[list[str], list[list[str]]]:
        money, rows = self.value_for_money, []
        for position, (name, standing) in enumerate(zip(self.names, self.standings, strict=True)):
            totals = [_amount(self.budget[position].sum()), _amount(money["cost"][position])]
            against = self._against_baseline(position) if position else [""] * 3
            rows.append([name, *totals, *against, self.standing_text(position), _amount(standing.incremental)])
        for position, spread in enumerate(self.cost_spreads):
            rows[position].append(runs_share(None if np.isnan(spread.saves) else spread.saves) if position else "")
        return [*self.cost_headers(), *[tr("cost.column.saves")] * bool(self.cost_spreads)], rows

    def _against_baseline(self, position: int) -> list[str]:
        amount, averted, price = (self.value_for_money[key][position] for key in ("extra", "averted", "each"))
        extra = _amount(amount)
        each = tr("cost.saves") if self._saves(position) else _amount(price if price >= 0 else np.nan)
        if self.cost_spreads:
            spread = self.cost_spreads[position]
            extra = spread.extra.cell(extra, _amount(spread.extra.low), _amount(spread.extra.high))
            if spread.each.high >= 0:
                each = spread.each.cell(each, _price_end(spread.each.low), _price_end(spread.each.high))
        return [extra, _amount(averted), each]

    def sentences(self) -> list[str]:
        names, averted = self.names, self.averted(self.effect)[0]
        if len(names) == 1:
            return [tr("compare.alone")]
        best = 1 + int(averted[1:].argmax())
        share = self.estimates[self.effect]["averted_share"][best]
        verdict = "best" if averted[best] > 0 else "worse" if averted[best] < 0 else "same"
        # A worse strategy is told by its extra infections, not by fewer averted.
        share = share.negated() if verdict == "worse" else share
        percent, low, high = share.percents(2)
        facts = {"name": names[best], "baseline": names[0], "count": self._about(self.effect, best)}
        found = [tr(f"compare.{verdict}{'.only' * (len(names) == 2)}", percent=percent, **facts)]
        if share.reason:
            found.append(tr(f"{share.reason_key}.share"))
        elif share.low < share.high:
            doubt = "compare.doubtful.worse" if verdict == "worse" else "compare.doubtful"
            over = tr("compare.over_draws" if self.of_draws else "compare.over_ranges")
            found.append(tr(doubt if share.low < 0 < share.high else "compare.range", over=over, low=low, high=high))
        return found + (self._on_the_best(best) if verdict == "best" else [])

    def _on_the_best(self, best: int) -> list[str]:
        found = []
        # Discounting can cancel a gain that comes late, and then there is no cost for each one.
        if self.has_prices and self.value_for_money["averted"][best] > 0:
            each = self.value_for_money["each"][best]
            found.append(
                tr("compare.saves") if each < 0 else tr("compare.costs", each=self.money(float(f"{each:.3g}")))
            )
            found += self._on_cost_spread(self.cost_spreads[best]) if self.cost_spreads else []
        found += self._on_deaths(best)
        for key in self.worsened(best):
            is_doubtful = self.told(key, "averted", best).high > 0
            facts = {"outcome": tr(f"burden.{key}"), "count": self._about(key, best)}
            found.append(tr("compare.maybe_more" if is_doubtful else "compare.but_more", **facts))
        # Its name may tell of one change alone, unless it was made from an option's terms.
        if isinstance(scenario := self.scenario, Scenario) and not scenario.strategies[best].option:
            own = (each for each in scenario.strategies[best].changes if each not in scenario.strategies[0].changes)
            changed = tuple(dict.fromkeys(scenario.declaration.text("parameter", each.parameter) for each in own))
            found += [tr("compare.package", count=len(changed), parameters=changed)] * (len(changed) > 1)
        return found

    def _on_cost_spread(self, spread: CostSpread) -> list[str]:
        found = []
        if spread.each.low < spread.each.high and spread.each.high >= 0:
            low, high = (_price_end(float(f"{end:.3g}")) for end in (spread.each.low, spread.each.high))
            found.append(tr("compare.costs_range", low=low, high=high))
        return found + ([tr("compare.saves_share", share=runs_share(spread.saves))] if spread.saves > 0 else [])

    def _on_deaths(self, best: int) -> list[str]:
        """Only of a model of a country, whose deaths can be set beside the official ones."""
        scenario = self.scenario
        if not (isinstance(scenario, Scenario) and scenario.declaration.at_year_end and "deaths" in self.burdens):
            return []
        count, share = (float(each[best]) for each in self.averted("deaths"))
        facts = {"count": self._about("deaths", best), "percent": number_style().percent(share, 2)}
        return [tr("compare.deaths_too", **facts)] if count >= 1.5 else []

    @property
    def intervals_dwarf_it(self) -> bool:
        """Whether only the shares have intervals."""
        return self.estimates[self.effect]["totals"][0].reason == "other_epidemics"

    def period(self) -> list[str]:
        """A sentence, unless there is no calendar."""
        return [tr("compare.period", first=int(self.years[0]), last=int(self.years[-1]))] if len(self.years) else []

    def method(self) -> str:
        return " ".join([*self.period(), tr("compare.negative"), *self._on_brackets()])

    def cost_method(self) -> str:
        return " ".join([tr("cost.about" if len(self.years) else "cost.timeless"), *self._on_brackets()])

    def _on_brackets(self) -> list[str]:
        key = "compare.intervals.draws" if self.of_draws else "compare.intervals"
        return [tr(key, runs=self.runs)] * bool(self.runs)
