"""A scenario's population groups, and what must hold among them."""

import math
import re
from collections.abc import Mapping, Sequence

from pydantic import Field

from core.declaration.model import Model
from core.declaration.population import MAX_GROUPS, WOMEN, Population
from core.errors import InputError, shortened, unknown_name
from core.i18n import Message, catalogue, number_style
from core.scenario.record import Flag, Number, Record, Text

KEY = re.compile("[a-z][a-z0-9_]{0,39}")
# Shares typed to six decimals, such as three thirds, add up within this.
SUM_TOLERANCE = 2e-6


class PopulationGroup(Record):
    """Its share of the adults is the parameter `share.<key>`."""

    key: Text
    # Without one it has the shipped group's name in each language, or else its key.
    name: Text = ""
    women: Flag = False
    mixing: Mapping[Text, Number]
    turnover_to: Mapping[Text, Number] = Field(default_factory=dict)

    @classmethod
    def of(cls, member: Population) -> "PopulationGroup":
        rows = {"mixing": dict(member.mixing), "turnover_to": dict(member.turnover_to)}
        return cls(key=member.key, name=member.name, women=member.is_women, **rows)

    def member(self) -> Population:
        name = self.name or ("" if f"group.{self.key}" in catalogue() else self.key)
        return Population(self.key, tuple(self.mixing.items()), tuple(self.turnover_to.items()), self.women, name)


Groups = tuple[PopulationGroup, ...]


def usual_groups(model: Model) -> Groups | None:
    return tuple(map(PopulationGroup.of, model.populations.members)) if model.populations else None


def check_groups(model: Model, groups: Sequence[PopulationGroup] | None, field: str = "groups") -> None:
    if groups is None:
        return
    if not model.populations:
        raise InputError(Message("error.no_groups"), field)
    if not 1 <= len(groups) <= MAX_GROUPS:
        raise InputError(Message("error.group_count", count=len(groups), most=MAX_GROUPS), field)
    keys, names = [each.key for each in groups], [str(each.member()).strip().casefold() for each in groups]
    for index, group in enumerate(groups):
        where = f"{field}[{index}]"
        if not KEY.fullmatch(group.key) or group.key == WOMEN:
            raise InputError(Message("error.group_key", key=shortened(group.key)), f"{where}.key")
        if group.key in keys[:index] or names[index] in names[:index] or not names[index]:
            raise InputError(Message("error.same_group", name=shortened(str(group.member()))), where)
        _check_row(group, group.mixing, keys, "error.mixing_sum", f"{where}.mixing ({group.key})")
        if group.turnover_to:
            others = [key for key in keys if key != group.key]
            _check_row(group, group.turnover_to, others, "error.turnover_sum", f"{where}.turnover_to ({group.key})")


def _check_row(group: PopulationGroup, row: Mapping[str, float], keys: list[str], error: str, field: str) -> None:
    for key, share in row.items():
        if key not in keys:
            raise InputError(unknown_name(key, keys), field)
        if not 0 <= share <= 1:
            raise InputError(Message("error.bounds", value=f"{share:.12g}", low="0", high="1"), f"{field}.{key}")
    check_whole(list(row.values()), error, field, name=group.member())


def check_whole(shares: Sequence[float], error: str, field: str, **facts: object) -> None:
    if not math.isclose(sum(shares), 1, abs_tol=SUM_TOLERANCE):
        raise InputError(Message(error, total=number_style().percent(sum(shares), 7), **facts), field)
