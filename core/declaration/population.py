"""Population groups: each has all of a model's compartments, and they meet through mixing and turnover."""

from dataclasses import dataclass

from core.declaration.expression import Variable
from core.declaration.parameter import Parameter
from core.i18n import tr

MAX_GROUPS = 12
# For a model's formulas: 1 in the first group and 0 in the others; a group's share over the sum of the shares.
IN_FIRST_GROUP = Variable("in_first_group", "[g=1]")
GROUP_SHARE = Variable("group_share", "s_g")
# What a series may be counted among, besides everyone and one group.
WOMEN = "women"

Shares = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Population:
    key: str
    # The share of its exposure that comes from each group.
    mixing: Shares
    # Where those who leave it by turnover go. As many come back as keeps the groups' shares.
    turnover_to: Shares = ()
    is_women: bool = False
    # The analyst's; without one it is the catalogue's `group.<key>`.
    name: str = ""

    def __str__(self) -> str:
        return self.name or tr(f"group.{self.key}")


@dataclass(frozen=True, eq=False)
class Populations:
    """`members` are those of a scenario that names none."""

    members: tuple[Population, ...]
    share: Parameter
    turnover: Parameter | None = None


def of_group(key: str, group: str) -> str:
    return f"{key}.{group}"


def split_group(key: str) -> tuple[str, str]:
    """A parameter's or series' own key, and its group's or nothing."""
    own, _, group = key.partition(".")
    return own, group
