"""A drop-down list that the wheel never changes."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QStyle,
    QStyleOptionComboBox,
)

from gui.widgets.basics import tooltip


class Choice(QComboBox):
    """Connect to `activated`, which only a user's choice sends."""

    def __init__(self, name: str, options: Sequence[tuple[object, object]] = (), characters: int = 0) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(25)
        if characters:
            self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            self.setMinimumContentsLength(characters)
        self.help = ""
        self._options: list[tuple[str, object]] = []
        self.set_options(options)

    def set_options(self, options: Sequence[tuple[object, object]]) -> None:
        """Pairs of text and value. The chosen value stays chosen if it is still among them."""
        texts = [(str(text), value) for text, value in options]
        if texts != self._options:
            chosen, self._options = self.currentData(), texts
            with QSignalBlocker(self):
                self.clear()
                for text, value in texts:
                    self.addItem(text, value)
            self.choose(chosen)

    def choose(self, value: object) -> None:
        values = [each for _, each in self._options]
        self.setCurrentIndex(values.index(value) if value in values else 0)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 24, self.window().width()))
        super().showPopup()

    def paintEvent(self, event: QPaintEvent) -> None:
        """A text too long for the box ends in an ellipsis, and is whole in the tooltip and the list."""
        option, box = QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        room = self.style().subControlRect(box, option, QStyle.SubControl.SC_ComboBoxEditField, self).width() - 2
        shown = self.fontMetrics().elidedText(self.currentText(), Qt.TextElideMode.ElideRight, room)
        self.setToolTip(tooltip(self.currentText()) if shown != self.currentText() else self.help)
        option.currentText = shown  # type: ignore[attr-defined]
        with QPainter(self) as painter:
            self.style().drawComplexControl(box, option, painter, self)
            self.style().drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option, painter, self)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
