"""Timed changes as a piecewise-linear path of every parameter."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.declaration.expression import Array


class Ramp(NamedTuple):
    """From `start` (years into the run) a parameter moves to `value` over `duration`."""

    parameter: int
    start: float
    duration: float
    value: float


class Schedule(NamedTuple):
    """At either end of a segment, a parameter is weight · (its unchanged value) + offset.

    That form does not depend on the unchanged values, so one schedule serves a whole batch of samples.
    """

    knots: Array  # the segments' ends, from 0 to the length of the run
    weights: Array  # segment, end, parameter
    offsets: Array

    def at_start(self, base: Array) -> Array:
        values: Array = self.weights[0, 0] * base + self.offsets[0, 0]
        return values

    def until(self, times: Array, base: Array) -> Array:
        """Values in force up to each time, so before a change made right then: sample, time, parameter."""
        segments = np.clip(np.searchsorted(self.knots, times) - 1, 0, len(self.weights) - 1)
        parts = ((times - self.knots[segments]) / np.diff(self.knots)[segments])[:, None]
        weights, offsets = (each[segments, 0] * (1 - parts) + each[segments, 1] * parts for each in self[1:])
        values: Array = weights * base[:, None, :] + offsets
        return values

    def at_knots(self, base: Array) -> Array:
        """Values at both ends of every segment, on two new axes before the parameters'."""
        values: Array = self.weights * base[..., None, None, :] + self.offsets
        return values


@lru_cache(maxsize=128)
def make_schedule(parameter_count: int, ramps: tuple[Ramp, ...], years: float) -> Schedule:
    moments = {moment for ramp in ramps for moment in (ramp.start, ramp.start + ramp.duration)}
    knots = np.array(sorted({0.0, float(years), *(moment for moment in moments if 0 < moment < years)}))
    weights = np.ones((len(knots) - 1, 2, parameter_count))
    offsets = np.zeros_like(weights)
    for parameter in {ramp.parameter for ramp in ramps}:
        own = sorted((ramp for ramp in ramps if ramp.parameter == parameter), key=lambda ramp: ramp.start)
        weights[:, :, parameter], offsets[:, :, parameter] = _path(own, knots)
    return Schedule(knots, weights, offsets)


def _path(ramps: Sequence[Ramp], knots: Array) -> tuple[Array, Array]:
    """Each ramp sets out from wherever the one before it had got to."""
    ends = np.stack([knots[:-1], knots[1:]], axis=1)
    weights, offsets = np.ones_like(ends), np.zeros_like(ends)
    weight, offset = 1.0, 0.0
    for index, ramp in enumerate(ramps):
        if index:
            before = ramps[index - 1]
            done = float(_progress(before, np.array(ramp.start)))
            weight, offset = (1 - done) * weight, (1 - done) * offset + done * before.value
        later = knots[:-1] >= ramp.start
        progress = _progress(ramp, ends[later])
        weights[later] = (1 - progress) * weight
        offsets[later] = (1 - progress) * offset + progress * ramp.value
    return weights, offsets


def _progress(ramp: Ramp, times: Array) -> Array:
    finished = times >= ramp.start + ramp.duration
    return np.where(finished, 1.0, np.minimum(times - ramp.start, ramp.duration) / (ramp.duration or 1.0))
