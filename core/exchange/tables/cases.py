"""Lists with a row for each person, counted by year. Nothing but counts leaves here, not even in a message."""

import numpy as np

from core.errors import InputError
from core.exchange.tables import words
from core.exchange.tables.labels import Labels, combined
from core.exchange.tables.profiles import Profile
from core.exchange.tables.reading import RECORD, Reading, Role
from core.exchange.tables.roles import Layout
from core.exchange.tables.times import DAYS, moments_of, part_of, parts_named
from core.i18n import Message, tr

MOST_CATEGORIES = 120


def is_list_of_people(layout: Layout) -> bool:
    dates = [layout.profiles[place] for place in layout.having(Role.TIME)]
    values = [layout.profiles[each.place] for each in layout.values]
    if not dates or any(each.says(words.AMOUNT) or each.says(words.EVENTS) for each in values):
        return False
    measured = [
        each for each in layout.profiles if each.says(words.MEASURED_ON_A_PERSON) and len(each.words.split()) < 4
    ]
    has_days = any(each.part.of == DAYS for column in layout.profiles for each in column.moments)
    is_personal = any(map(_identifies, layout.profiles)) or (has_days and any(each.is_numeric for each in measured))
    return is_personal or all(each in measured for each in values)


def _identifies(column: Profile) -> bool:
    if column.says(words.BIRTH):
        return bool(column.moments)
    return column.says(words.PERSONAL) and (column.is_code or not column.is_numeric)


def is_category(column: Profile) -> bool:
    """Counting by a name or a date of birth would list people one by one."""
    is_personal = _identifies(column) or column.words in ("name", "nombre", "nombres", "nome") or column.is_counter
    is_repeated = len(column.distinct) <= min(MOST_CATEGORIES, max(len(column.texts) * 2 // 3, 1))
    return is_repeated and bool(column.texts) and not is_personal and not column.moments


def count_cases(layout: Layout, by: int | None, year: int | None) -> Reading:
    frame, dated = layout.frame, layout.having(Role.TIME)
    if by is not None and not (by < len(layout.profiles) and is_category(layout.profiles[by])):
        raise InputError(Message("table.error.by", column=by + 1))
    is_person = np.fromiter((row.count("") < len(row) for row in frame.rows), bool, len(frame.rows))
    years, months = _years_and_months(layout) if dated else (np.full(len(is_person), year), np.zeros(len(is_person)))
    counted = is_person & (years > 0)
    if not counted.any():
        raise InputError(Message("table.error.no_dates"))
    total = Labels([tr("table.cases")], np.zeros(len(years), dtype=np.int64))
    groups = (
        total
        if by is None
        else frame.labels(by).renamed(lambda name: f"{total.names[0]} · {name or tr('table.blank')}")
    )
    # A group without cases in a year of the list has none, which is a figure too.
    listed, at = np.unique(years[counted], return_inverse=True)
    counts = np.zeros((len(groups.names), len(listed)))
    np.add.at(counts, (groups.codes[counted], at), 1)
    records = np.zeros(counts.size, dtype=RECORD)
    records["indicator"], places = np.divmod(np.arange(counts.size), len(listed))
    records["year"], records["value"], records["low"], records["high"] = listed[places], counts.ravel(), np.nan, np.nan
    records = records[(counts.sum(axis=1) > 0)[records["indicator"]]]
    column = (layout.profiles[dated[0]].title or str(dated[0] + 1)) if dated else str(year)
    notes = [Message("table.note.cases", count=int(counted.sum()), column=column)]
    if undated := int((is_person & ~counted).sum()):
        notes.append(Message("table.note.cases_undated", count=undated))
    keys = np.unique(combined((at, months[counted].astype(np.int64)), len(at)), return_index=True)[1]
    months_seen = np.bincount(at[keys], months[counted][keys] > 0)
    if partial := [str(listed[end]) for end in sorted({0, len(listed) - 1}) if 0 < months_seen[end] < 12]:
        notes.append(Message("table.note.cases_partial", years=tuple(partial)))
    return Reading(records, [""], groups.names, notes)


def _years_and_months(layout: Layout) -> tuple[np.ndarray, np.ndarray]:
    """0 where unknown."""
    dates = layout.frame.labels(layout.having(Role.TIME)[0])
    moments = moments_of(dates.names, is_named=True)
    years = np.array([each.year if each else 0 for each in moments])[dates.codes]
    parts, codes = [each.part if each else None for each in moments], dates.codes
    for place in layout.having(Role.PERIOD)[:1]:
        periods = layout.frame.labels(place)
        parts, codes = (
            [part_of(name, parts_named(layout.profiles[place].words)) for name in periods.names],
            periods.codes,
        )
    months = [min(12, -(-12 * each.number // each.of)) if each and each.of >= 12 else 0 for each in parts]
    return years, np.array(months)[codes]
