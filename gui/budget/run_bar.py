"""The button that seeks a budget's best use, with the question that it answers or its progress."""

from collections.abc import Callable

from PySide6.QtWidgets import QProgressBar, QWidget

from core.i18n import tr
from core.scenario.document import Scenario
from gui.budget.page import run_text
from gui.state.budget import BudgetRunner
from gui.widgets.basics import ProblemLabel, button, column, label, row


class RunBar(QWidget):
    def __init__(self, runner: BudgetRunner, start: Callable[[], None]) -> None:
        super().__init__()
        self._runner = runner
        self.run, self.cancel = button("", start, "primary"), button(tr("analysis.cancel"), runner.cancel)
        self.asked, self.progress, self.problem = label(wrap=True), QProgressBar(), ProblemLabel()
        self.progress.setAccessibleName(tr("analysis.progress_name"))
        bar = row(self.run, (self.asked, 1), (self.progress, 1), self.cancel, spacing=10)
        self.setLayout(column(bar, self.problem))
        runner.progressed.connect(self._show_progress)

    def refresh(self, scenario: Scenario, asked: str, can_run: bool = True) -> None:
        is_running = bool(self._runner.task)
        self.run.setText(run_text(scenario))
        self.run.setEnabled(can_run and not is_running)
        self.asked.setText(asked)
        self.asked.setVisible(not is_running)
        for busy in (self.progress, self.cancel):
            busy.setVisible(is_running)
        self.problem.say(self._runner.problem or "")
        self._show_progress()

    def _show_progress(self) -> None:
        self.progress.setValue(round(100 * self._runner.done))
