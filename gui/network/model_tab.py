"""The network model's rules, source and theorems."""

from PySide6.QtWidgets import QTabWidget, QWidget

from core.i18n import tr
from core.network.graph import State
from core.network.scenario import NETWORK
from gui.model.checks import ChecksPage
from gui.model.source import source_page
from gui.network.symbols import state_icon
from gui.widgets.basics import column, label, panel, row


class NetworkModelTab(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setDocumentMode(True)
        self.checks = ChecksPage(NETWORK)
        boxes = [_box(state) for state in State]
        arrows = [label(f"── {tr(f'network.rule_{key}')} ──▶") for key in ("infection", "treatment")]
        diagram = row(None, boxes[0], arrows[0], boxes[1], arrows[1], boxes[2], None, margin=16)
        rules = [
            label(f"{number}. {rule}", wrap=True) for number, rule in enumerate(tr("network.rules").splitlines(), 1)
        ]
        self.addTab(panel(column(diagram, *rules, None, margin=16, spacing=12)), tr("network.rules_title"))
        self.addTab(source_page(NETWORK), tr("model.source"))
        self.addTab(panel(column(self.checks, margin=8)), tr("model.checks"))


def _box(state: State) -> QWidget:
    symbol = label()
    symbol.setPixmap(state_icon(state).pixmap(20))
    return panel(row(symbol, label(tr(f"network.series.{state.key}"), "heading"), margin=10), "card")
