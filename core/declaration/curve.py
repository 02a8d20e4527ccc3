"""A parameter's value as a curve over calendar years."""

from dataclasses import dataclass

import numpy as np

MAX_POINTS = 300


@dataclass(frozen=True)
class Curve:
    """Straight between its years, which are in order, and level beyond them. Each is dated 1 January."""

    years: tuple[float, ...]
    values: tuple[float, ...]

    def at(self, year: float) -> float:
        return float(np.interp(year, self.years, self.values))

    def scaled(self, factor: float) -> "Curve":
        return Curve(self.years, tuple(factor * value for value in self.values))

    def as_data(self) -> dict[str, float]:
        return {f"{year:.12g}": value for year, value in zip(self.years, self.values, strict=True)}
