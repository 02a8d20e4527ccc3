"""The errors that reach a user as a plain message."""

from collections.abc import Iterable
from difflib import get_close_matches

from core.i18n import Message


class InputError(Exception):
    """Something the user supplied cannot be used. `field` and `file` say where it is."""

    def __init__(self, message: Message, field: str = "", file: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.field = field
        self.file = file

    def in_file(self, file: object) -> "InputError":
        return InputError(self.message, self.field, self.file or str(file))

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.field, str(self.message)) if part)


class Cancelled(Exception):
    """The work was stopped on request."""


def shortened(text: str) -> str:
    """Text from a file, made fit to quote in a one-line message."""
    printable = "".join(character if character.isprintable() else "?" for character in text[:60])
    return printable + ("…" if len(text) > 60 else "")


def unknown_name(name: str, known: Iterable[str]) -> Message:
    choices = tuple(known)
    name = shortened(name)
    nearest = get_close_matches(name.lower(), choices, n=1, cutoff=0)
    return Message(
        "error.unknown_name",
        name=name,
        nearest=nearest[0] if nearest else "",
        allowed=(*choices[:40], *["…"] * (len(choices) > 40)),
    )
