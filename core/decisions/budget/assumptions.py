"""What a budget takes for granted, in a programme's own terms. Importing this loads no solver."""

import math
from collections.abc import Iterator, Mapping, Sequence

from core.decisions.budget.figures import listed, percent
from core.i18n import Message, in_current_language
from core.scenario.document import Scenario
from core.scenario.options import Option, Prep
from core.scenario.programme_edits import key_populations
from core.scenario.programmes import ADDED_RATE, USUAL, Kind, Programme

# By kind of option, the programmes that move what it moves.
_SAME_AIM: Mapping[str, tuple[Kind, ...]] = {
    "cascade": ("testing", "linkage", "retention", "return", "adherence"),
    "retention": ("retention",),
    "prep": ("prep",),
}
_FOR_THOSE_AT_RISK = ("testing", "prep", "outreach")


def assumed(programme: Programme) -> Message:
    """An added rate is told as the share that it alone would move within a year."""
    effect = programme.effect_used
    share = -math.expm1(-effect) if USUAL[programme.kind].effect_is is ADDED_RATE else effect
    does = Message(f"allocation.assumed.{programme.kind}", share=percent(share))
    name = in_current_language(programme.name)
    return Message("allocation.assumed", name=name, does=does, reach=percent(programme.reach_used))


def on_aim(scenario: Scenario, programmes: Sequence[Programme]) -> Iterator[Message]:
    """Whom tests and prevention are for can change their effect many times over."""
    aimed = {each.kind for each in programmes if each.groups}
    spread = [each for each in programmes if each.kind in _FOR_THOSE_AT_RISK and each.kind not in aimed]
    if spread and key_populations(scenario):
        yield Message("allocation.note.untargeted", names=names_of(spread))
    if tests := [each for each in programmes if each.kind == "testing" and each.groups]:
        yield Message("allocation.note.targeted_tests", names=names_of(tests))


def for_whom(scenario: Scenario, programmes: Sequence[Programme]) -> Iterator[Message]:
    """Nothing if all are for everyone."""
    members = scenario.declaration.members
    for groups in dict.fromkeys(each.groups for each in programmes if any(one.groups for one in programmes)):
        # A group may since have been removed.
        whom = listed([members.get(key, key) for key in groups] or [Message("allocation.for_everyone")])
        yield Message(
            "allocation.for_whom", names=names_of([each for each in programmes if each.groups == groups]), whom=whom
        )


def names_of(programmes: Sequence[Programme]) -> Message:
    return listed([in_current_language(each.name) for each in programmes])


def overlaps(scenario: Scenario, programmes: Sequence[Programme]) -> Iterator[Message]:
    """Where an option and more money for these programmes would count one gain twice."""
    for position, strategy in enumerate(scenario.strategies):
        if strategy.option and (alike := [each for each in programmes if _has_same_aim(strategy.option, each)]):
            yield Message(
                "allocation.note.overlap" if position else "allocation.note.overlap.baseline",
                option=in_current_language(strategy.name),
                names=names_of(alike),
            )


def _has_same_aim(option: Option, programme: Programme) -> bool:
    is_for_others = isinstance(option, Prep) and programme.groups and not set(option.groups) & set(programme.groups)
    return programme.kind in _SAME_AIM.get(option.kind, ()) and not is_for_others
