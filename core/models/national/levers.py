"""The national model with a lever, in each group, for each thing that a programme can move."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from core.declaration.expression import Constant, Expression, Operation, total
from core.declaration.model import Model
from core.declaration.parameter import Group, Parameter, Unit
from core.declaration.population import of_group
from core.declaration.structure import Compartment, Infection
from core.declaration.substitution import substituted
from core.models.national import parameters as p
from core.models.national import structure as s

# Each is zero with today's spending, and may be negative after a cut.
LEVERS = {
    key: Parameter(f"lever_{key}", "", Unit.NUMBER, -100, 100, by_group=True)
    for key in ("testing", "linkage", "retention", "return", "adherence", "prep", "efficacy", "exposure", "outreach")
}


def _not_negative(rate: Expression) -> Expression:
    return Operation("max", rate, Constant(0.0))


_MOVED: dict[str, Mapping[Parameter, Expression]] = {
    "testing": {
        p.diagnosis_rate: _not_negative(p.diagnosis_rate * p.testing + LEVERS["testing"]),
        p.testing: Constant(1.0),
    },
    "linkage": {p.treatment_rate: _not_negative(p.treatment_rate + LEVERS["linkage"])},
    "retention": {p.dropout: p.dropout * (1 - LEVERS["retention"])},
    "return": {p.return_rate: _not_negative(p.return_rate + LEVERS["return"])},
    # It falls as adherence rises: the solver's unused lanes hold ones, which must divide.
    "adherence": {
        p.rebound_rate: p.rebound_rate * (LEVERS["adherence"] + 1),
        p.switch_rate: p.switch_rate / (LEVERS["adherence"] + 1),
    },
    "prep": {p.prep_start: _not_negative(p.prep_start + LEVERS["prep"])},
    "efficacy": {p.prep_efficacy: 1 - _not_negative(1 - p.prep_efficacy - LEVERS["efficacy"])},
    "exposure": {p.risk: p.risk * (LEVERS["exposure"] + 1)},
    "outreach": {p.protection: 1 - (1 - p.protection) * (1 - LEVERS["outreach"])},
}
ELIGIBLE = {
    "testing": s.S + s.P + s.U,
    "linkage": s.D,
    "retention": total(s.ON_TREATMENT),
    "return": s.L + s.M,
    "adherence": total(s.ON_TREATMENT),
    "prep": s.S + s.P,
    "outreach": total(s.EVERYONE),
}


@lru_cache(maxsize=32)
def with_levers(model: Model, keys: tuple[str, ...]) -> Model:
    """Its series and its states are those of `model`."""
    moved = {parameter.key: formula for key in keys for parameter, formula in _MOVED[key].items()}

    def rates(formulas: Mapping[Compartment, Expression]) -> dict[Compartment, Expression]:
        return {source: substituted(each, moved) for source, each in formulas.items()}

    # Infections that share a transmission must go on sharing it.
    shared = {each: replace(each, rates=rates(each.rates)) for one in model.infections for each in one.transmissions}

    def infection(each: Infection) -> Infection:
        transmissions = tuple(shared[one] for one in each.transmissions)
        return replace(each, transmissions=transmissions, susceptibility=substituted(each.susceptibility, moved))

    def parameters() -> Iterator[Parameter]:
        for lever in (LEVERS[key] for key in keys):
            yield from (replace(lever, key=of_group(lever.key, group)) for group in model.members)

    return replace(
        model,
        groups=(*model.groups, Group("levers", tuple(parameters()))),
        flows=tuple(replace(each, rate=substituted(each.rate, moved)) for each in model.flows),
        accruals=tuple(replace(each, rates=rates(each.rates)) for each in model.accruals),
        infection=infection(model.infection),
        further_infections=tuple(map(infection, model.further_infections)),
    )
