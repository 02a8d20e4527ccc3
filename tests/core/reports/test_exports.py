import csv
import io
import zipfile
from typing import get_args

import pytest
import python_calamine
import roadrunner

from core import i18n
from core.analysis.cancellation import Cancellation
from core.analysis.comparison import compare
from core.analysis.network import sweep_thresholds
from core.analysis.sensitivity import SensitivityRun
from core.errors import InputError
from core.reports.export import exported
from core.scenario import edits
from core.scenario.examples import example
from core.scenario.inputs import Method
from core.scenario.reading import new_scenario
from tests import reference
from tests.helpers import change, ecuador, result_of

HOSTILE = [{"name": "=1+1"}, {"name": "<b>A & B</b>", "parameters": {"chi": 2}}]


def export(scenario, ending, mark="."):
    return exported(scenario, ending, scenario.strategies[0], mark, Cancellation())


@pytest.mark.parametrize(
    ("model", "changes", "values"),
    [
        (
            "treatment-delay",
            [change("chi", 2020, 0.9, 3), change("treat_early", 2025, False)],
            {"stages": 12, "dropout": 0.1},
        ),
        ("care-cascade", [change("condom_use", 2015, 0.9, 4)], {}),
        ("prep", [change("p_f", 2024, 0.18)], {"test_at_entry": True}),
    ],
)
def test_libroadrunner_gets_our_curves_from_the_sbml(model, changes, values):
    scenario = new_scenario(
        model, years=30, parameters=values, strategies=[{"name": "<b>A & B</b>", "changes": changes}]
    )
    text = export(scenario, ".xml").decode()
    runner, keys = (
        roadrunner.RoadRunner(text),
        [each.key for each in scenario.declaration.compartments] + ["cumulative_infections"],
    )
    runner.integrator.relative_tolerance = 1e-9
    theirs = dict(zip(keys, runner.simulate(0, 30, 31, keys).T, strict=True))
    assert reference.worst_error(result_of(scenario).series, theirs) < 1e-5
    assert "&lt;b&gt;A &amp; B" in text


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [(new_scenario("prep", parameters={"order": 0.9}), "fractional"), (example("network", "network_chain"), "network")],
)
def test_what_sbml_cannot_hold_is_refused_with_the_reason(scenario, cause):
    with pytest.raises(InputError, match=cause):
        export(scenario, ".xml")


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
    (low, high), (least, most) = compare(scenario, with_intervals=True).intervals["infections"][1]
    assert rows[1][4:8] == pytest.approx([low, high, 100 * least, 100 * most])
    assert "%" in headers[6]
