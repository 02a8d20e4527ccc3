"""A whole scenario, with every value filled in."""

from typing import TYPE_CHECKING, Literal, Self

from core.declaration.model import Model
from core.declaration.parameter import Value
from core.declaration.schedule import Ramp, Schedule, make_schedule
from core.models import MODELS
from core.scenario.costs import Comparison
from core.scenario.inputs import Calibration, Observation, ParameterValues, Sensitivity, Strategy
from core.scenario.kept import Analysis
from core.scenario.record import Flag, Record, Text, Whole

FORMAT = "horizonte-scenario"
FORMAT_VERSION = 1
SUFFIX = ".horizonte"


class View(Record):
    """How the window showed the scenario when it was saved. It affects no number."""

    plots: tuple[Text, ...] | None = None
    percent: Flag = False
    log: Flag = False
    bands: Flag = False
    tab: Text | None = None
    selected: Text | None = None


class BaseScenario(Record):
    """What the scenarios of every model have."""

    format: Literal["horizonte-scenario"] = "horizonte-scenario"
    version: Whole = FORMAT_VERSION
    title: Text = ""
    model: Text
    preset: Text
    parameters: ParameterValues
    comparison: Comparison = Comparison()
    view: View = View()
    if TYPE_CHECKING:
        # Each kind declares its own, where its files have them.
        strategies: tuple[Strategy, ...]

    def repointed(self, old: str, new: str | None) -> Self:
        """With the settings that name a strategy following its new name, or its removal."""
        return self


class Scenario(BaseScenario):
    """A scenario of a compartment model."""

    start_year: Whole
    years: Whole
    strategies: tuple[Strategy, ...]
    sensitivity: Sensitivity
    observations: tuple[Observation, ...] = ()
    calibration: Calibration | None = None
    analyses: tuple[Analysis, ...] = ()

    @property
    def declaration(self) -> Model:
        return MODELS[self.model]

    @property
    def end_year(self) -> int:
        return self.start_year + self.years

    def values(self, strategy: Strategy) -> dict[str, Value]:
        """The strategy's parameters before any timed change."""
        return {**self.parameters, **strategy.parameters}

    def schedule(self, strategy: Strategy) -> Schedule:
        keys = list(self.declaration.parameters)
        ramps = tuple(
            Ramp(keys.index(change.parameter), change.year - self.start_year, change.ramp_years, float(change.value))
            for change in strategy.changes
        )
        return make_schedule(len(keys), ramps, self.years)

    def repointed(self, old: str, new: str | None) -> Self:
        settings = {"sensitivity": self.sensitivity, "calibration": self.calibration}
        return self.replace(
            **{key: each.replace(strategy=new) for key, each in settings.items() if each and each.strategy == old}
        )

    @property
    def priced_items(self) -> tuple[str, ...]:
        return tuple(each.key for each in self.declaration.priced)

    def compared_period(self) -> tuple[int, int]:
        """Its first year, and the year after its last; cut to the simulated ones."""
        first = min(max(self.comparison.first_year or 0, self.start_year), self.end_year - 1)
        last = self.end_year if self.comparison.last_year is None else self.comparison.last_year + 1
        return first, min(max(last, first + 1), self.end_year)

    def fitted_strategy(self) -> Strategy:
        name = self.calibration and self.calibration.strategy
        return next((each for each in self.strategies if each.name == name), self.strategies[0])

    def analysed_strategies(self) -> tuple[Strategy, ...]:
        return tuple(each for each in self.strategies if self.sensitivity.strategy in (None, each.name))

    def has_changed_since(self, analysis: Analysis) -> bool:
        """Whether anything that fed `analysis` differs now. Names, colours, ticks and order do not count."""
        then = [findings.strategy for findings in analysis.strategies]
        now = self.strategies
        return (
            (self.start_year, self.years, self.parameters) != (analysis.start_year, analysis.years, analysis.parameters)
            or not all(any(old.computes_like(new) for new in now) for old in then)
            or (analysis.settings.strategy is None and len(then) != len(now))
        )
