"""What a budget takes for granted, in a programme's own terms. Importing this loads no solver."""

import math
from collections.abc import Iterator, Mapping, Sequence

from core.decisions.budget.figures import listed, percent
from core.i18n import Message, in_current_language
from core.scenario.document import Scenario
from core.scenario.options import Option, Prep
from core.scenario.programmes import ADDED_RATE, USUAL, Kind, Programme

# By kind of option, the programmes that move what it moves.
_SAME_AIM: Mapping[str, tuple[Kind, ...]] = {
    "cascade": ("testing", "linkage", "retention", "return", "adherence"),
    "retention": ("retention",),
    "prep": ("prep",),
}


def assumed(programme: Programme) -> Message:
    """An added rate is told as the share that it alone would move within a year."""
    effect = programme.effect_used
    share = -math.expm1(-effect) if USUAL[programme.kind].effect_is is ADDED_RATE else effect
    does = Message(f"allocation.assumed.{programme.kind}", share=percent(share))
    name = in_current_language(programme.name)
    return Message("allocation.assumed", name=name, does=does, reach=percent(programme.reach_used))


def overlaps(scenario: Scenario, programmes: Sequence[Programme]) -> Iterator[Message]:
    """Where an option and more money for these programmes would count one gain twice."""
    for position, strategy in enumerate(scenario.strategies):
        if strategy.option and (alike := [each for each in programmes if _has_same_aim(strategy.option, each)]):
            yield Message(
                "allocation.note.overlap" if position else "allocation.note.overlap.baseline",
                option=in_current_language(strategy.name),
                names=listed([in_current_language(each.name) for each in alike]),
            )


def _has_same_aim(option: Option, programme: Programme) -> bool:
    is_for_others = isinstance(option, Prep) and programme.groups and not set(option.groups) & set(programme.groups)
    return programme.kind in _SAME_AIM.get(option.kind, ()) and not is_for_others
