import csv
import io
import zipfile
from typing import get_args

import pytest
import python_calamine

from core import i18n
from core.decisions.comparison import compare
from core.network.run import sweep_thresholds
from core.reports.export import exported
from core.reports.text import as_spreadsheet_text
from core.reports.writers import NumberSheet, write_csv
from core.scenario import edits
from core.scenario.inputs import Method
from core.sensitivity.run import SensitivityRun
from core.simulation.cancellation import Cancellation
from core.storage.examples import example
from tests.helpers import ecuador, result_of

HOSTILE = [{"name": "=1+1"}, {"name": "<b>A & B</b>", "parameters": {"chi": 2}}]


def export(scenario, ending, mark="."):
    return exported(scenario, ending, scenario.strategies[0], mark, Cancellation())


@pytest.mark.parametrize(("mark", "delimiter"), [(".", ","), (",", ";")])
def test_csv_suits_either_locale_and_names_stay_text(mark, delimiter):
    scenario = ecuador(years=3, strategies=HOSTILE)
    rows = list(csv.reader(io.StringIO(export(scenario, ".csv", mark).decode("utf-8-sig")), delimiter=delimiter))
    assert (rows[0][:3], rows[2][:2]) == (["Strategy", "Year", "Infected, untreated (people)"], ["'=1+1", "2015"])
    assert float(rows[2][2].replace(mark, ".")) == pytest.approx(result_of(scenario).series["infected"][1])


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_the_workbook_has_real_numbers_native_charts_and_no_formulas(language):
    i18n.set_language(language)
    scenario = ecuador(
        title="=2+2", years=5, strategies=HOSTILE, comparison={"prices": {"line_1": 500}, "currency": "=A1"}
    )
    kept = tuple(
        SensitivityRun(edits.set_sensitivity(scenario, method=method, samples=16)).run() for method in get_args(Method)
    )
    content = export(scenario.replace(analyses=kept), ".xlsx")
    book, parts = python_calamine.load_workbook(io.BytesIO(content)), zipfile.ZipFile(io.BytesIO(content))
    assert len(book.sheet_names) == 7 + len(kept)
    row = book.get_sheet_by_name(i18n.tr("report.results")).to_python()[2]
    assert row[:3] == ["=1+1", 2015, pytest.approx(result_of(scenario).series["infected"][1])]
    assert sum(name.startswith("xl/charts/") for name in parts.namelist()) == 3
    assert not any(b"<f>" in parts.read(name) for name in parts.namelist() if "worksheets" in name)


def test_a_network_has_a_workbook_and_csv():
    scenario = example("network", "network_whom")
    scenario = scenario.replace(analyses=(sweep_thresholds(scenario),))
    assert python_calamine.load_workbook(io.BytesIO(export(scenario, ".xlsx"))).sheet_names[-1] == "1. Sweep"
    assert export(scenario, ".csv").splitlines()[1] == b"Treat nobody,0,112,8,0"


def test_the_workbook_has_the_intervals_of_the_brief():
    scenario = ecuador(sensitivity={"samples": 20})
    book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(export(scenario, ".xlsx")))
    headers, *rows = book.get_sheet_by_name(i18n.tr("report.comparison")).to_python()
    (low, high), (least, most) = compare(scenario, with_intervals=True).intervals["infections"][1, :2]
    assert rows[1][4:8] == pytest.approx([low, high, 100 * least, 100 * most])
    assert "%" in headers[6]


def formulas_in(text):
    """The cells that begin as a formula does, whichever separator the spreadsheet expects."""
    rows = (row for each in ",;\t" for row in csv.reader(io.StringIO(text, newline=""), delimiter=each))
    return [cell for row in rows for cell in row if cell.lstrip().startswith(("=", "+", "-", "@"))]


@pytest.mark.parametrize("separator", [",", ";", "\t", "\n", "\r", "\r\n", ";;", '";', ';"', "; "])
@pytest.mark.parametrize("formula", ["=1+1", "+1+1", "-1+1", "@SUM(1)"])
def test_no_separator_in_a_name_starts_a_formula(separator, formula):
    name = f"x{separator}{formula}{separator}"
    for mark in ".,":
        sheet = NumberSheet("Results", [name, name], [[name, name], [name, 1.5]])
        assert formulas_in(write_csv(sheet, mark).decode("utf-8-sig")) == []
    copied = io.StringIO()
    csv.writer(copied, delimiter="\t").writerow([as_spreadsheet_text(name)] * 2)
    assert formulas_in(copied.getvalue()) == []


@pytest.mark.parametrize("mark", ".,")
def test_a_name_with_a_separator_is_quoted_and_stays_whole(mark):
    scenario = ecuador(years=1, strategies=[{"name": "x;=1+1;"}, {"name": 'PrEP, +"tests"'}])
    lines = export(scenario, ".csv", mark).decode().splitlines()
    assert lines[1].startswith('"x;=1+1;"')
    assert lines[3].startswith('"PrEP, +""tests"""')
