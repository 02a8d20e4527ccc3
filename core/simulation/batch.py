"""One strategy solved for a batch of samples: the single path from a scenario to numbers."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from core.declaration.expression import Array, Expression
from core.declaration.outputs import (
    Equilibrium,
    Final,
    First,
    Integral,
    Mean,
    MonthlySum,
    Peak,
    PeakYear,
    Reproduction,
    Series,
    Yearly,
    YearlyRate,
)
from core.declaration.structure import Compartment
from core.scenario.document import Scenario
from core.scenario.inputs import Strategy
from core.scenario.outputs import Output
from core.simulation.cancellation import Cancellation
from core.simulation.lazy import lazy
from core.solvers import caputo, ode
from core.solvers.generation import follow_one_infection
from core.solvers.system import compile_model


def base_values(scenario: Scenario, strategy: Strategy, sampled: Mapping[str, Array]) -> Array:
    """Sample by parameter: the scenario's value, then a sampled one, then the strategy's."""
    count = max((len(column) for column in sampled.values()), default=1)
    values = scenario.values(strategy)
    keys = scenario.declaration.parameters
    base = np.array([[values[key] for key in keys]], dtype=np.float64).repeat(count, axis=0)
    for index, key in enumerate(keys):
        if key in sampled and key not in strategy.parameters:
            base[:, index] = sampled[key]
    return base


class Batch:
    """Results have the samples on their first axis. Nothing is solved until it is asked for."""

    def __init__(
        self,
        scenario: Scenario,
        strategy: Strategy,
        cancellation: Cancellation,
        sampled: Mapping[str, Array] | None = None,
        last_year: int | None = None,
    ) -> None:
        self._model = model = scenario.declaration
        self._cancellation = cancellation
        self._start_year = scenario.start_year
        self._years = scenario.years if last_year is None else last_year - scenario.start_year
        self._compiled = compile_model(model, model.stages.lengths(scenario.values(strategy)) if model.stages else ())
        self._schedule = scenario.schedule(strategy)
        self._has_changes = bool(strategy.changes)
        self._base = base_values(scenario, strategy, sampled or {})
        self._starting = self._schedule.at_start(self._base)
        self._series: dict[Series, Array] = {}
        self._followed: dict[object, tuple[Array, Array]] = {}

    def starting_values(self) -> dict[str, float]:
        """The first sample's parameters in the first year."""
        return dict(zip(self._model.parameters, self._starting[0].tolist(), strict=True))

    def evaluate(self, expression: Expression) -> Array:
        """Sample by whole year."""
        values: Array = expression.evaluate(
            self._totals if expression.variables() <= self._totals.keys() else self._yearly
        )
        return values

    def series(self, series: Series) -> Array:
        if series not in self._series:
            self._series[series] = self._compute_series(series)
        return self._series[series]

    def failed(self) -> NDArray[np.bool_]:
        """The samples that the solver gave up on, if it was needed."""
        return np.isnan(self._solution[1][:, 0]) if "_solution" in vars(self) else np.zeros(len(self._base), dtype=bool)

    def _compute_series(self, series: Series) -> Array:
        if isinstance(series, MonthlySum):
            return self._monthly_sum(series.expression)
        if isinstance(series, Integral):
            rates = series.expression.evaluate(self._within_years).reshape(len(self._base), self._years, -1)
            return np.cumsum(np.pad(rates.mean(axis=2), ((0, 0), (1, 0))), axis=1)
        values = self.evaluate(series.expression)
        if isinstance(series, Yearly):
            values = np.diff(values, axis=1, append=np.nan)
        if isinstance(series, YearlyRate):
            population = self.evaluate(self._model.population)
            values[:, :-1] *= 2e5 / (population[:, :-1] + population[:, 1:])
        return values

    def summary(self, key: str) -> Array:
        figure = self._model.summary_by_key[key]
        values: Array
        match figure:
            case Reproduction():
                values = self._follow(figure.setting, figure.without)[0]
            case Equilibrium():
                values = figure.series.expression.evaluate(self._equilibrium)
            case Peak():
                values = self.series(figure.series).max(axis=1)
            case Mean():
                values = np.asarray(np.trapezoid(self.series(figure.series), axis=1)) / self._years
            case Final():
                values = self.series(figure.series)[:, -1 - isinstance(figure.series, Yearly)]
            case First():
                values = self.series(figure.series)[:, 0]
            case PeakYear():
                curves = self.series(figure.series)
                values = np.where(curves.max(axis=1) > 0, self._start_year + curves.argmax(axis=1), np.nan)
        return np.where(np.isfinite(values), values, np.nan)

    def output(self, output: Output) -> Array:
        if output.year is None:
            return self.summary(output.key)
        return self.series(self._model.series_by_key[output.key])[:, output.year - self._start_year]

    def people_by_stage(self) -> Array:
        """Everyone in a staged compartment in the last year: sample by stage."""
        layout = self._compiled.layout
        staged = self._solution[1][:, : layout.staged_size]
        people: Array = staged.reshape(len(staged), layout.stage_count, -1).sum(axis=2)
        return people

    def _solve(self, times: Array) -> tuple[Array, Array]:
        compiled, base, stop = self._compiled, self._base, self._cancellation.flag
        orders = base[:, list(self._model.parameters).index(self._model.order.key)] if self._model.order else None
        if orders is None or np.all(orders == 1):
            solution = ode.integrate(compiled.system, self._schedule, base, times, stop)
        else:
            solution = caputo.integrate(compiled, self._schedule, base, orders, times, stop)
        self._cancellation.check()
        return solution

    @lazy
    def _solution(self) -> tuple[Array, Array]:
        return self._solve(np.arange(self._years + 1.0))

    def _by_group(self, totals: Array) -> dict[str, Array]:
        return {group.key: totals[:, :, index] for index, group in enumerate(self._compiled.layout.groups)}

    def _parameters_until(self, times: Array) -> dict[str, Array]:
        """Constant parameters keep a time axis of one, so that what is computed from them is computed once."""
        path = self._schedule.until(times, self._base) if self._has_changes else self._base[:, None, :]
        return dict(zip(self._model.parameters, np.moveaxis(path, -1, 0), strict=True))

    @lazy
    def _totals(self) -> dict[str, Array]:
        return self._by_group(self._solution[0])

    @lazy
    def _yearly(self) -> dict[str, Array]:
        return {**self._parameters_until(np.arange(self._years + 1.0)), **self._totals}

    @lazy
    def _monthly(self) -> dict[str, Array]:
        times = np.arange(12 * self._years + 1) / 12
        return {**self._parameters_until(times), **self._by_group(self._solve(times)[0])}

    @lazy
    def _within_years(self) -> dict[str, Array]:
        """At the two Gauss points of every month, whose plain mean is the year's integral."""
        times = np.append(0, (np.arange(12 * self._years)[:, None] + 0.5 + np.array([-1, 1]) / np.sqrt(12)) / 12)
        return {**self._parameters_until(times[1:]), **self._by_group(self._solve(times)[0][:, 1:])}

    def _monthly_sum(self, rate: Expression) -> Array:
        rates: Array = rate.evaluate(self._monthly)
        return np.cumsum(np.pad(rates[:, 1:], ((0, 0), (1, 0))), axis=1)[:, ::12]

    def _follow(self, setting: Mapping[str, float], without: tuple[Compartment, ...]) -> tuple[Array, Array]:
        question = (tuple(setting.items()), without)
        if question not in self._followed:
            values = self._starting.copy()
            for key, value in setting.items():
                values[:, list(self._model.parameters).index(key)] = value
            self._followed[question] = follow_one_infection(self._compiled, values, without)
        return self._followed[question]

    @lazy
    def _equilibrium(self) -> dict[str, Array]:
        """One in rc stays susceptible; the others are shared out by the time an infection spends in each group."""
        number, years = self._follow({}, ())
        values = dict(zip(self._model.parameters, self._starting.T, strict=True))
        population = self._model.initial_population.evaluate(values)
        susceptible = population / np.maximum(number, 1)
        with np.errstate(invalid="ignore"):
            people = years * ((population - susceptible) / years.sum(axis=1))[:, None]
        counts = {group.key: people[:, index] for index, group in enumerate(self._compiled.layout.groups)}
        return {**counts, self._model.infection.source.key: susceptible}
