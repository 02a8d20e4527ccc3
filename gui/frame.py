"""The arrangement every workbench shares: a bar on top, inputs on the left, tabs on the right."""

from collections.abc import Mapping

from PySide6.QtWidgets import QSplitter, QTabWidget, QToolBar, QWidget

from core.i18n import tr
from gui.session import ViewChoices
from gui.widgets.basics import column, row


class Frame(QWidget):
    def arrange(
        self,
        view: ViewChoices,
        tools: QToolBar,
        bar: QWidget,
        inputs: QWidget,
        tabs: Mapping[str, QWidget],
        digits: int,
    ) -> None:
        """The inputs are as wide as that many `digits`."""
        self._view = view
        self.tabs = QTabWidget()
        for key, tab in tabs.items():
            self.tabs.addTab(tab, tr(f"tab.{key}"))
        self.tabs.setCurrentIndex(view.tab)
        self.tabs.currentChanged.connect(self._remember_tab)
        sides = QSplitter(childrenCollapsible=False, handleWidth=8)
        sides.addWidget(inputs)
        sides.addWidget(self.tabs)
        sides.setStretchFactor(1, 1)
        sides.setSizes([self.fontMetrics().horizontalAdvance("0" * digits), 800])
        self.setLayout(column(row(tools, (bar, 1)), (sides, 1), margin=6, spacing=4))

    def _remember_tab(self, index: int) -> None:
        self._view.tab = index
