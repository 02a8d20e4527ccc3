"""Cautions beside a result."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QFrame

from gui.widgets.basics import button, clear, column, panel, row
from gui.widgets.live_label import LiveLabel


class Notice(NamedTuple):
    text: str
    # Buttons beside it: their text and what they do.
    actions: tuple[tuple[str, Callable[[], object]], ...] = ()


def _buttons(notices: Sequence[Notice]) -> list[list[str]]:
    return [[name for name, _ in notice.actions] for notice in notices]


class Notices(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "note")
        self._lines = column(margin=5, spacing=3)
        self.setLayout(self._lines)
        self._shown: Sequence[Notice] = ()
        self._labels: list[LiveLabel] = []
        self.hide()

    def texts(self) -> list[str]:
        return [notice.text for notice in self._shown]

    def set_notices(self, notices: Sequence[Notice]) -> None:
        relaid = _buttons(notices) != _buttons(self._shown)
        self._shown = notices
        if relaid:
            clear(self._lines)
            self._labels = [LiveLabel() for _ in notices]
            for line, (text, names) in enumerate(zip(self._labels, _buttons(notices), strict=True)):
                buttons = [button(name, partial(self._act, line, place)) for place, name in enumerate(names)]
                self._lines.addWidget(panel(row((text, 1), *buttons)))
            self.setVisible(bool(notices))
        for text, notice in zip(self._labels, notices, strict=True):
            text.setText(notice.text)

    def _act(self, line: int, place: int) -> None:
        self._shown[line].actions[place][1]()
