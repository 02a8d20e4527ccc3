"""The smallest useful model: people acquire HIV, and treatment ends their transmission."""

from core.declaration.model import Model
from core.declaration.outputs import Final, Integral, Reproduction, Series
from core.declaration.parameter import Group, Parameter, Unit
from core.declaration.structure import Compartment, Counter, Flow, Infection, Transmission

beta = Parameter("beta", "β", Unit.PER_YEAR, 0, 10)
tau = Parameter("tau", "τ", Unit.PER_YEAR, 0.01, 10)
people = Parameter("people", "N", Unit.PEOPLE, 1, 1e9, at_start_only=True)

S = Compartment("susceptible", "S", people * 0.99, infected=False, at=(0, 0))
U = Compartment("untreated", "U", people * 0.01, at=(1, 0))
T = Compartment("treated", "T", infected=False, at=(2, 0))
INFECTIONS = Counter("cumulative_infections", "C")
infections = Series(INFECTIONS.key, INFECTIONS)

MODEL = Model(
    key="simple",
    groups=(Group("all", (beta, tau, people), open=True),),
    compartments=(S, U, T),
    flows=(Flow(U, T, tau),),
    infection=Infection(S, U, (Transmission({U: beta}, INFECTIONS),)),
    series=(infections, *(Series(each.key, each) for each in (S, U, T))),
    summary=(Final("total", infections), Reproduction("r0")),
    main_plots=("untreated",),
    headline=("total", "r0"),
    outcomes=("total",),
    tabulated=("total", "r0"),
    burdens=(Series("infections", INFECTIONS),),
    priced=(Integral("treatment", T),),
    plausibility=lambda _values, _series: (),
)
