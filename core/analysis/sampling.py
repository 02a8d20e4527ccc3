"""Latin hypercube samples."""

import zlib
from collections.abc import Iterable

import numpy as np
from scipy.stats import qmc

from core.declaration.expression import Array


def latin_hypercube(keys: Iterable[str], count: int, seed: int) -> dict[str, Array]:
    """Between 0 and 1. Each key has a random stream named after it, so adding or reordering others leaves it alone."""
    streams = {key: np.random.default_rng([seed, zlib.crc32(key.encode())]) for key in keys}
    return {key: qmc.LatinHypercube(1, rng=stream).random(count)[:, 0] for key, stream in streams.items()}
