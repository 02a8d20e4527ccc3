"""Delgado Moya and Rodrigues (2023)."""

from collections.abc import Iterator
from functools import partial

from core.i18n import Message, tr
from core.published.check import EFFECT, Check, Solver
from core.scenario.document import Scenario
from core.storage.reading import new_scenario

MODEL = "prep"

# The injectable against the oral in 2035, by order.
_CHANGES = {
    1.0: {"incidence": -0.4329, "mortality": -0.3156},
    0.9: {"incidence": -0.4589, "mortality": -0.2633},
    0.6: {"incidence": -0.4330, "mortality": -0.1554},
}


def _change(scenario: Scenario, series: str, solver: Solver) -> float:
    oral, injectable = (
        each.series[series][2035 - scenario.start_year] for each in solver.simulate(scenario).strategies
    )
    return float(injectable / oral - 1)


def checks() -> Iterator[Check]:
    for preset in ("brazil", "brazil-corrected"):
        for order, figures in _CHANGES.items():
            view = {"plots": ["incidence_change", "mortality_change"]}
            scenario = new_scenario(
                MODEL, preset, title=tr(f"{MODEL}.preset.{preset}"), parameters={"order": order}, view=view
            )
            for series, published in figures.items():
                figure = Message(f"check.brazil.{series}", order=order, equations=Message(f"check.{preset}"))
                compute = partial(_change, scenario, series)
                yield Check(
                    f"{series}-{order}-{preset}",
                    figure,
                    published,
                    EFFECT,
                    scenario,
                    compute,
                    Message(f"miss.{preset}"),
                )
