"""Kept results are drawn as they stand, so their parts must fit together."""

import math

from core.declaration.model import Model
from core.errors import InputError
from core.i18n import Message
from core.models import MODELS
from core.scenario.document import Scenario, declaration_of
from core.scenario.groups import check_groups
from core.scenario.kept import QUANTILES, Analysis, OutputFindings, StrategyFindings
from core.scenario.outputs import parse_output
from core.scenario.validation import check_sensitivity, checked_strategy, checked_values


def with_analyses_checked(scenario: Scenario) -> Scenario:
    checked = (_checked(scenario, each, f"analyses[{index}]") for index, each in enumerate(scenario.analyses))
    return scenario.replace(analyses=tuple(checked))


def _checked(scenario: Scenario, analysis: Analysis, field: str) -> Analysis:
    check_groups(MODELS[scenario.model], analysis.groups, f"{field}.groups")
    model = declaration_of(scenario.model, analysis.groups)
    values = checked_values(model, analysis.parameters, f"{field}.parameters")
    check_sensitivity(model, analysis.settings, values, f"{field}.settings")
    strategies = tuple(
        each.replace(strategy=checked_strategy(model, each.strategy, f"{field}.strategies[{position}].strategy"))
        for position, each in enumerate(analysis.strategies)
    )
    if not _is_whole(model, analysis):
        raise InputError(Message("error.damaged_analysis"), field)
    return analysis.replace(parameters=values, strategies=strategies)


def _is_whole(model: Model, analysis: Analysis) -> bool:
    settings = analysis.settings
    findings = [each for strategy in analysis.strategies for each in strategy.outputs.values()]
    spreads = [*analysis.inputs.values(), *(each.distribution for each in findings if each.distribution)]
    return (
        bool(analysis.varied and findings)
        and (settings.method == "uncertainty" or not analysis.drawn)
        and set(analysis.drawn) <= {key for key, each in model.parameters.items() if each.is_continuous}
        and set(analysis.parameters) == set(model.parameters)
        and set(analysis.inputs) == set(analysis.varied)
        and tuple(analysis.axes) == (settings.varied if settings.method == "sweep" else ())
        and all(len(axis) > 1 and list(axis) == sorted(axis) for axis in analysis.axes.values())
        and all(_strategy_is_whole(model, analysis, each) for each in analysis.strategies)
        and all(_output_is_whole(analysis, each) for each in findings)
        and len({len(spread.points) for spread in spreads}) == 1
        and all(spread.counts and spread.minimum <= spread.maximum for spread in spreads)
    )


def _strategy_is_whole(model: Model, analysis: Analysis, findings: StrategyFindings) -> bool:
    series = {parse_output(model, name).series_key(model) for name in analysis.settings.outputs} - {None}
    shape = [len(analysis.curve_years)] * len(QUANTILES)
    return (
        set(findings.outputs) == set(analysis.settings.outputs)
        and set(findings.bands) == (series if analysis.settings.method == "uncertainty" else set())
        and all(shape[0] and [*map(len, curves)] == shape for curves in findings.bands.values())
        and len(findings.threshold) in (0, _grid_size(analysis))
    )


def _output_is_whole(analysis: Analysis, findings: OutputFindings) -> bool:
    method, keys = analysis.settings.method, set(analysis.varied)
    has_indices = method not in ("uncertainty", "sweep")
    return (
        (set(findings.indices) == keys if has_indices else set(findings.indices) <= keys)
        and all(each.reason or None not in (each.value, each.low, each.high) for each in findings.indices.values())
        and all(each is None or len(each) == len(QUANTILES) for each in (findings.quantiles, findings.difference))
        and len(findings.lower_than) == len(analysis.strategies) * (method == "uncertainty")
        and len(findings.values) == _grid_size(analysis)
        and all(
            key in keys and len(curve) == len(analysis.curve_years) > 0 for key, curve in findings.over_time.items()
        )
    )


def _grid_size(analysis: Analysis) -> int:
    return math.prod(map(len, analysis.axes.values())) if analysis.axes else 0
