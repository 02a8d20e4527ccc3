"""The least that a national fit can be made from."""

from collections.abc import Sequence

from core.errors import InputError
from core.i18n import Message
from core.scenario.document import Scenario
from core.scenario.inputs import Observation

# Treatment and the cascade's shares tell of care, and nothing of how large the epidemic is or where it is going.
OF_SIZE = ("people_with_hiv", "new_infections", "deaths", "diagnoses", "prevalence", "diagnosed")
FEWEST_YEARS, SHORTEST_SPAN = 3, 4


def check_enough(scenario: Scenario, observations: Sequence[Observation]) -> None:
    years = {int(each.year) for each in observations if each.series in OF_SIZE and each.value}
    if (
        len(years) < FEWEST_YEARS
        or max(years) - min(years) < SHORTEST_SPAN
        or max(years) < scenario.start_year + SHORTEST_SPAN
    ):
        names = tuple(Message("quoted", text=scenario.declaration.text("series", key)) for key in OF_SIZE)
        period = {"first": str(scenario.start_year), "last": str(scenario.end_year)}
        facts = {"series": names, "fewest": FEWEST_YEARS, "span": SHORTEST_SPAN + 1, "count": len(years), **period}
        raise InputError(Message("fit.error.too_little", **facts), "observations")
