"""Caro Vega (2015)."""

from collections.abc import Iterator
from functools import partial

from core.decisions.model_targets import meet_target
from core.declaration.parameter import Values
from core.i18n import Message, tr
from core.models.care_cascade import SUPPRESSION, cd4_clock
from core.published.check import EFFECT, PEOPLE, QUANTITY, STATISTIC, Check, Solver
from core.scenario.document import Scenario
from core.simulation.cancellation import Cancellation
from core.storage.reading import new_scenario

MODEL = "care-cascade"
SUM = "cumulative_infections_monthly_sum"

_YEARS = (1, 5, 10, 15, 20)
_CUMULATIVE = (
    (14239, 72134, 136002, 188526, 231599),
    (14159, 68271, 122512, 163589, 194776),
    (14013, 65448, 114838, 150818, 177141),
    (13933, 50088, 63356, 67015, 68530),
    (13546, 44108, 53811, 56347, 57491),
)
_SOURCES = ("undiagnosed", "diagnosed", "unsuppressed", "suppressed")
_FIRST_YEAR = (
    (11198, 1587, 1421, 32),
    (11196, 1088, 1842, 33),
    (11192, 350, 2437, 34),
    (7278, 3309, 3312, 35),
    (7269, 1143, 5096, 39),
)
# For 2003 to 2010.
_DEATHS = {
    "modelled": (3708, 3777, 3827, 3860, 3880, 3887, 3883, 3869),
    "official": (3669, 3765, 3708, 3925, 3975, 4076, 3928, 3784),
}
_IN_2000 = {
    "recruitment_pool": 25557395,
    "initial_susceptible": 1432171,
    "initial_undiagnosed": 62032,
    "initial_diagnosed": 29191,
    "initial_unsuppressed": 2914,
    "initial_suppressed": 7136,
}


def _scenario(**fields: object) -> Scenario:
    return new_scenario(MODEL, "mexico", title=tr(f"{MODEL}.preset.mexico"), **fields)


def _value(scenario: Scenario, position: int, series: str, year: int, solver: Solver) -> float:
    return float(solver.simulate(scenario).strategies[position].series[series][year])


def _effect(scenario: Scenario, year: int, solver: Solver) -> float:
    return _value(scenario, 1, SUM, year, solver) / _value(scenario, 0, SUM, year, solver) - 1


def checks() -> Iterator[Check]:
    yield from _infections()
    yield from _one_way_effects()
    yield from _clock()
    scenario = _scenario(
        start_year=2000,
        years=11,
        parameters=_IN_2000,
        strategies=[{"name": tr("stock.current")}],
        view={"plots": ["deaths"]},
    )
    for kind, counts in _DEATHS.items():
        for year, published in enumerate(counts, 2003):
            figure, compute = (
                Message(f"check.mexico.{kind}_deaths", year=year),
                partial(_value, scenario, 0, "deaths", year - 2000),
            )
            yield Check(
                f"deaths-{kind}-{year}", figure, published, STATISTIC, scenario, compute, Message("miss.mexico.deaths")
            )


def _infections() -> Iterator[Check]:
    scenario = _scenario(view={"plots": [SUM, "who_transmits"]})
    for position, strategy in enumerate(scenario.strategies):
        for year, published in zip(_YEARS, _CUMULATIVE[position], strict=True):
            figure = Message("check.mexico.cumulative", name=strategy.name, year=year)
            compute = partial(_value, scenario, position, SUM, year)
            yield Check(f"infections-{position + 1}-year-{year}", figure, published, PEOPLE, scenario, compute)
        for source, published in zip(_SOURCES, _FIRST_YEAR[position], strict=True):
            figure = Message(
                "check.mexico.source", name=strategy.name, source=scenario.declaration.text("series", source)
            )
            compute = partial(_value, scenario, position, f"{SUM}_{source}", 1)
            yield Check(f"infections-{position + 1}-{source}", figure, published, PEOPLE, scenario, compute)


def _one_way_effects() -> Iterator[Check]:
    base = _scenario()
    suppressed = meet_target(base, base.parameters, SUPPRESSION, 0.9, Cancellation())
    cases: tuple[tuple[str, Values, int, float], ...] = (
        ("condom_use", {"condom_use": 0.9}, 1, -0.38),
        ("condom_efficacy", {"condom_efficacy": 0.7}, 1, 0.28),
        ("receptive_risk", {"receptive_risk": 0.0285}, 1, 0.80),
        ("suppressed", suppressed, 1, -0.05),
        ("suppressed", suppressed, 20, -0.28),
    )
    for name, values, year, published in cases:
        change = Message(f"check.mexico.{name}")
        scenario = _scenario(
            strategies=[{"name": tr("stock.current")}, {"name": str(change), "parameters": dict(values)}]
        )
        figure, compute = Message("check.mexico.effect", change=change, year=year), partial(_effect, scenario, year)
        yield Check(
            f"effect-{name}-year-{year}", figure, published, EFFECT, scenario, compute, Message("miss.mexico.effect")
        )


def _clock() -> Iterator[Check]:
    scenario = _scenario()
    rates = cd4_clock.CLOCK.write({"cd4_diagnosis": 209, "cd4_treatment": 148}, scenario.parameters)
    years = {cd4: cd4_clock.years_since_infection(cd4) for cd4 in (500, 350, 209, 148)}
    for cd4, published in ((500, 0.67), (350, 2.87), (209, 3.43), (148, 7.07)):
        figure, compute = Message("check.mexico.cd4", cd4=cd4), partial(_known, years[cd4])
        yield Check(f"cd4-{cd4}", figure, published, QUANTITY, scenario, compute, Message("miss.mexico.cd4"))
    for key, published in (("diagnosis_rate", 0.015), ("treatment_rate", 0.0544)):
        figure = Message("check.mexico.rate", parameter=scenario.declaration.text("parameter", key))
        yield Check(f"clock-{key}", figure, published, QUANTITY, scenario, partial(_known, rates[key]))


def _known(value: float, _solver: Solver) -> float:
    return value
