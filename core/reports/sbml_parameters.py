"""Curves and timed changes as formulas of SBML's time."""

from collections.abc import Iterator
from itertools import pairwise
from xml.etree.ElementTree import Element

from core.declaration.expression import Constant, Expression
from core.declaration.substitution import is_zero
from core.reports.mathml import TIME, applied, piecewise
from core.scenario.document import Scenario
from core.scenario.inputs import Strategy


def timed_parameters(scenario: Scenario, strategy: Strategy) -> Iterator[tuple[str, Element]]:
    for key in dict.fromkeys([*scenario.curves(strategy), *(change.parameter for change in strategy.changes)]):
        yield key, _path(scenario, strategy, key)


def interruptions(scenario: Scenario, strategy: Strategy) -> list[float]:
    """When each change that has an end begins and ends. A simulator could step right over a short one."""
    years = {year for each in strategy.changes if each.until is not None for year in (each.year, each.until)}
    return sorted(year - scenario.start_year for year in years if year > scenario.start_year)


def _path(scenario: Scenario, strategy: Strategy, key: str) -> Element:
    """From a schedule of this parameter alone, so that it has no pieces but its own."""
    changes = tuple(each for each in strategy.changes if each.parameter == key)
    alone = strategy.replace(parameters={key: scenario.settings(strategy)[key]}, changes=changes)
    scenario = scenario.replace(parameters=scenario.values(strategy))
    schedule, parameters = scenario.schedule(alone), scenario.declaration.parameters
    place, pieces = list(parameters).index(key), []
    for segment, times in enumerate(pairwise(schedule.knots.tolist())):
        weights, offsets = (each[segment, :, place].tolist() for each in (schedule.weights, schedule.offsets))
        values = [float(scenario.values(alone, scenario.start_year + time)[key]) for time in times]
        # At the very moment of a change, our own series still have the value from before it.
        pieces.append((_piece(times, values, weights, offsets), applied("leq", TIME, Constant(times[1]))))
    path = piecewise(pieces, otherwise=Constant(weights[1] * values[1] + offsets[1]))
    if any(each.factor is not None for each in changes):
        return applied("max", Constant(parameters[key].low), applied("min", Constant(parameters[key].high), path))
    return path


def _piece(times: tuple[float, float], values: list[float], weights: list[float], offsets: list[float]) -> Expression:
    if values[0] == values[1] or weights[0] == weights[1]:
        return _line(times, [v * w + o for v, w, o in zip(values, weights, offsets, strict=True)])
    product, offset = _line(times, values) * _line(times, weights), _line(times, offsets)
    return product if is_zero(offset) else product + offset


def _line(times: tuple[float, float], ends: list[float]) -> Expression:
    (start, end), (first, last) = times, ends
    return Constant(first) if first == last else Constant(first) + (TIME - start) * ((last - first) / (end - start))
