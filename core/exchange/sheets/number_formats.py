"""Which of Excel's number formats show a percentage."""

import re
from collections.abc import Callable

from core.exchange.sheets.cells import Percent

BUILT_IN = {9: "0%", 10: "0.00%"}
_UNSEEN = re.compile(r"\[[^\]]*\]|[_*].")
_LITERAL = re.compile(r'"[^"]*"|\\.')


def percent_maker(code: str) -> Callable[[float], Percent] | None:
    """0% shows 0.55 as 55%, whereas 0"%" only puts the sign after 55."""
    shown = _UNSEEN.sub("", code)
    if "%" in _LITERAL.sub("", shown):
        return Percent.of_share
    return Percent if any(each.strip('"\\ ') == "%" for each in _LITERAL.findall(shown)) else None
