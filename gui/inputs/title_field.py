from typing import Any

from PySide6.QtWidgets import QLineEdit

from core.i18n import in_current_language, tr
from gui.state.document import BaseDocument

TITLE_LENGTH = 500


class TitleField(QLineEdit):
    def __init__(self, document: BaseDocument[Any]) -> None:
        super().__init__(placeholderText=tr("scenario.title"), maxLength=TITLE_LENGTH)
        self._document = document
        self._shown: str | None = None
        self.setAccessibleName(tr("scenario.title"))
        self.editingFinished.connect(self._retitle)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        if self._document.scenario.title != self._shown:
            self._shown = title = self._document.scenario.title
            self.setText(in_current_language(title))
            self.setCursorPosition(0)

    def _retitle(self) -> None:
        if self.isModified():
            self._document.edit(self._document.scenario.replace(title=self.text().strip()))
