"""Treatment delay and drug resistance in Ecuador.

Morey-León, Vega-Lugo, Humberstone et al., Revista Bionatura 8(3):103, 2023.
"""

from core.declaration.expression import Ratio, total
from core.declaration.model import Model
from core.declaration.outputs import Equilibrium, Integral, Mean, Peak, PeakYear, Reproduction, Series
from core.declaration.parameter import Unit
from core.declaration.structure import Category, Compartment, Counter, Flow, Infection, Stages, Transmission
from core.models.treatment_delay import parameters as p
from core.models.treatment_delay import plausibility
from core.models.treatment_delay.conversions import CONVERSIONS

S = Compartment("susceptible", "S", p.population - p.initial_infected, infected=False, at=(0, 0))
UNTREATED = Compartment("infected", "I", p.initial_infected * (1 - p.initial_treated_share), staged=True, at=(1, 0))
T1 = Compartment("treated_1", "T_1", p.initial_infected * p.initial_treated_share, staged=True, at=(2, 0))
R1 = Compartment("resistant_1", "R_1", staged=True, at=(3, 0))
T2 = Compartment("treated_2", "T_2", staged=True, at=(4, 0))
R2 = Compartment("resistant_2", "R_2", staged=True, at=(4, 1))
T3 = Compartment("treated_3", "T_3", staged=True, at=(3, 1))
R3 = Compartment("resistant_3", "R_3", staged=True, at=(2, 1))
A = Compartment("aids", "A", at=(0, 1))
INFECTIONS = Counter("cumulative_infections", "C")

TREATED = (T1, T2, T3)
RESISTANT = (R1, R2, R3)
WITH_HIV = (UNTREATED, T1, R1, T2, R2, T3, R3, A)

FLOWS = (
    Flow(UNTREATED, T1, p.chi, gated=True),
    Flow(T1, R1, p.rho),
    Flow(R1, T2, p.sigma, gated=True),
    Flow(T2, R2, p.xi),
    Flow(R2, T3, p.theta, gated=True),
    Flow(T3, R3, p.nu),
    Flow(T1, UNTREATED, p.dropout),
    Flow(T2, R1, p.dropout),
    Flow(T3, R2, p.dropout),
    # A birth replaces every death, so dying is a return to S.
    *(Flow(compartment, S, p.mu, is_death=True) for compartment in WITH_HIV),
    Flow(A, S, p.delta, is_death=True),
)

# Every entry to the resistant classes: failing any line, or leaving a later one.
BECOMING_RESISTANT = total(flow.rate * flow.source for flow in FLOWS if flow.target in RESISTANT)

TRANSMISSION = Transmission(
    {UNTREATED: p.beta, **dict.fromkeys(TREATED, p.beta * (1 - p.kappa)), **dict.fromkeys(RESISTANT, p.beta_r)},
    INFECTIONS,
)

infected = Series("infected", UNTREATED)
resistant = Series("resistant", total(RESISTANT))
ratio = Series("ratio", Ratio(UNTREATED, resistant.expression), Unit.NUMBER)

MODEL = Model(
    key="treatment-delay",
    groups=p.GROUPS,
    rules=p.RULES,
    conversions=CONVERSIONS,
    compartments=(S, *WITH_HIV),
    flows=FLOWS,
    infection=Infection(S, UNTREATED, (TRANSMISSION,)),
    stages=Stages(
        count=p.stages,
        rate=p.alpha,
        exit=A,
        categories=(
            Category("early", p.treat_early, p.early_stages),
            Category("middle", p.treat_middle, p.middle_stages),
            Category("late", p.treat_late),
        ),
        initial_spread=p.initial_spread,
    ),
    series=(
        infected,
        resistant,
        Series("treated", total(TREATED)),
        Series("susceptible", S),
        Series("aids", A),
        Series("cumulative_infections", INFECTIONS),
        Series("prevalence", Ratio(total(WITH_HIV), total((S, *WITH_HIV))), Unit.SHARE),
        ratio,
        *(Series(line.key, line) for line in (*TREATED, *RESISTANT)),
    ),
    summary=(
        Reproduction("rc"),
        Reproduction("r0", setting={"chi": 0}),
        Equilibrium("equilibrium_infected", infected),
        Equilibrium("equilibrium_resistant", resistant),
        Equilibrium("equilibrium_ratio", ratio),
        Peak("peak_infected", infected),
        PeakYear("peak_year", infected),
        Mean("mean_infected", infected),
        Mean("mean_resistant", resistant),
    ),
    main_plots=("infected", "resistant"),
    headline=("rc", "r0", "equilibrium_infected", "equilibrium_resistant", "equilibrium_ratio"),
    outcomes=("mean_infected", "mean_resistant"),
    tabulated=(
        "rc",
        "mean_infected",
        "mean_resistant",
        "peak_infected",
        "peak_year",
        "equilibrium_infected",
        "equilibrium_resistant",
    ),
    # Integrals, not counters, which every run of an analysis would have to carry.
    burdens=(
        Series("infections", INFECTIONS),
        Integral("resistant", BECOMING_RESISTANT),
        Integral("aids_deaths", p.delta * A),
    ),
    priced=(
        *(Integral(f"line_{number}", line) for number, line in enumerate(TREATED, 1)),
        Integral("resistant", total(RESISTANT)),
    ),
    trade_off=("infected", "resistant"),
    threshold="rc",
    plausibility=plausibility.notes,
)
