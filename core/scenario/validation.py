"""Checks that a scenario makes sense for its model and stays within the limits."""

from collections.abc import Iterable, Mapping, Sequence, Sized

import numpy as np

from core.declaration.curve import Curve
from core.declaration.expression import Array
from core.declaration.model import Model
from core.declaration.parameter import FACTOR, Parameter, Setting, Settings, Unit
from core.declaration.population import of_group
from core.errors import InputError, shortened, unknown_name
from core.i18n import Message
from core.models import MODELS
from core.scenario.document import Scenario
from core.scenario.groups import check_groups, check_whole
from core.scenario.inputs import Change, Observation, Sensitivity, Strategy
from core.scenario.outputs import parse_output
from core.scenario.ranges import Range

MAX_STRATEGIES = 50
MAX_CHANGES = 200
MAX_RUNS = 1_000_000
MAX_OUTPUTS = 50
MAX_OBSERVATIONS = 5000
MAX_DRAWS = 2000

START_YEAR = Parameter("start_year", "", Unit.CALENDAR_YEAR, 0, 3000, (1980, 2050), whole=True)
YEARS = Parameter("years", "", Unit.YEARS, 1, 2000, (1, 200), whole=True)
CHANGE_YEAR = Parameter("year", "", Unit.CALENDAR_YEAR, 0, 5000)
OUTPUT_YEAR = Parameter("year", "", Unit.CALENDAR_YEAR, 0, 5000, whole=True)
RAMP_YEARS = Parameter("ramp_years", "", Unit.YEARS, 0, 2000)
SAMPLES = Parameter("samples", "", Unit.NUMBER, 2, MAX_RUNS, whole=True)
CORRELATION = Parameter("correlation", "", Unit.NUMBER, -1, 1)
DRAWS = Parameter("draws", "", Unit.NUMBER, 0, MAX_DRAWS, whole=True)
SEED = Parameter("seed", "", Unit.NUMBER, 0, 2**32 - 1, whole=True)


def validated(scenario: Scenario) -> Scenario:
    """The scenario with each value in its parameter's own type. Raises InputError at the first fault."""
    check_groups(MODELS[scenario.model], scenario.groups)
    model = scenario.declaration
    START_YEAR.checked(scenario.start_year, "start_year")
    YEARS.checked(scenario.years, "years")
    check_strategy_names(scenario.strategies)
    scenario = scenario.replace(
        parameters=checked_values(model, scenario.parameters, "parameters"),
        strategies=tuple(
            checked_strategy(model, strategy, f"strategies[{index}]")
            for index, strategy in enumerate(scenario.strategies)
        ),
    )
    names = [strategy.name for strategy in scenario.strategies]
    for strategy in scenario.strategies:
        _check_path(scenario, strategy)
    check_sensitivity(model, scenario.sensitivity, scenario.parameters, "sensitivity")
    _check_strategy_name(scenario.sensitivity.strategy, names, "sensitivity.strategy")
    if calibration := scenario.calibration:
        _check_ranges(model, calibration.ranges, scenario.parameters, "calibration.ranges")
        _check_strategy_name(calibration.strategy, names, "calibration.strategy")
        SEED.checked(calibration.seed, "calibration.seed")
        DRAWS.checked(calibration.draws, "calibration.draws")
        for key in ("first_year", "last_year"):
            OUTPUT_YEAR.checked(getattr(calibration, key) or 0, f"calibration.{key}")
    for index, observation in enumerate(scenario.observations):
        check_observation(model, observation, f"observations[{index}]")
    check_count(scenario.observations, 0, MAX_OBSERVATIONS, "observations")
    return scenario


def check_observation(model: Model, observation: Observation, field: str) -> None:
    check_known(observation.series, model.series_by_key, f"{field}.series")
    CHANGE_YEAR.checked(observation.year, f"{field}.year")
    numbers = [each for each in (observation.low, observation.value, observation.high) if each is not None]
    if observation.value is None and len(numbers) != 1:
        raise InputError(Message("error.observation_bound", year=observation.year), f"{field}.value")
    if numbers != sorted(numbers):
        raise InputError(Message("error.observation_order", year=observation.year), field)
    is_share = model.series_by_key[observation.series].unit is Unit.SHARE
    if not 0 <= observation.stated <= (1 if is_share else 1e12):
        key = "value" if observation.value is not None else "low" if observation.high is None else "high"
        raise InputError(
            Message("error.observation_share" if is_share else "error.observation_size", year=observation.year),
            f"{field}.{key}",
        )


def check_strategy_names(strategies: Sequence[Strategy]) -> None:
    check_count(strategies, 1, MAX_STRATEGIES, "strategies")
    names = [strategy.name for strategy in strategies]
    for index, name in enumerate(names):
        if name in names[:index] or not name.strip():
            message = Message("error.same_name", name=shortened(name)) if name.strip() else Message("error.no_name")
            raise InputError(message, f"strategies[{index}].name")


def _check_path(scenario: Scenario, strategy: Strategy) -> None:
    model, base = scenario.declaration, scenario.base_values(strategy, {})
    check_rules(scenario, strategy, base, "parameters")
    if factored := [each.parameter for each in strategy.changes if each.factor is not None]:
        path = scenario.schedule(strategy).at_knots(base, bounded=False)
        for key in factored:
            parameter, values = model.parameters[key], path[..., model.places[key]]
            if values.min() < parameter.low or values.max() > parameter.high * (1 + 1e-12):
                facts = {"parameter": model.text("parameter", key), "low": parameter.low, "high": parameter.high}
                problem = Message("error.factor_bounds", **facts)
                raise InputError(
                    Message("error.in_strategy", name=shortened(strategy.name), problem=problem), f"changes ({key})"
                )
    if populations := model.populations:
        settings = scenario.settings(strategy)
        keys = [of_group(populations.share.key, key) for key in model.members]
        check_whole(base[0, [model.places[key] for key in keys]].tolist(), "error.shares_sum", "parameters (share)")
        for member in (each for each in populations.members if populations.turnover and not each.turnover_to):
            key = of_group(populations.turnover.key if populations.turnover else "", member.key)
            if settings[key] != 0 or any(each.parameter == key and each.value for each in strategy.changes):
                raise InputError(Message("error.no_destination", name=member), f"parameters.{key}")


