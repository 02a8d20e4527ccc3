"""Files to import, and the steps of importing one."""

from pathlib import Path

import xlsxwriter

from core.exchange.tables.sources import Source
from gui.fitting.import_dialog import TableImportDialog
from tests.core.exchange.test_spectrum import pjnz
from tests.gui.sensitivity.test_uncertainty import pick

SENTINEL = "Zyxwvut"
# Thirty people: diagnosed over 2015 to 2017, and notified in 2018.
CASES = "Nombre,Fecha de diagnóstico,Fecha de notificación,Sexo,Edad\n" + "\n".join(
    f"{SENTINEL}{'a' * n},{2015 + n % 3}-03-{n + 1:02},2018-01-{n + 1:02},{'FM'[n % 5 > 0]},{20 + n}" for n in range(30)
)


def dialog_on(user, table):
    name = table.name if isinstance(table, Path) else "table"
    dialog = TableImportDialog(user.window, user.session.document, name, Source(table))
    user.until(lambda: not dialog.is_reading)
    return dialog


def answer(user, dialog, matter, value):
    assert dialog.questions.lists[matter].isVisibleTo(dialog)
    pick(dialog.questions.lists[matter], value)
    user.until(lambda: not dialog.is_reading)


def workbook(folder):
    with xlsxwriter.Workbook(folder / "a.xlsx") as book:
        shown, hidden = book.add_worksheet("2019"), book.add_worksheet("2010")
        percent = book.add_format({"num_format": "0%"})
        for sheet, first in ((shown, 0.55), (hidden, 0.25)):
            sheet.write_row(0, 0, ["Año", "TARV"])
            sheet.write_column(1, 0, [2016, 2017])
            sheet.write_column(1, 1, [first, 0.6], percent)
        hidden.hide()
    return folder / "a.xlsx"


def spectrum_file(folder):
    (folder / "a.PJNZ").write_bytes(pjnz({"KnowledgeOfStatusInput MV4": [["", "", "", *[9] * 18]] * 4}))
    return folder / "a.PJNZ"
