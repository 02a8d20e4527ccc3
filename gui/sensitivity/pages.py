"""The pages on which an analysis is read."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.analysis import findings
from core.i18n import tr
from gui.plots.chart import Chart
from gui.plots.view import ChartGrid
from gui.sensitivity import charts, tables
from gui.sensitivity.selection import Selection
from gui.widgets.basics import column, label, row
from gui.widgets.table import Table, TableView


class ResultPage(QWidget):
    """A sentence over charts, a table, or both."""

    def __init__(
        self,
        key: str,
        sentence: Callable[[Selection], str],
        make_charts: Callable[[Selection], list[Chart]] | None = None,
        make_table: Callable[[Selection], Table] | None = None,
        columns: int = 3,
        by_strategy: bool = True,
        by_output: bool = True,
    ) -> None:
        super().__init__()
        self.key, self.title = key, tr(f"page.{key}")
        # Which of the two choosers have a bearing on it.
        self.by_strategy, self.by_output = by_strategy, by_output
        self._sentence, self._make_charts, self._make_table = sentence, make_charts, make_table
        self.sentence = label(wrap=True)
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.grid = ChartGrid(columns, row_height=190)
        self.table = TableView(self.title, header_lines=2)
        self.setLayout(column(self.sentence, (row((self.grid, 1), (self.table, 0 if make_charts else 1)), 1)))
        self.grid.setVisible(bool(make_charts))
        self.table.hide()

    @property
    def charts(self) -> Sequence[Chart]:
        return self.grid.charts

    def show_selection(self, selection: Selection | None, otherwise: str) -> None:
        self.sentence.setText(self._sentence(selection) if selection else otherwise)
        self.grid.set_charts(self._make_charts(selection) if selection and self._make_charts else [])
        self.table.setVisible(bool(selection and self._make_table))
        self.table.set_table(self._make_table(selection) if selection and self._make_table else Table([], []))


def result_pages() -> list[ResultPage]:
    return [
        ResultPage("ranking", _ranking_sentence, charts.prcc_bars, tables.ranking_table, columns=1),
        ResultPage("strategies", _strategies_sentence, make_table=tables.strategies_table, by_strategy=False),
        ResultPage(
            "inputs", lambda _: tr("page.inputs.about"), charts.input_histograms, by_strategy=False, by_output=False
        ),
        ResultPage(
            "outcomes", lambda _: tr("page.outcomes.about"), charts.outcome_histograms, columns=2, by_output=False
        ),
        ResultPage("scatter", _scatter_sentence, charts.scatter_plots),
        ResultPage(
            "settings",
            lambda each: findings.method_line(each.analysis),
            make_table=tables.settings_table,
            by_output=False,
        ),
    ]


def _ranking_sentence(selection: Selection) -> str:
    conclusion = findings.conclusion(selection.model, selection.findings)
    return f"{conclusion}\n{_strategies_sentence(selection)}" if conclusion else ""


def _strategies_sentence(_selection: Selection) -> str:
    return f"{tr('page.ranking.about')}\n{tr('findings.marks')}"


def _scatter_sentence(selection: Selection) -> str:
    shown = len(next(iter(selection.analysis.inputs.values())).points)
    vertical = tr("scatter.vertical", output=selection.output_name())
    return f"{vertical}. {tr('page.scatter.about', shown=shown, samples=selection.analysis.samples_done)}"
