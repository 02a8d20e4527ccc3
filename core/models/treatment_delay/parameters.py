from core.declaration.parameter import AtMost, Group, Parameter, Unit

# A wait of one day on average.
DAILY = 365.0


def _rate(key: str, symbol: str, slider_end: float, high: float = DAILY) -> Parameter:
    return Parameter(key, symbol, Unit.PER_YEAR, high=high, slider=(0, slider_end))


def _stage_count(key: str, symbol: str, low: int, slider_end: int) -> Parameter:
    return Parameter(key, symbol, Unit.STAGES, low, 500, (low, slider_end), whole=True, at_start_only=True)


beta = _rate("beta", "β", 3, high=100)
beta_r = _rate("beta_r", "β_r", 0.6, high=100)
kappa = Parameter("kappa", "κ", Unit.SHARE)
chi = _rate("chi", "χ", 4)
sigma = _rate("sigma", "σ", 4)
theta = _rate("theta", "θ", 4)
rho = _rate("rho", "ρ", 0.2)
xi = _rate("xi", "ξ", 0.2)
nu = _rate("nu", "ν", 0.2)
dropout = _rate("dropout", "d", 1)
alpha = Parameter("alpha", "α", Unit.PER_YEAR, 0.0001, 2, (0.002, 0.2))
mu = _rate("mu", "μ", 0.05, high=1)
delta = _rate("delta", "δ", 1, high=52)

stages = _stage_count("stages", "m", 1, 100)
early_stages = _stage_count("early_stages", "m_1", 0, 20)
middle_stages = _stage_count("middle_stages", "m_2", 0, 20)
treat_early = Parameter("treat_early", "w_1", Unit.SWITCH)
treat_middle = Parameter("treat_middle", "w_2", Unit.SWITCH)
treat_late = Parameter("treat_late", "w_3", Unit.SWITCH)

population = Parameter("population", "N", Unit.PEOPLE, 1, 1e10, (1000, 1e6), at_start_only=True)
initial_infected = Parameter("initial_infected", "I_0", Unit.PEOPLE, 0, 1e10, (0, 20000), at_start_only=True)
initial_treated_share = Parameter("initial_treated_share", "τ_0", Unit.SHARE, at_start_only=True)
initial_spread = Parameter("initial_spread", "", Unit.SWITCH, at_start_only=True)

GROUPS = (
    Group("main", (beta, chi, kappa, rho), open=True),
    Group("timing", (treat_early, treat_middle, treat_late, early_stages, middle_stages)),
    Group("resistance", (dropout, beta_r, sigma, xi, theta, nu)),
    Group("course", (alpha, stages, mu, delta)),
    Group("start", (population, initial_infected, initial_treated_share, initial_spread)),
)

RULES = (
    AtMost("categories", early_stages + middle_stages, stages),
    AtMost("initial_infected", initial_infected, population),
)
