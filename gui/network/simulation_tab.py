"""Watching a run: the drawing beside the counts, and the strategies side by side."""

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QWidget

from core.i18n import in_current_language, number_style, tr
from core.network.results import FIGURES, NetworkSimulation
from gui.desktop import style
from gui.network.charts import counts_chart, with_cursor
from gui.network.editor import NetworkEditor
from gui.network.playback import Playback
from gui.plots.chart import Chart
from gui.plots.view import ChartView
from gui.state.session import NetworkSession
from gui.widgets.basics import column, panel, row
from gui.widgets.live_label import LiveLabel
from gui.widgets.notes import Notice, Notices
from gui.widgets.table import Cell, Table, TableView
from gui.widgets.waiting import Waiting


class NetworkSimulationTab(QWidget):
    def __init__(self, session: NetworkSession) -> None:
        super().__init__()
        self._session = session
        self._chart: Chart | None = None
        self._listed: list[int] = []
        self.editor, self.playback = NetworkEditor(session.document), Playback()
        self.sentence, self.theorem = LiveLabel(lines=3), LiveLabel()
        self.counts, self.notices = ChartView(), Notices()
        self.comparison = TableView(tr("simulation.comparison"), most_rows=5)
        self.results = Waiting(panel(column(self.sentence, self.theorem, (self.counts, 1))))
        watching = row((column((self.editor, 1), self.playback), 3), (self.results, 2))
        self.setLayout(column((watching, 1), self.notices, self.comparison, margin=6, spacing=4))
        session.simulation.started.connect(self.results.cover_soon)
        session.simulation.ended.connect(self._show_result)
        session.document.selection_changed.connect(self._show_result)
        self.results.currentChanged.connect(self._take_down)
        self.editor.edited.connect(self.playback.rewind)
        self.playback.slider.valueChanged.connect(self._show_step)
        self.comparison.clicked.connect(self._select)
        self._show_result()

    def _take_down(self) -> None:
        """While the results are covered, nothing else of the old run stays either."""
        if self.results.currentWidget() is not self.results.content:
            self.editor.show_moment(None)
            self.notices.set_notices([])
            self.comparison.set_table(
                Table(self.comparison.table.headers, [[""] * (len(FIGURES) + 1)] * len(self._listed))
            )

    def _show_result(self) -> None:
        simulation, selected = self._session.simulation.result, self._session.document.selected
        if error := self._session.simulation.error:
            self.results.fail(error)
        if not simulation:
            return
        result = simulation.strategies[selected]
        self.sentence.setText(simulation.sentence(selected) if simulation.scenario.network.graph.size else "")
        self.theorem.setText("\n".join(str(each.statement) for each in result.predictions))
        self.theorem.setVisible(bool(result.predictions))
        self.notices.set_notices([Notice(str(note)) for note in simulation.notes()])
        self._listed = [position for position, each in enumerate(simulation.scenario.strategies) if each.shown]
        self.comparison.set_table(_comparison(simulation, self._listed))
        self._chart = counts_chart(in_current_language(self._session.document.strategy.name), result)
        self.playback.set_steps(result.history.steps)
        self._show_step()
        self.results.uncover()

    def _show_step(self) -> None:
        simulation, step = self._session.simulation.result, self.playback.slider.value()
        if simulation and self._chart:
            self.editor.show_moment((simulation.strategies[self._session.document.selected].history, step))
            self.counts.draw(with_cursor(self._chart, step))

    def _select(self, index: QModelIndex) -> None:
        self.comparison.clearSelection()
        if self._session.simulation.result:
            self._session.document.select(self._listed[index.row()])


def _comparison(simulation: NetworkSimulation, positions: list[int]) -> Table:
    rows = []
    for position in positions:
        strategy, result = simulation.scenario.strategies[position], simulation.strategies[position]
        texts = {key: number_style().fixed(result.figures[key], 0) for key in FIGURES}
        if result.bands:
            low, high = result.bands.new_infections
            texts["new_infections"] += f" ({tr('interval', low=low, high=high)})"
        rows.append(
            [Cell(in_current_language(strategy.name), style.strategy_icon(strategy.color)), *map(Cell, texts.values())]
        )
    return Table([tr("column.strategy"), *(tr(f"network.summary.{key}") for key in FIGURES)], rows)
