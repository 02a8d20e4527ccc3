"""Oral and injectable PrEP in Brazil, with a Caputo derivative.

Delgado Moya and Rodrigues, AIMS Press, 2023.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from core.declaration.expression import Array, Expression, Named, Ratio, total
from core.declaration.model import Model
from core.declaration.outputs import (
    AgainstBaseline,
    Final,
    Integral,
    Note,
    Overlay,
    Reproduction,
    Series,
    Yearly,
    YearlyRate,
)
from core.declaration.parameter import Parameter, Unit, Values
from core.declaration.structure import Compartment, Counter, Flow, Infection, Inflow, Transmission
from core.i18n import Message
from core.models.plausibility import SAME_MORTALITY, on_prevalence
from core.models.prep import parameters as p

S = Compartment("susceptible", "S", p.initial_susceptible, infected=False, at=(0, 1))
E = Compartment("exposed", "E", p.initial_exposed, at=(0.8, 0))
U = Compartment("undiagnosed", "U", p.initial_undiagnosed, at=(2.2, 0))
P = Compartment("prep", "P", p.initial_prep, infected=False, at=(0.8, 2))
H = Compartment("hiv", "H", p.initial_hiv, at=(3, 1))
A = Compartment("aids", "A", p.initial_aids, at=(2.2, 2))
UNDETECTABLE = Compartment("undetectable", "I", p.initial_undetectable, at=(3.8, 2))
EVERYONE = (S, E, U, P, H, A, UNDETECTABLE)
DIAGNOSES = Counter("cumulative_diagnoses", "C_H")
DEATHS = Counter("cumulative_deaths", "M_H")
INFECTIONS = Counter("cumulative_infections", "C")
EXPOSURES = Counter("cumulative_exposures", "C_E")


def raised(parameter: Parameter) -> Expression:
    """The source raises every parameter to the order, shares included."""
    return Named(parameter.symbol, parameter**p.order, defined=False)


phi, phi_d = raised(p.phi), raised(p.phi_d)
# As printed, undiagnosed people join PrEP and all its users are diagnosed at p_d. A test at entry finds them at once.
_found = {
    U: Named("f_U", raised(p.eps_d2) + p.test_at_entry * raised(p.p_u)),
    P: Named("f_P", (1 - p.test_at_entry) * raised(p.p_d)),
}

FLOWS = (
    Flow(S, P, raised(p.p_e)),
    Flow(P, S, raised(p.p_f)),
    Flow(S, H, raised(p.beta), counters=(DIAGNOSES, INFECTIONS)),
    Flow(E, H, phi * raised(p.eps_d1), counters=(DIAGNOSES, INFECTIONS)),
    Flow(E, U, (1 - phi) * raised(p.eps_d1), counters=(INFECTIONS,)),
    Flow(U, P, (1 - p.test_at_entry) * raised(p.p_u)),
    *(Flow(group, H, phi_d * rate, counters=(DIAGNOSES,)) for group, rate in _found.items()),
    *(Flow(group, A, (1 - phi_d) * rate) for group, rate in _found.items()),
    Flow(H, A, raised(p.beta_a)),
    Flow(H, UNDETECTABLE, raised(p.i_hi)),
    Flow(A, UNDETECTABLE, raised(p.i_ai)),
    Flow(UNDETECTABLE, H, raised(p.i_ih)),
    Flow(UNDETECTABLE, A, raised(p.i_ia)),
    *(Flow(group, None, raised(p.mu), is_death=True) for group in EVERYONE),
    *(Flow(group, None, raised(p.d_h), counters=(DEATHS,), is_death=True) for group in (U, H, A, UNDETECTABLE)),
)

incidence = YearlyRate("incidence_per_100000", DIAGNOSES)
mortality = YearlyRate("mortality_per_100000", DEATHS)
diagnoses, deaths = Yearly("incidence", DIAGNOSES), Yearly("mortality", DEATHS)
cumulative_diagnoses, cumulative_deaths = Series(DIAGNOSES.key, DIAGNOSES), Series(DEATHS.key, DEATHS)
ORDERS = (0.6, 0.9, 1.0)


def _plausibility(values: Values, series: Mapping[str, Array]) -> Iterator[Note]:
    if not values["test_at_entry"] and values["p_d"] > 0:
        yield Note(Message("prep.note.false_diagnoses"), preset="brazil-corrected")
    if values["order"] < 1:
        yield Note(Message("prep.note.memory"))
        alive = [sum(series[group.key][year] for group in EVERYONE) for year in (0, -1)]
        if alive[1] < 0.9 * alive[0]:
            entrants = round(values["recruitment"] ** values["order"])
            yield Note(
                Message("prep.note.shrinking", entrants=entrants, percent=round(100 - 100 * alive[1] / alive[0]))
            )
    if (series[P.key] < series[S.key] / 500).all():
        yield Note(Message("prep.note.few_users"))
    if np.nanmax(series["incidence"]) > 5 * series["incidence"][0] > 0:
        yield Note(Message("prep.note.rising"))
    yield from on_prevalence(series)
    yield SAME_MORTALITY


MODEL = Model(
    key="prep",
    groups=p.GROUPS,
    conversions=(p.USE,),
    compartments=EVERYONE,
    flows=FLOWS,
    inflows=(Inflow(S, raised(p.recruitment)),),
    infection=Infection(S, E, (Transmission(dict.fromkeys((U, H, A), raised(p.nu)), EXPOSURES),)),
    order=p.order,
    series=(
        incidence,
        mortality,
        diagnoses,
        deaths,
        Series("diagnosed", H + A + UNDETECTABLE),
        cumulative_diagnoses,
        cumulative_deaths,
        Series(INFECTIONS.key, INFECTIONS),
        Series(EXPOSURES.key, EXPOSURES),
        Series("prevalence", Ratio(U + H + A + UNDETECTABLE, total(EVERYONE)), Unit.SHARE),
        *(Series(group.key, group) for group in EVERYONE),
    ),
    summary=(
        Final("final_incidence", diagnoses),
        Final("final_mortality", deaths),
        Final("total_diagnoses", cumulative_diagnoses),
        Final("total_deaths", cumulative_deaths),
        Reproduction("r0_published", setting={"p_u": 0}, without=(UNDETECTABLE,)),
        Reproduction("r0", setting={"p_u": 0}),
    ),
    plots=(
        AgainstBaseline("incidence_change", diagnoses),
        AgainstBaseline("mortality_change", deaths),
        Overlay("incidence_by_order", incidence, p.order, ORDERS),
        Overlay("mortality_by_order", mortality, p.order, ORDERS),
        Overlay("deaths_by_order", cumulative_deaths, p.order, ORDERS),
    ),
    main_plots=("incidence_per_100000", "incidence_change"),
    headline=("final_incidence", "final_mortality", "r0_published", "r0"),
    outcomes=("final_incidence", "final_mortality"),
    tabulated=("final_incidence", "final_mortality", "total_diagnoses", "total_deaths", "r0_published", "r0"),
    burdens=(Series("infections", INFECTIONS), Series("deaths", DEATHS), Series("diagnoses", DIAGNOSES)),
    priced=(Integral("prep", P), Integral("treatment", H + A + UNDETECTABLE), Series("diagnosis", DIAGNOSES)),
    threshold="r0",
    plausibility=_plausibility,
)
