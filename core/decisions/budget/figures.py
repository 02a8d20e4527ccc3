"""The figures of a kept allocation, rounded to what they support. Importing this loads no solver."""

from collections.abc import Mapping

from core.decisions.intervals import Estimate, judged
from core.i18n import Message, number_style
from core.scenario.kept_allocation import Spread

# A programme whose money moves by less than this share of the larger total counts as unchanged.
LEAST_MOVE = 5e-4
MOST_NAMED = 3


def roughly(number: float, digits: int = 2) -> float:
    return float(f"{number:.{digits}g}")


def count(number: float, digits: int = 2) -> float:
    """Of people or cases, so whole."""
    return float(round(roughly(number, digits)))


def percent(share: float, digits: int = 2) -> Message:
    return Message("allocation.percent", number=roughly(100 * share, digits))


def money(amount: float, currency: str) -> Message:
    amount = round(amount, 2)
    return Message("allocation.money", amount=amount, currency=currency) if currency else Message("plain", text=amount)


def signed(amount: float) -> str:
    return f"{'+' if amount > 0 else '−' if amount < 0 else ''}{number_style().rounded(abs(amount))}"


def estimate_of(spread: Spread) -> Estimate:
    """With an interval only if it belongs to the value, by the rule that holds for strategies."""
    if spread.low is None or spread.high is None:
        return Estimate(spread.value)
    return judged(spread.value, spread.low, spread.high, of_draws=True)


def moves(before: Mapping[str, float], after: Mapping[str, float]) -> dict[str, float]:
    """By programme, the greatest first."""
    least = LEAST_MOVE * max(sum(before.values()), sum(after.values()))
    changes = {name: amount - before.get(name, 0.0) for name, amount in after.items()}
    return {
        name: changes[name] for name in sorted(changes, key=lambda n: -abs(changes[n])) if abs(changes[name]) > least
    }


def listed(items: list[object], most: int | None = None) -> Message:
    """As a person lists them: "a, b and c"."""
    if most and len(items) > most + 1:
        items = [*items[:most], Message("allocation.others", count=len(items) - most)]
    if len(items) == 1:
        return Message("plain", text=items[0])
    return Message("allocation.and", first=tuple(items[:-1]), last=items[-1])
