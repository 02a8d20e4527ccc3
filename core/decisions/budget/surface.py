"""A stand-in for the model in each draw, quick enough to find every draw's own best plan.

It only suggests plans: each figure that is shown comes from the model itself.
"""

import numpy as np

from core.decisions.budget.outcomes import Outcomes
from core.declaration.expression import Array


class Surface:
    """The logarithms of the outcome and of treatment, as quadratics in how far each programme's coverage has risen."""

    def __init__(self, outcomes: Outcomes, low: Array, high: Array) -> None:
        rows, count = outcomes.rows, len(low)
        self._scales, self._pairs = outcomes.scales[rows], np.triu_indices(count)
        self._least = np.tanh(low / self._scales)
        self._span = np.maximum(np.tanh(high / self._scales) - self._least, 1e-12)
        size = 1 + 3 * count + len(self._pairs[0])
        levels = np.tile(np.linspace(0, 1, size), (count, 1))
        # Best plans leave many programmes at a limit, so the design leans towards its edges.
        design = np.sin(np.pi / 2 * np.random.default_rng(0).permuted(levels, axis=1).T) ** 2
        plans = self._scales * np.arctanh(np.minimum(self._least + design[:, None] * self._span, 1 - 1e-12))
        totals = outcomes.totals(plans, rows)[:, :, [outcomes.objective, outcomes.treatment]]
        today = outcomes.baseline[rows][:, [outcomes.objective, outcomes.treatment]]
        logarithms = np.log(np.where(np.isfinite(totals), totals, today) + 1e-9)
        # Row, term, then outcome and treatment.
        self._weights = np.einsum("tp,prk->rtk", np.linalg.pinv(self._terms(design)), logarithms)

    def _terms(self, risen: Array) -> Array:
        products = risen[..., self._pairs[0]] * risen[..., self._pairs[1]]
        return np.concatenate([np.ones_like(risen[..., :1]), risen, products], axis=-1)

    def totals(self, plans: Array, places: slice | list[int]) -> Array:
        """Plan, place among the rows, then outcome and treatment."""
        risen = (np.tanh(plans / self._scales[places, None]) - self._least[places, None]) / self._span[places, None]
        return np.asarray(np.exp(self._terms(np.clip(risen, 0, 2)) @ self._weights[places]).swapaxes(0, 1))
