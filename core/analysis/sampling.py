"""Latin hypercube samples."""

import zlib
from collections.abc import Mapping

import numpy as np
from scipy.stats import qmc

from core.declaration.expression import Array


def latin_hypercube(ranges: Mapping[str, tuple[float, float]], count: int, seed: int) -> dict[str, Array]:
    """Each parameter has a random stream named after it, so adding or reordering others leaves it alone."""
    samples = {}
    for key, (low, high) in ranges.items():
        stream = np.random.default_rng([seed, zlib.crc32(key.encode())])
        samples[key] = low + (high - low) * qmc.LatinHypercube(1, rng=stream).random(count)[:, 0]
    return samples
