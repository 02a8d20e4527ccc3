"""Curves and timed changes as a path of every parameter, straight within each segment of the run."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.declaration.expression import Array

# Two ramps that multiply make a parabola, which is followed in this many straight pieces.
PIECES_OF_AN_OVERLAP = 64


class Ramp(NamedTuple):
    """From `start` (years into the run) a parameter moves to `amount`, or to that multiple, over `duration`."""

    parameter: int
    start: float
    duration: float
    amount: float
    is_factor: bool = False
    # From then on it is as if this had never been.
    end: float = np.inf


class Schedule(NamedTuple):
    """At either end of a segment, a parameter is weight · (its base value) · (its curve, if any) + offset.

    A sample's base holds a number for each parameter, which for a curve is a factor, and then the curves' points.
    Nothing here depends on those numbers, so one schedule serves a whole batch of samples.
    """

    knots: Array  # the segments' ends, from 0 to the length of the run
    weights: Array  # segment, end, parameter
    offsets: Array
    # Segment, parameter: where in the base the two points of its curve around the segment begin; 0 for no curve.
    points: NDArray[np.int64]
    # Segment, end, parameter: how far from the first of those points to the second.
    parts: Array
    moves: NDArray[np.bool_]  # segment, parameter
    # Lowest and highest, by parameter. A sampled factor must not take a share past 100%.
    bounds: Array

    def since(self, knot: float) -> "Schedule":
        first = int(np.searchsorted(self.knots, knot))
        by_segment = (name for name in self._fields if name != "bounds")
        return self._replace(**{name: getattr(self, name)[first:] for name in by_segment})

    def at_start(self, base: Array) -> Array:
        """Sample by parameter."""
        if not self.points.any():
            return self._bounded(self.weights[0, 0] * base + self.offsets[0, 0])
        return self._at(np.zeros(1, dtype=np.int64), np.zeros(1), base)[:, 0]

    def until(self, times: Array, base: Array) -> Array:
        """Values in force up to each time, so before a change made right then: sample, time, parameter."""
        segments = np.clip(np.searchsorted(self.knots, times) - 1, 0, len(self.weights) - 1)
        return self._at(segments, (times - self.knots[segments]) / np.diff(self.knots)[segments], base)

    def at_knots(self, base: Array, bounded: bool = True) -> Array:
        """Sample, segment, end, parameter."""
        count = len(self.weights)
        values = self._at(np.repeat(np.arange(count), 2), np.tile([0.0, 1.0], count), base, bounded)
        return values.reshape(len(base), count, 2, -1)

    def _at(self, segments: NDArray[np.int64], shares: Array, base: Array, bounded: bool = True) -> Array:
        weights, offsets, parts = (
            each[segments, 0] * (1 - shares[:, None]) + each[segments, 1] * shares[:, None]
            for each in (self.weights, self.offsets, self.parts)
        )
        values: Array = weights * base[:, None, : weights.shape[1]]
        curved = np.flatnonzero(self.points[0])
        points, parts = self.points[segments][:, curved], parts[:, curved]
        values[:, :, curved] *= base[:, points] * (1 - parts) + base[:, points + 1] * parts
        return self._bounded(values + offsets) if bounded else values + offsets

    def _bounded(self, values: Array) -> Array:
        return np.asarray(np.clip(values, self.bounds[0], self.bounds[1]))


def point_count(times: Sequence[float]) -> int:
    """A curve's places in a base. One of a single point is given it twice, so that every point has a neighbour."""
    return max(2, len(times))


@lru_cache(maxsize=256)
def make_schedule(
    bounds: tuple[tuple[float, float], ...],
    curves: tuple[tuple[int, tuple[float, ...]], ...],
    ramps: tuple[Ramp, ...],
    years: float,
) -> Schedule:
    """`curves` gives each curved parameter's times, in the order in which the base has their points."""
    moments = {0.0, float(years), *_moments(ramps), *(time for _, times in curves for time in times)}
    # Changes before the start shape what follows, so the path is first worked out over all time.
    knots = np.array(sorted(moments))
    ends = np.stack([knots[:-1], knots[1:]], axis=1)
    weights = np.ones((len(ends), 2, len(bounds)))
    offsets, parts = np.zeros_like(weights), np.zeros_like(weights)
    points = np.zeros((len(ends), len(bounds)), dtype=np.int64)
    for parameter in {ramp.parameter for ramp in ramps}:
        own = sorted(
            (each for each in ramps if each.parameter == parameter), key=lambda each: (each.start, each.is_factor)
        )
        weights[:, :, parameter], offsets[:, :, parameter] = _path(own, ends)
    first_point = len(bounds)
    for parameter, times in curves:
        place = np.interp(ends, times, np.arange(len(times)))
        before = np.minimum(place[:, 0].astype(np.int64), point_count(times) - 2)
        points[:, parameter], parts[:, :, parameter] = first_point + before, place - before[:, None]
        first_point += point_count(times)
    within = (ends[:, 0] >= 0) & (ends[:, 1] <= years)
    weights, offsets, points, parts = weights[within], offsets[within], points[within], parts[within]
    moves = np.any([each[:, 0] != each[:, 1] for each in (weights, offsets, parts)], axis=0)
    limits = np.ascontiguousarray(np.array(bounds, dtype=float).T)
    return Schedule(np.append(ends[within, 0], years), weights, offsets, points, parts, moves, limits)


def _moments(ramps: Sequence[Ramp]) -> list[float]:
    moments = [each for ramp in ramps for each in (ramp.start, ramp.start + ramp.duration, ramp.end) if each < np.inf]
    for one, other in combinations((ramp for ramp in ramps if ramp.duration), 2):
        start, end = max(one.start, other.start), min(one.start + one.duration, other.start + other.duration)
        if one.parameter == other.parameter and (one.is_factor or other.is_factor) and start < end:
            moments += np.linspace(start, end, PIECES_OF_AN_OVERLAP + 1)[1:-1].tolist()
    return moments


def _path(ramps: Sequence[Ramp], ends: Array) -> tuple[Array, Array]:
    """A ramp to a value sets out from wherever the earlier ones had got to. A factor multiplies what they make."""
    weights, offsets = np.ones_like(ends), np.zeros_like(ends)
    for ramp in ramps:
        during = np.flatnonzero((ends[:, 0] >= ramp.start) & (ends[:, 0] < ramp.end))
        if not len(during):
            continue
        progress = _progress(ramp, ends[during])
        if ramp.is_factor:
            factor = 1 - progress + progress * ramp.amount
            weights[during], offsets[during] = weights[during] * factor, offsets[during] * factor
        else:
            weight, offset = weights[during[0], 0], offsets[during[0], 0]
            weights[during], offsets[during] = (1 - progress) * weight, (1 - progress) * offset + progress * ramp.amount
    return weights, offsets


def _progress(ramp: Ramp, times: Array) -> Array:
    finished = times >= ramp.start + ramp.duration
    return np.where(finished, 1.0, np.minimum(times - ramp.start, ramp.duration) / (ramp.duration or 1.0))
