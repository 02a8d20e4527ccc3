import operator
from typing import Generic, TypeVar

import pytest
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from gui.widgets.live_label import LiveLabel

Kind = TypeVar("Kind")


@pytest.mark.parametrize(
    ("fault", "error"), [(lambda: operator.getitem([], 0), IndexError), (lambda: 1 / 0, ZeroDivisionError)]
)
def test_a_fault_in_a_method_that_qt_calls_is_an_error_and_no_crash(qtbot, monkeypatch, fault, error):
    class ImportedLater(QWidget, Generic[Kind]):
        __module__ = "gui.later"

        def showEvent(self, event):
            fault()

    imported_before = LiveLabel()
    monkeypatch.setattr(imported_before, "_fit", fault)
    for widget in (imported_before, ImportedLater[int]()):
        qtbot.addWidget(widget)
        with pytest.raises(error):
            widget.show()
        widget.hide()


def test_a_reimplemented_slot_is_still_given_only_the_arguments_it_takes(qtbot):
    class Dialog(QDialog):
        __module__ = "gui.later"

        def accept(self):
            self.setResult(7)

    qtbot.addWidget(dialog := Dialog())
    button = QPushButton(dialog)
    button.toggled.connect(dialog.accept)
    button.toggled.emit(True)
    assert dialog.result() == 7
