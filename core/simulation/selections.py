"""The sets of population groups that a model's series are counted among."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.declaration.expression import Array
from core.declaration.model import Model
from core.declaration.population import WOMEN


class Selections(NamedTuple):
    # By a series' `among`: everyone, women, then each group.
    places: dict[str, int]
    women: list[int]

    def summed(self, by_group: Array) -> Array:
        """Groups on the last axis become selections. Groups are added in one order, so sums never vary."""
        count = max(1, len(self.places) - 2)
        sums = np.zeros((count + 2, *by_group.shape[:-1]))
        sums[2:] = np.moveaxis(by_group[..., :count], -1, 0)
        for group in range(count):
            sums[: 1 + (group in self.women)] += sums[2 + group]
        return np.moveaxis(sums, 0, -1)


@lru_cache(maxsize=32)
def selections(model: Model) -> Selections:
    places = {key: place for place, key in enumerate(("", WOMEN, *model.members))}
    return Selections(places, [place for place, each in enumerate(model.members.values()) if each.is_women])
