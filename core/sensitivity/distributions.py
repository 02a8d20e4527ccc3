"""Many runs reduced to what is kept of them."""

import numpy as np

from core.declaration.expression import Array
from core.scenario.kept import QUANTILES, Distribution

HISTOGRAM_BINS = 25
KEPT_POINTS = 1000
# Standard deviations either side of the mean that hold 95% of a normal distribution.
Z_95 = 1.959963984540054


def kept_numbers(values: Array) -> tuple[float | None, ...]:
    return tuple(float(f"{value:.6g}") if value == value else None for value in values.tolist())


def quantiles(values: Array) -> tuple[float, ...] | None:
    defined = values[~np.isnan(values)]
    return tuple(np.quantile(defined, QUANTILES).tolist()) if len(defined) else None


def bands(values: Array) -> tuple[tuple[float | None, ...], ...]:
    """Year by run → quantile by year."""
    by_year = np.array(
        [quantiles(runs) or [np.nan] * len(QUANTILES) for runs in values]
        if np.isnan(values).any()
        else np.quantile(values, QUANTILES, axis=1).T
    )
    return tuple(kept_numbers(curve) for curve in by_year.T)


def share_lower(values: Array, others: Array) -> float | None:
    """Of the runs where both have a value. A difference within the solver's error counts for neither."""
    defined = ~np.isnan(values + others)
    return float(np.mean((values < others - 1e-6 * np.abs(others))[defined])) if defined.any() else None


def distribution(values: Array) -> Distribution | None:
    defined = values[~np.isnan(values)]
    if not len(defined):
        return None
    low, high = float(defined.min()), float(defined.max())
    varies = high - low > 1e-12 * abs(high) + 1e-200
    return Distribution(
        minimum=low,
        maximum=high,
        mean=float(defined.mean()),
        counts=tuple(np.histogram(defined, HISTOGRAM_BINS)[0].tolist()) if varies else (len(defined),),
        points=kept_numbers(values[:KEPT_POINTS]),
    )
