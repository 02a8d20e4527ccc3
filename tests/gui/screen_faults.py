"""What can be wrong with a screen that a test can see."""

import re
from functools import cache
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QRadioButton,
    QScrollArea,
    QSlider,
    QTabBar,
    QTableWidget,
    QTreeWidget,
    QWidget,
)

from core import i18n
from gui.plots.canvas import Canvas
from gui.widgets.basics import tooltip
from gui.widgets.live_label import LiveLabel
from gui.widgets.notes import Notices


def faults_of(window):
    for widget in _visible(window):
        for check in (_unnamed, _raw_text, _cut_off, _covered, _unlabelled_axes):
            yield from check(widget)


def _visible(window):
    return [each for each in window.findChildren(QWidget) if each.isVisible() and each.window() is window]


def _is_control(widget):
    kinds = QAbstractButton | QLineEdit | QComboBox | QSlider | QAbstractItemView
    takes_tab = widget.focusPolicy() & Qt.FocusPolicy.TabFocus
    return isinstance(widget, kinds) and takes_tab and not isinstance(widget, QHeaderView)


def _name(widget):
    if isinstance(widget, QComboBox):
        return widget.accessibleName()
    return QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)


def _unnamed(widget):
    if _is_control(widget) and not re.search(r"\w", _name(widget)):
        yield f"unnamed {type(widget).__name__} in {type(widget.parent()).__name__}"


def _texts(widget):
    if isinstance(widget, QLabel | QAbstractButton | LiveLabel):
        yield widget.text().replace("&", "")
    elif isinstance(widget, QComboBox):
        yield from map(widget.itemText, range(widget.count()))
    elif isinstance(widget, QTabBar):
        yield from map(widget.tabText, range(widget.count()))
    elif isinstance(widget, QTableWidget):
        yield from re.split("[\t\n]", widget.table.as_text())
    elif isinstance(widget, Canvas) and widget.chart:
        yield from (widget.chart.x.label, widget.chart.y.label)


@cache
def _english_only(language):
    entries = i18n.catalogue().values()
    return ({texts["en"] for texts in entries} | {"Cancel", "Close"}) - {texts[language] for texts in entries}


def _raw_text(widget):
    for text in _texts(widget):
        if (text in i18n.catalogue() and "." in text) or re.search(r"\{\w+\}|\b(nan|inf|None)\b", text):
            yield f"raw: {text}"
        elif i18n.language() != "en" and text in _english_only(i18n.language()):
            yield f"untranslated: {text}"


def _cut_off(widget):
    advance = widget.fontMetrics().horizontalAdvance
    if isinstance(widget, QLabel) and widget.wordWrap():
        short = widget.text() and widget.heightForWidth(widget.width()) > widget.height()
    elif isinstance(widget, QLabel | QAbstractButton):
        short = widget.text() and widget.sizeHint().width() > widget.width() and not widget.toolTip()
    elif isinstance(widget, QLineEdit):
        short = advance(widget.text() or widget.placeholderText()) > widget.width() - 8
    elif isinstance(widget, QComboBox):
        # Kept analyses carry the names that users gave their strategies, which may be of any length.
        short = tooltip(widget.currentText()) == widget.toolTip() and widget.accessibleName() != i18n.tr("kept.list")
    elif isinstance(widget, QTreeWidget):
        short = widget.topLevelItemCount() <= 5 and widget.verticalScrollBar().maximum() > 0
    elif isinstance(widget, QTabBar):
        short = widget.sizeHint().width() > widget.width()
    else:
        short = isinstance(widget, QScrollArea | QTableWidget) and widget.horizontalScrollBar().maximum() > 0
    if short:
        text = next(_texts(widget), "") if not isinstance(widget, QComboBox) else widget.currentText()
        if isinstance(widget, QScrollArea):
            widest = max(widget.findChildren(QLabel), key=lambda each: each.minimumSizeHint().width(), default=None)
            text = f"in {type(widget.parent()).__name__}: {widest and widest.text()}"
        yield f"cut off: {type(widget).__name__} {widget.accessibleName()!r} {text[:60]}"
    if isinstance(widget, QTableWidget):
        is_fitted = widget.minimumHeight() == widget.maximumHeight() and widget.rowCount() <= 4
        if is_fitted and widget.verticalHeader().length() > widget.viewport().height():
            yield f"cut off: last row of {widget.accessibleName()}"
        for line in range(widget.rowCount()) if widget.wordWrap() else ():
            if widget.sizeHintForRow(line) > widget.rowHeight(line):
                yield f"cut off: row {line} of {widget.accessibleName()}"
        for place in () if widget.wordWrap() else range(widget.columnCount()):
            if widget.sizeHintForColumn(place) > widget.columnWidth(place) + 2:
                yield f"cut off: column {place} of {widget.accessibleName()}"
    if isinstance(widget, Canvas) and widget.chart:
        for side, lines in widget.axis_labels.items():
            drawn = widget.getAxis(side).label.sceneBoundingRect().adjusted(6, 6, -6, -6)
            if lines and not widget.sceneRect().contains(drawn):
                yield f"cut off: axis {lines}"


def _covered(widget):
    """A layout short of room lets its widgets run over each other, or out of their parent."""
    parent = widget.parentWidget()
    if not isinstance(widget, QTableWidget | QLabel | LiveLabel | Notices | QLineEdit) or not parent.layout():
        return
    area = widget.geometry().adjusted(1, 1, -1, -1)
    siblings = [each for each in parent.children() if isinstance(each, QWidget) and each is not widget]
    over = [each for each in siblings if each.isVisible() and not each.isWindow() and each.geometry().intersects(area)]
    if area.isValid() and (over or not parent.rect().contains(area)):
        yield f"covered: {type(widget).__name__} {next(_texts(widget), '')[:40]}"


def _unlabelled_axes(widget):
    if isinstance(widget, Canvas) and (chart := widget.chart):
        for axis in (chart.x, chart.y):
            if not axis.label and axis.ticks and not any(re.search(r"[^\W\d]", text) for _, text in axis.ticks):
                yield f"unlabelled axis: {chart.title}"


def tab_faults(window):
    """Tab reaches every control, going right or down, or up only to begin a column further right."""
    controls = [each for each in _visible(window) if _is_control(each) and each.isEnabled()]
    window.activateWindow()
    QTest.qWaitForWindowActive(window)
    order = []
    while True:
        QTest.keyClick(window.focusWidget() or window, Qt.Key.Key_Tab)
        if window.focusWidget() in order:
            break
        order.append(window.focusWidget())
    # Arrow keys move between radio buttons.
    missed = [each for each in controls if each not in order and not isinstance(each, QRadioButton)]
    yield from (f"Tab misses {_name(each)}" for each in missed)
    steps = [pair for pair in pairwise([*order, order[0]]) if _goes_back(*pair)]
    # One step leads from the last control back to the first.
    if len(steps) > 1:
        yield f"Tab goes back: {[[_name(each)[:30] for each in pair] for pair in steps]}"


def _goes_back(one, other):
    """Judged where their branches part, so that scrolling does not count."""
    while not one.parent().isAncestorOf(other):
        one = one.parent()
    while other.parent() is not one.parent():
        other = other.parent()
    first, second = one.geometry(), other.geometry()
    return second.left() < first.right() - 2 and second.center().y() <= first.center().y() + 2
