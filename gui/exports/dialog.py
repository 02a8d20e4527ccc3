"""Exports from the File menu. The numbers are worked out in the background, with Cancel."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.files import write_atomically
from core.i18n import in_current_language, tr
from core.simulation.cancellation import Cancellation
from gui.exports.brief import WRITERS, Gathered, gather, write_brief
from gui.exports.first_page import file_name
from gui.state.session import AnySession
from gui.widgets import dialogs
from gui.workers.latest import Report
from gui.workers.waiting import wait_for

# Each kind's ending, and its decimal mark if that matters.
KINDS = {
    "pdf": (".pdf", ""),
    "docx": (".docx", ""),
    "xlsx": (".xlsx", ""),
    "csv_point": (".csv", "."),
    "csv_comma": (".csv", ","),
    "sbml": (".xml", ""),
}


def export(parent: QWidget, session: AnySession, kind: str, name: str) -> Path | None:
    """The file, if one was written."""
    ending, mark = KINDS[kind]
    scenario, strategy = session.to_save(), session.document.strategy
    name = f"{name} {in_current_language(strategy.name)}" if kind == "sbml" else name
    name = file_name(scenario, session.path) if ending in WRITERS else name
    if not (path := dialogs.ask_file_to_save(parent, tr("export.title"), name, {ending: tr(f"export.{kind}")})):
        return None

    def work(cancellation: Cancellation, _report: Report) -> bytes | Gathered:
        from core.reports.export import exported

        return (
            gather(scenario, cancellation)
            if ending in WRITERS
            else exported(scenario, ending, strategy, mark, cancellation)
        )

    try:
        result = wait_for(parent, tr("export.title"), tr("simulation.working"), work)
        if isinstance(result, Gathered | bytes):
            write_atomically(path, write_brief(result, ending) if isinstance(result, Gathered) else result)
            return path
    except InputError as error:
        dialogs.show_problem(parent, error)
    return None
