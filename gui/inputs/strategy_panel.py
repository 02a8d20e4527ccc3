"""The list of strategies, and what can be done to them."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QMenu, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from core.errors import InputError
from core.i18n import in_current_language, tr
from core.scenario import edits
from core.scenario.document import Scenario
from gui import style
from gui.document import Document
from gui.inputs.changes_dialog import ChangesDialog
from gui.inputs.timeline import COLOR_ROLE, PhaseDelegate, phases
from gui.widgets import dialogs
from gui.widgets.basics import add_action, button, column, label, row, tooltip
from gui.widgets.table import with_soft_selection

VISIBLE_ROWS = 6
NAME_LENGTH = 200


class StrategyPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: object = None
        model = document.scenario.declaration
        self._categories = model.stages.categories if model.stages else ()
        self.list = self._make_list([str(model.text("category", each.key)) for each in self._categories])

        menu = QMenu(self)
        add_action(menu, tr("strategy.duplicate"), self.duplicate)
        rename = add_action(menu, tr("strategy.rename"), self.rename)
        self._baseline = add_action(menu, tr("strategy.make_baseline"), self.make_baseline)
        self._remove = add_action(menu, tr("strategy.remove"), self.remove)
        for action, key in ((rename, Qt.Key.Key_F2), (self._remove, Qt.Key.Key_Delete)):
            action.setShortcut(key)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.list.addActions(menu.actions())
        more = QPushButton(tr("strategy.more"))
        more.setMenu(menu)
        self._changes = button("", self.edit_changes)
        buttons = row(button(tr("strategy.add"), self.add), (self._changes, 1), more)
        caption = [label(tr("timeline.caption"), "muted", wrap=True)] if self._categories else []
        self.setLayout(column(self.list, *caption, buttons, spacing=4))
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)
        self._refresh()

    def add(self) -> None:
        self._edit(edits.add_strategy(self._scenario), select=len(self._scenario.strategies))

    def duplicate(self) -> None:
        name = in_current_language(self._document.strategy.name)
        copied = edits.duplicate_strategy(self._scenario, self._document.selected, name)
        self._edit(copied, select=len(self._scenario.strategies))

    def rename(self) -> None:
        old = in_current_language(self._document.strategy.name)
        name = dialogs.ask_text(self, tr("strategy.rename_title"), tr("strategy.name"), old)
        if name is not None and name != old:
            self._edit(edits.rename_strategy(self._scenario, self._document.selected, name[:NAME_LENGTH]))

    def make_baseline(self) -> None:
        self._edit(edits.make_baseline(self._scenario, self._document.selected), select=0)

    def remove(self) -> None:
        self._edit(edits.remove_strategy(self._scenario, self._document.selected))

    def edit_changes(self) -> None:
        dialogs.run(ChangesDialog(self, self._document))

    @property
    def _scenario(self) -> Scenario:
        return self._document.scenario

    def _make_list(self, phase_names: list[str]) -> QTreeWidget:
        tree = QTreeWidget()
        tree.setRootIsDecorated(False)
        tree.setAccessibleName(tr("strategy.heading"))
        tree.setHeaderLabels([tr("strategy.heading"), *phase_names])
        tree.setPalette(with_soft_selection(tree.palette()))
        tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        header = tree.header()
        header.setStretchLastSection(False)
        header.setSectionsMovable(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for position in range(1, len(phase_names) + 1):
            tree.setItemDelegateForColumn(position, PhaseDelegate(tree))
        tree.itemChanged.connect(self._tick)
        tree.currentItemChanged.connect(self._select)
        tree.itemDoubleClicked.connect(self._double_click)
        return tree

    def _edit(self, scenario: Scenario, select: int | None = None) -> None:
        try:
            self._document.edit(scenario, select=select)
        except InputError as error:
            dialogs.show_problem(self, f"{tr('strategy.heading')}: {error.message}")

    def _select(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self._document.select(self.list.indexOfTopLevelItem(item))

    def _tick(self, item: QTreeWidgetItem) -> None:
        shown = item.checkState(0) == Qt.CheckState.Checked
        self._edit(edits.update_strategy(self._scenario, self.list.indexOfTopLevelItem(item), shown=shown))

    def _double_click(self, _item: QTreeWidgetItem, position: int) -> None:
        if position == 0:
            self.rename()
            return
        key = self._categories[position - 1].switch.key
        flipped = not self._scenario.values(self._document.strategy)[key]
        self._edit(edits.set_values(self._scenario, {key: flipped}, self._document.selected))

    def _refresh(self) -> None:
        strategies, selected = self._scenario.strategies, self._document.selected
        timelines = [phases(self._scenario, strategy) for strategy in strategies]
        if self._shown == (strategies, timelines, selected):
            return
        self._shown = (strategies, timelines, selected)
        with QSignalBlocker(self.list):
            while self.list.topLevelItemCount() > len(strategies):
                self.list.takeTopLevelItem(len(strategies))
            for position, (strategy, timeline) in enumerate(zip(strategies, timelines, strict=True)):
                item = self.list.topLevelItem(position) or QTreeWidgetItem(self.list)
                name = in_current_language(strategy.name)
                item.setText(0, name if position else f"★ {name}")
                item.setToolTip(0, tooltip(name, "" if position else tr("strategy.is_baseline")))
                item.setIcon(0, style.strategy_icon(strategy.color))
                item.setCheckState(0, Qt.CheckState.Checked if strategy.shown else Qt.CheckState.Unchecked)
                for place, phase in enumerate(timeline, 1):
                    item.setText(place, phase.weeks)
                    item.setToolTip(place, tooltip(phase.description, tr("timeline.switch")))
                    item.setData(place, Qt.ItemDataRole.AccessibleTextRole, phase.description)
                    item.setData(place, COLOR_ROLE, style.strategy_color(strategy.color) if phase.is_on else "")
                if position == selected and item is not self.list.currentItem():
                    self.list.setCurrentItem(item)
        for place, texts in enumerate(zip(*timelines, strict=True), 1):
            names = (self.list.headerItem().text(place), *(phase.weeks for phase in texts))
            self.list.setColumnWidth(place, max(map(self.fontMetrics().horizontalAdvance, names)) + 10)
        rows = min(max(len(strategies), 3), VISIBLE_ROWS)
        self.list.setFixedHeight(rows * self.list.sizeHintForRow(0) + self.list.header().sizeHint().height() + 4)
        self._baseline.setEnabled(selected != 0)
        self._remove.setEnabled(len(strategies) > 1)
        self._changes.setText(tr("strategy.changes", count=len(strategies[selected].changes)))
