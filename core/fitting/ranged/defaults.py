"""What is fitted, and within what range, until the analyst says otherwise. Importing this loads no solver."""

from core.declaration.curve import Curve
from core.declaration.parameter import Parameter, Unit
from core.fitting.keeping import values_before
from core.scenario.document import Scenario
from core.scenario.ranges import Range
from core.simulation.cancellation import Cancellation

# Numbers of people depend on the place, so a preset says little about them.
HEAD_COUNTS = (Unit.PEOPLE, Unit.PEOPLE_PER_YEAR)
# A rate that was published for a group at high risk may be a hundred times a whole country's.
TIMES_LOWER, TIMES_HIGHER, TIMES_A_HEAD_COUNT = 100, 10, 1000
# A larger share is searched from none to all.
SMALL_SHARE = 0.1


def default_range(scenario: Scenario, key: str) -> Range:
    """Wide enough to hold the answer, and the same before a fit as after it. For a curve it is of a factor."""
    parameter, value = scenario.declaration.parameters[key], values_before(scenario)[key]
    if isinstance(value, Curve):
        room = parameter.high / max(value.values) if max(value.values) > 0 else TIMES_HIGHER
        return Range(low=1 / TIMES_LOWER, high=min(TIMES_HIGHER, max(_rounded(room), 1)))
    usual = scenario.usual.values[key]
    low, high = _around(parameter, [value, *(usual.values if isinstance(usual, Curve) else [usual])])
    return Range(low=max(parameter.low, min(low, value)), high=min(parameter.high, max(high, value)))


def default_choice(scenario: Scenario, cancellation: Cancellation | None = None) -> dict[str, Range]:
    """A few parameters that can bring the model to the observations. It runs the model, so call it from a worker."""
    from core.fitting.ranged.choice import chosen_ranges

    return chosen_ranges(scenario.replace(parameters=values_before(scenario)), cancellation or Cancellation())


def _around(parameter: Parameter, values: list[float]) -> tuple[float, float]:
    slider = parameter.slider or (parameter.low, parameter.high)
    sizes = [each for each in values if each > 0]
    if not sizes or parameter.low < 0 or parameter.unit is Unit.CALENDAR_YEAR:
        return slider
    if parameter.unit in HEAD_COUNTS:
        return _rounded(min(sizes) / TIMES_A_HEAD_COUNT), _rounded(max(sizes) * TIMES_A_HEAD_COUNT)
    if parameter.unit is Unit.SHARE and max(sizes) >= SMALL_SHARE:
        return parameter.low, parameter.high
    return max(_rounded(min(sizes) / TIMES_LOWER), slider[0]), max(_rounded(max(sizes) * TIMES_HIGHER), slider[1])


def _rounded(number: float) -> float:
    return float(f"{number:.2g}")
