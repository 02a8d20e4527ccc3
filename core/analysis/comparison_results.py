"""Strategies set against the baseline, in outcomes and in money. Importing this loads no solver."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.analysis.frontier import Standing, frontier
from core.analysis.network_results import NetworkSimulation
from core.analysis.results import Simulation
from core.analysis.wording import quantity
from core.declaration.expression import Array
from core.declaration.parameter import Unit
from core.i18n import Message, in_current_language, number_style, tr
from core.numbers import UNDEFINED
from core.scenario.costs import PROGRAMME, Comparison, OwnCosts
from core.scenario.kinds import AnyScenario


def _without_money(scenario: AnyScenario) -> AnyScenario:
    period = Comparison(first_year=scenario.comparison.first_year, last_year=scenario.comparison.last_year)
    strategies = tuple(each.replace(costs=OwnCosts()) for each in scenario.strategies)
    return scenario.replace(comparison=period, strategies=strategies)


def _amount(value: float) -> str:
    return number_style().rounded(value) if abs(value) < 100 else number_style().fixed(value, 0)


@dataclass(frozen=True, eq=False)
class Compared:
    """Arrays are strategy by calendar year of the period. A network has one column, and no years."""

    simulation: Simulation | NetworkSimulation
    years: Array
    # The first burden is the one that money is set against.
    burdens: Mapping[str, Array]
    used: Mapping[str, Array]
    # By burden: strategy by (averted, share averted) by (low, high).
    intervals: Mapping[str, Array]
    runs: int = 0
    notes: tuple[Message, ...] = ()
    # Strategy by the model's two outcomes that pull against each other, if it has such.
    trade_off: Array | None = None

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
    def every_note(self) -> list[Message]:
        """For a report, which also shows the summary figures."""
        notes = self.simulation.notes() if isinstance(self.simulation, Simulation) else []
        return [*self.notes, *(note.message for note in notes if note.on_figures)]

    def repriced(self, scenario: AnyScenario) -> "Compared | None":
        """The comparison of a scenario that differs from this one in money alone; None for any other."""
        if _without_money(scenario) != _without_money(self.scenario):
            return None
        return replace(self, simulation=replace(self.simulation, scenario=scenario))  # type: ignore[arg-type]

    def averted(self, key: str) -> tuple[Array, Array]:
        """In people, and as a share of the baseline's."""
        totals = self.burdens[key].sum(axis=1)
        averted = totals[0] - totals
        # Differences within the solver's error are none.
        averted[np.abs(averted) < 1e-6 * abs(totals[0])] = 0
        return averted, averted / (totals[0] if totals[0] >= 0.5 else np.nan)

    @cached_property
    def budget(self) -> Array:
        """Not discounted."""
        shared, budget = self.scenario.comparison.prices, np.zeros_like(self.burdens[self.effect])
        for position, strategy in enumerate(self.scenario.strategies):
            own, start = strategy.costs, strategy.own_prices_from or 0
            applies = np.clip(self.years + 1 - start, 0, 1) if len(self.years) else 1.0
            for key, amounts in {**self.used, PROGRAMME: np.ones_like(budget)}.items():
                usual = shared.get(key, 0.0)
                budget[position] += amounts[position] * (usual + applies * (own.prices.get(key, usual) - usual))
        return budget

    @cached_property
    def value_for_money(self) -> dict[str, Array]:
        """Costs and cases alike are discounted to the period's first year."""
        weights = (1 + self.scenario.comparison.discount_rate) ** -np.arange(self.budget.shape[1], dtype=float)
        cost, cases = self.budget @ weights, self.burdens[self.effect] @ weights
        averted = np.where(self.averted(self.effect)[0] == 0, 0, cases[0] - cases)
        extra = np.where(np.abs(cost - cost[0]) < 1e-6 * cost[0], 0, cost - cost[0])
        return {
            "cost": cost,
            "extra": extra,
            "averted": averted,
            "each": extra / np.where(averted > 0, averted, np.nan),
        }

    @cached_property
    def standings(self) -> list[Standing]:
        return frontier(self.value_for_money["extra"].tolist(), self.value_for_money["averted"].tolist())

    def money(self, amount: float) -> str:
        return f"{_amount(amount)} {self.scenario.comparison.currency}".strip() if np.isfinite(amount) else UNDEFINED

    def outcome_table(self, only: str | None = None) -> tuple[list[str], list[list[str]]]:
        headers, rows = [tr("column.strategy")], [[name] for name in self.names]
        for key in [only] if only else self.burdens:
            cases = self.burdens[key]
            headers += [tr(f"burden.{key}"), tr("compare.averted"), tr("compare.averted_share")]
            for position, (row, averted, share) in enumerate(zip(rows, *self.averted(key), strict=True)):
                cells = [quantity(averted, Unit.PEOPLE), number_style().percent(share, 2 if abs(share) < 0.1 else 3)]
                if key in self.intervals and cases.any():
                    (low, high), (least, most) = self.intervals[key][position]
                    cells[0] += f" ({tr('interval', low=quantity(low, Unit.PEOPLE), high=quantity(high, Unit.PEOPLE))})"
                    least, most = (number_style().percent(end, 2) for end in (least, most))
                    cells[1] += f" ({tr('interval', low=least, high=most)})"
                row += [quantity(cases[position].sum(), Unit.PEOPLE), *(cells if position else ["", ""])]
        return headers, rows

    def cost_table(self) -> tuple[list[str], list[list[str]]]:
        money, rows = self.value_for_money, []
        for position, (name, standing) in enumerate(zip(self.names, self.standings, strict=True)):
            each = tr("cost.saves") if money["each"][position] < 0 else _amount(money["each"][position])
            against = [*(_amount(money[key][position]) for key in ("extra", "averted")), each] if position else [""] * 3
            totals = [_amount(self.budget[position].sum()), _amount(money["cost"][position])]
            rows.append([name, *totals, *against, tr(f"cost.{standing.status}"), _amount(standing.incremental)])
        unit = f" ({currency})" if (currency := self.scenario.comparison.currency) else ""
        keys = ("total", "discounted", "extra", "averted", "each", "standing", "next")
        return [
            tr("column.strategy"),
            *(tr(f"cost.column.{key}") + unit * (key not in ("averted", "standing")) for key in keys),
        ], rows

    def sentences(self) -> list[str]:
        names, (averted, shares) = self.names, self.averted(self.effect)
        if len(names) == 1:
            return [tr("compare.alone")]
        best = 1 + int(averted[1:].argmax())
        facts = {"name": names[best], "baseline": names[0], "count": quantity(abs(averted[best]), Unit.PEOPLE)}
        verdict = "best" if averted[best] > 0 else "worse" if averted[best] < 0 else "same"
        verdict += ".only" * (len(names) == 2)
        found = [tr(f"compare.{verdict}", percent=number_style().percent(abs(shares[best]), 2), **facts)]
        if self.effect in self.intervals:
            low, high = self.intervals[self.effect][best, 1]
            # The sentence before has spoken of more infections, not of fewer averted.
            low, high = (-high, -low) if averted[best] < 0 else (low, high)
            ends = {"low": number_style().percent(low, 2), "high": number_style().percent(high, 2)}
            doubt = "compare.doubtful.worse" if averted[best] < 0 else "compare.doubtful"
            found.append(tr(doubt if low < 0 < high else "compare.range", **ends))
        # Discounting can cancel a gain that comes late, and then there is no cost for each one.
        if self.has_prices and averted[best] > 0 and self.value_for_money["averted"][best] > 0:
            each = self.value_for_money["each"][best]
            found.append(
                tr("compare.saves") if each < 0 else tr("compare.costs", each=self.money(float(f"{each:.3g}")))
            )
        return found

    @property
    def intervals_dwarf_it(self) -> bool:
        """Whether the interval in people is so wide that only the one in shares can be read."""
        key = self.effect
        return key in self.intervals and bool(
            np.abs(self.intervals[key][:, 0]).max() > 3 * self.burdens[key][0].sum() > 0
        )

    def period(self) -> list[str]:
        """A sentence, unless there is no calendar."""
        return [tr("compare.period", first=int(self.years[0]), last=int(self.years[-1]))] if len(self.years) else []

    def method(self) -> str:
        parts = [*self.period(), tr("compare.negative")] + [tr("compare.wide")] * self.intervals_dwarf_it
        return " ".join(parts + [tr("compare.intervals", runs=self.runs)] * bool(self.runs))

    def cost_method(self) -> str:
        return tr("cost.about" if len(self.years) else "cost.timeless")
