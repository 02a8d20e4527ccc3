"""Partial rank correlation coefficients (Marino, Hogue, Ray and Kirschner, 2008). Knows no model."""

from collections.abc import Mapping

import numpy as np
from scipy import special, stats

from core.declaration.expression import Array
from core.scenario.kept import Index, Reason
from core.sensitivity.distributions import Z_95
from core.simulation.lazy import lazy

# Differences below these are within the solver's error; ranking them would invent an effect.
RELATIVE_RESOLUTION = 1e-5
ABSOLUTE_RESOLUTION = 1e-9
_BINS = 8


class Prcc:
    """The inputs are ranked once, however many outputs are set against them."""

    def __init__(self, inputs: Mapping[str, Array]) -> None:
        self._inputs = inputs

    @lazy
    def _ranks(self) -> dict[str, Array]:
        return {key: _scaled_ranks(column) for key, column in self._inputs.items()}

    def indices(self, output: Array, keys: list[str]) -> dict[str, Index]:
        """Each of `keys` against `output`, allowing for the others. Runs where it is NaN are left out."""
        defined = ~np.isnan(output)
        values = output[defined]
        freedom = len(values) - len(keys) - 1
        if reason := obstacle(values, freedom):
            return dict.fromkeys(keys, Index(reason=reason))
        ranks = [self._ranks[key] if defined.all() else _scaled_ranks(self._inputs[key][defined]) for key in keys]
        columns = np.array([*ranks, _scaled_ranks(values)])
        # einsum adds in one fixed order; BLAS would make the last digits depend on its threads.
        correlations = np.einsum("ik,jk->ij", columns, columns)
        found = {key: _partial(correlations, position, freedom) for position, key in enumerate(keys)}
        slopes = np.linalg.lstsq(correlations[:-1, :-1], correlations[:-1, -1])[0]
        unexplained = columns[-1] - np.einsum("i,ik->k", slopes, columns[:-1])
        for key, column, slope in zip(keys, ranks, slopes.tolist(), strict=True):
            if not found[key].reason and _turns_back(column, unexplained + slope * column):
                found[key] = found[key].replace(monotonic=False)
        return found


def obstacle(values: Array, freedom: int) -> Reason | None:
    if not len(values):
        return "undefined"
    if len(values) > 1 and np.ptp(values) <= RELATIVE_RESOLUTION * np.abs(values).max() + ABSOLUTE_RESOLUTION:
        return "constant"
    return "too_few" if freedom < 2 else None


def _turns_back(ranks: Array, effect: Array) -> bool:
    """Whether an input's own part of the output clearly rises over some of its range and clearly falls over some."""
    if len(ranks) < 8 * _BINS:
        return False
    bins = np.minimum(((ranks - ranks.min()) / np.ptp(ranks) * _BINS).astype(np.int64), _BINS - 1)
    means = np.bincount(bins, effect) / np.maximum(np.bincount(bins), 1)
    rise, fall = (means - np.minimum.accumulate(means)).max(), (np.maximum.accumulate(means) - means).max()
    noise = np.std(effect - means[bins]) * np.sqrt(2 * _BINS / len(ranks))
    return bool(min(rise, fall) > max(4.5 * noise, 0.2 * max(rise, fall), 0.1 / np.sqrt(len(ranks))))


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
    half_width = Z_95 * np.sqrt((1 + value**2 / 2) / (freedom - 1))
    low, high = np.tanh(np.arctanh(value) + np.array([-half_width, half_width])).tolist()
    return Index(value=value, low=low, high=high, p=float(2 * special.stdtr(freedom, -t)))
