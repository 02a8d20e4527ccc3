"""The selected strategy's main figures, and a sentence on what they mean."""

from PySide6.QtWidgets import QWidget

from core.analysis.results import Simulation
from core.analysis.wording import outcome_sentence, quantity
from core.declaration.model import Model
from core.i18n import in_current_language, tr
from gui import style
from gui.widgets.basics import column, label, panel, row, tooltip


class Headline(QWidget):
    def __init__(self, model: Model) -> None:
        super().__init__()
        self._model = model
        self.figures = {key: label(role="figure") for key in model.headline}
        self.sentence = label(wrap=True)
        # Room for two lines, so the plots do not jump as the sentence changes.
        self.sentence.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self._swatch, self._name = label(), label(role="heading", wrap=True)
        self._name.setMinimumWidth(1)
        cards = [
            panel(
                column(
                    label(tr("headline.strategy"), "muted"),
                    row(self._swatch, (self._name, 1)),
                    None,
                    margin=5,
                    spacing=2,
                )
            )
        ]
        for key, figure in self.figures.items():
            cards.append(
                panel(
                    column(label(model.text("summary", key), "muted", wrap=True), figure, margin=5, spacing=0), "card"
                )
            )
            cards[-1].setToolTip(tooltip(model.text("explain", key)))
        self.setLayout(column(row(*((card, 1) for card in cards)), self.sentence, spacing=4))

    def show_result(self, simulation: Simulation, position: int) -> None:
        strategy, summary = simulation.scenario.strategies[position], simulation.strategies[position].summary
        self._swatch.setPixmap(style.strategy_icon(strategy.color).pixmap(16))
        self._name.setText(in_current_language(strategy.name))
        for key, figure in self.figures.items():
            figure.setText(quantity(summary[key], self._model.summary_by_key[key].unit))
        self.sentence.setText(outcome_sentence(simulation, position))
