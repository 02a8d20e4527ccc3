"""What a model reports: series over time, summary figures and notes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from core.declaration.expression import Expression
from core.declaration.parameter import Unit
from core.declaration.structure import Compartment
from core.i18n import Message


@dataclass(frozen=True, eq=False)
class Series:
    key: str
    expression: Expression
    unit: Unit = Unit.PEOPLE


@dataclass(frozen=True, eq=False)
class Reproduction:
    """The next-generation number, with the parameters in `setting` replaced."""

    key: str
    setting: Mapping[str, float] = field(default_factory=dict)
    # Infected compartments whose people are no longer followed.
    without: tuple[Compartment, ...] = ()
    unit: Unit = Unit.NUMBER


@dataclass(frozen=True, eq=False)
class OfSeries:
    key: str
    series: Series

    @property
    def unit(self) -> Unit:
        return self.series.unit


class Equilibrium(OfSeries):
    """The series at the steady state of a model whose population is constant."""


class Peak(OfSeries):
    """The highest yearly value."""


class PeakYear(OfSeries):
    @property
    def unit(self) -> Unit:
        return Unit.CALENDAR_YEAR


class Mean(OfSeries):
    """The average over the simulated period."""


class Final(OfSeries):
    """The value in the last year."""


Figure = Reproduction | Equilibrium | Peak | PeakYear | Mean | Final

# These are solved directly from the starting values; the others are read off the curves.
AT_START = (Reproduction, Equilibrium)


@dataclass(frozen=True)
class Note:
    """A caution shown beside a result."""

    message: Message
    # A preset that avoids the problem, offered with the note.
    preset: str | None = None
