"""The Data tab's plots: the data under the curves, what the fit leaves over, or its test."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QStackedWidget, QWidget

from core.declaration.expression import Array
from core.i18n import in_current_language, tr
from core.scenario.fit_state import staleness
from gui.fitting.charts import data_charts, hold_out_charts, residual_chart
from gui.plots.chart import Chart
from gui.plots.view import ChartGrid
from gui.state.fit_band import FitBand
from gui.state.session import Session
from gui.widgets.basics import column, label, row
from gui.widgets.choice import Choice

# A fit reports faster than ten charts can be drawn.
TRIAL_MS = 300


class DataPlots(QWidget):
    def __init__(self, session: Session, columns: Sequence[int] = (1, 3)) -> None:
        """Given two numbers of columns, the analyst may widen it to the second."""
        super().__init__()
        self._document, self._simulation, self._runner = session.document, session.simulation, session.fitting
        self.view, self.wide = Choice(tr("data.view"), characters=14), QCheckBox(tr("data.only_plots"))
        self.caption, self._band, self._grids = label(role="muted", wrap=True), FitBand(self), QStackedWidget()
        for count in columns:
            self._grids.addWidget(ChartGrid(count, row_height=190, at_once=2))
        self.setLayout(column(row(self.view, None, self.wide), self.caption, (self._grids, 1), spacing=3))
        self.wide.setVisible(len(columns) > 1)
        self._resting = QTimer(self, singleShot=True, interval=TRIAL_MS)
        self._runner.progressed.connect(self._draw_trial)
        self.view.activated.connect(self._draw_from_top)
        self.wide.toggled.connect(self._grids.setCurrentIndex)
        for signal in (
            self._simulation.started,
            self._simulation.ended,
            self._runner.changed,
            self._band.arrived,
            self.wide.toggled,
        ):
            signal.connect(self._draw)

    @property
    def grid(self) -> ChartGrid:
        grid = self._grids.currentWidget()
        assert isinstance(grid, ChartGrid)
        return grid

    def show_view(self, view: str) -> None:
        self._list_views()
        self.view.choose(view)
        self._draw_from_top()

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def _list_views(self) -> None:
        scenario, views = self._document.scenario, ["curves"]
        if (fit := scenario.fit) and not self._runner.task and not staleness(scenario, fit):
            views += ["residuals", "test"] if fit.test else ["residuals"]
        self.view.set_options([(tr(f"data.view.{each}"), each) for each in views])
        self.view.setVisible(len(views) > 1)

    def _draw_from_top(self) -> None:
        """The grid would take one more chart for a new series, and scroll to it."""
        self.grid.set_charts([])
        self._draw()
        self.grid.verticalScrollBar().setValue(0)

    def _draw_trial(self) -> None:
        if self.grid.is_drawn and not self._resting.isActive():
            self._resting.start()
            self._draw()

    def _draw(self) -> None:
        if self.isVisible():
            self._list_views()
            caption, charts = self._charts()
            self.caption.setText(caption)
            self.grid.set_charts(charts)

    def _charts(self) -> tuple[str, list[Chart]]:
        scenario, view = self._document.scenario, self.view.currentData()
        if not scenario.observations:
            return tr("data.none"), []
        if self._runner.curves:
            return tr("data.fitting"), _unnamed(data_charts(scenario, self._runner.curves))
        if scenario.fit and view == "residuals":
            return tr("data.residuals"), [residual_chart(scenario, scenario.fit, key) for key in scenario.fit.misses]
        if scenario.fit and scenario.fit.test and view == "test":
            return tr("data.tested"), hold_out_charts(scenario, scenario.fit.test)
        bands = {} if self._runner.task else self._band.of(scenario)
        charts = _unnamed(data_charts(scenario, self._present_curves(), bands))
        name = in_current_language(scenario.fitted_strategy().name)
        return tr("data.banded" if bands else "data.of_strategy", name=name), charts

    def _present_curves(self) -> dict[str, Array]:
        scenario, simulation = self._document.scenario, self._simulation.result
        if not simulation:
            return {}
        series = simulation.strategies[scenario.strategies.index(scenario.fitted_strategy())].series
        return {key: series[key] for key in {each.series for each in scenario.observations} if key in series}


def _unnamed(charts: list[Chart]) -> list[Chart]:
    """The caption names the one strategy, which saves a legend under each."""
    return [replace(each, own_legend=False) for each in charts]
