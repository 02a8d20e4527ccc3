"""The best fit: weighted least squares from several seeded starts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from core.declaration.expression import Array
from core.errors import InputError
from core.fitting.ranged.descent import Descent, Residuals, costs_of, slopes_at
from core.fitting.ranged.errors import Errors
from core.fitting.ranged.runs import Runs
from core.fitting.ranged.space import Space
from core.i18n import Message
from core.sensitivity.distributions import Z_95
from core.sensitivity.sampling import latin_hypercube

SCREENED, BEST_SCREENED, UNSCREENED = 48, 3, 2
# In squared errors: where the starts are left, and where the best of them is.
ROUGH, EXACT = 1e-2, 1e-7
MOST_STEPS, REWEIGHINGS = 60, 2
# A miss that chance would give less often than this is a misfit.
UNLIKELY = 0.01


@dataclass(frozen=True, eq=False)
class Best:
    space: Space
    shares: Array
    modelled: Array
    errors: Errors
    # Of the residuals: observation by parameter.
    slopes: Array

    @property
    def freedom(self) -> int:
        return int(self.errors.is_point.sum()) - len(self.shares)

    @property
    def broken_bounds(self) -> Array:
        """By how much each is broken; zero for a point."""
        is_broken = ~self.errors.is_point & (self.errors.residuals(self.modelled) != 0)
        return np.asarray(np.abs(self.modelled - self.errors.stated) * is_broken)

    @cached_property
    def excess(self) -> float:
        """How many times their errors the misses are, if chance does not explain them; otherwise 1."""
        # A bound tests the fit only where it is broken.
        tests = max(self.freedom, 0) + int(np.count_nonzero(self.broken_bounds))
        cost = float(costs_of(self.errors.residuals(self.modelled)))
        return float(np.sqrt(cost / tests)) if tests and special.chdtrc(tests, cost) < UNLIKELY else 1.0

    @cached_property
    def covariance(self) -> Array:
        """From the curvature. A bound holds on one side only, so it narrows nothing."""
        slopes = self.slopes[self.errors.is_point] / self.excess
        # The small term leaves a direction that the data do not pin down wider than the ranges, not infinite.
        curvature = slopes.T @ slopes + 1e-2 * np.eye(len(self.shares))
        return np.asarray(np.linalg.pinv(curvature, rcond=1e-300, hermitian=True))

    @property
    def deviations(self) -> Array:
        return np.asarray(np.sqrt(np.abs(np.diag(self.covariance))))

    def linearised_ends(self) -> Array:
        """The shares that hold 95%, low and high."""
        factor = Z_95
        if self.errors.is_estimated.any():
            factor = float(special.stdtrit(self.freedom, 0.975)) if self.freedom > 0 else np.inf
        return np.asarray(np.clip(self.shares + np.outer([-factor, factor], self.deviations), 0, 1))


def best_fit(runs: Runs, space: Space, seed: int, show: Callable[[Array], None]) -> Best:
    """`show` hears the shares of each clearly better fit."""
    errors = Errors.of(runs.observations)
    shares = _search(_residuals(runs, space, errors), space, _starts(runs, space, errors, seed), ROUGH, show)
    points = int(errors.is_point.sum())
    freedom = points - len(shares)
    for _ in range(REWEIGHINGS if errors.is_estimated.any() and freedom > 0 else 0):
        # A fit lies closer to its points than the truth does.
        gaps = (_modelled(runs, space, shares) - errors.stated) * np.sqrt(points / freedom)
        errors = errors.estimated_from(gaps)
        shares = _search(_residuals(runs, space, errors), space, shares[None], ROUGH, show)
    residuals = _residuals(runs, space, errors)
    shares = _search(residuals, space, shares[None], EXACT, show)
    modelled = _modelled(runs, space, shares)
    slopes = slopes_at(residuals, space, shares[None], errors.residuals(modelled)[None], np.arange(1))[0]
    return Best(space, shares, modelled, errors, slopes)


def _residuals(runs: Runs, space: Space, errors: Errors) -> Residuals:
    return lambda shares, _: errors.residuals(runs.modelled(space.values(shares)))


def _modelled(runs: Runs, space: Space, shares: Array) -> Array:
    sample = space.values(shares[None])
    runs.check_rules(sample)
    modelled: Array = runs.modelled(sample)[0]
    if np.isnan(modelled).any():
        raise InputError(Message("fit.error.undefined"), "observations")
    return modelled


def _starts(runs: Runs, space: Space, errors: Errors, seed: int) -> Array:
    """The present values, the best of a screening, and some taken blindly."""
    present = space.shares({key: runs.scenario.sampled(key)[1] for key in space.keys})
    spread = np.column_stack(list(latin_hypercube(space.keys, SCREENED, seed).values()))
    screened = np.vstack([spread, space.favouring_small(spread)])
    costs = costs_of(errors.residuals(runs.modelled(space.values(screened))))
    return np.vstack([present, screened[np.argsort(costs)[:BEST_SCREENED]], spread[:UNSCREENED]])


def _search(
    residuals: Residuals, space: Space, starts: Array, tolerance: float, show: Callable[[Array], None]
) -> Array:
    descent = Descent(residuals, space, starts)
    shown = descent.costs.min()

    def show_if_better() -> None:
        nonlocal shown
        if descent.costs.min() < shown / 2:
            shown = descent.costs.min()
            show(descent.shares[descent.costs.argmin()])

    descent.run(tolerance, MOST_STEPS * (len(space.keys) + 1), on_step=show_if_better)
    return np.asarray(descent.shares[descent.costs.argmin()])
