"""One language for our texts, for Qt's own dialogs and for numbers."""

from functools import cache

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from core import i18n

_QT_CATALOGUES = {"es": "qtbase_es", "pt": "qtbase_pt_BR"}


def desktop_language() -> str:
    codes = [name[:2] for name in QLocale.system().uiLanguages()]
    return next((code for code in codes if code in i18n.LANGUAGES), i18n.system_language())


def use_language(code: str) -> None:
    system = QLocale.system()
    # Spanish has a decimal comma in Ecuador and a point in Mexico; the system knows which.
    is_local = system.name().startswith(code) and system.decimalPoint() in (".", ",")
    i18n.set_language(code, system.decimalPoint() if is_local else None)
    QLocale.setDefault(system if is_local else QLocale(code))
    translator = _translator()
    QCoreApplication.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if code in _QT_CATALOGUES and translator.load(_QT_CATALOGUES[code], folder):
        QCoreApplication.installTranslator(translator)


@cache
def _translator() -> QTranslator:
    return QTranslator()
