import math

from core.declaration.parameter import Conversion, Group, Parameter, Unit, Values


def _rate(key: str, symbol: str, slider_end: float) -> Parameter:
    return Parameter(key, symbol, Unit.PER_YEAR, high=52, slider=(0, slider_end))


def _initial(key: str, symbol: str, slider_end: float, low: float = 0) -> Parameter:
    return Parameter(f"initial_{key}", symbol, Unit.PEOPLE, low, 1e10, (low, slider_end), at_start_only=True)


order = Parameter("order", "α", Unit.NUMBER, 1e-6, 1, (0.1, 1), at_start_only=True)
p_e = _rate("p_e", "p_e", 0.1)
p_f = _rate("p_f", "p_f", 1)
p_u = _rate("p_u", "p_u", 0.01)
p_d = _rate("p_d", "p_d", 0.002)
test_at_entry = Parameter("test_at_entry", "τ", Unit.SWITCH)

nu = _rate("nu", "ν", 5)
beta = Parameter("beta", "β", Unit.PER_YEAR, high=1, slider=(0, 1e-5))
eps_d1 = _rate("eps_d1", "ε_1", 0.1)
eps_d2 = _rate("eps_d2", "ε_2", 0.5)
phi = Parameter("phi", "φ", Unit.SHARE)
phi_d = Parameter("phi_d", "φ_d", Unit.SHARE)

beta_a = _rate("beta_a", "β_A", 0.5)
i_hi = _rate("i_hi", "i_HI", 5)
i_ai = _rate("i_ai", "i_AI", 2)
i_ih = _rate("i_ih", "i_IH", 1)
i_ia = _rate("i_ia", "i_IA", 0.5)

recruitment = Parameter("recruitment", "Λ", Unit.PEOPLE_PER_YEAR, 0, 1e9, (0, 1e7))
mu = Parameter("mu", "μ", Unit.PER_YEAR, high=1, slider=(0, 0.05))
d_h = _rate("d_h", "d_H", 0.3)

initial_susceptible = _initial("susceptible", "S_0", 3e8, low=1)
initial_exposed = _initial("exposed", "E_0", 2e5)
initial_undiagnosed = _initial("undiagnosed", "U_0", 3e5)
initial_prep = _initial("prep", "P_0", 1e6)
initial_hiv = _initial("hiv", "H_0", 5e5)
initial_aids = _initial("aids", "A_0", 5e5)
initial_undetectable = _initial("undetectable", "I_0", 1e6)

GROUPS = (
    Group("prep", (p_e, p_f, order, test_at_entry), open=True),
    Group("infection", (nu, eps_d1, phi, eps_d2, phi_d, beta, p_u, p_d)),
    Group("treatment", (beta_a, i_hi, i_ai, i_ih, i_ia)),
    Group("demography", (recruitment, mu, d_h)),
    Group(
        "start",
        (
            initial_susceptible,
            initial_exposed,
            initial_undiagnosed,
            initial_prep,
            initial_hiv,
            initial_aids,
            initial_undetectable,
        ),
    ),
)

# Retention and adherence of oral and of injectable PrEP.
_PRODUCTS = ((0.725, 0.923), (0.848, 0.963))


def _read_use(values: Values) -> Values:
    """Only the product of the two is stored, so any other split puts it all on retention."""
    staying = max(0.0, 1 - values["p_f"])
    retention, adherence = next((pair for pair in _PRODUCTS if math.isclose(math.prod(pair), staying)), (staying, 1.0))
    return {"retention": retention, "adherence": adherence}


def _write_use(inputs: Values, _values: Values) -> Values:
    return {"p_f": round(1 - inputs["retention"] * inputs["adherence"], 12)}


USE = Conversion(
    "use",
    "prep",
    (Parameter("retention", "", Unit.SHARE), Parameter("adherence", "", Unit.SHARE)),
    _read_use,
    _write_use,
)
