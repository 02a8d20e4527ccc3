"""Starts the window."""

import logging
import os
import signal
import sys
import threading
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from core import VERSION
from core.commands.dispatch import refuse
from core.errors import InputError
from core.i18n import Message
from gui import settings, style
from gui.main_window import MainWindow
from gui.shell.faults import FaultReporter
from gui.shell.language import desktop_language, use_language
from gui.workers.garbage import GuiThreadCollector
from gui.workers.warm_up import warm_up


def prepare(application: QApplication) -> None:
    application.setApplicationName("Horizonte")
    application.setApplicationVersion(VERSION)
    style.apply(application)
    GuiThreadCollector(application)
    # One repaint asks for the GIL many times, and would wait 5 ms for a worker each time.
    sys.setswitchinterval(0.0002)


def launch(path: Path | None, language: str | None) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        return refuse(InputError(Message("error.no_display")))
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = QApplication(sys.argv[:1])
    prepare(application)
    use_language(language or settings.language() or desktop_language())
    window = MainWindow()
    FaultReporter(window, window.files.save_as).install()
    if window.screen().availableGeometry().width() <= 1440:
        window.showMaximized()
    else:
        window.resize(1400, 860)
        window.show()
    if path:
        QTimer.singleShot(0, partial(window.files.open, path))
    QTimer.singleShot(50, warm_up)
    code = application.exec()
    if any(thread.daemon for thread in threading.enumerate()):
        # The compiler cannot be interrupted, and Python cannot shut down safely under it.
        logging.shutdown()
        os._exit(code)
    return code
