"""The pages on which an analysis is read."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QWidget

from core.i18n import tr
from core.scenario.inputs import Sensitivity
from core.sensitivity.answers import Answer, marks_legend, method_line
from gui.plots.chart import Chart
from gui.plots.view import ChartGrid
from gui.sensitivity import charts, tables
from gui.sensitivity.answer_charts import answer_charts, over_time_charts
from gui.widgets.basics import column, label, row
from gui.widgets.table import Table, TableView


class ResultPage(QWidget):
    """A sentence over charts, a table, or both."""

    def __init__(
        self,
        key: str,
        sentence: Callable[[Answer], str],
        make_charts: Callable[[Answer], list[Chart]] | None = None,
        make_table: Callable[[Answer], Table] | None = None,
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
        self._body = row((self.grid, 1), (self.table, 0 if make_charts else 1))
        self.setLayout(column(self.sentence, (self._body, 1)))
        self.grid.setVisible(bool(make_charts))
        self.table.hide()

    @property
    def charts(self) -> Sequence[Chart]:
        return self.grid.charts

    def show_answer(self, answer: Answer | None, otherwise: str) -> None:
        self.sentence.setText(self._sentence(answer) if answer else otherwise)
        self.grid.set_charts(self._make_charts(answer) if answer and self._make_charts else [])
        self.table.set_table(self._make_table(answer) if answer and self._make_table else Table([], []))
        self.table.setVisible(bool(self.table.table.rows))
        # A table of strategies is wide and short, so it goes beneath the figure.
        beneath = answer is not None and answer.method == "uncertainty" and bool(self._make_charts)
        self._body.setDirection(QBoxLayout.Direction.TopToBottom if beneath else QBoxLayout.Direction.LeftToRight)
        self.table.setMaximumHeight(10 * self.fontMetrics().height() if beneath else 100_000)


def result_pages() -> list[ResultPage]:
    return [
        ResultPage("answer", _answer_sentence, answer_charts, tables.answer_table, columns=1),
        ResultPage("time", _time_sentence, over_time_charts, columns=1),
        ResultPage("strategies", _about_indices, make_table=tables.strategies_table, by_strategy=False),
        ResultPage(
            "inputs", lambda _: tr("page.inputs.about"), charts.input_histograms, by_strategy=False, by_output=False
        ),
        ResultPage(
            "outcomes", lambda _: tr("page.outcomes.about"), charts.outcome_histograms, columns=2, by_output=False
        ),
        ResultPage("scatter", _scatter_sentence, charts.scatter_plots),
        ResultPage(
            "settings", lambda each: method_line(each.analysis), make_table=tables.settings_table, by_output=False
        ),
    ]


def applies(page: str, settings: Sensitivity) -> bool:
    if page == "time":
        return settings.method == "prcc" and settings.over_time
    if page == "strategies":
        return settings.method not in ("uncertainty", "sweep")
    return page in ("answer", "settings") or settings.method in ("uncertainty", "prcc", "sobol")


def _answer_sentence(answer: Answer) -> str:
    return f"{answer.sentence()}\n{_about_indices(answer)}"


def _about_indices(answer: Answer) -> str:
    return answer.about_method() + f"\n{marks_legend()}" * (answer.method == "prcc")


def _time_sentence(answer: Answer) -> str:
    return tr("page.time.about" if answer.findings.over_time else "page.time.none")


def _scatter_sentence(answer: Answer) -> str:
    shown = len(next(iter(answer.analysis.inputs.values())).points)
    vertical = tr("scatter.vertical", output=answer.output_name())
    return f"{vertical}. {tr('page.scatter.about', shown=shown, samples=answer.analysis.samples_done)}"
