"""The period that strategies are compared over, and what things cost. Horizonte supplies no prices."""

from collections.abc import Iterable, Mapping

from pydantic import Field

from core.declaration.parameter import Parameter, Unit
from core.errors import InputError, unknown_name
from core.scenario.record import Number, Record, Text, Whole

PROGRAMME = "programme"
PRICE = Parameter("price", "", Unit.NUMBER, 0, 1e15)
DISCOUNT_RATE = Parameter("discount_rate", "", Unit.SHARE, 0, 0.5)


class Comparison(Record):
    """The period includes `first_year` and `last_year`; without them it is the whole run."""

    first_year: Whole | None = None
    last_year: Whole | None = None
    currency: Text = ""
    discount_rate: Number = 0.03
    prices: Mapping[Text, Number] = Field(default_factory=dict)


class OwnCosts(Record):
    """A strategy's own prices, from `from_year`; without one, from its first timed change or else the start."""

    prices: Mapping[Text, Number] = Field(default_factory=dict)
    from_year: Whole | None = None


def check_costs(comparison: Comparison, own: Iterable[OwnCosts], items: Iterable[str]) -> None:
    DISCOUNT_RATE.checked(comparison.discount_rate, "comparison.discount_rate")
    allowed = [*items, PROGRAMME]
    lists = {
        "comparison.prices": comparison.prices,
        **{f"strategies[{index}].costs.prices": each.prices for index, each in enumerate(own)},
    }
    for field, prices in lists.items():
        for key, price in prices.items():
            if key not in allowed:
                raise InputError(unknown_name(key, allowed), field)
            PRICE.checked(price, f"{field}.{key}")
