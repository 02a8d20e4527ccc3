"""What the reader asks about a table, and what it took for granted, as choices."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from core.errors import InputError, shortened
from core.exchange.tables.reading import Choices, Column, Question, Reading, Role
from core.i18n import tr
from core.scenario.validation import OUTPUT_YEAR
from gui.widgets.basics import button, label, panel, row
from gui.widgets.choice import Choice
from gui.widgets.fields import NumberField, read_field

# By field of Choices: the catalogue key of each answer.
_ANSWERS: dict[str, dict[str, object]] = {
    "cases": {"data.cases.count": True, "data.cases.figures": False},
    "decimal_mark": {"data.point": ".", "data.comma": ","},
    "within_year": {f"data.within_year.{each}": each for each in ("sum", "last", "mean")},
    "dash": {f"data.dash.{each}": each for each in ("zero", "missing")},
}
_ORDER = ("sheet", "cases", "date", "by", "decimal_mark", "within_year", "dash", "year", "last_year")


class QuestionsForm(QWidget):
    """A matter shows once it has come up, and then stays, so that its answer can be changed."""

    changed = Signal()
    refused = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.choices = Choices()
        self._raised: set[str] = set()
        self._assumed: Mapping[str, object] = {}
        self._columns: Sequence[Column] = ()
        names = {key: tr(f"data.ask.{key}") for key in _ORDER}
        self.years = {key: NumberField(OUTPUT_YEAR, names[key], 6) for key in ("year", "last_year")}
        self.lists = {key: Choice(names[key], characters=20) for key in _ORDER if key not in self.years}
        self.confirm = {key: button(tr("data.confirm"), partial(self._take_year, key)) for key in self.years}
        for key, answers in _ANSWERS.items():
            self.lists[key].set_options([(tr("data.choose"), None), *((tr(k), each) for k, each in answers.items())])
        for key, choice in self.lists.items():
            choice.activated.connect(partial(self._take_answer, key))
        for key, field in self.years.items():
            field.entered.connect(partial(self._take_year, key))
        controls = {**self.lists, **{k: panel(row(self.years[k], self.confirm[k], None)) for k in self.years}}
        self._rows = {key: (label(names[key]), controls[key]) for key in _ORDER}
        for widget in (widget for widgets in self._rows.values() for widget in widgets):
            widget.setParent(self)
            widget.hide()
        self._grid, self._shown = QGridLayout(self), list[str]()
        self._grid.setContentsMargins(0, 0, 0, 0)
        for place in (1, 3):
            self._grid.setColumnStretch(place, 1)

    @property
    def awaits_last_year(self) -> bool:
        """Later years are a projection, and only the analyst knows where it begins."""
        return "last_year" in self._assumed and self.choices.last_year is None

    def show_outcome(self, outcome: Reading | Question) -> None:
        self._columns = outcome.columns or self._columns
        if isinstance(outcome, Question):
            self._raised.add("decimal_mark" if outcome.topic == "decimal" else outcome.topic)
        else:
            # Any table may be a list of cases that the reader did not know for one.
            self._assumed = {**({"cases": False} if outcome.columns else {}), **outcome.assumed}
            self._raised.update(self._assumed)
            self.offer_sheets(outcome.sheets)
        if isinstance(outcome, Question) and outcome.topic == "roles":
            self._raised.add("cases")
        self._refresh()

    def offer_sheets(self, sheets: Sequence[str]) -> None:
        if len(sheets) > 1:
            self._raised.add("sheet")
            self.lists["sheet"].set_options([(tr("data.every_sheet"), None), *((each, each) for each in sheets)])
            self._refresh()

    def change(self, **fields: Any) -> None:
        self.choices = replace(self.choices, **fields)
        self._refresh()
        self.changed.emit()

    def _take_answer(self, key: str, _position: int = 0) -> None:
        answer = self.lists[key].currentData()
        if key == "sheet":
            # What was said of one sheet need not hold for another.
            self.choices, self._raised, self._assumed, self._columns = Choices(), {"sheet"}, {}, ()
        if key != "date":
            self.change(**{key: answer}, **({"by": None} if key == "cases" else {}))
        elif answer is not None:
            others = {(each.sheet, each.number): Role.IGNORE for each in self._columns if each.role is Role.TIME}
            chosen = {(each.sheet, each.number): Role.TIME for each in self._columns if each.number == answer}
            self.change(roles={**self.choices.roles, **others, **chosen})

    def _take_year(self, key: str) -> None:
        try:
            year = int(read_field(self.years[key]))
        except InputError as error:
            self.refused.emit(error)
        else:
            self.change(**{key: year})

    def _answer(self, key: str) -> Any:
        given = getattr(self.choices, key)
        return self._assumed.get(key) if given is None else given

    def _refresh(self) -> None:
        for key in (*_ANSWERS, "sheet"):
            self.lists[key].choose(self._answer(key))
        for key, field in self.years.items():
            field.set_optional(self._answer(key))
        self._offer_columns()
        about_cases = {"date", "by"} if self._answer("cases") else set()
        self._lay_out([key for key in _ORDER if key in self._raised | about_cases])

    def _offer_columns(self) -> None:
        def options(columns: Sequence[Column]) -> list[tuple[str, int]]:
            return [
                (tr("import.column", number=each.number, text=shortened(each.heading)), each.number) for each in columns
            ]

        columns = list({each.number: each for each in reversed(self._columns)}.values())[::-1]
        dates = [each for each in columns if self.choices.roles.get((each.sheet, each.number), each.role) is Role.TIME]
        self.lists["date"].set_options([(tr("data.choose"), None), *options(columns)])
        self.lists["date"].choose(dates[0].number if len(dates) == 1 else None)
        categories = [each for each in columns if each.is_category and each not in dates]
        self.lists["by"].set_options([(tr("data.by_nothing"), None), *options(categories)])
        self.lists["by"].choose(self.choices.by)

    def _lay_out(self, keys: list[str]) -> None:
        """Two to a line."""
        if keys == self._shown:
            return
        for key in self._shown:
            for widget in self._rows[key]:
                self._grid.removeWidget(widget)
                widget.setVisible(key in keys)
        self._shown = keys
        for place, widget in enumerate(widget for key in keys for widget in self._rows[key]):
            self._grid.addWidget(widget, *divmod(place, 4))
            widget.show()
