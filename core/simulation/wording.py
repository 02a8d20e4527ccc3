"""Results as a person reads them, the same for the window and the commands."""

import math
from dataclasses import replace

from core.declaration.curve import Curve
from core.declaration.model import Model
from core.declaration.outputs import Final, Peak, PeakYear
from core.declaration.parameter import FACTOR, Parameter, Setting, Settings, Unit, Value
from core.i18n import Message, catalogue, in_current_language, number_style, tr
from core.scenario.document import Scenario
from core.scenario.inputs import Change
from core.scenario.outputs import Output
from core.simulation.results import Simulation


def unit_text(unit: Unit) -> str:
    return "" if unit in (Unit.NUMBER, Unit.COUNT, Unit.SWITCH, Unit.CALENDAR_YEAR) else tr(f"unit.{unit}")


def with_unit(name: object, unit: Unit) -> str:
    return f"{name} ({tr(f'axis.{unit}').lower()})"


def number_text(parameter: Parameter, value: Value) -> str:
    return number_style().editable(value * parameter.unit.screen_factor, digits=7)


def value_text(parameter: Parameter, value: Setting, exact: bool = False) -> str:
    """With its unit. A value of a few digits was typed and stays; a longer one was fitted, and is rounded."""
    if isinstance(value, Curve):
        return _curve_text(parameter, value, exact)
    if parameter.is_switch:
        return tr("value.on" if value else "value.off")
    singular = f"unit.{parameter.unit}.one"
    unit = tr(singular) if value == 1 and singular in catalogue() else unit_text(parameter.unit)
    is_typed = math.isclose(float(f"{value:.6g}"), value, rel_tol=1e-12)
    rounded = number_style().rounded(value * parameter.unit.screen_factor, 4)
    return f"{number_text(parameter, value) if exact or is_typed else rounded} {unit}".strip()


def _curve_text(parameter: Parameter, curve: Curve, exact: bool) -> str:
    """Unless `exact`, a long curve is told by its ends."""
    each = replace(parameter, unit=Unit.SHARE) if parameter.is_switch else parameter
    points = [
        tr("curve.point", year=number_style().rounded(year, 6), value=value_text(each, value, exact))
        for year, value in zip(curve.years, curve.values, strict=True)
    ]
    return "; ".join(points if exact or len(points) <= 3 else [points[0], "…", points[-1]])


def change_text(parameter: Parameter, change: Change, exact: bool = False) -> str:
    """When and to what, without the parameter's name."""
    amount = (
        value_text(parameter, change.value, exact)
        if change.factor is None
        else f"× {value_text(FACTOR, change.factor, exact)}"
    )
    years = {"year": change.year, "ramp": change.ramp_years, "until": change.until}
    facts = {name: number_style().rounded(year or 0, 6) for name, year in years.items()}
    text = tr("change.ramp" if change.ramp_years else "change.at_once", value=amount, **facts)
    return text if change.until is None else tr("change.until", change=text, **facts)


def setting_text(parameter: Parameter, value: float, digits: int = 4) -> str:
    """A value that was searched for or swept, to the digits that mean something."""
    style = number_style()
    return style.percent(value, digits) if parameter.unit is Unit.SHARE else style.rounded(value, digits)


def quantity(value: float, unit: Unit, digits: int = 3) -> str:
    style = number_style()
    if unit is Unit.SHARE:
        return style.percent(value, digits)
    if unit in (Unit.PEOPLE, Unit.PEOPLE_PER_YEAR):
        return "< 1" if 0 < value < 0.5 else style.fixed(value, 0)
    if unit is Unit.CALENDAR_YEAR:
        return style.fixed(value, 0)
    return style.rounded(value, digits, trim=False)


def sampled_name(model: Model, key: str, settings: Settings) -> Message:
    """The name of what a range of that parameter is of."""
    name = model.text("parameter", key)
    return Message("range.of_factor", name=name) if isinstance(settings[key], Curve) else name


def group_options(model: Model) -> list[tuple[str, str]]:
    """Everyone, then each population group: a name and a key."""
    return [(tr("group_choice.everyone"), ""), *((str(each), key) for key, each in model.members.items())]


def output_name(model: Model, output: Output, end_year: int) -> Message:
    """A figure of the final year names that year, if the model has such a text for it."""
    dated = model.text("dated", output.key, year=end_year)
    return dated if output.year is None and dated.key in catalogue() else output.name(model)


def figure_name(scenario: Scenario, key: str) -> str:
    return str(output_name(scenario.declaration, Output(key), scenario.end_year))


def figure_text(simulation: Simulation, position: int, key: str) -> str:
    figure, result = simulation.scenario.declaration.summary_by_key[key], simulation.strategies[position]
    text = quantity(result.summary[key], figure.unit)
    if isinstance(figure, Peak | PeakYear) and result.series[figure.series.key].argmax() == simulation.scenario.years:
        # Still rising when the run ends.
        return f"≥ {text}"
    return text


def outcome_sentence(simulation: Simulation, position: int) -> str:
    """How one strategy fares over the period, set against the baseline."""
    scenario = simulation.scenario
    model = scenario.declaration
    parts = []
    for key in model.outcomes:
        value, baseline = (simulation.strategies[each].summary[key] for each in (position, 0))
        unit = model.summary_by_key[key].unit
        part = str(model.text("outcome", key, amount=quantity(value, unit), year=scenario.last_year))
        # A percentage of less than one person would mean nothing.
        if (
            position
            and math.isfinite(value)
            and baseline >= (1 if unit in (Unit.PEOPLE, Unit.PEOPLE_PER_YEAR) else 1e-9)
        ):
            part += f" ({_difference(value / baseline)})"
        parts.append(part)
    name, baseline_name = (in_current_language(scenario.strategies[each].name) for each in (position, 0))
    key = "outcome.compared" if position else "outcome.baseline"
    is_of_one_year = model.at_year_end and all(isinstance(model.summary_by_key[each], Final) for each in model.outcomes)
    return tr(
        f"{key}.in_year" if is_of_one_year else key,
        first=scenario.start_year,
        last=scenario.last_year,
        name=name,
        baseline=baseline_name,
        outcomes=tr("outcome.and").join(parts),
    )


def _difference(ratio: float) -> str:
    if abs(ratio - 1) < 5e-5:
        return tr("outcome.same")
    if ratio >= 2:
        return tr("outcome.times", times=number_style().rounded(ratio, 2))
    if 0 < ratio < 0.001:
        return tr("outcome.fewer", percent=f"> {number_style().percent(0.999)}")
    digits = 3 if ratio < 0.05 else 2
    return tr("outcome.more" if ratio > 1 else "outcome.fewer", percent=number_style().percent(abs(ratio - 1), digits))