def check_rules(scenario: Scenario, strategy: Strategy, base: Array, field: str) -> None:
    """The model's rules must hold throughout the run, for one set of values or a batch of them."""
    model = scenario.declaration
    is_steady = not strategy.changes and base.shape[1] == len(model.parameters)
    path = base if is_steady else scenario.schedule(strategy).at_knots(base)
    values = dict(zip(model.parameters, np.moveaxis(path, -1, 0), strict=True))
    for rule in model.rules:
        # The margin lets shares such as 0.7 + 0.3 add up to 1.
        if np.any(rule.amount.evaluate(values) > rule.limit.evaluate(values) * (1 + 1e-12)):
            keys = tuple(sorted(rule.amount.variables() | rule.limit.variables()))
            message = model.text("rule", rule.key)
            if set(keys) & {*strategy.parameters, *(change.parameter for change in strategy.changes)}:
                message = Message("error.in_strategy", name=shortened(strategy.name), problem=message)
            raise InputError(message, f"{field} ({', '.join(keys)})")


def check_known(name: str, known: Iterable[str], field: str) -> None:
    if name not in known:
        raise InputError(unknown_name(name, known), field)


def check_count(items: Sized, fewest: int, most: int, field: str) -> None:
    if not fewest <= len(items) <= most:
        raise InputError(Message("error.count", count=len(items), low=fewest, high=most), field)


def _parameter(model: Model, key: str, field: str) -> Parameter:
    check_known(key, model.parameters, field)
    return model.parameters[key]


def checked_values(model: Model, values: Mapping[str, object], field: str) -> dict[str, Setting]:
    return {
        key: _parameter(model, key, field).checked_setting(value, f"{field}.{key}") for key, value in values.items()
    }


def checked_strategy(model: Model, strategy: Strategy, field: str) -> Strategy:
    check_count(strategy.changes, 0, MAX_CHANGES, f"{field}.changes")
    changes = tuple(
        _change(model, change, f"{field}.changes[{index}]") for index, change in enumerate(strategy.changes)
    )
    # Factors multiply, so only two values at once contradict each other.
    moments = [(change.parameter, change.year) if change.factor is None else None for change in changes]
    for index, (key, year) in enumerate((change.parameter, change.year) for change in changes):
        if moments[index] and (key, year) in moments[:index]:
            message = Message("error.same_moment", parameter=model.text("parameter", key), year=year)
            raise InputError(message, f"{field}.changes[{index}] ({key})")
    return strategy.replace(
        parameters=checked_values(model, strategy.parameters, f"{field}.parameters"), changes=changes
    )


def _change(model: Model, change: Change, field: str) -> Change:
    parameter = _parameter(model, change.parameter, f"{field}.parameter")
    if parameter.at_start_only:
        allowed = tuple(key for key, each in model.parameters.items() if not each.at_start_only)
        raise InputError(Message("error.start_only", key=parameter.key, allowed=allowed), f"{field}.parameter")
    CHANGE_YEAR.checked(change.year, f"{field}.year")
    RAMP_YEARS.checked(change.ramp_years, f"{field}.ramp_years")
    if change.until is not None and CHANGE_YEAR.checked(change.until, f"{field}.until") <= change.year:
        raise InputError(Message("error.until"), f"{field}.until")
    if (change.value is None) == (change.factor is None):
        raise InputError(Message("error.value_or_factor"), f"{field}.value ({parameter.key})")
    if change.factor is not None:
        FACTOR.checked(change.factor, f"{field}.factor ({parameter.key})")
        return change
    return change.replace(value=parameter.checked(change.value, f"{field}.value ({parameter.key})"))


def check_sensitivity(model: Model, settings: Sensitivity, values: Settings, field: str) -> None:
    SAMPLES.checked(settings.samples, f"{field}.samples")
    SEED.checked(settings.seed, f"{field}.seed")
    _check_ranges(model, settings.ranges, values, f"{field}.ranges")
    for one, other, correlation in settings.correlations:
        for key in (one, other):
            check_known(key, settings.ranges, f"{field}.correlations")
        CORRELATION.checked(correlation, f"{field}.correlations")
    check_count(settings.swept, 0, 2, f"{field}.swept")
    for key in settings.swept:
        check_known(key, settings.ranges, f"{field}.swept")
    check_count(settings.outputs, 0, MAX_OUTPUTS, f"{field}.outputs")
    for index, output in enumerate(settings.outputs):
        parse_output(model, output, f"{field}.outputs[{index}]")


def _check_ranges(model: Model, ranges: Mapping[str, Range], values: Settings, field: str) -> None:
    for key, each in ranges.items():
        parameter = _parameter(model, key, field)
        if not parameter.is_continuous:
            allowed = tuple(key for key, each in model.parameters.items() if each.is_continuous)
            raise InputError(Message("error.not_continuous", key=key, allowed=allowed), f"{field}.{key}")
        each.check(FACTOR if isinstance(values.get(key), Curve) else parameter, f"{field}.{key}")


def _check_strategy_name(name: str | None, names: list[str], field: str) -> None:
    if name is not None:
        check_known(name, names, field)
