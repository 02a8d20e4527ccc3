"""A model's series in SBML's terms: formulas, rates, and tallies that events make as each year or month ends."""

import math
from dataclasses import dataclass, field

from core.declaration.expression import Expression, Named, Operation, Ratio, Variable
from core.declaration.model import Model
from core.declaration.outputs import Integral, MonthlySum, Series, Yearly, YearlyRate
from core.declaration.population import of_group, split_group
from core.declaration.structure import Compartment, Counter
from core.i18n import tr

# Tallies are made this many years early (0.3 s), so that a simulator's row for that very moment has them.
_EARLY = 1e-8


def among(key: str, selection: str) -> str:
    return of_group(key, selection) if selection else key


def counted_among(formula: Expression, selection: str) -> Expression:
    """With each compartment and counter standing for its people in a population group, or among women."""
    if not selection:
        return formula
    if isinstance(formula, Compartment | Counter):
        return Variable(of_group(formula.key, selection), formula.symbol)
    if isinstance(formula, Named):
        return counted_among(formula.body, selection)
    if isinstance(formula, Operation):
        left, right = counted_among(formula.left, selection), counted_among(formula.right, selection)
        return Ratio(left, right) if isinstance(formula, Ratio) else Operation(formula.operator, left, right)
    return formula


@dataclass
class Tally:
    """What is set each time one of a year's `periods` ends. All of it is computed from the values before."""

    name: str
    periods: int
    assignments: dict[str, Expression] = field(default_factory=dict)

    @property
    def ended(self) -> Variable:
        return Variable(f"{self.name}s_ended", "")

    @property
    def due(self) -> Expression:
        return (self.ended + 1) / self.periods - _EARLY


class SeriesTerms:
    def __init__(self, model: Model) -> None:
        self.formulas: dict[str, Expression] = {}
        self.rates: dict[str, Expression] = {}
        self.starts: dict[str, Expression | float] = {}
        self.names: dict[str, str] = {}
        self._model, self._years, self._months = model, Tally("year", 1), Tally("month", 12)
        for series in model.series:
            self._add(series)
        self.tallies = [tally for tally in (self._years, self._months) if tally.assignments]
        for tally in self.tallies:
            self._count(tally, tally.ended.key, tally.ended + 1, start=0.0)

    def _add(self, series: Series) -> None:
        model, key, expression = self._model, series.key, counted_among(series.expression, series.among)
        own = split_group(key)[0]
        groups = {group.key: group for group in (*model.compartments, *model.counters)}
        name = str(model.text("series", key))
        if type(series) is Series and groups.get(own) is series.expression and key == among(own, series.among):
            self.names[key] = name
            return
        # SBML has one set of identifiers for everything.
        key = f"series_{key}" if own in groups or own in model.parameters or key in model.parameters else key
        self.names[key] = tr("export.sbml_yearly", series=name) if isinstance(series, Yearly) else name
        if isinstance(series, Yearly):
            growth = expression - self._at_new_year(f"total_{key}", expression)
            if isinstance(series, YearlyRate):
                alive = counted_among(model.population, series.among)
                growth = growth * 2e5 / (alive + self._at_new_year(among("population", series.among), alive))
            self._count(self._years, key, growth, start=math.nan)
        elif isinstance(series, MonthlySum):
            self._count(self._months, key, Variable(key, "") + expression, start=0.0)
        elif isinstance(series, Integral):
            self.rates[key], self.starts[key] = expression, 0.0
        else:
            self.formulas[key] = expression

    def _at_new_year(self, name: str, expression: Expression) -> Variable:
        remembered = Variable(f"at_new_year_{name}", "")
        self._count(self._years, remembered.key, expression, start=expression)
        return remembered

    def _count(self, tally: Tally, key: str, value: Expression, start: Expression | float) -> None:
        tally.assignments[key], self.starts[key] = value, start
