"""What is remembered between starts."""

import contextlib
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from core.files import is_accessible_folder
from core.folders import data_folder
from core.i18n import LANGUAGES

RECENT_FILES = 8


def _settings() -> QSettings:
    path = data_folder() / "settings.ini"
    # A lock whose owner was killed before signing it would freeze the next start for most of a minute.
    with contextlib.suppress(OSError):
        if (lock := path.with_suffix(".ini.lock")).stat().st_size == 0:
            lock.unlink()
    return QSettings(str(path), QSettings.Format.IniFormat)


def language() -> str | None:
    code = str(_settings().value("language"))
    return code if code in LANGUAGES else None


def set_language(code: str) -> None:
    _settings().setValue("language", code)


def last_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = (Path(str(_settings().value("folder", documents))), Path(documents))
    return next((folder for folder in folders if is_accessible_folder(folder)), Path.home())


def set_last_folder(folder: Path) -> None:
    _settings().setValue("folder", str(folder))


def recent_files() -> list[Path]:
    return [Path(name) for name in str(_settings().value("recent", "")).splitlines()]


def add_recent_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    _settings().setValue("recent", "\n".join(map(str, list(paths)[:RECENT_FILES])))
