"""How the modelled figures respond to each parameter, fitted or not."""

from collections.abc import Mapping, Sequence

import numpy as np

from core.declaration.expression import Array
from core.fitting.ranged.runs import Runs
from core.scenario.document import Scenario

STEP = 0.01


def free_keys(scenario: Scenario) -> list[str]:
    """Those that could take another value. The order is left out: it is a choice of model, with another solver."""
    model, own = scenario.declaration, scenario.fitted_strategy().parameters
    return [
        key for key, each in model.parameters.items() if each.is_continuous and not (key in own or each is model.order)
    ]


def responses(runs: Runs, keys: Sequence[str], values: Mapping[str, float]) -> tuple[Array, Array]:
    """The figures under `values`, and (figure by key) their change as each is multiplied by e.

    It is the odds between its bounds that are multiplied, so a share near 100% moves little, and a zero not at all.
    """
    samples = {key: np.full(len(keys) + 1, value) for key, value in values.items()}
    for row, key in enumerate(keys, 1):
        parameter, present = runs.scenario.sampled(key)
        value = values.get(key, present)
        room = (value - parameter.low) * (parameter.high - value) / (parameter.high - parameter.low)
        samples.setdefault(key, np.full(len(keys) + 1, float(value)))[row] -= STEP * room
    modelled = runs.modelled(samples)
    return modelled[0], np.nan_to_num((modelled[0] - modelled[1:]).T / STEP)
