"""Run, progress and Cancel; and the list of kept analyses."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStackedWidget

from core.i18n import tr
from gui.state.session import AnySession
from gui.widgets.basics import button, label, panel, row, tooltip
from gui.widgets.choice import Choice


class RunBar(QStackedWidget):
    run_requested = Signal()
    chosen = Signal()
    newest_chosen = Signal()

    def __init__(self, session: AnySession, describe: Callable[[Any], str]) -> None:
        super().__init__()
        self._describe_settings = describe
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
        self._runner.kept.connect(self._choose_newest)
        self._runner.progressed.connect(self._show_progress)

    def chosen_analysis(self) -> Any:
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
        progress = self._runner.progress
        self.progress.setRange(0, 1000 if progress else 0)
        if progress:
            self.progress.setValue(round(1000 * progress.share))
            self.progress.setFormat(str(progress.text))

    def _choose_newest(self) -> None:
        self.refresh()
        self.kept.choose(len(self._document.scenario.analyses) - 1)
        self.newest_chosen.emit()

    def _describe(self, position: int, analysis: Any) -> str:
        try:
            when = datetime.fromisoformat(analysis.created).strftime("%Y-%m-%d %H:%M")
        except ValueError:
            when = analysis.created
        text = f"{position + 1}. {when} · {self._describe_settings(analysis)}"
        return tr("kept.outdated", entry=text) if self._document.scenario.has_changed_since(analysis) else text
