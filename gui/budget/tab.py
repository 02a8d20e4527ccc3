"""The question and the button that answers it on top; under them the programmes, the answer and one's own plan."""

from collections.abc import Mapping

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QTabWidget, QWidget

from core.i18n import tr
from gui.budget.own_plan import OwnPlanPage
from gui.budget.page import run_text
from gui.budget.programmes_page import ProgrammesPage
from gui.budget.question import QuestionPage, question_text
from gui.budget.results import ProposalPage, StepsPage, SurenessPage
from gui.state.session import Session
from gui.widgets.basics import ProblemLabel, button, column, label, row


class BudgetTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._document = document = session.document
        self._runner, self._plan = session.budgeting, session.own_plan
        self.run, self.cancel = button("", self._run, "primary"), button(tr("analysis.cancel"), self._runner.cancel)
        self.asked, self.progress, self.problem = label(wrap=True), QProgressBar(), ProblemLabel()
        self.progress.setAccessibleName(tr("analysis.progress_name"))
        self.programmes, self.question = ProgrammesPage(document), QuestionPage(document)
        self.proposal, self.steps, self.sureness = ProposalPage(document), StepsPage(document), SurenessPage(document)
        self.own_plan = OwnPlanPage(session)
        self.pages = QTabWidget(documentMode=True, usesScrollButtons=False)
        for key in ("programmes", "question", "proposal", "steps", "sureness", "own_plan"):
            self.pages.addTab(getattr(self, key), tr(f"budget_tab.{key}"))
        bar = row(self.run, (self.asked, 1), (self.progress, 1), self.cancel, spacing=10)
        self.setLayout(column(bar, self.problem, (self.pages, 1), margin=6))
        self._refresh()
        if document.scenario.allocation:
            self._show_proposal()
        self._runner.progressed.connect(self._show_progress)
        self._runner.completed.connect(self._show_proposal)
        for signal in (document.changed, self._runner.changed):
            signal.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def show_plan(self, spending: Mapping[str, float]) -> None:
        self.pages.setCurrentWidget(self.own_plan)
        self._plan.load(spending)

    def _run(self) -> None:
        if self.question.apply():
            self._runner.allocate()
        else:
            self.pages.setCurrentWidget(self.question)

    def _show_proposal(self) -> None:
        """Someone who is typing or moving sliders is left to it."""
        self._refresh()
        if self.pages.currentWidget() in (self.programmes, self.question):
            self.pages.setCurrentWidget(self.proposal)

    def _follow(self) -> None:
        if self.isVisible():
            self._refresh()

    def _refresh(self) -> None:
        scenario, is_running = self._document.scenario, bool(self._runner.task)
        self.run.setText(run_text(scenario))
        self.run.setEnabled(bool(scenario.programmes) and not is_running)
        self.asked.setText(question_text(scenario) if scenario.programmes else tr("budget_tab.begin"))
        self.asked.setVisible(not is_running)
        for busy in (self.progress, self.cancel):
            busy.setVisible(is_running)
        self.problem.say(self._runner.problem or "")
        self._show_progress()
        self._offer(self.own_plan, bool(scenario.programmes), self.programmes)
        for page in (self.proposal, self.steps, self.sureness):
            self._offer(page, bool(scenario.allocation), self.question)

    def _offer(self, page: QWidget, is_offered: bool, instead: QWidget) -> None:
        if is_offered != self.pages.isTabVisible(place := self.pages.indexOf(page)):
            if self.pages.currentWidget() is page:
                self.pages.setCurrentWidget(instead)
            self.pages.setTabVisible(place, is_offered)

    def _show_progress(self) -> None:
        self.progress.setValue(round(100 * self._runner.done))
