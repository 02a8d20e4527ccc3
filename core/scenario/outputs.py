"""The names of analysis outputs: a summary key, or `series@year`."""

import re
from typing import NamedTuple

from core.declaration.model import Model
from core.declaration.outputs import AT_START, OfSeries
from core.declaration.parameter import Unit
from core.errors import InputError, shortened, unknown_name
from core.i18n import Message


class Output(NamedTuple):
    key: str
    year: int | None = None

    def __str__(self) -> str:
        return self.key if self.year is None else f"{self.key}@{self.year}"

    def unit(self, model: Model) -> Unit:
        return (model.summary_by_key[self.key] if self.year is None else model.series_by_key[self.key]).unit

    def series_key(self, model: Model) -> str | None:
        """The series that it is taken from, if any."""
        if self.year is not None:
            return self.key
        figure = model.summary_by_key[self.key]
        return figure.series.key if isinstance(figure, OfSeries) else None

    def last_year_needed(self, model: Model, start_year: int, end_year: int) -> int:
        if self.year is None:
            return start_year if isinstance(model.summary_by_key[self.key], AT_START) else end_year
        return self.year + model.lacks_last_year(model.series_by_key[self.key])

    def name(self, model: Model) -> Message:
        if self.year is None:
            return model.text("summary", self.key)
        return Message("output.in_year", series=model.text("series", self.key), year=self.year)


def parse_output(model: Model, text: str, field: str = "") -> Output:
    key, at, year = text.partition("@")
    if not at and key in model.summary_by_key:
        return Output(key)
    if key not in model.series_by_key:
        raise InputError(unknown_name(key, model.series_by_key if at else model.summary_by_key), field)
    if not re.fullmatch("[0-9]{1,5}", year):
        raise InputError(Message("error.output_year", output=shortened(text), series=key), field)
    return Output(key, int(year))
