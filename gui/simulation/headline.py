"""The selected strategy's main figures, and a sentence on what they mean."""

from PySide6.QtWidgets import QWidget

from core.declaration.model import Model
from core.declaration.outputs import AT_START
from core.i18n import in_current_language, tr
from core.simulation.results import Simulation
from core.simulation.wording import figure_name, figure_text, outcome_sentence
from gui.desktop import style
from gui.widgets.basics import column, label, panel, row, tooltip
from gui.widgets.live_label import LiveLabel


class Headline(QWidget):
    def __init__(self, model: Model) -> None:
        super().__init__()
        self._model = model
        self._color: int | None = None
        self.figures = {key: LiveLabel(points=15) for key in model.headline}
        # Room for two lines, so the plots do not jump as the sentence changes.
        self.sentence = LiveLabel(lines=2)
        self._captions = {key: label(role="muted", wrap=True) for key in model.headline}
        # The name has the whole width: users' names can be long.
        self._swatch, self.name = label(), LiveLabel(points=self.font().pointSize())
        naming = row(label(tr("headline.strategy"), "muted"), self._swatch, (self.name, 1))
        cards = []
        for key, figure in self.figures.items():
            cards.append(panel(column(self._captions[key], figure, margin=5, spacing=0), "card"))
            cards[-1].setToolTip(tooltip(model.text("explain", key)))
        self.setLayout(column(naming, row(*((card, 1) for card in cards)), self.sentence, spacing=4))

    def show_result(self, simulation: Simulation, position: int) -> None:
        strategy = simulation.scenario.strategies[position]
        if strategy.color != self._color:
            self._color = strategy.color
            self._swatch.setPixmap(style.strategy_icon(strategy.color).pixmap(16))
        self.name.setText(in_current_language(strategy.name))
        moves = strategy.changes or simulation.scenario.curves(strategy)
        for key, figure in self.figures.items():
            figure.setText(figure_text(simulation, position, key))
            name = figure_name(simulation.scenario, key)
            if moves and isinstance(self._model.summary_by_key[key], AT_START):
                name = tr("headline.at_start", figure=name, year=simulation.scenario.start_year)
            self._captions[key].setText(name)
        self.sentence.setText(outcome_sentence(simulation, position))
