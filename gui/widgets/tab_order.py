"""Tab follows the layout. Qt's own order is that of creation, and many widgets are made when first needed."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QLayout,
    QRadioButton,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QTabWidget,
    QWidget,
)


def focus_neighbour(window: QWidget, forward: bool) -> bool:
    """For a window's `focusNextPrevChild`."""
    focused = window.focusWidget()
    if focused and not (focused.isVisible() and focused.isEnabled()):
        return _park(focused)
    widgets = _in_layout_order(window)[:: 1 if forward else -1]
    after = widgets.index(focused) + 1 if focused in widgets else 0
    if not (target := next(filter(_takes_tab, widgets[after:] + widgets[:after]), None)):
        return False
    target.setFocus(Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason)
    for area in reversed(widgets if forward else widgets[::-1]):
        if isinstance(area, QScrollArea) and area.isAncestorOf(target):
            area.ensureWidgetVisible(target)
    return True


def _park(lost: QWidget) -> bool:
    """A control that goes away leaves the focus on its tab, where a stray key edits nothing."""
    holder = lost.parentWidget()
    while holder and not (isinstance(holder, QTabWidget) and holder.isVisible()):
        holder = holder.parentWidget()
    if isinstance(holder, QTabWidget):
        holder.tabBar().setFocus()
    else:
        lost.clearFocus()
    return True


def _in_layout_order(parent: QWidget) -> list[QWidget]:
    children = [each for each in parent.children() if isinstance(each, QWidget) and each.isVisible()]
    if isinstance(parent, QTabWidget):
        children.sort(key=lambda each: (isinstance(each, QStackedWidget), not isinstance(each, QTabBar)))
    elif isinstance(parent, QSplitter):
        children.sort(key=lambda each: (each.x(), each.y()))
    elif isinstance(layout := parent.layout(), QBoxLayout):
        children.sort(key=partial(_place_in, layout))
    return [each for child in children if not child.isWindow() for each in (child, *_in_layout_order(child))]


def _place_in(layout: QLayout, widget: QWidget) -> tuple[int, ...]:
    """Its index there, and in each layout within; nothing if it is in none."""
    if (index := layout.indexOf(widget)) >= 0:
        return (index,)
    for inner in layout.children():
        if isinstance(inner, QLayout) and (place := _place_in(inner, widget)):
            return (layout.indexOf(inner), *place)
    return ()


def _takes_tab(widget: QWidget) -> bool:
    # Arrow keys move between radio buttons.
    is_passed_over = widget.focusProxy() or (isinstance(widget, QRadioButton) and not widget.isChecked())
    return widget.isEnabled() and bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus) and not is_passed_over
