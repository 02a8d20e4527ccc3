"""Finding the value of one parameter that brings an outcome to a wanted value."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from core.declaration.expression import Array
from core.declaration.parameter import Parameter


@dataclass(frozen=True)
class Answer:
    """If the goal cannot be reached, `value` is what comes nearest."""

    value: float
    outcome: float
    is_reached: bool
    # The least and the most that the outcome can be.
    span: tuple[float, float]


def seek(outcomes: Callable[[Array], Array], parameter: Parameter, current: float, wanted: float) -> Answer | None:
    """Of the values that reach the goal, the one nearest to `current`. None if the outcome never has a value."""
    # Rates matter over many orders of magnitude, and shares up to their very end.
    parts = np.concatenate([[0], np.geomspace(1e-8, 1, 41), np.linspace(0, 1, 21)])
    values = np.unique(np.append(parameter.low + parts * (parameter.high - parameter.low), current))
    gaps = outcomes(values) - wanted
    if np.isnan(gaps).all():
        return None
    span = (float(np.nanmin(gaps) + wanted), float(np.nanmax(gaps) + wanted))
    crossings = np.flatnonzero(gaps[:-1] * gaps[1:] <= 0)
    if not len(crossings):
        nearest = np.nanargmin(np.abs(gaps))
        return Answer(float(values[nearest]), float(gaps[nearest] + wanted), False, span)
    first = crossings[np.abs(np.clip(current, values[crossings], values[crossings + 1]) - current).argmin()]
    value = brentq(
        lambda at: outcomes(np.array([at]))[0] - wanted, values[first], values[first + 1], xtol=1e-300, rtol=1e-9
    )
    return Answer(value, float(outcomes(np.array([value]))[0]), True, span)
