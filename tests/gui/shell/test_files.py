import errno
import os
import subprocess
import sys

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QAbstractButton, QLabel, QMessageBox

from core import i18n
from core.folders import data_folder
from core.storage import scenario_files
from gui.desktop import settings
from gui.shell.faults import FaultReporter
from gui.widgets import dialogs
from tests.helpers import ROOT, ecuador

CRASH = """
import os, sys
from PySide6.QtWidgets import QApplication
from core.folders import data_folder
from core.scenario import edits
from gui.shell.main_window import MainWindow
application = QApplication([])
window = MainWindow()
window.files.open(__import__("pathlib").Path(sys.argv[1]))
document = window.files.session.document
document.edit(edits.set_values(document.scenario, {"beta": 1.5}))
while not list(data_folder().glob("recovery/*.horizonte")):
    application.processEvents()
os._exit(9)
"""


def test_a_bad_file_is_explained_and_the_open_work_stays(user, bench, scenario_file):
    user.type(bench.parameters.reveal("beta").field, "2")
    user.menu("open", scenario_file(parameters={"kappa": 7}))
    assert "scenario.horizonte: parameters.kappa" in user.problems[0]
    assert user.scenario.parameters["beta"] == 2


def test_closing_asks_about_unsaved_work_even_if_it_is_still_being_typed(user, bench, tmp_path):
    user.type(bench.parameters.reveal("beta").field, "2", enter=False)
    user.answers += [None, "file.save", None, "file.save", tmp_path / "gone" / "a", "file.save", tmp_path / "plan v1.2"]
    assert [user.window.close() for _ in range(4)] == [False, False, False, True]
    assert "Could not be saved" in user.problems[0]
    assert scenario_files.load(tmp_path / "plan v1.2.horizonte").parameters["beta"] == 2
    assert list(data_folder().glob("recovery/*")) == []


def test_a_file_changed_by_someone_else_is_not_silently_replaced(user, scenario_file):
    path = scenario_file()
    user.menu("open", path)
    scenario_files.save(ecuador(title="A colleague's"), path)
    user.menu("save", None)
    assert "changed elsewhere" in user.questions[-1]
    assert scenario_files.load(path).title == "A colleague's"


def test_a_dropped_file_opens(user, scenario_file):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(scenario_file(years=7)))])
    keys = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    user.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *keys))
    user.until(lambda: user.session)
    assert user.scenario.years == 7


def test_work_is_offered_back_after_a_crash_until_it_is_dealt_with(user, scenario_file):
    path = scenario_file()
    assert subprocess.run([sys.executable, "-c", CRASH, path], cwd=ROOT, timeout=120).returncode == 9
    user.start()
    assert user.window.close()
    user.start()
    assert "scenario.horizonte" in user.window.notices.texts()[0]
    user.click(user.window.notices.findChild(QAbstractButton))
    assert (user.scenario.parameters["beta"], user.session.path, user.window.isWindowModified()) == (1.5, path, True)
    user.menu("save")
    assert scenario_files.load(path).parameters["beta"] == 1.5
    user.until(lambda: not list(data_folder().glob("recovery/*.horizonte")))


def test_a_running_windows_copy_is_not_offered_to_another(user, bench):
    user.type(bench.parameters.reveal("beta").field, "2")
    user.until(lambda: list(data_folder().glob("recovery/*.horizonte")))
    user.start()
    assert user.window.notices.texts() == []


def test_a_change_of_language_keeps_the_work_and_its_undo_and_leaves_no_english(user, bench):
    user.type(bench.parameters.reveal("beta").field, "2")
    user.window.set_language("pt")
    user.settle()
    bench = user.window.workbench
    shown = {each.text() for kind in (QLabel, QAbstractButton) for each in bench.findChildren(kind)}
    english = {texts["en"] for texts in i18n.catalogue().values() if texts["en"] != texts["pt"]}
    assert shown & (english | set(i18n.catalogue())) == set()
    user.menu("undo")
    assert bench.parameters.reveal("beta").field.text() == "0,54"


def test_an_unexpected_error_offers_to_save(user, monkeypatch):
    saved, details = [], []

    def choose_save(box):
        details.append(box.detailedText())
        next(each for each in box.buttons() if box.buttonRole(each) == QMessageBox.ButtonRole.AcceptRole).click()

    monkeypatch.setattr(dialogs, "run", choose_save)
    FaultReporter(user.window, lambda: saved.append(True)).catch(KeyError, KeyError("lost"), None)
    user.until(lambda: saved)
    assert "KeyError: 'lost'" in details[0]


def test_a_remembered_folder_that_is_now_locked_hinders_nothing(user, bench, tmp_path, monkeypatch):
    (locked := tmp_path / "locked").mkdir()
    user.menu("save", locked / "a")

    # Permissions would not stop an administrator who runs the tests.
    def refusing(function):
        def refuse(path=".", *more, **options):
            if str(path).startswith(str(locked)):
                raise PermissionError(errno.EACCES, "")
            return function(path, *more, **options)

        return refuse

    for name in ("stat", "scandir"):
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))
    assert settings.last_folder() != locked
    user.menu("open", None)
    user.menu("save_as", locked / "b")
    user.menu("save_as", tmp_path / "c")
    user.start()
    user.click(user.window.start_page.recent[1])
    assert (len(user.problems), (tmp_path / "c.horizonte").exists()) == (2, True)


def test_a_lock_left_empty_by_a_kill_does_not_hold_up_the_settings():
    data_folder().mkdir(exist_ok=True)
    (lock := data_folder() / "settings.ini.lock").touch()
    assert (settings.language(), lock.exists()) == (None, False)
