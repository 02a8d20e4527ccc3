"""Months, quarters and weeks made into years. Counts are summed; stocks and rates never are."""

from collections.abc import Iterator

import numpy as np

from core.errors import shortened
from core.exchange.tables import words
from core.exchange.tables.labels import Codes, combined
from core.exchange.tables.reading import Question, Reading, Records, WithinYear
from core.exchange.tables.times import DAYS
from core.i18n import Message


def natural_rule(name: str, is_percent: bool) -> WithinYear | None:
    """None if the name does not settle it. A stock is taken at the year's end, as official estimates take it."""
    said = words.heading_words(name)
    if words.STOCK.search(said) and not words.NEW.search(said):
        return "last"
    is_cumulative = "cumul" in said
    if is_cumulative or _is_rate(name, is_percent):
        return None
    return "sum" if words.EVENTS.search(said) or words.NEW.search(said) else None


def _is_rate(name: str, is_percent: bool) -> bool:
    return is_percent or "%" in name or bool(words.RATE.search(words.heading_words(name)))


def by_year(reading: Reading, parts: Codes, of: Codes, chosen: WithinYear | None) -> Records:
    """Each record is part `parts` of `of` in its year. A figure for a whole year outranks its parts. Adds the notes."""
    records = reading.records
    keys = combined((records["place"], records["indicator"], records["year"]), len(records))
    finest_needed = np.zeros(len(records), dtype=bool)
    for grain in np.unique(of)[:0:-1].tolist():
        # Months beside their quarter would be counted twice.
        finest_needed |= (of == grain) & ~np.isin(keys, keys[of < grain])
    kept = finest_needed | (of == of.min())
    whole: Records = records[kept & (of == 1)]
    order = np.flatnonzero(kept & (of > 1))
    if not len(order):
        return whole
    order = order[np.lexsort((parts[order], keys[order]))]
    records, parts, of, keys = records[order], parts[order], of[order], keys[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    ends = np.append(starts[1:], len(keys)) - 1
    rules = _rules(reading, records, chosen)
    years = records[ends]
    rule = np.array([rules.get(each, "") for each in range(len(reading.indicators))])[years["indicator"]]
    _combine(years, records, starts, rule != "last", np.where(rule == "mean", ends - starts + 1, 1))
    steps = np.where(of == DAYS, np.minimum(11, (parts - 1) * 12 // DAYS), parts)
    seen = np.add.reduceat((np.diff(steps, prepend=-1) != 0) | (np.diff(keys, prepend=-1) != 0), starts, dtype=np.int64)
    needed = np.where(of[ends] == DAYS, 12, of[ends])
    is_short = np.where(rule == "last", steps[ends] + (of[ends] == DAYS) < needed, seen < needed)
    reading.notes.extend(_notes(reading, rules, years[is_short]))
    return np.concatenate([whole, years])


def _rules(reading: Reading, records: Records, chosen: WithinYear | None) -> dict[int, WithinYear]:
    """The analyst's rule is for the indicators whose names leave it open, or if none does, for all."""
    in_percent = set(records["indicator"][records["is_percent"]].tolist())
    names = {each: reading.indicators[each] for each in np.unique(records["indicator"]).tolist()}
    natural = {each: natural_rule(name, each in in_percent) for each, name in names.items()}
    ruled = [each for each, rule in natural.items() if rule is None] or (list(names) if chosen else [])
    unsummable = [each for each in ruled if natural[each] == "last" or _is_rate(names[each], each in in_percent)]
    if ruled and (chosen is None or (chosen == "sum" and len(unsummable) == len(ruled))):
        key = "table.error.not_summable" if chosen else "table.error.within_year"
        raise Question("within_year", Message(key, names=_listed(names[each] for each in ruled)))
    rules: dict[int, WithinYear] = {each: rule for each, rule in natural.items() if rule}
    for each in ruled if chosen else ():
        rules[each] = (natural[each] or "mean") if chosen == "sum" and each in unsummable else chosen or "sum"
    if chosen is None:
        reading.assumed["within_year"] = next(iter(rules.values()))
    return rules


def _combine(years: Records, records: Records, starts: Codes, rows: np.ndarray, divisors: np.ndarray) -> None:
    """The parts' intervals do not add up. A part known only by a bound, such as "<5", leaves the year a range."""
    value = np.add.reduceat(records["value"], starts) / divisors
    is_bound = np.isnan(records["value"])
    low = np.add.reduceat(np.where(is_bound, np.nan_to_num(records["low"]), records["value"]), starts) / divisors
    high = np.add.reduceat(np.where(is_bound, records["high"], records["value"]), starts) / divisors
    years["value"][rows] = value[rows]
    for name, ends in (("low", low), ("high", high)):
        years[name][rows] = np.where(np.isnan(value), ends, np.nan)[rows]


def _listed(names: Iterator[str]) -> tuple[Message, ...]:
    return tuple(Message("quoted", text=shortened(name) or "…") for name, _ in zip(names, range(6), strict=False))


def _notes(reading: Reading, rules: dict[int, WithinYear], short: Records) -> Iterator[Message]:
    for rule in dict.fromkeys(rules.values()):
        yield Message(
            f"table.note.{rule}", names=_listed(reading.indicators[each] for each in rules if rules[each] == rule)
        )
    if len(short):
        yield Message(
            "table.note.incomplete", years=tuple(map(str, np.unique(short["year"]).tolist())), count=len(short)
        )
