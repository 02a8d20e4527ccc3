import threading
import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressDialog, QPushButton

from core.exchange.sheets import Sheet
from gui.fitting import tab as data_tab


def test_a_long_read_leaves_the_window_alive_and_can_be_cancelled(user, bench, tmp_path, monkeypatch):
    tab, before, stopped = bench.show_tab("data"), user.scenario, threading.Event()

    def endless(progress):
        try:
            while True:
                progress(0.8)
                time.sleep(0.01)
        finally:
            stopped.set()

    def cancel_once_progress_shows():
        if (waiting := tab.findChild(QProgressDialog)) and waiting.value() > 0:
            waiting.findChild(QPushButton).click()

    monkeypatch.setattr(data_tab, "read_sheets", lambda _path: [Sheet("", endless)])
    timer = QTimer(interval=10, timeout=cancel_once_progress_shows)
    timer.start()
    user.answers.append(tmp_path / "values.xlsx")
    tab.import_parameters()
    timer.stop()
    assert stopped.wait(10)
    assert (user.scenario, user.problems, tab.status.text()) == (before, [], "")


def test_a_bad_cell_is_named_and_changes_nothing(user, bench, tmp_path):
    tab, before, path = bench.show_tab("data"), user.scenario, tmp_path / "values.csv"
    path.write_text("key,All strategies\nbeta,0.7\nkappa,#REF!\n")
    user.answers.append(path)
    tab.import_parameters()
    assert "values.csv: row 3, column 2 (kappa): The cell shows the error “#REF!”" in user.problems.pop()
    assert user.scenario is before
