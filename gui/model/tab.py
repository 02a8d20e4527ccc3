"""What the model is, where its values come from, and how far it can be trusted."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QTabWidget, QWidget

from core.declaration.model import Model
from core.i18n import tr
from gui.model.checks import ChecksPage
from gui.model.diagram import FlowDiagram
from gui.model.pages import diagram_key, equations_page, origins_page
from gui.model.source import source_page, text_page
from gui.state.document import Document
from gui.widgets.basics import column, label, panel, scrolling


class ModelTab(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        model = document.scenario.declaration
        self.setDocumentMode(True)
        self.equations, self.origins = (
            text_page(tr("model.equations"), equations_page(model)),
            text_page(tr("model.origins")),
        )
        self.source, self.checks = source_page(model.key), ChecksPage(model.key)
        self.addTab(_diagram_page(model), tr("model.diagram"))
        for page in (self.equations, self.origins, self.source):
            self.addTab(page, page.accessibleName())
        self.addTab(panel(column(self.checks, margin=8)), tr("model.checks"))
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible():
            position = self.origins.verticalScrollBar().value()
            self.origins.setHtml(origins_page(self._document.scenario))
            self.origins.verticalScrollBar().setValue(position)


def _diagram_page(model: Model) -> QWidget:
    captions = [tr("model.diagram_key"), *[tr("model.stacked")] * bool(model.stages or model.named_stages)]
    caption, diagram = label(" ".join([*captions, str(model.text("structure"))]), wrap=True), FlowDiagram(model)
    if not model.named_stages:
        return panel(column((scrolling(diagram), 1), caption, margin=8))
    key = QLabel(diagram_key(model), wordWrap=True, textFormat=Qt.TextFormat.RichText)
    return scrolling(panel(column((diagram, 1), key, caption, margin=8)))
