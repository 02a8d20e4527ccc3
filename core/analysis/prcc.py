"""Partial rank correlation coefficients (Marino, Hogue, Ray and Kirschner, 2008). Knows no model."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from scipy import special, stats

from core.declaration.expression import Array
from core.scenario.kept import Index, Reason

# Differences below these are within the solver's error; ranking them would invent an effect.
RELATIVE_RESOLUTION = 1e-5
ABSOLUTE_RESOLUTION = 1e-9
_Z_95 = 1.959963984540054


class Prcc:
    """The inputs are ranked once, however many outputs are set against them."""

    def __init__(self, inputs: Mapping[str, Array]) -> None:
        self._inputs = inputs

    @cached_property
    def _ranks(self) -> dict[str, Array]:
        return {key: _scaled_ranks(column) for key, column in self._inputs.items()}

    def indices(self, output: Array, keys: list[str]) -> dict[str, Index]:
        """Each of `keys` against `output`, allowing for the others. Runs where it is NaN are left out."""
        defined = ~np.isnan(output)
        values = output[defined]
        freedom = len(values) - len(keys) - 1
        if reason := _obstacle(values, freedom):
            return dict.fromkeys(keys, Index(reason=reason))
        ranks = [self._ranks[key] if defined.all() else _scaled_ranks(self._inputs[key][defined]) for key in keys]
        columns = np.array([*ranks, _scaled_ranks(values)])
        # einsum adds in one fixed order; BLAS would make the last digits depend on its threads.
        correlations = np.einsum("ik,jk->ij", columns, columns)
        return {key: _partial(correlations, position, freedom) for position, key in enumerate(keys)}


def _obstacle(values: Array, freedom: int) -> Reason | None:
    if not len(values):
        return "undefined"
    if len(values) > 1 and np.ptp(values) <= RELATIVE_RESOLUTION * np.abs(values).max() + ABSOLUTE_RESOLUTION:
        return "constant"
    return "too_few" if freedom < 2 else None


def _scaled_ranks(values: Array) -> Array:
    ranks = stats.rankdata(values) - (len(values) + 1) / 2
    scaled: Array = ranks / (np.sqrt(np.square(ranks).sum()) or 1.0)
    return scaled


def _partial(correlations: Array, position: int, freedom: int) -> Index:
    pair = [position, len(correlations) - 1]
    others = [index for index in range(len(correlations)) if index not in pair]
    between = correlations[np.ix_(others, pair)]
    explained = between.T @ np.linalg.lstsq(correlations[np.ix_(others, others)], between)[0]
    left = correlations[np.ix_(pair, pair)] - explained
    if min(left[0, 0], left[1, 1]) < 1e-12:
        return Index(reason="determined")
    value = float(np.clip(left[0, 1] / np.sqrt(left[0, 0] * left[1, 1]), -1, 1))
    if abs(value) > 1 - 1e-12:
        value = float(np.sign(value))
        return Index(value=value, low=value, high=value, p=0.0)
    # Student's t for the p-value. Fisher's z for the interval, with Bonett and Wright's (2000)
    # variance for rank correlations.
    t = abs(value) * np.sqrt(freedom / (1 - value**2))
    half_width = _Z_95 * np.sqrt((1 + value**2 / 2) / (freedom - 1))
    low, high = np.tanh(np.arctanh(value) + np.array([-half_width, half_width])).tolist()
    return Index(value=value, low=low, high=high, p=float(2 * special.stdtr(freedom, -t)))
