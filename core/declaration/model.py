"""A compartment model, declared once."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from core.declaration.expression import Array, Expression, total
from core.declaration.outputs import Figure, Note, Plot, Series
from core.declaration.parameter import AtMost, Conversion, Group, Parameter, Target, Values
from core.declaration.structure import ZERO, Compartment, Counter, Flow, Infection, Inflow, Stages
from core.i18n import Message


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    """Its texts are in the catalogue under `<key>.`; its presets in resources/presets/<key>.toml."""

    key: str
    groups: tuple[Group, ...]
    rules: tuple[AtMost, ...] = ()
    conversions: tuple[Conversion | Target, ...] = ()

    compartments: tuple[Compartment, ...]
    flows: tuple[Flow, ...]
    inflows: tuple[Inflow, ...] = ()
    infection: Infection
    stages: Stages | None = None
    # How many of the rates' units of time make a year: 12 for monthly rates.
    time_units: int = 1
    # The order of the Caputo derivative, for a model with memory.
    order: Parameter | None = None

    series: tuple[Series, ...]
    summary: tuple[Figure, ...]
    plots: tuple[Plot, ...] = ()
    # The series or plots shown first, and the summary figures above them.
    main_plots: tuple[str, ...]
    headline: tuple[str, ...]
    # The summary figures by which a strategy is set against the baseline in a sentence.
    outcomes: tuple[str, ...]
    # Those in the table of strategies.
    tabulated: tuple[str, ...]
    # Running totals: the cases a strategy may avert (infections first), and what can be given a price.
    # Their texts are `burden.<key>` and `price.<key>`.
    burdens: tuple[Series, ...]
    priced: tuple[Series, ...] = ()
    # Two series that pull against each other.
    trade_off: tuple[str, ...] = ()
    # The reproduction number below which the epidemic dies out.
    threshold: str | None = None
    # Starting values and yearly series → cautions about one strategy's result.
    plausibility: Callable[[Values, Mapping[str, Array]], Iterable[Note]]

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return {parameter.key: parameter for group in self.groups for parameter in group.parameters}

    @cached_property
    def counters(self) -> tuple[Counter, ...]:
        named = [each.counter for each in self.infection.transmissions]
        return tuple(dict.fromkeys(named + [counter for flow in self.flows for counter in flow.counters]))

    @cached_property
    def series_by_key(self) -> dict[str, Series]:
        return {series.key: series for series in self.series}

    @cached_property
    def plots_by_key(self) -> dict[str, Plot]:
        return {plot.key: plot for plot in self.plots}

    @cached_property
    def summary_by_key(self) -> dict[str, Figure]:
        return {figure.key: figure for figure in self.summary}

    @cached_property
    def population(self) -> Expression:
        return total(self.compartments)

    @cached_property
    def initial_population(self) -> Expression:
        return total(each.initial for each in self.compartments if each.initial is not ZERO)

    def text(self, *path: str, **arguments: object) -> Message:
        return Message(".".join((self.key, *path)), **arguments)
