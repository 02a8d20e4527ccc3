"""Cautions that apply to every model."""

from collections.abc import Iterator, Mapping

from core.declaration.expression import Array
from core.declaration.outputs import Note
from core.i18n import Message

# Even surveys of men who have sex with men rarely find more than this.
HIGHEST_PLAUSIBLE_PREVALENCE = 0.5
# For a model whose treated and untreated die at one rate.
SAME_MORTALITY = Note(Message("note.same_mortality"), burden="deaths")


def on_prevalence(series: Mapping[str, Array]) -> Iterator[Note]:
    if series["prevalence"].max() > HIGHEST_PLAUSIBLE_PREVALENCE:
        yield Note(Message("note.prevalence", percent=100 * HIGHEST_PLAUSIBLE_PREVALENCE))
