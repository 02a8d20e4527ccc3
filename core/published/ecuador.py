"""Morey-León et al. (2023)."""

from collections.abc import Iterator
from functools import partial

from core.i18n import Message, tr
from core.published.check import CORRELATION, EFFECT, QUANTITY, Check, Kind, Solver
from core.scenario.document import Scenario
from core.storage.reading import new_scenario

MODEL = "treatment-delay"

# 1 − (one strategy's equilibrium count) / (another's).
_RATIOS = (
    ("infected", 5, 3),
    ("infected", 5, 4),
    ("infected", 4, 3),
    ("infected", 1, 2),
    ("resistant", 3, 5),
    ("resistant", 4, 5),
)
_PUBLISHED_RATIOS = {
    ("beta", 0.54): (0.960, 0.940, 0.328, 0.918, 0.10, 0.05),
    ("beta", 2.6): (0.958, 0.940, 0.297, 0.915, 0.19, 0.10),
    ("kappa", 0.9): (0.962, 0.945, 0.314, 0.921, 0.06, 0.01),
}
_PUBLISHED_PRCC = {
    "beta": (0.7451, 0.9264, 0.8330, 0.7709, 0.6641),
    "kappa": (-0.9465, -0.7911, -0.9022, -0.9289, -0.9394),
}


def _scenario(preset: str, **fields: object) -> Scenario:
    return new_scenario(MODEL, preset, title=tr(f"{MODEL}.preset.{preset}"), **fields)


def _reduction(scenario: Scenario, group: str, one: int, other: int, solver: Solver) -> float:
    counts = [each.summary[f"equilibrium_{group}"] for each in solver.simulate(scenario).strategies]
    return 1 - counts[one - 1] / counts[other - 1]


def _prcc(scenario: Scenario, key: str, position: int, solver: Solver) -> float:
    return solver.analyse(scenario).strategies[position].outputs["rc"].indices[key].value or 0.0


def checks() -> Iterator[Check]:
    for (key, value), figures in _PUBLISHED_RATIOS.items():
        scenario = _scenario("ecuador-figures", parameters={key: value})
        for (group, one, other), published in zip(_RATIOS, figures, strict=True):
            setting = Message("check.setting", symbol=scenario.declaration.parameters[key].symbol, value=value)
            figure = Message(f"check.ecuador.{group}", one=one, other=other, setting=setting)
            compute = partial(_reduction, scenario, group, one, other)
            name = f"{group}-{one}-{other}-{key}-{value}"
            yield Check(name, figure, published, EFFECT, scenario, compute, Message("miss.ecuador.inferred"))

    tabled = _scenario("ecuador", sensitivity={"outputs": ["rc"]})
    figure = Message("check.ecuador.infected", one=5, other=3, setting=Message("check.ecuador.tabled"))
    compute = partial(_reduction, tabled, "infected", 5, 3)
    yield Check("infected-5-3-tabled", figure, 0.960, EFFECT, tabled, compute, Message("miss.ecuador.tabled"))

    for key, indices in _PUBLISHED_PRCC.items():
        for position, published in enumerate(indices):
            figure = Message(
                "check.ecuador.prcc", symbol=tabled.declaration.parameters[key].symbol, number=position + 1
            )
            compute = partial(_prcc, tabled, key, position)
            yield Check(
                f"prcc-{key}-{position + 1}",
                figure,
                published,
                CORRELATION,
                tabled,
                compute,
                Message("miss.ecuador.prcc"),
            )

    values, stages = tabled.parameters, tabled.declaration.stages
    assert stages
    for name, published, kind, find, miss in (
        ("rc", 0.36, QUANTITY, lambda solver: solver.simulate(tabled).strategies[4].summary["rc"], "rc"),
        ("years_to_aids", 20, QUANTITY, lambda _: 1 / values["alpha"], "alpha"),
        ("weeks_a_stage", 24, QUANTITY, lambda _: stages.weeks(values)[1] / values["middle_stages"], "alpha"),
        ("stages", 43, Kind(1, 1), lambda _: 136.83**2 / 429.025, None),
        ("resistance", 0.026, QUANTITY, lambda _: 92 / 3546, None),
    ):
        reason = Message(f"miss.ecuador.{miss}") if miss else None
        yield Check(name, Message(f"check.ecuador.{name}"), published, kind, tabled, find, reason)
