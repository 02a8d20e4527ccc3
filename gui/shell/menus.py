"""The menu bar, and the tool bar that repeats its commonest actions."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QKeySequence, QUndoStack
from PySide6.QtWidgets import QMenu, QMenuBar, QMessageBox, QToolBar, QWidget

from core import VERSION, i18n
from core.i18n import tr
from core.storage.kinds import MODEL_KEYS
from core.storage.reading import any_scenario
from gui.desktop import settings, style
from gui.shell.files import Files
from gui.shell.guide import Guide
from gui.widgets.basics import add_action, without_mnemonic


class Menus(QMenuBar):
    def __init__(
        self,
        window: QWidget,
        files: Files,
        show_start: Callable[[], None],
        set_language: Callable[[str], None],
        start_country: Callable[[], None],
    ) -> None:
        super().__init__(window)
        self._files = files
        self.items: dict[str, QAction] = {}

        file = self.addMenu(tr("menu.file"))
        new = file.addMenu(tr("menu.new"))
        add_action(new, tr("country.name"), start_country)
        new.addSeparator()
        for model in MODEL_KEYS:
            add_action(new, tr(f"{model}.name"), partial(self._new, model))
        self._add(file, "home", show_start, "Ctrl+N")
        self._add(file, "open", files.ask_to_open, "Ctrl+O")
        self._recent = file.addMenu(tr("menu.recent"))
        self._recent.aboutToShow.connect(self._list_recent)
        file.addSeparator()
        self._add(file, "save", files.save, "Ctrl+S")
        self._add(file, "save_as", files.save_as, "Ctrl+Shift+S")
        self._exports = file.addMenu(tr("menu.export"))
        for kind in ("pdf", "docx", "xlsx", "csv_point", "csv_comma", "sbml"):
            self.items[kind] = add_action(self._exports, f"{tr(f'export.{kind}')}…", partial(files.export, kind))
        file.addSeparator()
        self._add(file, "quit", window.close, "Ctrl+Q")

        edit = self.addMenu(tr("menu.edit"))
        self._add(edit, "undo", partial(self._on_stack, QUndoStack.undo), "Ctrl+Z")
        self._add(edit, "redo", partial(self._on_stack, QUndoStack.redo), "Ctrl+Y", "Ctrl+Shift+Z")

        languages = self.addMenu(tr("menu.language"))
        for code, name in i18n.LANGUAGES.items():
            action = add_action(languages, name, partial(set_language, code))
            action.setCheckable(True)
            action.setChecked(code == i18n.language())

        about = partial(QMessageBox.about, window, "Horizonte", tr("about", version=VERSION))
        self.guide: Guide | None = None
        assistance = self.addMenu(tr("menu.help"))
        self._add(assistance, "guide", self._show_guide, "F1")
        self._add(assistance, "about", about)

    def tool_bar(self) -> QToolBar:
        tools = QToolBar(iconSize=QSize(18, 18))
        for key in ("home", "open", "save", "undo", "redo"):
            self.items[key].setIcon(style.icon(key))
            tools.addAction(self.items[key])
        return tools

    def refresh(self, on_workbench: bool) -> None:
        session = self._files.session
        self.items["save"].setEnabled(bool(session))
        self.items["save_as"].setEnabled(bool(session))
        self._exports.setEnabled(bool(session))
        stack = session.document.undo_stack if session and on_workbench else None
        self.items["undo"].setEnabled(stack is not None and stack.canUndo())
        self.items["redo"].setEnabled(stack is not None and stack.canRedo())

    def _add(self, menu: QMenu, key: str, action: Callable[[], object], *shortcuts: str) -> None:
        self.items[key] = add_action(menu, tr(f"menu.{key}"), action)
        self.items[key].setShortcuts([QKeySequence(shortcut) for shortcut in shortcuts])

    def _show_guide(self) -> None:
        self.guide = self.guide or Guide(self)
        self.guide.show()
        self.guide.activateWindow()

    def _new(self, model: str) -> None:
        self._files.start(any_scenario(model))

    def _on_stack(self, step: Callable[[QUndoStack], None]) -> None:
        if self._files.session:
            step(self._files.session.document.undo_stack)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in settings.recent_files():
            add_action(self._recent, without_mnemonic(str(path)), partial(self._files.open, path))
        if self._recent.isEmpty():
            self._recent.addAction(tr("start.no_recent")).setEnabled(False)
