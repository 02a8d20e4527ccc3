"""The list of strategies, and what can be done to them in any model."""

from typing import Generic

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import (
    QHeaderView,
    QMenu,
    QPushButton,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from core.errors import InputError
from core.i18n import in_current_language, tr
from core.scenario import edits
from core.storage.kinds import Either
from gui.desktop import style
from gui.state.document import BaseDocument
from gui.widgets import dialogs
from gui.widgets.basics import add_action, button, tooltip
from gui.widgets.long_text import breakable
from gui.widgets.table import with_soft_selection

VISIBLE_ROWS = 6
# With names of several lines, the list scrolls past this many.
VISIBLE_LINES = 9
NAME_LENGTH = 200


def _line_height(tree: QTreeWidget) -> int:
    return max(tree.fontMetrics().height(), tree.style().pixelMetric(QStyle.PixelMetric.PM_SmallIconSize)) + 1


class _WrappedName(QStyledItemDelegate):
    """A tree wraps a text when it paints it, but does not make its row any taller."""

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        cell = QStyleOptionViewItem(option)
        self.initStyleOption(cell, index)
        cell.rect = QRect(0, 0, self._tree.columnWidth(0), 1000)  # type: ignore[attr-defined]
        look, metrics = self._tree.style(), self._tree.fontMetrics()
        margin = look.pixelMetric(QStyle.PixelMetric.PM_FocusFrameHMargin) + 1
        room = look.subElementRect(QStyle.SubElement.SE_ItemViewItemText, cell, self._tree)
        text = metrics.boundingRect(room.adjusted(margin, 0, -margin, 0), Qt.TextFlag.TextWordWrap, index.data() or "")
        lines = max(round(text.height() / metrics.lineSpacing()), 1)
        return QSize(self._tree.columnWidth(0), lines * _line_height(self._tree))


class StrategyList(QWidget, Generic[Either]):
    """A subclass lays out `list`, `add_button` and `more_button`, with whatever its model adds."""

    def __init__(self, document: BaseDocument[Either], more_columns: list[str]) -> None:
        super().__init__()
        self._document: BaseDocument[Either] = document
        self._listed: object = None
        self.list = tree = QTreeWidget()
        tree.setRootIsDecorated(False)
        tree.setAccessibleName(tr("strategy.heading"))
        tree.setHeaderLabels([tr("strategy.heading"), *more_columns])
        tree.setPalette(with_soft_selection(tree.palette()))
        tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        tree.header().setStretchLastSection(False)
        tree.header().setSectionsMovable(False)
        tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        tree.setWordWrap(True)
        tree.setItemDelegateForColumn(0, _WrappedName(tree))
        tree.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        tree.header().sectionResized.connect(self._fit_height, Qt.ConnectionType.QueuedConnection)
        tree.itemChanged.connect(self._tick)
        tree.currentItemChanged.connect(self._select)
        tree.itemDoubleClicked.connect(self._double_click)

        menu = QMenu(self)
        add_action(menu, tr("strategy.duplicate"), self.duplicate)
        rename = add_action(menu, tr("strategy.rename"), self.rename)
        self._baseline = add_action(menu, tr("strategy.make_baseline"), self.make_baseline)
        self._remove = add_action(menu, tr("strategy.remove"), self.remove)
        for action, key in ((rename, Qt.Key.Key_F2), (self._remove, Qt.Key.Key_Delete)):
            action.setShortcut(key)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        tree.addActions(menu.actions())
        self.add_button, self.more_button = button(tr("strategy.add"), self.add), QPushButton(tr("strategy.more"))
        self.more_button.setMenu(menu)
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)

    def add(self) -> None:
        scenario = self._document.scenario
        self._edit(edits.add_strategy(scenario), select=len(scenario.strategies))

    def duplicate(self) -> None:
        document = self._document
        copied = edits.duplicate_strategy(
            document.scenario, document.selected, in_current_language(document.strategy.name)
        )
        self._edit(copied, select=len(copied.strategies) - 1)

    def rename(self) -> None:
        old = in_current_language(self._document.strategy.name)
        name = dialogs.ask_text(self, tr("strategy.rename_title"), tr("strategy.name"), old)
        if name is not None and name != old:
            self._edit(edits.rename_strategy(self._document.scenario, self._document.selected, name[:NAME_LENGTH]))

    def make_baseline(self) -> None:
        self._edit(edits.make_baseline(self._document.scenario, self._document.selected), select=0)

    def remove(self) -> None:
        self._edit(edits.remove_strategy(self._document.scenario, self._document.selected))

    def _edit(self, scenario: Either, select: int | None = None) -> None:
        try:
            self._document.edit(scenario, select=select)
        except InputError as error:
            dialogs.show_problem(self, f"{tr('strategy.heading')}: {error.message}")

    def _select(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self._document.select(self.list.indexOfTopLevelItem(item))

    def _tick(self, item: QTreeWidgetItem) -> None:
        shown = item.checkState(0) == Qt.CheckState.Checked
        self._edit(edits.update_strategy(self._document.scenario, self.list.indexOfTopLevelItem(item), shown=shown))

    def _double_click(self, _item: QTreeWidgetItem, position: int) -> None:
        self.rename()

    def _refresh(self) -> None:
        strategies, selected = self._document.scenario.strategies, self._document.selected
        if self._listed == (strategies, selected):
            return
        self._listed = (strategies, selected)
        with QSignalBlocker(self.list):
            while self.list.topLevelItemCount() > len(strategies):
                self.list.takeTopLevelItem(len(strategies))
            for position, strategy in enumerate(strategies):
                item = self.list.topLevelItem(position) or QTreeWidgetItem(self.list)
                name = in_current_language(strategy.name)
                item.setText(0, breakable(name if position else f"★ {name}"))
                item.setToolTip(0, tooltip(name, "" if position else tr("strategy.is_baseline")))
                item.setIcon(0, style.strategy_icon(strategy.color))
                item.setCheckState(0, Qt.CheckState.Checked if strategy.shown else Qt.CheckState.Unchecked)
                if position == selected and item is not self.list.currentItem():
                    self.list.setCurrentItem(item)
        self._fit_height()
        self._baseline.setEnabled(selected != 0)
        self._remove.setEnabled(len(strategies) > 1)

    def _fit_height(self) -> None:
        tree, line = self.list, _line_height(self.list)
        tree.doItemsLayout()
        rows = sum(map(tree.sizeHintForRow, range(min(tree.topLevelItemCount(), VISIBLE_ROWS))))
        tree.setFixedHeight(min(max(rows, 3 * line), VISIBLE_LINES * line) + tree.header().sizeHint().height() + 4)
