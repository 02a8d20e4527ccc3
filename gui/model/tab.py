"""What the model is, where its values come from, and how far it can be trusted."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget

from core.declaration.equations import equations, symbol_markup
from core.declaration.model import Model
from core.i18n import tr
from core.scenario.document import Scenario
from core.simulation.wording import value_text
from gui.desktop import style
from gui.desktop.markup import escape
from gui.model.checks import ChecksPage
from gui.model.diagram import FlowDiagram
from gui.model.source import source_page, text_page
from gui.state.document import Document
from gui.widgets.basics import column, label, panel, scrolling


class ModelTab(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        model = document.scenario.declaration
        self.setDocumentMode(True)
        captions = [
            tr("model.diagram_key"),
            *([tr("model.stacked")] if model.stages else []),
            str(model.text("structure")),
        ]
        diagram = column((scrolling(FlowDiagram(model)), 1), label(" ".join(captions), wrap=True), margin=8)
        self.equations, self.origins = (
            text_page(tr("model.equations"), _equations(model)),
            text_page(tr("model.origins")),
        )
        self.source, self.checks = source_page(model.key), ChecksPage(model.key)
        self.addTab(panel(diagram), tr("model.diagram"))
        for page in (self.equations, self.origins, self.source):
            self.addTab(page, page.accessibleName())
        self.addTab(panel(column(self.checks, margin=8)), tr("model.checks"))
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible():
            position = self.origins.verticalScrollBar().value()
            self.origins.setHtml(_origins(self._document.scenario))
            self.origins.verticalScrollBar().setValue(position)


def _equations(model: Model) -> str:
    rows = "".join(
        f'<tr><td align="right" style="white-space:pre">{left}</td><td>=</td><td>{right}</td></tr>'
        for left, right in equations(model)
    )
    names = [(each.symbol, model.text("series", each.key)) for each in model.compartments]
    names += [(each.symbol, model.text("parameter", key)) for key, each in model.parameters.items() if each.symbol]
    key = " · ".join(f"{symbol_markup(symbol)}&nbsp;{escape(name)}" for symbol, name in names)
    table = f'<table cellpadding="3" style="font-size:11pt">{rows}</table>'
    return f'<p>{escape(model.text("structure"))}</p>{table}<p style="color:{style.MUTED}">{key}</p>'


def _origins(scenario: Scenario) -> str:
    model, preset = scenario.declaration, scenario.usual
    headings = ("", tr("column.parameter"), tr("scenario.preset"), tr("model.origin"), tr("model.yours"))
    rows = ["".join(f'<th align="left">{escape(heading)}</th>' for heading in headings)]
    for key, parameter in model.parameters.items():
        usual, value = preset.values[key], scenario.parameters[key]
        meaning = f'<small style="color:{style.MUTED}">{escape(model.text("help", key))}</small>'
        name = f"{escape(model.text('parameter', key))}<br>{meaning}"
        plain = (
            value_text(parameter, usual),
            tr(f"origin.{preset.origins[key]}.short"),
            value_text(parameter, value) * (value != usual),
        )
        rows.append(
            f"<td>{symbol_markup(parameter.symbol)}</td><td>{name}</td>"
            + "".join(f'<td style="white-space:pre">{escape(each)}</td>' for each in plain)
        )
    table = "".join(
        f'<tr bgcolor="{style.PANEL if index % 2 else style.PAPER}">{cells}</tr>' for index, cells in enumerate(rows)
    )
    return (
        f'<p>{escape(tr("model.origins_key"))}</p><table cellspacing="0" cellpadding="4" width="100%">{table}</table>'
    )
