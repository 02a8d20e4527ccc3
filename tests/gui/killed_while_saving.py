"""Run by a test: a window edits and saves without rest, is killed, and the next one finds what is left."""

import os
import random
import signal
import sys
import time
from collections import Counter
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from core import temporary_files
from core.folders import data_folder
from core.storage import scenario_files
from gui.shell.files import Files
from gui.workers.latest import LatestJob

KILLS = 200


def edit_and_save(path, pipe):
    """Edits are numbered in the title. Says the newest one offered back, then each one whose recovery copy is made."""
    _application, window = QApplication([]), QWidget()
    files = Files(window)
    offered = [int(scenario_files.load(each.copy).title) for each in files.recovery.orphans]
    for orphan in list(files.recovery.orphans):
        files.recovery.discard(orphan)
    files.open(path)
    document = files.session.document
    print(max(offered, default=0), file=pipe, flush=True)
    number = max([int(document.scenario.title), *offered])
    while True:
        number += 1
        document.edit(document.scenario.replace(title=str(number)))
        files.recovery.update_copy()
        files.recovery._disk.submit(print, number, file=pipe, flush=True).result()
        files.save()


def assert_nothing_is_left_for_good(path):
    recovery = data_folder() / "recovery"
    # A file killed before its first byte goes only once it is old.
    temporary_files.GRACE_SECONDS = 0
    _application, window = QApplication([]), QWidget()
    files = Files(window)
    for orphan in list(files.recovery.orphans):
        files.recovery.discard(orphan)
    files.open(path)
    files.close()
    assert [*path.parent.glob("*.tmp"), *recovery.iterdir()] == []


def main(source, path):
    # Nothing is plotted, and loading the solvers 200 times would take minutes.
    LatestJob.submit = lambda *_: None
    original, chance = scenario_files.load(source).replace(title="0"), random.Random(1)
    scenario_files.save(original, path)
    edited, saved, found_in = 0, 0, Counter()
    for _ in range(KILLS + 1):
        reader, writer = os.pipe()
        if not (child := os.fork()):
            edit_and_save(path, os.fdopen(writer, "w"))
        os.close(writer)
        with os.fdopen(reader) as pipe:
            offered = int(pipe.readline())
            assert max(saved, offered) >= edited, f"edit {edited} was lost"
            found_in["file" if saved >= edited else "recovery"] += 1
            first = pipe.readline()
            time.sleep(chance.random() / 40)
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
            edited = int([first, *pipe][-1])
        scenario = scenario_files.load(path)
        assert scenario.replace(title="0", view=original.view) == original
        saved = int(scenario.title)
    assert_nothing_is_left_for_good(path)
    assert min(found_in["file"], found_in["recovery"]) > 10, found_in


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
