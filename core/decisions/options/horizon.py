"""Looking further ahead than a scenario's run goes."""

from contextlib import suppress

from core.decisions.options.placing import added, replaced
from core.decisions.options.work import work_out
from core.errors import InputError
from core.scenario.document import Scenario
from core.scenario.fit_state import usable_observations
from core.scenario.inputs import Calibration
from core.scenario.options import Cascade, FundingCut, Option, Prep
from core.simulation.cancellation import Cancellation

# A year further than this beyond the run's end is more likely a slip than a plan.
MOST_YEARS_ADDED = 25


def with_option(
    scenario: Scenario, option: Option, position: int | None = None, cancellation: Cancellation | None = None
) -> Scenario:
    """As a new strategy or the one at `position`, in a run that is long enough for it. Raises InputError."""
    year = max(option.year, option.by) if isinstance(option, Cascade | Prep) else option.year
    if year <= scenario.last_year + MOST_YEARS_ADDED:
        scenario = lengthened(scenario, year, cancellation)
    strategy = work_out(scenario, option, cancellation).strategy
    return added(scenario, strategy) if position is None else replaced(scenario, position, strategy)


def lengthened(scenario: Scenario, year: int, cancellation: Cancellation | None = None) -> Scenario:
    """Run to the end of that year at least. The compared period and the fit stay as they are."""
    if year <= scenario.last_year:
        return scenario
    period = scenario.comparison.replace(last_year=scenario.compared_period()[1] - 1)
    longer = scenario.replace(years=scenario.years + year - scenario.last_year, comparison=period)
    if scenario.fit and usable_observations(longer) != usable_observations(scenario):
        # A projected population would otherwise become new data, and the fit out of date.
        longer = longer.replace(
            calibration=(scenario.calibration or Calibration()).replace(last_year=scenario.end_year)
        )
    for index, strategy in enumerate(scenario.strategies):
        # These hold a number of people level, and did so only as far as the run went.
        if index and isinstance(strategy.option, Prep | FundingCut):
            with suppress(InputError):
                longer = replaced(longer, index, work_out(longer, strategy.option, cancellation).strategy)
    return longer
