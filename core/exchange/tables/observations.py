"""One indicator's records as a scenario's observations."""

import numpy as np
from numpy.typing import NDArray

from core.exchange.tables.reading import Records
from core.scenario.inputs import Observation
from core.scenario.validation import MAX_OBSERVATIONS


def is_unusable(records: Records) -> NDArray[np.bool_]:
    """An interval without a value, or with one outside it. One such year must not keep out the others."""
    value, low, high = records["value"], records["low"], records["high"]
    return np.asarray((np.isnan(value) & (np.isnan(low) == np.isnan(high))) | (value < low) | (value > high))


def as_observations(records: Records, series: str, factor: float) -> list[Observation]:
    """A cell that says it is a percentage is one, whatever the unit of the others."""
    found = []
    # One more than a scenario holds, so that too many are refused, not cut short.
    for _, _, year, *numbers, is_percent in records[~is_unusable(records)][: MAX_OBSERVATIONS + 1].tolist():
        scale = 0.01 if is_percent else factor
        value, low, high = (None if np.isnan(each) else float(f"{each * scale:.12g}") for each in numbers)
        found.append(Observation(series=series, year=year, value=value, low=low, high=high))
    return found
