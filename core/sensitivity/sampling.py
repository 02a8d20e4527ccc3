"""Latin hypercube samples."""

import zlib
from collections.abc import Iterable, Sequence

import numpy as np
from scipy import special
from scipy.stats import qmc

from core.declaration.expression import Array


def latin_hypercube(keys: Iterable[str], count: int, seed: int) -> dict[str, Array]:
    """Between 0 and 1. Each key has a random stream named after it, so adding or reordering others leaves it alone."""
    streams = {key: np.random.default_rng([seed, zlib.crc32(key.encode())]) for key in keys}
    return {key: qmc.LatinHypercube(1, rng=stream).random(count)[:, 0] for key, stream in streams.items()}


def correlated(shares: dict[str, Array], correlations: Sequence[tuple[str, str, float]]) -> dict[str, Array]:
    """A Gaussian copula. Correlations that contradict one another are taken as nearly as they can be."""
    keys = sorted({key for each in correlations for key in each[:2]})
    if not keys:
        return shares
    matrix = np.eye(len(keys))
    for one, other, value in correlations:
        matrix[keys.index(one), keys.index(other)] = matrix[keys.index(other), keys.index(one)] = value
    np.fill_diagonal(matrix, 1)
    sizes, directions = np.linalg.eigh(matrix)
    mixing = directions * np.sqrt(np.maximum(sizes, 0)) @ directions.T
    mixing /= np.linalg.norm(mixing, axis=1, keepdims=True)
    scores = np.einsum("ij,jk->ik", mixing, special.ndtri(np.array([shares[key] for key in keys])))
    return shares | dict(zip(keys, special.ndtr(scores), strict=True))
