"""Late diagnosis and late treatment in Mexico. Rates are per month.

Caro Vega, doctoral thesis, UNAM, 2015.
"""

import math
from collections.abc import Iterator, Mapping

from core.declaration.expression import Array, Named, Ratio, total
from core.declaration.model import Model
from core.declaration.outputs import Breakdown, Final, First, Integral, MonthlySum, Note, Reproduction, Series, Yearly
from core.declaration.parameter import Parameter, Target, Unit, Values
from core.declaration.structure import Compartment, Counter, Flow, Infection, Inflow, Transmission
from core.i18n import Message
from core.models.care_cascade import parameters as p
from core.models.care_cascade.cd4_clock import CLOCK
from core.models.plausibility import SAME_MORTALITY, on_prevalence

S = Compartment("susceptible", "S", p.initial_susceptible, infected=False, at=(0, 0))
U = Compartment("undiagnosed", "U", p.initial_undiagnosed, at=(1, 0))
D = Compartment("diagnosed", "D", p.initial_diagnosed, at=(2, 0))
T = Compartment("unsuppressed", "T", p.initial_unsuppressed, at=(3, 0))
V = Compartment("suppressed", "V", p.initial_suppressed, at=(4, 0))
WITH_HIV = (U, D, T, V)
ALIVE = total((S, *WITH_HIV))
DEATHS = Counter("cumulative_deaths", "M_H")
CAUSED_BY = {group: Counter(f"cumulative_infections_{group.key}", f"C_{group.symbol}") for group in WITH_HIV}

PER_ACT = Named(
    "a",
    (1 - p.condom_use * p.condom_efficacy)
    * (p.receptive_share * p.receptive_risk + (1 - p.receptive_share) * p.insertive_risk),
)
RISK_GROUPS = (
    (p.share_very_high, p.acts_very_high, p.partners_very_high),
    (p.share_high, p.acts_high, p.partners_high),
    (1 - p.share_very_high - p.share_high, p.acts_low, p.partners_low),
)
PER_MONTH = Named("b", total(share * (1 - (1 - PER_ACT) ** (acts * partners)) for share, acts, partners in RISK_GROUPS))
INFECTIVITY = {U: PER_MONTH, D: PER_MONTH, T: PER_MONTH, V: p.suppressed_transmission}

_pressure = {group: rate * group for group, rate in INFECTIVITY.items()}
_infections = total(CAUSED_BY.values())
cumulative_infections = Series("cumulative_infections", _infections)
monthly_sum = MonthlySum("cumulative_infections_monthly_sum", S * total(_pressure.values()) / ALIVE)
cumulative_deaths = Series("cumulative_deaths", DEATHS)
new_infections = Yearly("new_infections", _infections)
TRANSMISSION_SHARES = tuple(
    Series(f"transmission_share_{group.key}", Ratio(part, total(_pressure.values())), Unit.SHARE)
    for group, part in _pressure.items()
)
CASCADE = (
    Series("diagnosed_share", Ratio(D + T + V, total(WITH_HIV)), Unit.SHARE),
    Series("treated_share", Ratio(T + V, D + T + V), Unit.SHARE),
    Series("suppressed_share", Ratio(V, T + V), Unit.SHARE),
)
SUPPRESSION = Target(
    "suppression", "cascade", Parameter("suppressed_after", "", Unit.SHARE), p.suppression_rate, "suppressed_share", 1
)


def _plausibility(_values: Values, series: Mapping[str, Array]) -> Iterator[Note]:
    susceptible = series["susceptible"]
    growth = susceptible[-1] / susceptible[0]
    # No population keeps up 10% a year.
    if growth > max(2.0, math.exp(0.1 * (len(susceptible) - 1))) or growth > 20:
        yield Note(Message("care-cascade.note.growth", times=math.floor(growth)), preset="mexico-corrected")
    yield from on_prevalence(series)
    yield SAME_MORTALITY
    yield Note(Message("care-cascade.note.monthly_sum"), on_figures=True)


MODEL = Model(
    key="care-cascade",
    groups=p.GROUPS,
    rules=p.RULES,
    conversions=(CLOCK, SUPPRESSION),
    compartments=(S, *WITH_HIV),
    flows=(
        Flow(U, D, p.diagnosis_rate),
        Flow(D, T, p.treatment_rate),
        Flow(T, V, p.suppression_rate),
        *(Flow(group, None, p.background_mortality, is_death=True) for group in (S, *WITH_HIV)),
        *(Flow(group, None, p.hiv_mortality, counters=(DEATHS,), is_death=True) for group in WITH_HIV),
    ),
    inflows=(Inflow(S, p.recruitment_rate * p.recruitment_pool),),
    infection=Infection(
        S, U, tuple(Transmission({group: rate}, CAUSED_BY[group]) for group, rate in INFECTIVITY.items())
    ),
    time_units=12,
    series=(
        new_infections,
        Yearly("deaths", DEATHS),
        cumulative_infections,
        monthly_sum,
        cumulative_deaths,
        Series("prevalence", Ratio(total(WITH_HIV), ALIVE), Unit.SHARE),
        *(Series(group.key, group) for group in (S, *WITH_HIV)),
        *CASCADE,
        *TRANSMISSION_SHARES,
        *(Series(counter.key, counter) for counter in CAUSED_BY.values()),
        *(MonthlySum(f"{monthly_sum.key}_{group.key}", S * part / ALIVE) for group, part in _pressure.items()),
    ),
    summary=(
        Final("total_infections", cumulative_infections),
        Final("total_infections_monthly_sum", monthly_sum),
        First("first_year_infections", new_infections),
        Final("total_deaths", cumulative_deaths),
        Reproduction("rc"),
    ),
    plots=(Breakdown("who_transmits", TRANSMISSION_SHARES), Breakdown("cascade", CASCADE, target=0.95)),
    main_plots=("new_infections", "who_transmits"),
    headline=("total_infections", "total_infections_monthly_sum", "total_deaths", "rc"),
    outcomes=("total_infections", "total_deaths"),
    tabulated=("total_infections", "total_infections_monthly_sum", "first_year_infections", "total_deaths", "rc"),
    burdens=(Series("infections", _infections), Series("deaths", DEATHS)),
    priced=(Integral("treatment", T + V), Integral("diagnosis", p.diagnosis_rate * 12 * U)),
    threshold="rc",
    plausibility=_plausibility,
)
