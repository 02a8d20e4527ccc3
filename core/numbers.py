"""The one place that turns typed text into numbers, and numbers into text."""

import math
import re
from dataclasses import dataclass

THIN_SPACE = "\u202f"
UNDEFINED = "—"

_SPACES = re.compile(r"[\s']+")
_NUMBER = re.compile(r"([+-]?)([0-9., ]+)((?:e[+-]?[0-9]{1,3})?)")
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_SCALED = re.compile(r"(.*?)\s*(mil|thousand|millions?|mill[oó]n|millones|milh[aã]o|milh[oõ]es)")


class NotANumber(ValueError):
    pass


class AmbiguousNumber(ValueError):
    """Text such as "1.000", which is one in some countries and a thousand in others."""

    def __init__(self, as_decimal: float, as_thousands: float) -> None:
        super().__init__(as_decimal, as_thousands)
        self.as_decimal = as_decimal
        self.as_thousands = as_thousands


def parse_number(text: str) -> float:
    """Read a number written with either decimal mark, whatever the language of the window."""
    match = _NUMBER.fullmatch(_SPACES.sub(" ", text.strip().lower().replace("−", "-")))
    if not match:
        raise NotANumber(text)
    sign, digits, exponent = match.groups()
    if not exponent and _AMBIGUOUS.fullmatch(digits):
        raise AmbiguousNumber(float(sign + digits.replace(",", ".")), float(sign + re.sub("[.,]", "", digits)))
    marks = re.findall("[.,]", digits)
    decimal_mark = marks[-1] if marks and marks.count(marks[-1]) == 1 else None
    whole, fraction = digits.split(decimal_mark) if decimal_mark else (digits, "")
    well_grouped = re.fullmatch(r"[0-9]*|[1-9][0-9]{0,2}([., ])[0-9]{3}(\1[0-9]{3})*", whole)
    if not (well_grouped and re.fullmatch("[0-9]*", fraction) and (whole or fraction)):
        raise NotANumber(text)
    value = float(f"{sign}{re.sub('[., ]', '', whole)}.{fraction}{exponent}")
    if not math.isfinite(value):
        raise NotANumber(text)
    return value + 0.0  # no negative zero


def parse_amount(text: str, in_english: bool) -> float:
    """People or a year's money, which may be in words ("2 millones") and never have three decimals ("500.000")."""
    if not (scaled := _SCALED.fullmatch(text.strip().lower())):
        try:
            return parse_number(text)
        except AmbiguousNumber as doubt:
            return doubt.as_thousands
    digits, word = scaled.groups()
    # In English it is short for a million.
    if word == "mil" and in_english:
        raise NotANumber(text)
    scale = 1e3 if word in ("mil", "thousand") else 1e6
    try:
        return round(parse_number(digits) * scale, 6)
    except AmbiguousNumber as doubt:
        raise AmbiguousNumber(round(doubt.as_decimal * scale, 6), doubt.as_thousands * scale) from None


@dataclass(frozen=True)
class NumberStyle:
    """Thousands are set off by a space in every language, so a point or comma is always decimal."""

    decimal_mark: str = "."

    def fixed(self, value: float, decimals: int) -> str:
        if not math.isfinite(value):
            return UNDEFINED
        value = round(value, decimals) + 0.0
        grouping = "," if abs(value) >= 10_000 else ""
        return self._localise(f"{value:{grouping}.{decimals}f}")

    def rounded(self, value: float, digits: int = 3, trim: bool = True) -> str:
        """At least `digits` significant digits, and every digit of the whole part."""
        if not math.isfinite(value):
            return UNDEFINED
        if value == 0:
            return "0"
        if not 1e-7 <= abs(value) < 1e15:
            return self._localise(f"{value:.{digits}g}")
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
        text = self.fixed(value, decimals)
        return text.rstrip("0").rstrip(self.decimal_mark) if decimals and trim else text

    def editable(self, value: float, digits: int = 10) -> str:
        """Text for a field, which `parse_number` reads back without asking."""
        text = self.rounded(value, digits)
        return text + "0" if _AMBIGUOUS.fullmatch(text.lstrip("-")) else text

    def percent(self, share: float, digits: int = 3) -> str:
        return self.rounded(100 * share, digits) + "%" if math.isfinite(share) else UNDEFINED

    def _localise(self, text: str) -> str:
        return text.replace(",", THIN_SPACE).replace(".", self.decimal_mark)
