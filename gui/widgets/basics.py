"""Small controls with Horizonte's habits: text is never markup, and the wheel never changes a value."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QStyle,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gui.desktop import style
from gui.desktop.markup import escape
from gui.widgets.long_text import ZERO_WIDTH_SPACE, breakable

Box = TypeVar("Box", bound=QBoxLayout)
# In a row or column, None is a stretch and (item, n) gives the item that share of the spare room.
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


class _Label(QLabel):
    """One that wraps breaks an overlong word too, which would otherwise widen its whole panel."""

    def setText(self, text: str) -> None:
        super().setText(breakable(text) if self.wordWrap() else text)

    def text(self) -> str:
        return super().text().replace(ZERO_WIDTH_SPACE, "")


def label(text: object = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = _Label(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setText(str(text))
    widget.setProperty("role", role)
    return widget


def tooltip(*paragraphs: object) -> str:
    """Qt guesses whether a tooltip is markup, so it is always given markup with the text escaped."""
    return "".join(f"<p>{escape(paragraph)}</p>" for paragraph in paragraphs if paragraph)


def without_mnemonic(text: str) -> str:
    """Buttons and menus would swallow an ampersand in a user's text."""
    return text.replace("&", "&&")


class _Button(QPushButton):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not event.isAutoRepeat():
            self.click()
        else:
            super().keyPressEvent(event)


def button(text: object, action: Callable[[], object], role: str = "") -> QPushButton:
    widget = _Button(without_mnemonic(str(text)), autoDefault=False)
    widget.setProperty("role", role)
    if role == "link":
        widget.setCursor(Qt.CursorShape.PointingHandCursor)
    widget.clicked.connect(lambda: action())
    return widget


def icon_button(icon: str, name: str, action: Callable[[], object]) -> QToolButton:
    widget = QToolButton(autoRaise=True)
    widget.setIcon(style.icon(icon))
    widget.setToolTip(tooltip(name))
    widget.setAccessibleName(name)
    widget.clicked.connect(lambda: action())
    return widget


def add_action(menu: QMenu, text: str, action: Callable[[], object]) -> QAction:
    item = menu.addAction(text)
    item.triggered.connect(lambda: action())
    return item


def row(*items: Item, margin: int = 0, spacing: int = 6) -> QHBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: Item, margin: int = 0, spacing: int = 6) -> QVBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


def _filled(box: Box, items: Sequence[Item], margin: int, spacing: int) -> Box:
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QLayout):
            box.addLayout(item, stretch)
        else:
            box.addWidget(item, stretch)
    return box


def panel(layout: QLayout, role: str = "") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


class ProblemLabel(_Label):
    """Says why an entry was refused, and takes no room otherwise."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", "problem")
        self.hide()

    def say(self, problem: object = "") -> None:
        self.setText(str(problem))
        self.setVisible(bool(problem))


class WrappingCheckBox(QCheckBox):
    """Qt's own keeps its text on one line, and pushes its neighbours out of sight."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.setAccessibleName(text)
        caption = label(text, wrap=True)
        caption.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._box = row(caption)
        self._box.setContentsMargins(self.style().pixelMetric(QStyle.PixelMetric.PM_IndicatorWidth) + 7, 0, 0, 0)
        self.setLayout(self._box)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)

    def pad(self, across: int, down: int) -> None:
        """To match the padding that a style sheet gives its box."""
        self._box.setContentsMargins(self._box.contentsMargins().left() + across, down, across, down)

    def sizeHint(self) -> QSize:
        return self._box.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._box.minimumSize()

    def hitButton(self, position: QPoint) -> bool:
        return self.rect().contains(position)


class Slider(QSlider):
    def __init__(self, name: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
