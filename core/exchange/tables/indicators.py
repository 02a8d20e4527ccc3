"""A statistical table, in any usual layout, as rows of place, indicator, year, value and interval."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from core.errors import InputError, shortened, unknown_name
from core.exchange.sheets import Sheet, cell_text, folded
from core.exchange.tables.figures import Figure, decimal_mark_of, has_doubt, read_figure
from core.exchange.tables.layout import (
    VALUE_WORDS,
    YEAR,
    Layout,
    Row,
    ValueColumn,
    find_layout,
    is_total,
    role_of,
    year_in_column,
)
from core.i18n import Message
from core.numbers import AmbiguousNumber, NotANumber


@dataclass(frozen=True)
class Entry:
    place: str
    indicator: str
    year: int
    figure: Figure


class Question(InputError):
    """The table cannot be read until the user gives its `topic`: "decimal" or "year"."""

    def __init__(self, topic: str, message: Message, where: str = "") -> None:
        super().__init__(message, where)
        self.topic = topic


@dataclass
class Reading:
    entries: list[Entry] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    # The cells that are not numbers, each with its place.
    bad_cells: list[tuple[str, InputError]] = field(default_factory=list)
    # Each place as first written, by its folded name; also those without any values.
    places: dict[str, str] = field(default_factory=dict)

    def of_place(self, name: str) -> "Reading":
        wanted = folded(name)
        entries = [each for each in self.entries if folded(each.place) == wanted]
        # A table with the years down may have a column for each place.
        entries = entries or [
            replace(each, place=each.indicator, indicator="")
            for each in self.entries
            if not each.place and folded(each.indicator) == wanted
        ]
        bad_cells = [each for each in self.bad_cells if folded(each[0]) == wanted]
        if not (entries or bad_cells or wanted in self.places):
            raise InputError(unknown_name(name, list(self.places.values())), "--place")
        return Reading(entries, self.notes, bad_cells)


def read_indicators(
    sheets: list[Sheet],
    decimal_mark: str | None = None,
    year: int | None = None,
    check_cancelled: Callable[[], None] = lambda: None,
) -> Reading:
    reading, unanswered = Reading(), None
    tables = [(sheet, layout) for sheet in sheets if (layout := find_layout(sheet)) and layout.values]
    for sheet, layout in tables:
        try:
            _SheetReader(reading, sheet, layout, len(tables) > 1).read(decimal_mark, year, check_cancelled)
        except Question as question:
            # A sheet of notes has no years either, and must not hold up the others.
            if question.topic != "year" or len(tables) == 1:
                raise
            unanswered = question
            reading.notes.append(Message("table.note.sheet_left_out", name=sheet.name))
    if not reading.entries:
        raise unanswered or (
            reading.bad_cells[0][1] if reading.bad_cells else InputError(Message("table.error.no_data"))
        )
    if bounds := sum(each.figure.value is None for each in reading.entries):
        reading.notes.append(Message("table.note.bounds", count=bounds))
    if repeats := len(reading.entries) - len({(each.place, each.indicator, each.year) for each in reading.entries}):
        reading.notes.append(Message("table.note.repeats", count=repeats))
    return reading


class _SheetReader:
    def __init__(self, reading: Reading, sheet: Sheet, layout: Layout, one_of_several: bool) -> None:
        self._reading, self._sheet, self._layout, self._one_of_several = reading, sheet, layout, one_of_several
        self._owners = {column: self._owner(column) for column in layout.values}
        # Some tables give the estimate and its bounds on rows of their own.
        self._role_column = next((place for place in layout.others if self._names_roles(place)), None)

    def read(self, decimal_mark: str | None, year: int | None, check_cancelled: Callable[[], None]) -> None:
        layout, notes = self._layout, self._reading.notes
        mark = decimal_mark or self._decimal_mark()
        year = year or self._year_of_titles()
        found: dict[tuple[str, str, int], list[dict[str, Figure]]] = {}
        for (number, cells), place, label, row_year in self._described_rows(self._distinguishing_columns()):
            check_cancelled()
            row_role = "value" if self._role_column is None else role_of(cell_text(cells[self._role_column]))
            for column in layout.values:
                figure = self._figure((number, cells), column, place, mark)
                if figure:
                    owner, role = self._owners[column], column.role if row_role == "value" else row_role
                    name = " · ".join(part for part in (label, owner.name) if part)
                    same = found.setdefault((place, name, column.year or row_year or year or 0), [{}])
                    if role in same[-1] and same[-1][role] != figure:
                        same.append({})
                    same[-1][role] = figure
        for (place, name, when), groups in found.items():
            figures = (_joined(parts) for parts in groups if "value" in parts)
            self._reading.entries += [Entry(place, self._indicator(name), when, each) for each in figures]
        if layout.left_out:
            notes.append(Message("table.note.columns_left_out", names=tuple(map(shortened, layout.left_out[:8]))))

    def _owner(self, column: ValueColumn) -> ValueColumn:
        """The column of values that a bound belongs to: the one it is named after, or else the nearest before it."""
        values = [each for each in self._layout.values if each.role == "value" and each.year == column.year]
        named = [each for each in values if folded(each.name) == folded(column.name)] or values
        return min(named, key=lambda each: (each.place > column.place, abs(each.place - column.place)), default=column)

    def _names_roles(self, place: int) -> bool:
        texts = {cell_text(cells[place]) for _, cells in self._layout.rows[:300]}
        return {*map(role_of, texts)} == {"value", "low", "high"} and any(
            VALUE_WORDS.fullmatch(folded(each)) for each in texts
        )

    def _decimal_mark(self) -> str | None:
        cells = [row[column.place] for _, row in self._layout.rows for column in self._layout.values]
        mark = decimal_mark_of(cells)
        if mark and (doubtful := next(filter(has_doubt, cells), None)):
            self._reading.notes.append(Message("table.note.decimal", text=doubtful, mark=mark))
        return mark

    def _year_of_titles(self) -> int | None:
        layout = self._layout
        if "year" in layout.keys or layout.values[0].year:
            return None
        years = {year for text in (*layout.titles, self._sheet.name) for year in YEAR.findall(text)}
        if len(years) != 1:
            raise Question("year", Message("table.error.no_year"))
        self._reading.notes.append(Message("table.note.title_year", year=min(years)))
        return int(min(years))

    def _described_rows(self, details: list[int]) -> Iterator[tuple[Row, str, str, int | None]]:
        """Each row with its place, label and year. A blank continues the row above, as merged cells do."""
        keys, last = self._layout.keys, dict[int, str]()
        for row in self._layout.rows:
            last |= {place: text for place in keys.values() if (text := cell_text(row[1][place]))}
            year = year_in_column(last.get(keys["year"], "")) if "year" in keys else None
            # Brazilian tables put a place's code before its name.
            name = re.sub(r"^[0-9]{2,7} (?=\D)", "", last.get(keys.get("place", -1), ""))
            if "year" in keys and is_total(name) and not year_in_column(row[1][keys["year"]]):
                continue
            if "year" in keys and year is None:
                self._bad_year(row, name, last.get(keys["year"], ""))
                continue
            parts = (last.get(keys.get("indicator", -1), ""), *(cell_text(row[1][place]) for place in details))
            yield row, self._reading.places.setdefault(folded(name), name), " · ".join(filter(None, parts)), year

    def _bad_year(self, row: Row, place: str, text: str) -> None:
        has_figures = any(cell_text(row[1][column.place])[:1].isdigit() for column in self._layout.values)
        where = self._where(row[0], self._layout.keys["year"])
        if (
            has_figures
            and not is_total(text)
            and all(where != error.field for _, error in self._reading.bad_cells[-50:])
        ):
            self._reading.bad_cells.append(
                (place, InputError(Message("table.error.year", text=shortened(text)), where))
            )

    def _distinguishing_columns(self) -> list[int]:
        """The other text columns (sex, age group) without which different rows would pass for the same."""
        rows, keys = self._layout.rows, [*self._layout.keys.values(), *filter(None, [self._role_column])]

        def distinct(places: list[int]) -> int:
            return len({tuple(folded(cell_text(cells[place])) for place in places) for _, cells in rows})

        chosen: list[int] = []
        reached = distinct(keys)
        for place in self._layout.others if reached < len(rows) else ():
            if (count := distinct([*keys, *chosen, place])) > reached:
                chosen, reached = [*chosen, place], count
        return chosen

    def _figure(self, row: Row, column: ValueColumn, place: str, mark: str | None) -> Figure | None:
        cell = row[1][column.place]
        try:
            return read_figure(cell, mark)
        except AmbiguousNumber:
            raise Question(
                "decimal", Message("table.error.ambiguous", text=cell), self._where(row[0], column.place)
            ) from None
        except NotANumber:
            message = Message("table.error.not_number", text=shortened(cell_text(cell)))
            self._reading.bad_cells.append((place, InputError(message, self._where(row[0], column.place))))
            return None

    def _indicator(self, name: str) -> str:
        name = name or next(iter(self._layout.titles), "")
        return " · ".join(filter(None, (self._sheet.name * self._one_of_several, name)))

    def _where(self, row: int, place: int) -> str:
        cell = Message("table.cell", row=str(row), column=place + 1)
        return str(Message("table.sheet_cell", sheet=self._sheet.name, cell=cell) if self._sheet.name else cell)


def _joined(parts: dict[str, Figure]) -> Figure:
    figure = parts["value"]
    if figure.value is None:
        return figure
    return replace(figure, **{role: parts[role].value for role in ("low", "high") if role in parts})  # type: ignore[arg-type]
