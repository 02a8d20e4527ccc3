"""What must hold before an analysis starts, though a scenario can be edited and saved without it."""

from core.errors import InputError
from core.i18n import Message
from core.scenario.document import Scenario
from core.scenario.fit_state import has_draws
from core.scenario.outputs import parse_output
from core.scenario.validation import MAX_RUNS


def runs_on_draws(scenario: Scenario) -> bool:
    return scenario.sensitivity.method == "uncertainty" and has_draws(scenario)


def runs_of(scenario: Scenario) -> int:
    """For each strategy."""
    return scenario.fit.draw_count if scenario.fit and runs_on_draws(scenario) else scenario.sensitivity.runs


def check_ready(scenario: Scenario) -> None:
    settings = scenario.sensitivity
    if not (settings.ranges or runs_on_draws(scenario)):
        raise InputError(Message("error.no_ranges"), "sensitivity.ranges")
    if not settings.outputs:
        raise InputError(Message("error.no_outputs"), "sensitivity.outputs")
    for index, name in enumerate(settings.outputs):
        output = parse_output(scenario.declaration, name)
        beyond = output.last_year_needed(scenario.declaration, scenario.start_year, scenario.end_year) - (
            output.year or 0
        )
        if output.year is not None and not scenario.start_year <= output.year <= scenario.end_year - beyond:
            last = scenario.end_year - beyond
            message = Message("error.output_outside", year=output.year, low=scenario.start_year, high=last)
            raise InputError(message, f"sensitivity.outputs[{index}] ({name})")
    strategies = len(scenario.analysed_strategies())
    if runs_of(scenario) * strategies > MAX_RUNS:
        message = Message("error.too_many_runs", samples=runs_of(scenario), strategies=strategies, limit=MAX_RUNS)
        raise InputError(message, "sensitivity.samples")
    fewest = {"prcc": len(settings.ranges) + 3, "sobol": 4, "morris": 4}.get(settings.method, 0)
    if settings.samples < fewest:
        raise InputError(Message("error.too_few_samples", fewest=fewest), "sensitivity.samples")
