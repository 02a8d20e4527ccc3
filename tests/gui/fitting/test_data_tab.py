import numpy as np
import pytest

from core.fitting.results import Fit
from core.i18n import tr
from core.scenario import edits
from core.scenario.inputs import Calibration, Observation
from core.scenario.ranges import Range
from core.storage.examples import example
from gui.plots.chart import Dots
from tests.gui.importing import answer, dialog_on
from tests.gui.sensitivity.test_uncertainty import pick


def test_a_share_is_imported_only_once_its_unit_is_chosen_and_is_drawn(user, bench):
    dialog = dialog_on(user, "País;2016;2018\nEcuador;0,4 [0,3 - 0,5];>95\nPerú;1;2")
    dialog.figures.place.choose("Ecuador")
    pick(dialog.figures.series, "prevalence")
    assert (dialog.figures.observations, "unit" in dialog.problem.text()) == ([], True)
    pick(dialog.figures.unit, 0.01)
    dialog.accept()
    assert [(each.year, each.value, each.low, each.high) for each in user.scenario.observations] == [
        (2016, 0.004, 0.003, 0.005),
        (2018, None, 0.95, None),
    ]
    bench.simulation.controls.plots["prevalence"].setChecked(True)
    user.settle()
    assert [mark.y.tolist() for mark in bench.simulation.plots.charts[-1].marks if isinstance(mark, Dots)] == [[0.4]]


def test_an_ambiguous_number_is_asked_about(user, bench):
    dialog = dialog_on(user, "Year;Cases\n2019;1.234")
    assert "row 2, column 2" in dialog.problem.text()
    answer(user, dialog, "decimal_mark", ",")
    pick(dialog.figures.series, "aids")
    assert dialog.figures.observations[0].value == 1234


def test_observations_are_typed_and_removed(user, bench):
    panel = bench.show_tab("data").observations
    panel.series.choose("prevalence")
    user.type(panel.fields[0], "2016", enter=False)
    user.type(panel.fields[1], "10,5")
    assert user.scenario.observations[0].value == 0.105
    panel.table.selectRow(0)
    panel.remove_selected()
    assert user.scenario.observations == ()


def test_the_curve_moves_while_fitting_and_applying_is_one_undo(user):
    tab = user.open(example("care-cascade", "mexico_fit")).show_tab("data")
    before, trials = user.scenario, []
    tab.fit.changed.connect(lambda: trials.append(tab.fit.trial))
    user.click(tab.fit.run)
    user.until(lambda: isinstance(tab.fit.trial, Fit))
    assert len(set(trials) - {None}) > 2
    assert (len(tab.plots.charts), "source's own model" in tab.fit.findings.text()) == (2, True)
    tab.fit.with_uncertainty.setChecked(True)
    user.click(tab.fit.apply)
    assert user.scenario.parameters["condom_use"] == tab.fit.trial.values["condom_use"]
    assert len(user.scenario.sensitivity.correlations) == 1
    assert (tab.fit.apply.text(), tab.fit.apply.isEnabled()) == ("Applied", False)
    user.menu("undo")
    assert (user.scenario, tab.fit.apply.isEnabled()) == (before, True)
    user.type(user.window.workbench.parameters.reveal("diagnosis_rate").field, "0.02")
    assert tab.fit.trial is None


def test_the_parameter_workbook_comes_back_in_one_step(user, bench, tmp_path):
    tab = bench.show_tab("data")
    user.answers += [tmp_path / "values.xlsx"] * 2
    tab.export_parameters()
    user.type(bench.parameters.reveal("beta").field, "2")
    tab.import_parameters()
    assert user.scenario.parameters["beta"] == 0.54


def test_coverage_is_refused_as_people_and_a_doubtful_unit_is_asked_for(user, bench):
    dialog = dialog_on(user, "Country,2016,2018\nEcuador,48 ,57 \nIceland,90,>95")
    dialog.figures.place.choose("Ecuador")
    pick(dialog.figures.series, "treated")
    assert (dialog.figures.observations, dialog.figures.unit.count(), "percentages" in dialog.problem.text()) == (
        [],
        1,
        True,
    )
    dialog = dialog_on(user, "Country,2016,2018\nEcuador,48,57")
    pick(dialog.figures.series, "treated")
    assert (dialog.figures.observations, dialog.figures.unit.currentData()) == ([], None)
    pick(dialog.figures.unit, 1.0)
    assert [each.value for each in dialog.figures.observations] == [48, 57]


def fitted(user, scenario):
    tab = user.open(scenario).show_tab("data")
    user.click(tab.fit.run)
    user.until(lambda: isinstance(tab.fit.trial, Fit))
    return tab


@pytest.mark.parametrize(("key", "text"), [("years", "12"), ("years", "60"), ("start_year", "2005")])
def test_a_fit_does_not_outlive_its_period(user, key, text):
    tab = fitted(user, example("care-cascade", "mexico_fit"))
    user.type(user.window.workbench.scenario_bar.period[key], text)
    user.settle()
    assert (tab.fit.trial, len(tab.plots.charts), tab.caption.text()) == (None, 1, tr("data.current"))


def test_after_a_fit_that_moves_no_equilibrium_sensitivity_still_has_an_answer(user):
    scenario = edits.set_sensitivity(example("treatment-delay", "delay_72"), samples=30).replace(
        observations=tuple(Observation(series="infected", year=2014 + n, value=20 + n) for n in range(4)),
        calibration=Calibration(ranges={"initial_infected": Range(low=1, high=100)}),
    )
    tab = fitted(user, scenario)
    tab.fit.with_uncertainty.setChecked(True)
    user.click(tab.fit.apply)
    user.run_analysis()
    assert len(user.read_page("answer").charts) == 1


def test_a_typed_bound_is_listed_drawn_and_fitted_as_a_bound(user):
    scenario = example("treatment-delay", "delay_72")
    tab = user.open(scenario.replace(calibration=Calibration(ranges={"beta": Range(low=0.1, high=1)}))).show_tab("data")
    panel = tab.observations
    for series, text in (("infected", "<500"), ("prevalence", "≥ 0,01")):
        panel.series.choose(series)
        panel.fields[0].setText("2016")
        panel.fields[1].setText(text)
        panel.add_typed()
    typed = [(each.value, each.low, each.high) for each in user.scenario.observations]
    assert typed == [(None, None, 500), (None, 0.0001, None)]
    assert [line[2:] for line in panel.table.table.rows] == [["<500", "", ""], [">0.01", "", ""]]
    user.click(tab.fit.run)
    user.until(lambda: isinstance(tab.fit.trial, Fit))
    assert [mark.x.size for chart in tab.plots.charts for mark in chart.marks if isinstance(mark, Dots)] == [0] * 4
    ceiling, floor = (chart.marks[-1].y for chart in tab.plots.charts[:2])
    assert (np.nanmax(ceiling), np.nanmin(floor)) == (500, 0.01)
    assert tab.plots.charts[2].table().rows[0][1].startswith("<")
