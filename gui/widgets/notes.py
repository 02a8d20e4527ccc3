"""Cautions beside a result."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QFrame

from gui.widgets.basics import button, clear, column, label, panel, row


class Notice(NamedTuple):
    text: str
    # Buttons beside it: their text and what they do.
    actions: tuple[tuple[str, Callable[[], object]], ...] = ()


class Notices(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "note")
        self._lines = column(margin=5, spacing=3)
        self.setLayout(self._lines)
        self._shown: Sequence[Notice] = ()
        self.hide()

    def texts(self) -> list[str]:
        return [notice.text for notice in self._shown]

    def set_notices(self, notices: Sequence[Notice]) -> None:
        unchanged = [notice.text for notice in notices] == self.texts()
        self._shown = notices
        if unchanged:
            return
        clear(self._lines)
        for line, notice in enumerate(notices):
            buttons = [button(text, partial(self._act, line, place)) for place, (text, _) in enumerate(notice.actions)]
            self._lines.addWidget(panel(row((label(notice.text, wrap=True), 1), *buttons)))
        self.setVisible(bool(notices))

    def _act(self, line: int, place: int) -> None:
        self._shown[line].actions[place][1]()
