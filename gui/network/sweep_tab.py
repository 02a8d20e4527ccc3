"""The outcome at every threshold."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from core.i18n import tr
from core.network.scenario import SWEEP_OUTPUTS, Sweep
from gui.network.charts import step_chart, with_cursor
from gui.plots.view import ChartView
from gui.sensitivity.run_bar import RunBar
from gui.state.session import NetworkSession
from gui.widgets.basics import column, label, row
from gui.widgets.choice import Choice
from gui.widgets.notes import Notice, Notices


class SweepTab(QWidget):
    def __init__(self, session: NetworkSession) -> None:
        super().__init__()
        self._document, self._runner = session.document, session.analysis
        self.bar = RunBar(session, lambda _: tr("scope.all"))
        self.output = Choice(tr("analysis.output"), [(tr(f"network.summary.{key}"), key) for key in SWEEP_OUTPUTS])
        self.plot, self.notices = ChartView(), Notices()
        choice = row(label(tr("analysis.output")), self.output, None)
        about = label(tr("sweep.about"), wrap=True)
        self.setLayout(column(self.bar, about, choice, self.notices, (self.plot, 99), None, margin=8))
        self.bar.run_requested.connect(self._runner.start)
        for signal in (
            self.bar.chosen,
            self.bar.newest_chosen,
            self.output.activated,
            self._runner.changed,
            self._document.changed,
        ):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self.bar.refresh()
        scenario, running = self._document.scenario, self._runner.is_running
        sweep: Sweep | None = self._runner.partial if running else self.bar.chosen_analysis()
        self.plot.setVisible(sweep is not None)
        notices = []
        if sweep:
            self.plot.draw(
                with_cursor(step_chart(list(sweep.curves), self.output.currentData()), float(scenario.threshold()))
            )
            if not running and scenario.has_changed_since(sweep):
                notices.append(Notice(tr("sweep.changed_since")))
            if any(curve.strategy.treat.rule == "random" for curve in sweep.curves):
                notices.append(Notice(tr("sweep.one_draw")))
        self.notices.set_notices(notices)
