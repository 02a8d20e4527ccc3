"""A model's states and flows, written out for each population group."""

from collections.abc import Iterator
from typing import NamedTuple

from core.declaration.expression import Constant, Expression, Variable, total
from core.declaration.parameter import Values
from core.declaration.population import GROUP_SHARE, WOMEN
from core.declaration.structure import ONE, Compartment, Counter, Transmission
from core.declaration.substitution import in_group
from core.reports.sbml_series import among, counted_among
from core.solvers.layout import Layout


class Reaction(NamedTuple):
    source: Variable | None
    targets: list[Variable]
    rate: Expression


class Unrolled:
    """A model without population groups has one, whose key is empty."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._model = layout, layout.model
        self._groups = list(layout.model.members) or [""]
        self._states = {
            group: {
                state: Variable(among(f"n_{each.key}_{stage}", group), "")
                for each in layout.groups
                for stage, state in enumerate(layout.states(each), 1)
            }
            for group in self._groups
        }
        self._transmissions = list(dict.fromkeys(by for each in layout.model.infections for by in each.transmissions))

    def starts(self, values: Values) -> dict[str, float]:
        found = {state.key: 0.0 for states in self._states.values() for state in states.values()}
        for group, states in self._states.items():
            for state, count in self._layout.initial_counts():
                found[states[state].key] += float(self._own(count, group).evaluate(values))
        return found

    def formulas(self) -> dict[str, Expression]:
        """Each compartment's total in each selection of groups, and how infectious each group is on average."""
        layout, found = self._layout, dict[str, Expression]()
        women = [key for key, member in self._model.members.items() if member.is_women]
        for each in layout.groups:
            for group, states in self._states.items():
                found[among(each.key, group)] = total(states[state] for state in layout.states(each))
            for selection, groups in {"": self._groups, WOMEN: women}.items() if self._model.members else ():
                parts: list[Expression] = [Variable(among(each.key, group), "") for group in groups]
                found[among(each.key, selection)] = total(parts or [Constant(0.0)])
        for group, states in self._states.items():
            for by in self._transmissions:
                infectious = total(self._own(rate, group) * states[state] for state, rate in layout.by_state(by.rates))
                found[self._pressure(by, group).key] = infectious / counted_among(self._model.population, group)
        return found

    def reactions(self) -> Iterator[Reaction]:
        for group, states in self._states.items():
            for source, targets, rate in self._layout.moves():
                flow = self._own(rate, group) * states[source]
                yield Reaction(states[source], [states[each] for each in targets], flow)
            for entry in self._layout.accruals():
                yield Reaction(None, [states[entry.row]], self._own(entry.rate, group) * states[entry.column])
            yield from self._inflows(group)
            yield from self._infections(group)
            yield from self._turnover(group)

    def _own(self, formula: Expression, group: str) -> Expression:
        populations = self._model.populations
        return in_group(formula, populations, self._groups.index(group)) if populations else formula

    def _first(self, compartment: Compartment | Counter, group: str) -> Variable:
        return self._states[group][self._layout.states(compartment)[0]]

    def _pressure(self, transmission: Transmission, group: str) -> Variable:
        return Variable(among(f"infectiousness_{self._transmissions.index(transmission) + 1}", group), "")

    def _inflows(self, group: str) -> Iterator[Reaction]:
        for inflow in self._model.inflows:
            rate = self._own(inflow.rate, group)
            if inflow.per_person:
                rate *= counted_among(self._model.population, group)
            elif group:
                rate *= self._own(GROUP_SHARE, group)
            yield Reaction(None, [self._first(inflow.target, group)], rate)

    def _infections(self, group: str) -> Iterator[Reaction]:
        mixing = self._model.members[group].mixing if group else (("", 1.0),)
        for infection in self._model.infections:
            source = self._first(infection.source, group)
            for by in infection.transmissions:
                force = total(self._pressure(by, other) * share for other, share in mixing)
                if infection.susceptibility is not ONE:
                    force *= self._own(infection.susceptibility, group)
                targets = [self._first(each, group) for each in (infection.target, by.counter)]
                yield Reaction(source, targets, source * force)

    def _turnover(self, group: str) -> Iterator[Reaction]:
        populations = self._model.populations
        if not (populations and populations.turnover):
            return
        for other, share in self._model.members[group].turnover_to:
            leaving = self._own(populations.turnover, group) * share
            returning = leaving * self._own(populations.share, group) / self._own(populations.share, other)
            for state in range(self._layout.living_size):
                here, there = self._states[group][state], self._states[other][state]
                yield Reaction(here, [there], leaving * here)
                yield Reaction(there, [here], returning * there)
