"""A model with population groups, made to have a value and a series for each of them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from core.declaration.model import Model
from core.declaration.outputs import Breakdown, ByGroup, Plot, Series
from core.declaration.parameter import AtMost, Parameter
from core.declaration.population import Population, of_group
from core.declaration.substitution import in_group


@lru_cache(maxsize=32)
def with_members(model: Model, members: tuple[Population, ...] | None) -> Model:
    """Its flows still speak of `risk`, for every group at once; its panels, series and rules of `risk.msm`."""
    if model.populations is None:
        return model
    populations = replace(model.populations, members=members or model.populations.members)
    keys = [each.key for each in populations.members]

    def for_each(parameter: Parameter) -> Iterator[Parameter]:
        own = (replace(parameter, key=of_group(parameter.key, key)) for key in keys)
        yield from own if parameter.by_group else [parameter]

    by_group = {
        series: tuple(replace(series, key=of_group(series.key, key), among=key) for key in keys)
        for series in model.series
        if not series.among
    }

    def drawn(plot: Plot) -> Plot:
        return Breakdown(plot.key, by_group[plot.series]) if isinstance(plot, ByGroup) else plot

    series: tuple[Series, ...] = (*model.series, *(each for parts in by_group.values() for each in parts))
    return replace(
        model,
        populations=populations,
        groups=tuple(
            replace(group, parameters=tuple(each for parameter in group.parameters for each in for_each(parameter)))
            for group in model.groups
        ),
        rules=tuple(
            rule for each in model.rules for rule in _for_each_group(each, replace(model, populations=populations))
        ),
        series=series,
        plots=tuple(map(drawn, model.plots)),
    )


def _for_each_group(rule: AtMost, model: Model) -> Iterator[AtMost]:
    assert model.populations
    for position in range(len(model.populations.members)):
        amount, limit = (in_group(each, model.populations, position) for each in (rule.amount, rule.limit))
        yield AtMost(rule.key, amount, limit)
        if amount is rule.amount and limit is rule.limit:
            return
