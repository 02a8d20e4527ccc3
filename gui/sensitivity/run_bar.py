"""Run, progress and Cancel; and the list of kept analyses."""

from datetime import datetime

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStackedWidget

from core.i18n import in_current_language, tr
from core.scenario.kept import Analysis
from gui.session import Session
from gui.widgets.basics import Choice, button, label, panel, row, tooltip


class RunBar(QStackedWidget):
    run_requested = Signal()
    chosen = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._document, self._runner = session.document, session.analysis
        self.run = button(tr("analysis.run"), self.run_requested.emit, "primary")
        self.cancel = button(tr("analysis.cancel"), self._runner.cancel)
        self.progress = QProgressBar()
        self.progress.setAccessibleName(tr("analysis.progress_name"))
        self.kept = Choice(tr("kept.list"), characters=20)
        self.kept.activated.connect(self.chosen)
        self.delete = button(tr("kept.delete"), lambda: self._document.remove_analysis(self.kept.currentData()))
        # Cancel takes the place of Run, not of Delete, which a second click would then hit.
        self._running = panel(row(self.cancel, (self.progress, 1)))
        self._idle = panel(row(self.run, label(tr("kept.list")), (self.kept, 1), self.delete, spacing=8))
        self.addWidget(self._idle)
        self.addWidget(self._running)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.delete.setToolTip(tooltip(tr("kept.delete_help")))
        self._runner.progressed.connect(self._show_progress)

    def chosen_analysis(self) -> Analysis | None:
        analyses = self._document.scenario.analyses
        return analyses[self.kept.currentData()] if analyses else None

    def refresh(self) -> None:
        scenario = self._document.scenario
        options = [(self._describe(position, each), position) for position, each in enumerate(scenario.analyses)]
        self.kept.set_options(options[::-1] or [(tr("kept.none"), None)])
        self.kept.setEnabled(bool(options))
        self.delete.setEnabled(bool(options))
        running = self._runner.is_running
        had_focus = (self.run if running else self.cancel).hasFocus()
        self.setCurrentWidget(self._running if running else self._idle)
        if had_focus:
            (self.cancel if running else self.run).setFocus()
        self._show_progress()

    def _show_progress(self) -> None:
        done, samples = self._runner.samples_done, self._runner.samples
        self.progress.setRange(0, samples if done else 0)
        self.progress.setValue(done)
        self.progress.setFormat(tr("analysis.progress", done=done, samples=samples))

    def _describe(self, position: int, analysis: Analysis) -> str:
        try:
            when = datetime.fromisoformat(analysis.created).strftime("%Y-%m-%d %H:%M")
        except ValueError:
            when = analysis.created
        whom = in_current_language(analysis.settings.strategy or tr("scope.all"))
        text = tr("kept.entry", number=position + 1, when=when, whom=whom, samples=analysis.samples_done)
        return tr("kept.outdated", entry=text) if self._document.scenario.has_changed_since(analysis) else text
