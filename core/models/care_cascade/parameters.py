from core.declaration.expression import Constant
from core.declaration.parameter import AtMost, Group, Parameter, Unit

# A wait of one day on average.
DAILY = 30.0


def _monthly(key: str, symbol: str, slider_end: float, high: float = DAILY) -> Parameter:
    return Parameter(key, symbol, Unit.PER_MONTH, high=high, slider=(0, slider_end))


def _share(key: str, symbol: str, slider_end: float = 1) -> Parameter:
    return Parameter(key, symbol, Unit.SHARE, slider=(0, slider_end))


def _initial(key: str, symbol: str, slider_end: float) -> Parameter:
    return Parameter(f"initial_{key}", symbol, Unit.PEOPLE, 0, 1e10, (0, slider_end), at_start_only=True)


diagnosis_rate = _monthly("diagnosis_rate", "δ", 0.2)
treatment_rate = _monthly("treatment_rate", "τ", 1)
suppression_rate = _monthly("suppression_rate", "σ", 0.5)
condom_use = _share("condom_use", "c")
condom_efficacy = _share("condom_efficacy", "e")
receptive_share = _share("receptive_share", "r")
receptive_risk = _share("receptive_risk", "p_r", 0.05)
insertive_risk = _share("insertive_risk", "p_i", 0.05)
suppressed_transmission = _monthly("suppressed_transmission", "b_V", 0.002, high=1)

share_very_high = _share("share_very_high", "f_1", 0.1)
share_high = _share("share_high", "f_2", 0.5)
partners_very_high = _monthly("partners_very_high", "n_1", 40, high=1000)
partners_high = _monthly("partners_high", "n_2", 10, high=1000)
partners_low = _monthly("partners_low", "n_3", 3, high=1000)
acts_very_high = Parameter("acts_very_high", "k_1", Unit.COUNT, 0, 1000, (0, 10))
acts_high = Parameter("acts_high", "k_2", Unit.COUNT, 0, 1000, (0, 10))
acts_low = Parameter("acts_low", "k_3", Unit.COUNT, 0, 1000, (0, 10))

recruitment_rate = _monthly("recruitment_rate", "ρ", 0.001, high=1)
recruitment_pool = Parameter("recruitment_pool", "M", Unit.PEOPLE, 0, 1e10, (0, 6e7))
background_mortality = _monthly("background_mortality", "μ", 0.002, high=1)
hiv_mortality = _monthly("hiv_mortality", "μ_H", 0.01, high=1)

initial_susceptible = Parameter("initial_susceptible", "S_0", Unit.PEOPLE, 1, 1e10, (1e4, 5e6), at_start_only=True)
initial_undiagnosed = _initial("undiagnosed", "U_0", 3e5)
initial_diagnosed = _initial("diagnosed", "D_0", 1e5)
initial_unsuppressed = _initial("unsuppressed", "T_0", 1e5)
initial_suppressed = _initial("suppressed", "V_0", 2e5)

GROUPS = (
    Group("cascade", (diagnosis_rate, treatment_rate, suppression_rate), open=True),
    Group(
        "risk", (condom_use, condom_efficacy, receptive_share, receptive_risk, insertive_risk, suppressed_transmission)
    ),
    Group(
        "partners",
        (
            share_very_high,
            share_high,
            partners_very_high,
            partners_high,
            partners_low,
            acts_very_high,
            acts_high,
            acts_low,
        ),
    ),
    Group("demography", (recruitment_rate, recruitment_pool, background_mortality, hiv_mortality)),
    Group(
        "start", (initial_susceptible, initial_undiagnosed, initial_diagnosed, initial_unsuppressed, initial_suppressed)
    ),
)

RULES = (AtMost("risk_groups", share_very_high + share_high, Constant(1)),)
