"""Set up an analysis, run it, and read it or any kept one."""

from dataclasses import replace

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from core.errors import InputError
from core.i18n import in_current_language, tr
from core.scenario.kept import Analysis
from core.sensitivity import cautions
from core.sensitivity.answers import Answer
from gui.plots.export import ask_to_save_figure
from gui.sensitivity.opening import has_something_to_say, most_telling
from gui.sensitivity.pages import ResultPage, applies, result_pages
from gui.sensitivity.run_bar import RunBar
from gui.sensitivity.setup import SetupPage
from gui.state.session import Session
from gui.widgets import dialogs
from gui.widgets.basics import button, column, label, panel, row
from gui.widgets.choice import Choice
from gui.widgets.notes import Notice, Notices


def _describe(analysis: Analysis) -> str:
    whom = in_current_language(analysis.settings.strategy or tr("scope.all"))
    return tr("kept.entry", method=tr(f"method.{analysis.settings.method}"), whom=whom, runs=analysis.samples_done)


class SensitivityTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._document, self._runner = session.document, session.analysis
        self._simulation = session.simulation
        self._drawn: tuple[object, ...] = ()
        self._drawn_analysis: Analysis | None = None
        # Whether the user has picked a strategy or an outcome of the analysis on show.
        self._user_chose = False
        self.bar = RunBar(session, _describe)
        self.setup = SetupPage(self._document)
        self.pages = {page.key: page for page in result_pages()}
        self._tabs, self._stack = QTabBar(expanding=False), QStackedWidget()
        for title, page in [(tr("page.setup"), self.setup), *((each.title, each) for each in self.pages.values())]:
            self._tabs.addTab(title)
            self._stack.addWidget(page)
        self._tabs.currentChanged.connect(self._stack.setCurrentIndex)
        if self._document.scenario.analyses or self._runner.is_running:
            self.show_page(self.pages["answer"])
        self.strategy = Choice(tr("column.strategy"), characters=16)
        self.output = Choice(tr("analysis.output"), characters=16)
        self.save = button(tr("figure.save"), self._save_figure)
        choosers = (label(tr("column.strategy")), (self.strategy, 1), label(tr("analysis.output")), (self.output, 1))
        self._choosers = panel(row(*choosers, self.save))
        self.notices = Notices()
        self.setLayout(column(self.bar, self._tabs, self._choosers, self.notices, (self._stack, 1), margin=8))

        self.bar.run_requested.connect(self._run)
        self.bar.chosen.connect(self._show_results)
        self.bar.newest_chosen.connect(self._refresh)
        self._runner.failed.connect(self._show_failure)
        for signal in (
            self._document.changed,
            self._simulation.ended,
            self._runner.changed,
            self._stack.currentChanged,
        ):
            signal.connect(self._refresh)
        self.strategy.activated.connect(self._follow_choice)
        self.output.activated.connect(self._follow_choice)

    def show_page(self, page: QWidget) -> None:
        self._tabs.setCurrentIndex(self._stack.indexOf(page))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _run(self) -> None:
        if problem := self.setup.unapplied():
            self.show_page(self.setup)
            dialogs.show_problem(self, problem)
            return
        try:
            self._runner.start()
        except InputError as error:
            self._show_failure(error)
        else:
            self._show_results()

    def _show_failure(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self.show_page(self.setup)
            dialogs.show_problem(self, tr("analysis.refused", problem=error.message))

    def _follow_choice(self) -> None:
        self._user_chose = True
        self._refresh()

    def _show_results(self) -> None:
        self._user_chose = False
        if self._stack.currentWidget() is self.setup:
            self.show_page(self.pages["answer"])
        self._refresh()

    def _answer(self) -> Answer | None:
        analysis = self._runner.partial if self._runner.is_running else self.bar.chosen_analysis()
        if analysis is None:
            return None
        # By name: the strategies may have been reordered or removed since, and between one analysis and another.
        names = [each.strategy.name for each in analysis.strategies]
        wanted = self.strategy.currentData() if self.strategy.currentData() in names else self._document.strategy.name
        self.strategy.set_options([(in_current_language(name), name) for name in names])
        self.strategy.choose(wanted)
        outputs = analysis.settings.outputs
        answer = Answer(self._document.scenario.declaration, analysis, self.strategy.currentIndex(), outputs[0])
        self.output.set_options([(answer.output_name(name), name) for name in outputs])
        answer = replace(answer, output=self.output.currentData())
        if not self._user_chose:
            answer = most_telling(answer)
            self.strategy.choose(answer.strategy.name)
            self.output.choose(answer.output)
        return answer

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self.bar.refresh()
        shown = self._runner.partial if self._runner.is_running else self.bar.chosen_analysis()
        settings = shown.settings if shown else self._document.scenario.sensitivity
        for index, key in enumerate(self.pages, 1):
            if not applies(key, settings) and self._tabs.currentIndex() == index:
                self.show_page(self.pages["answer"])
            if self._tabs.isTabVisible(index) != applies(key, settings):
                self._tabs.setTabVisible(index, applies(key, settings))
        page = self._stack.currentWidget()
        answer = self._answer() if isinstance(page, ResultPage) else None
        self._choosers.setVisible(answer is not None)
        if not isinstance(page, ResultPage):
            self.notices.set_notices([])
            return
        self.notices.set_notices([Notice(text) for text in self._cautions(page, answer)] if answer else [])
        analysis = answer.analysis if answer else None
        drawn = (page, self._runner.is_running, answer and (answer.position, answer.output))
        if drawn != self._drawn or analysis is not self._drawn_analysis:
            self._drawn, self._drawn_analysis = drawn, analysis
            page.show_answer(answer, tr("analysis.starting" if self._runner.is_running else "analysis.none"))
        self.strategy.setEnabled(page.by_strategy)
        self.output.setEnabled(page.by_output)
        self.save.setText(tr("figure.save" if page.charts else "table.copy"))
        self.save.setEnabled(bool(page.charts or page.table.table.rows))

    def _cautions(self, page: ResultPage, answer: Answer) -> list[str]:
        analysis, texts = answer.analysis, []
        if self._document.scenario.has_changed_since(analysis):
            texts.append(tr("kept.changed_since"))
        # A flaw in the model's values bears on every analysis of them.
        if simulation := self._simulation.result:
            texts += [str(note.message) for note in simulation.notes() if note.preset]
        texts += map(str, cautions.on_analysis(answer.model, analysis))
        if page.by_output and page.by_strategy:
            texts += map(str, cautions.on_answer(answer))
            if not self._runner.is_running and not has_something_to_say(most_telling(answer)):
                texts.append(tr("analysis.try_others", page=tr("page.setup")))
        elif page.by_output:
            incomplete = [each for each in analysis.strategies if each.outputs[answer.output].undefined]
            if names := tuple(in_current_language(each.strategy.name) for each in incomplete):
                texts.append(tr("analysis.incomplete_strategies", names=names))
        elif page.key == "outcomes":
            texts += [
                tr(
                    "analysis.no_value",
                    output=answer.output_name(name),
                    count=each.undefined,
                    samples=analysis.samples_done,
                )
                for name, each in analysis.strategies[answer.position].outputs.items()
                if each.undefined
            ]
        return texts

    def _save_figure(self) -> None:
        page = self._stack.currentWidget()
        if isinstance(page, ResultPage) and page.charts:
            ask_to_save_figure(self, page.charts, page.title)
        elif isinstance(page, ResultPage):
            page.table.copy()
