"""Weighted least squares from several seeded starts, with intervals from the curvature at the best fit."""

from collections.abc import Callable, Iterator
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, stats

from core.declaration.expression import Array
from core.errors import InputError
from core.fitting.results import Fit, Trial
from core.i18n import Message
from core.scenario.document import Scenario
from core.scenario.inputs import Calibration, Observation
from core.scenario.validation import check_rules
from core.sensitivity.distributions import Z_95
from core.sensitivity.sampling import latin_hypercube
from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from core.simulation.wording import quantity

SCREENED, STARTS = 64, 6
# Stands for a point that the model gives no value.
_FAR = 1e6
# A bound's error as a share of its limit, where its series has no point to take one from.
_LONE_BOUND_ERROR = 0.05


def calibrate(
    scenario: Scenario, cancellation: Cancellation | None = None, report: Callable[[Trial], None] | None = None
) -> Fit:
    """`report` hears of each better fit."""
    return _Fitter(scenario, cancellation or Cancellation(), report).fit()


class _Fitter:
    """It searches in shares of each parameter's range."""

    def __init__(self, scenario: Scenario, cancellation: Cancellation, report: Callable[[Trial], None] | None) -> None:
        self._scenario, self._cancellation, self._report = scenario, cancellation, report
        self._model, self._settings = scenario.declaration, scenario.calibration or Calibration()
        self._strategy = scenario.fitted_strategy()
        self._keys = list(self._settings.ranges)
        self._observations = used = tuple(filter(self._is_in_period, scenario.observations))
        self._check()
        self._low, high = np.array([each.ends for each in self._settings.ranges.values()]).T
        self._span = high - self._low
        self._series = np.array([each.series for each in used])
        self._years, self._observed, low, high = np.array(
            [(each.year, each.stated, each.low, each.high) for each in used], dtype=float
        ).T
        self._is_point = np.array([each.value is not None for each in used])
        # A point's error on either side, from its interval; with half an interval, the other half mirrors it.
        below, above = (
            np.where(side > 0, side / Z_95, np.nan) for side in (self._observed - low, high - self._observed)
        )
        self._below, self._above = np.where(np.isnan(below), above, below), np.where(np.isnan(above), below, above)
        self._unweighted = np.isnan(self._below) & self._is_point
        self._guess_errors(self._observed / 10, 1)
        self._best = np.inf

    def fit(self) -> Fit:
        shares = np.array(list(latin_hypercube(self._keys, SCREENED, self._settings.seed).values())).T
        # Cubed too, since a rate's range often spans orders of magnitude.
        current = np.clip(
            (np.array([self._scenario.sampled(key)[1] for key in self._keys]) - self._low) / self._span, 0, 1
        )
        screened = np.vstack([shares, shares**3])
        costs = np.square(self._residuals(screened)).sum(axis=1)
        starts = [current, *screened[np.argsort(costs)[: STARTS - 3]], *shares[:2]]
        best = min(map(self._descend, starts), key=lambda found: found.cost)
        count = int(self._is_point.sum())
        freedom = count - len(self._keys)
        for _ in range(2 * self._unweighted.any()):
            # Points without an interval take their error from how far their series lies from the fit.
            self._guess_errors(self._predict(best.x[None])[0][0] - self._observed, count / max(freedom, 1))
            self._best = np.inf
            best = self._descend(best.x)
        return self._conclude(best.x, freedom)

    def _is_in_period(self, observation: Observation) -> bool:
        last = self._scenario.end_year - self._model.lacks_last_year(self._model.series_by_key[observation.series])
        return self._scenario.start_year <= observation.year <= last

    def _check(self) -> None:
        scenario, ranges = self._scenario, self._settings.ranges
        if not self._observations:
            raise InputError(
                Message("fit.error.no_data", first=scenario.start_year, last=scenario.end_year), "observations"
            )
        if not ranges:
            raise InputError(Message("fit.error.no_ranges"), "calibration.ranges")
        for key in set(ranges) & set(self._strategy.parameters):
            message = Message(
                "fit.error.overridden", name=self._strategy.name, parameter=self._model.text("parameter", key)
            )
            raise InputError(message, f"calibration.ranges.{key}")
        ruled = [
            key
            for key in ranges
            if any(key in rule.amount.variables() | rule.limit.variables() for rule in self._model.rules)
        ]
        corners = np.array(list(product(*(ranges[key].ends for key in ruled)))).T
        check_rules(
            scenario,
            self._strategy,
            scenario.base_values(self._strategy, dict(zip(ruled, corners, strict=True))),
            "calibration.ranges",
        )

    def _guess_errors(self, deviations: Array, inflation: float) -> None:
        for series in set(self._series[self._unweighted]):
            points = self._unweighted & (self._series == series)
            floor = 1e-6 * np.abs(self._observed[points]).max() or 1e-9
            error = np.sqrt(inflation * np.mean(np.square(np.nan_to_num(deviations[points]))))
            self._below[points] = self._above[points] = max(error, floor)
        self._weigh_bounds()

    def _weigh_bounds(self) -> None:
        """The allowed side is free. The wrong side costs as it does for the series' point nearest in size."""
        for bound in np.flatnonzero(~self._is_point):
            limit, is_ceiling = self._observed[bound], self._observations[bound].low is None
            wrong_side, allowed_side = (self._above, self._below) if is_ceiling else (self._below, self._above)
            allowed_side[bound], wrong_side[bound] = np.inf, _LONE_BOUND_ERROR * limit or 1e-9
            if len(points := np.flatnonzero(self._points_of(self._series[bound]))):
                wrong_side[bound] = wrong_side[points[np.abs(self._observed[points] - limit).argmin()]]

    def _points_of(self, series: str) -> NDArray[np.bool_]:
        return np.asarray(self._is_point & (self._series == series))

    def _predict(self, shares: Array) -> tuple[Array, dict[str, Array]]:
        """The model at each observation (sample by point), and each observed series."""
        values = dict(zip(self._keys, (self._low + shares * self._span).T, strict=True))
        batch = Batch(self._scenario, self._strategy, self._cancellation, values)
        curves = {key: batch.series(self._model.series_by_key[key]) for key in dict.fromkeys(self._series.tolist())}
        since = self._years - self._scenario.start_year
        before, after, part = np.floor(since).astype(int), np.ceil(since).astype(int), since % 1
        points = [
            curves[key][:, i] * (1 - w) + curves[key][:, j] * w
            for key, i, j, w in zip(self._series, before, after, part, strict=True)
        ]
        return np.array(points).T, curves

    def _residuals(self, shares: Array) -> Array:
        predicted, curves = self._predict(shares)
        gaps = predicted - self._observed
        residuals: Array = np.nan_to_num(gaps / np.where(gaps < 0, self._below, self._above), nan=_FAR)
        if self._report and len(shares) == 1 and (cost := float(np.square(residuals).sum())) < 0.99 * self._best:
            self._best = cost
            self._report(Trial(self._values(shares[0]), {key: curve[0] for key, curve in curves.items()}))
        return residuals

    def _slopes(self, shares: Array) -> Array:
        """Central differences in one batch, over steps well above the solver's error."""
        steps = np.diag(1e-3 * np.clip(np.abs(self._low / self._span + shares), 1e-4, 1))
        lower, upper = np.clip(shares - steps, 0, 1), np.clip(shares + steps, 0, 1)
        low, high = np.split(self._residuals(np.vstack([lower, upper])), 2)
        slopes: Array = (high - low).T / np.diag(upper - lower)
        return slopes

    def _descend(self, start: Array) -> optimize.OptimizeResult:
        def residuals(shares: Array) -> Array:
            return np.asarray(self._residuals(shares[None])[0])

        return optimize.least_squares(residuals, start, self._slopes, (0, 1), x_scale="jac", ftol=1e-7, max_nfev=150)

    def _values(self, shares: Array) -> dict[str, float]:
        return dict(zip(self._keys, (self._low + np.clip(shares, 0, 1) * self._span).tolist(), strict=True))

    def _conclude(self, shares: Array, freedom: int) -> Fit:
        predicted, curves = self._predict(shares[None])
        if np.isnan(predicted).any():
            raise InputError(Message("fit.error.undefined"), "observations")
        # A bound holds on one side only, so it narrows no interval, and tests the fit only where it is broken.
        residuals, slopes = self._residuals(shares[None])[0], self._slopes(shares)[self._is_point]
        is_broken = ~self._is_point & (residuals != 0)
        misfit, tests = float(np.square(residuals).sum()), max(freedom, 0) + int(is_broken.sum())
        fits = tests < 1 or stats.chi2.sf(misfit, tests) > 0.01
        # The small term leaves a direction that the data do not pin down as wide as the ranges, not infinite.
        covariance = np.linalg.pinv(slopes.T @ slopes + 1e-2 * np.eye(len(shares)), rcond=1e-300, hermitian=True) * (
            1 if fits else misfit / tests
        )
        errors = np.sqrt(np.abs(np.diag(covariance)))
        factor = Z_95 if not self._unweighted.any() else stats.t.ppf(0.975, freedom) if freedom > 0 else np.inf
        lows, highs = self._values(shares - factor * errors), self._values(shares + factor * errors)
        correlations, gaps = np.clip(covariance / np.outer(errors, errors), -1, 1), predicted[0] - self._observed
        with_points = dict.fromkeys(self._series[self._is_point].tolist())
        rms = {key: float(np.sqrt(np.mean(np.square(gaps[self._points_of(key)])))) for key in with_points}
        return Fit(
            values=self._values(shares),
            curves={key: curve[0] for key, curve in curves.items()},
            intervals={key: (lows[key], highs[key]) for key in self._keys},
            correlations=correlations,
            observations=self._observations,
            modelled=predicted[0],
            errors=rms,
            findings=(*self._findings(rms), *self._on_bounds(np.abs(gaps) * is_broken)),
            warnings=(
                *self._on_values(shares, factor * errors, correlations),
                *self._on_data(rms, gaps, bool(fits), freedom),
            ),
        )

    def _findings(self, rms: dict[str, float]) -> Iterator[Message]:
        for key, error in rms.items():
            unit, points = (
                self._model.series_by_key[key].unit,
                [each for each in self._observations if each.series == key and each.value is not None],
            )
            yield Message(
                "fit.error_size", series=self._model.text("series", key), error=quantity(error, unit), count=len(points)
            )
            if all(each.reference is not None for each in points):
                theirs = float(np.sqrt(np.mean([((each.reference or 0) - each.stated) ** 2 for each in points])))
                yield Message("fit.reference_error", error=quantity(theirs, unit))

    def _on_bounds(self, breaches: Array) -> Iterator[Message]:
        for key in dict.fromkeys(self._series[~self._is_point].tolist()):
            own, name = breaches[~self._is_point & (self._series == key)], self._model.text("series", key)
            if broken := int(np.count_nonzero(own)):
                most = quantity(float(own.max()), self._model.series_by_key[key].unit)
                yield Message("fit.bounds_broken", series=name, broken=broken, count=len(own), most=most)
            else:
                yield Message("fit.bounds_kept", series=name, count=len(own))

    def _on_values(self, shares: Array, half_widths: Array, correlations: Array) -> Iterator[Message]:
        names = [self._model.text("parameter", key) for key in self._keys]
        for name, share, half_width in zip(names, shares, half_widths, strict=True):
            if min(share, 1 - share) < min(1e-3, half_width / 20):
                yield Message("fit.warning.bound", parameter=name)
            elif half_width > 0.5:
                yield Message("fit.warning.loose", parameter=name)
        for i, j in combinations(range(len(names)), 2):
            if abs(correlations[i, j]) > 0.99:
                yield Message("fit.warning.tangled", one=names[i], other=names[j])

    def _on_data(self, rms: dict[str, float], gaps: Array, fits: bool, freedom: int) -> Iterator[Message]:
        for key, error in rms.items():
            points = np.flatnonzero(self._unweighted & (self._series == key))
            ordered, size = (
                gaps[points[np.argsort(self._years[points])]],
                np.abs(self._observed[self._points_of(key)]).mean(),
            )
            # Without intervals, a miss shows as large errors, or as long stretches on one side of the curve.
            drifts = (
                len(points) >= 8
                and np.square(np.diff(ordered)).sum() < 0.6 * np.square(ordered).sum()
                and error > 0.02 * size
            )
            fits = fits and not (len(points) and (drifts or error > 0.2 * size))
        if not fits:
            yield Message("fit.warning.misfit")
        if freedom < 2:
            yield Message("fit.warning.few_points", count=int(self._is_point.sum()))
        if left_out := len(self._scenario.observations) - len(self._observations):
            yield Message("fit.warning.outside", count=left_out)
