"""Where each figure for ages 15 and over lies, in each version of Spectrum that is known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.exchange.spectrum.blocks import Block

Series = NDArray[np.float64]


@dataclass(frozen=True)
class Source:
    """The sum of some rows of a block; or, with `among`, its share of the sum of others."""

    block: str
    rows: Sequence[int]
    among: Sequence[int] = ()
    # The year of the first column of data, where that is not the projection's first year.
    origin: int | None = None


def _adult_ages(*newborn_rows: int) -> list[int]:
    return [row + age for row in newborn_rows for age in range(15, 81)]


_BOTH_SEXES_OF_ADULT_GROUPS = [2 + 3 * group for group in range(4, 18)]
# These blocks hold 2010 to 2025, after an empty column.
_MV3_ORIGIN = 2009

# By the national model's series, newest block first.
SOURCES = {
    "population": [Source("BigPop MV3", _adult_ages(3, 84)), Source("BigPop MV2", _adult_ages(3, 246))],
    "people_with_hiv": [Source("HIVBySingleAge MV2", _adult_ages(3, 84))],
    "women_with_hiv": [Source("HIVBySingleAge MV2", _adult_ages(84))],
    "new_infections": [Source("NewInfections MV", _BOTH_SEXES_OF_ADULT_GROUPS)],
    "deaths": [Source("AidsDeathsByAge MV2", _adult_ages(3, 84))],
    "on_treatment": [Source("OnART MV", _BOTH_SEXES_OF_ADULT_GROUPS)],
    "diagnosed": [
        Source("KnowledgeOfStatusInput MV4", (3, 4)),
        Source("KnowledgeOfStatusInput MV3", (3, 4), origin=_MV3_ORIGIN),
    ],
    "suppressed_share": [
        Source("ViralSuppressionInput MV4", (7, 10), among=(6, 9)),
        Source("ViralSuppressionInput MV3", (7, 10), among=(6, 9), origin=_MV3_ORIGIN),
    ],
}
# Entered by the programme, for the years that it has. Spectrum computes the rest for every year.
REPORTED = ("diagnosed", "suppressed_share")


def read_series(key: str, blocks: Mapping[str, Block], years: range) -> Series | None:
    """A value for each year, NaN where missing. None if the file holds it in no known form."""
    source = next((each for each in SOURCES[key] if each.block in blocks), None)
    if source is None:
        return None
    block = blocks[source.block]
    try:
        values = _total(block, source.rows, source.origin, years)
        among = _total(block, source.among, source.origin, years)
    except (IndexError, ValueError):
        return None
    if source.among:
        is_share = (among > 0) & (values <= among)
        values = np.divide(values, among, out=np.full(len(years), np.nan), where=is_share)
    # A year that the programme did not fill in holds zero.
    return np.where(values > 0 if key in REPORTED else values >= 0, values, np.nan)


def _total(block: Block, rows: Sequence[int], origin: int | None, years: range) -> Series:
    """Missing wherever one of the rows is, since men without women are no total."""
    total = np.zeros(len(years))
    for row in rows:
        by_year = dict(enumerate(block.numbers(row), origin or years.start))
        total += [by_year.get(year, np.nan) for year in years]
    return total
