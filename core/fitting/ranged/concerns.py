"""What a reader of a fit should be told."""

from collections.abc import Iterator, Mapping
from itertools import combinations

import numpy as np

from core.declaration.curve import Curve
from core.declaration.expression import Array
from core.declaration.outputs import OfSeries
from core.declaration.parameter import Setting, Settings, Unit
from core.fitting.ranged.best import Best
from core.fitting.ranged.defaults import HEAD_COUNTS
from core.fitting.ranged.errors import Mask
from core.fitting.ranged.responses import free_keys, responses
from core.fitting.ranged.runs import Runs
from core.scenario.document import Scenario
from core.scenario.inputs import Observation
from core.scenario.kept_fit import Concern

TANGLED = 0.99
# A value is implausible this many times from the preset's, unless the preset's range holds it.
IMPLAUSIBLE = 5
# In logarithms: with every parameter this much in doubt, an outcome that the data leave this much in doubt is assumed.
DOUBT, DOUBT_LEFT = 0.5, 0.25


def on_values(best: Best, ends: Array) -> Iterator[Concern]:
    """`ends` has the shares at the low and high ends of the intervals."""
    keys = best.space.keys
    for key, share, deviation, width in zip(keys, best.shares, best.deviations, ends[1] - ends[0], strict=True):
        if min(share, 1 - share) < min(1e-3, deviation / 10):
            yield Concern(kind="bound", parameters=(key,))
        elif width > 0.5:
            yield Concern(kind="loose", parameters=(key,))
    correlations = best.covariance / np.outer(best.deviations, best.deviations)
    for one, other in combinations(range(len(keys)), 2):
        if abs(correlations[one, other]) > TANGLED:
            yield Concern(kind="tangled", parameters=(keys[one], keys[other]))


def on_plausibility(scenario: Scenario, fitted: Settings) -> Iterator[Concern]:
    for key, setting in fitted.items():
        value, usual, spread = _level(setting), _level(scenario.usual.values[key]), scenario.usual.ranges.get(key)
        is_expected = spread is not None and spread.low <= value <= spread.high
        if is_expected or usual <= 0 or scenario.declaration.parameters[key].unit in HEAD_COUNTS:
            continue
        if not 1 / IMPLAUSIBLE <= value / usual <= IMPLAUSIBLE:
            yield Concern(kind="far_from_usual", parameters=(key,), numbers={"times": _rounded(value / usual, 2)})


def on_data(runs: Runs, best: Best) -> Iterator[Concern]:
    errors, years = best.errors, np.array([each.year for each in runs.observations])
    if best.excess > 1 or any(_is_missed(best, points, years) for points in errors.estimated_series()):
        yield Concern(kind="misfit")
    for name in dict.fromkeys(errors.series[best.broken_bounds > 0].tolist()):
        own = best.broken_bounds[~errors.is_point & (errors.series == name)]
        numbers = {"broken": int(np.count_nonzero(own)), "count": len(own)}
        yield Concern(kind="bounds_broken", series=(name,), numbers=numbers)
    if best.freedom < 2:
        yield Concern(kind="few_points", numbers={"count": int(errors.is_point.sum())})
    if left_out := len(runs.scenario.observations) - len(runs.observations):
        yield Concern(kind="left_out", numbers={"count": left_out})


def _is_missed(best: Best, points: Mask, years: Array) -> bool:
    """Without intervals, a miss shows as large errors, or as long stretches on one side of the curve."""
    gaps = (best.modelled - best.errors.stated)[points][np.argsort(years[points])]
    error, size = _root_mean_square(gaps), np.abs(best.errors.stated[points]).mean()
    stays_on_one_side = len(gaps) >= 8 and np.square(np.diff(gaps)).sum() < 0.6 * np.square(gaps).sum()
    return bool(error > (best.errors.floor() if stays_on_one_side else 0.2) * size)


def on_references(runs: Runs, best: Best) -> Iterator[Concern]:
    """The fit's error beside that of the source's own model, for a series that has its figures."""
    errors, references = best.errors, np.array([each.reference for each in runs.observations], dtype=float)
    for name in dict.fromkeys(errors.series[errors.is_point].tolist()):
        points, unit = errors.is_point & (errors.series == name), runs.scenario.declaration.series_by_key[name].unit
        if not np.isnan(references[points]).any():
            numbers = {
                whose: _rounded(unit.screen_factor * _root_mean_square((figures - errors.stated)[points]), 3)
                for whose, figures in (("error", best.modelled), ("theirs", references))
            }
            yield Concern(
                kind="reference_share" if unit is Unit.SHARE else "reference", series=(name,), numbers=numbers
            )


def on_outcomes(runs: Runs, best: Best, values: Mapping[str, float]) -> Iterator[Concern]:
    """An outcome rests on assumptions if other values of them would move it and yet fit the data as well."""
    scenario, count = runs.scenario, len(runs.observations)
    if not (outcomes := _unobserved_outcomes(runs)):
        return
    year = min(max(scenario.start_year + 1, *(each.year for each in runs.observations)), scenario.end_year - 1)
    asked = [*runs.observations, *(Observation(series=key, year=year) for key in outcomes)]
    modelled, changes = responses(Runs(scenario, asked, runs.cancellation), free_keys(scenario), values)
    seen = (DOUBT * changes[:count] / best.errors.below[:, None])[best.errors.is_point]
    doubt_left = np.linalg.pinv(seen.T @ seen + np.eye(seen.shape[1]), rcond=1e-300, hermitian=True)
    assumed = tuple(
        key
        for key, size, moves in zip(outcomes, modelled[count:], DOUBT * changes[count:], strict=True)
        if moves @ doubt_left @ moves > (DOUBT_LEFT * size) ** 2
    )
    if assumed:
        yield Concern(kind="assumed", series=assumed)


def _unobserved_outcomes(runs: Runs) -> list[str]:
    """A running total counts as observed if its yearly figures are."""
    model = runs.scenario.declaration
    observed = [model.series_by_key[each.series].expression.variables() for each in runs.observations]
    figures = (model.summary_by_key[key] for key in model.outcomes)
    series = {each.series.key: each.series for each in figures if isinstance(each, OfSeries)}
    return [
        key
        for key, each in series.items()
        if key in model.series_by_key and each.expression.variables() not in observed
    ]


def _level(setting: Setting) -> float:
    return max(setting.values) if isinstance(setting, Curve) else setting


def _root_mean_square(gaps: Array) -> float:
    return float(np.linalg.norm(gaps) / np.sqrt(len(gaps)))


def _rounded(number: float, digits: int) -> float:
    return float(f"{number:.{digits}g}")
