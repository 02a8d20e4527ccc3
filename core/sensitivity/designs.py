"""For each method: the runs to make, and what to conclude from one output of one strategy."""

from collections.abc import Mapping

import numpy as np

from core.declaration.expression import Array
from core.scenario.document import Scenario
from core.scenario.inputs import SWEEP_POINTS
from core.scenario.kept import Index
from core.sensitivity.prcc import Prcc
from core.sensitivity.sampling import latin_hypercube
from core.sensitivity.sobol_morris import Morris, Sobol


class Design:
    """A Latin hypercube of the ranges, with no indices."""

    # Whether its first runs already say something.
    fills_in = True

    def __init__(self, scenario: Scenario, samples: dict[str, Array] | None = None) -> None:
        self._scenario, self._settings = scenario, scenario.sensitivity
        self.samples = self._draw() if samples is None else samples

    def indices(self, output: Array, varied: list[str]) -> dict[str, Index]:
        return {}

    def _draw(self) -> dict[str, Array]:
        return self._placed(latin_hypercube(self._settings.ranges, self._settings.samples, self._settings.seed))

    def _placed(self, shares: Mapping[str, Array]) -> dict[str, Array]:
        ranges, sampled = self._settings.ranges, self._scenario.sampled
        return {key: ranges[key].quantiles(column, sampled(key)[0]) for key, column in shares.items()}


class PrccDesign(Design):
    _ranked: tuple[int, Prcc] | None = None

    def indices(self, output: Array, varied: list[str]) -> dict[str, Index]:
        if not self._ranked or self._ranked[0] != len(output):
            self._ranked = (len(output), Prcc({key: column[: len(output)] for key, column in self.samples.items()}))
        return self._ranked[1].indices(output, varied)


class SalibDesign(Design):
    def _draw(self) -> dict[str, Array]:
        settings = self._settings
        self._method = (Sobol if settings.method == "sobol" else Morris)(
            sorted(settings.ranges), settings.samples, settings.seed
        )
        shares = {key: self._method.shares[key] for key in settings.ranges}
        if settings.method == "morris":
            # Its grid includes 0 and 1, which for an interval mean that interval's ends.
            shares |= {
                key: 0.025 + 0.95 * shares[key]
                for key, each in settings.ranges.items()
                if each.distribution == "interval"
            }
        return self._placed(shares)

    def indices(self, output: Array, varied: list[str]) -> dict[str, Index]:
        return self._method.indices(output)


class OneWayDesign(Design):
    """The scenario itself, then each parameter at the low and at the high end of its range."""

    fills_in = False

    def _draw(self) -> dict[str, Array]:
        ranges = self._settings.ranges
        samples = {key: np.full(1 + 2 * len(ranges), float(self._scenario.sampled(key)[1])) for key in ranges}
        for place, (key, each) in enumerate(ranges.items()):
            samples[key][1 + 2 * place : 3 + 2 * place] = each.ends
        return samples

    def indices(self, output: Array, varied: list[str]) -> dict[str, Index]:
        found = {}
        for key, (low, high) in zip(self.samples, output[1:].reshape(-1, 2).tolist(), strict=True):
            is_defined = not np.isnan([output[0], low, high]).any()
            found[key] = (
                Index(value=float(output[0]), low=low, high=high) if is_defined else Index(reason="undefined_end")
            )
        return found


class SweepDesign(Design):
    """An even grid over one or two ranges; the last parameter changes fastest."""

    fills_in = False

    def _draw(self) -> dict[str, Array]:
        ranges = {key: self._settings.ranges[key] for key in self._settings.varied}
        self.axes = {
            key: (np.geomspace if each.distribution == "log-uniform" else np.linspace)(*each.ends, SWEEP_POINTS)
            for key, each in ranges.items()
        }
        grids = np.meshgrid(*self.axes.values(), indexing="ij")
        return {key: grid.ravel() for key, grid in zip(ranges, grids, strict=True)}


DESIGNS: dict[str, type[Design]] = {
    "prcc": PrccDesign,
    "sobol": SalibDesign,
    "morris": SalibDesign,
    "one-way": OneWayDesign,
    "sweep": SweepDesign,
}
