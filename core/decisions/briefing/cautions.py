"""Which cautions could change the decision, and how gravely. The later pages give them all, in full."""

from collections.abc import Iterator
from enum import IntEnum

from core.decisions.briefing import phrases
from core.decisions.briefing.effects import Effect, told_burdens
from core.decisions.briefing.subjects import falls_short
from core.decisions.budget import wording
from core.decisions.budget.figures import MOST_NAMED
from core.decisions.results import Compared
from core.i18n import Message, catalogue, tr
from core.scenario.document import Scenario
from core.scenario.options import FundingCut, StockOut
from core.simulation.results import Simulation


class Weight(IntEnum):
    # The figures cannot be used as they stand, so it is said before them.
    ALARM = 0
    # Never left off page one.
    GRAVE = 1
    # These two are on it while there is room.
    TELLING = 2
    MINOR = 3
    LATER = 4


# By the start of a message's key; the first match holds. Any other has the weight of its source.
_WEIGHTS = {
    Weight.ALARM: """allocation.note.stale allocation.note.illustrative concern.misfit national.note.nobody_infected
        country.caution.example""",
    Weight.GRAVE: """verdict.poor_test concern.counts_alone concern.population_assumed concern.late_start
        concern.transmission_rises concern.few_points data.only_observed compare.rewrites_past compare.period_matters
        compare.threshold_matters no_interval.outside no_interval.draws.outside no_interval.no_ranges
        analysis.refused country.caution allocation.note.overlap allocation.note.all_assumed
        allocation.note.untargeted allocation.note.targeted_tests national.note.unreviewed""",
    Weight.TELLING: """no_interval.other_epidemics no_interval.draws.other_epidemics compare.unequal findings.few_draws
        compare.starts_earlier concern.group_saturated concern.group_small concern.far_from_usual findings.leaves_fit
        concern.at_its_fastest concern.bounds_broken concern.narrowed
        allocation.note.effects allocation.note.ended allocation.note.goal note.change_after_end""",
    Weight.MINOR: "concern.trend_continues concern.doubt_assumed compare.draws allocation.note.treatment.unpriced",
    Weight.LATER: "national.note.dalys treatment-delay.note.phases note.change_before_start",
}


def weighed(compared: Compared, told: list[Effect]) -> list[tuple[Weight, str]]:
    """The gravest first, each in its short form if it has one. `told` are the options on the page."""
    found: dict[str, Weight] = {}
    for message, usual in _all(compared, told):
        key = _unwrapped(message).key
        weight = next((each for each, keys in _WEIGHTS.items() if key.startswith(tuple(keys.split()))), usual)
        found.setdefault(_short(message), weight)
    return sorted(((weight, text) for text, weight in found.items() if weight < Weight.LATER), key=lambda each: each[0])


def _unwrapped(message: Message) -> Message:
    note = message.arguments.get("note")
    return note if message.key == "note.for_strategies" and isinstance(note, Message) else message


def _short(message: Message) -> str:
    note = _unwrapped(message)
    if (key := f"briefing.caution.{note.key}") not in catalogue():
        return str(message)
    short, names = tr(key, **note.arguments), message.arguments.get("names")
    is_of_a_few = note is not message and isinstance(names, tuple) and len(names) <= MOST_NAMED
    return tr("note.for_strategies", note=short, names=names) if is_of_a_few else short


def _all(compared: Compared, told: list[Effect]) -> Iterator[tuple[Message, Weight]]:
    scenario, simulation = compared.scenario, compared.simulation
    yield from _on_the_fit(compared)
    for effect in told:
        if effect.position and falls_short(compared, effect.position):
            yield Message("briefing.falls_short", name=effect.name), Weight.GRAVE
        if isinstance(option := scenario.strategies[effect.position or 0].option, FundingCut):
            cut = (each for each in ("treatment", "prevention") if each in option.services)
            yield from ((Message(f"briefing.cut.{each}"), Weight.GRAVE) for each in cut)
        elif isinstance(option, StockOut):
            yield Message("briefing.stock_out"), Weight.GRAVE
    if isinstance(simulation, Simulation):
        named = told_burdens(compared)
        for note in simulation.notes(with_comparison=True):
            # What qualifies one burden matters if the page gives it, or if a study's model cannot tell it at all.
            is_aside = note.burden and note.burden not in named and phrases.is_of_a_country(compared)
            yield note.message, Weight.LATER if note.on_figures else Weight.MINOR if is_aside else Weight.GRAVE
    else:
        yield from ((each, Weight.GRAVE) for each in simulation.notes())
    yield from ((each, Weight.LATER) for each in compared.own_cautions)
    if isinstance(scenario, Scenario):
        yield from _on_money(scenario)
        if _rests_on_groups(scenario, told) and compared.verdict:
            about_groups = (each for each in compared.verdict.cautions if each.key == "concern.groups_assumed")
            yield from ((Message("briefing.groups_assumed"), Weight.GRAVE) for _ in about_groups)


def _on_the_fit(compared: Compared) -> Iterator[tuple[Message, Weight]]:
    verdict = compared.verdict
    if not phrases.is_of_a_country(compared):
        kind = "network" if not len(compared.years) else "fitted" if verdict else "unfitted"
        yield Message(f"briefing.no_forecast.{kind}"), Weight.GRAVE if verdict else Weight.ALARM
    if not verdict:
        return
    if verdict.grade == "partly":
        missed = [each.arguments["series"] for each in verdict.headline[1:]]
        series = phrases.joined([tr("quoted", text=each) for each in missed])
        yield Message("briefing.partly", series=series), Weight.GRAVE
    elif verdict.grade != "fits":
        yield verdict.headline[0], Weight.ALARM
    if lacking := _without_data(compared):
        yield Message("briefing.no_data_on", series=phrases.joined(lacking)), Weight.GRAVE
    yield from ((each, Weight.LATER) for each in verdict.cautions)


def _without_data(compared: Compared) -> list[str]:
    """Hardly any country has data on resistance, which has a caution of its own."""
    scenario = compared.scenario
    if not (isinstance(scenario, Scenario) and scenario.fit):
        return []
    keys = (key for each in scenario.fit.concerns if each.kind == "assumed" for key in each.series if key != "failing")
    return [tr("quoted", text=scenario.declaration.text("series", key)) for key in keys]


def _on_money(scenario: Scenario) -> Iterator[tuple[Message, Weight]]:
    if scenario.allocation or scenario.funding:
        yield from ((each, Weight.LATER) for each in wording.notes(scenario, with_verdict=False))


def _rests_on_groups(scenario: Scenario, told: list[Effect]) -> bool:
    options = [scenario.strategies[each.position].option for each in told if each.position]
    funded = scenario.programmes if scenario.allocation or scenario.funding else ()
    return any(getattr(each, "groups", ()) for each in (*options, *funded))
