"""A model's targets: the present value of what is aimed at, and the parameter that meets a wanted one."""

import numpy as np

from core.decisions.root_search import seek
from core.declaration.expression import Array
from core.declaration.parameter import Target, Values
from core.errors import InputError
from core.i18n import Message
from core.scenario.document import Scenario
from core.scenario.inputs import Strategy
from core.scenario.outputs import Output
from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from core.simulation.wording import quantity


def _outcomes(scenario: Scenario, values: Values, target: Target, tried: Array, cancellation: Cancellation) -> Array:
    plain = scenario.replace(parameters=values, years=target.years)
    batch = Batch(plain, Strategy(name=""), cancellation, {target.parameter.key: tried})
    return batch.output(Output(target.series, plain.end_year))


def read_target(scenario: Scenario, values: Values, target: Target, cancellation: Cancellation) -> Values:
    now = _outcomes(scenario, values, target, np.array([values[target.parameter.key]], dtype=float), cancellation)
    return {target.wanted.key: round(float(np.nan_to_num(now[0])), 4)}


def meet_target(
    scenario: Scenario, values: Values, target: Target, wanted: float, cancellation: Cancellation
) -> Values:
    key, unit = target.parameter.key, target.wanted.unit
    answer = seek(
        lambda tried: _outcomes(scenario, values, target, tried, cancellation), target.parameter, values[key], wanted
    )
    if answer is None:
        raise InputError(Message("target.undefined"))
    if not answer.is_reached:
        low, high = (quantity(end, unit, digits=4) for end in answer.span)
        raise InputError(
            Message("target.unreachable", parameter=scenario.declaration.text("parameter", key), low=low, high=high)
        )
    return {key: float(f"{answer.value:.7g}")}
