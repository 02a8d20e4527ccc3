import pytest
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton

from core import i18n
from core.models import MODELS
from core.scenario import edits
from core.storage.examples import example_keys, example_title
from core.storage.reading import new_scenario
from gui.inputs.conversion_dialog import ConversionDialog
from gui.plots.canvas import Canvas
from tests.gui.user import curves

COMPARTMENT_MODELS = ["treatment-delay", "care-cascade", "prep"]


@pytest.mark.parametrize(("model", "language"), list(zip(COMPARTMENT_MODELS, i18n.LANGUAGES, strict=True)))
def test_every_plot_page_and_analysis_of_a_model_draws(user, model, language):
    user.window.set_language(language)
    bench = user.open(edits.set_sensitivity(new_scenario(model), samples=20))
    plots = bench.simulation.controls.plots
    for action in plots.values():
        action.setChecked(True)
    user.settle()
    user.until(lambda: bench.simulation.plots.is_drawn)
    assert len(bench.simulation.plots.charts) == len(plots)
    assert all(chart.y.label and chart.table().rows for chart in bench.simulation.plots.charts)
    user.run_analysis()
    assert all(page.sentence.text() for page in user.pages())
    bench.grab()
    declaration = user.scenario.declaration
    assert bench.show_tab("model").equations.toPlainText().count("\n=\n") >= len(declaration.compartments) + 2
    assert all(
        str(declaration.text("parameter", key)) in bench.show_tab("model").origins.toPlainText()
        for key in declaration.parameters
    )


@pytest.mark.parametrize("model", COMPARTMENT_MODELS)
def test_every_example_shows_a_plot_from_the_start_page_with_no_further_click(user, model):
    for key in example_keys(model):
        user.window.show_start()
        page = user.window.start_page
        further = {each.text(): each for each in page.findChildren(QAction)}
        user.click(page.examples[key]) if key in page.examples else further[example_title(key)].trigger()
        assert user.settle().scenario.title == example_title(key)
        views = user.window.workbench.findChildren(Canvas)
        assert any(each.isVisible() and each.listDataItems() for each in views), key
        bench = user.window.workbench
        bench.show_tab("simulation")
        user.until(lambda bench=bench: len(bench.simulation.plots.charts) == 2)
        assert curves(bench)


@pytest.mark.parametrize(("model", "corrected"), [("care-cascade", "mexico-corrected"), ("prep", "brazil-corrected")])
def test_the_corrected_preset_is_one_click_from_the_note(user, model, corrected):
    corrections = user.open(new_scenario(model)).simulation.corrections
    user.click(corrections.findChild(QAbstractButton))
    user.settle()
    assert (user.scenario.preset, corrections.texts()) == (corrected, [])


def test_the_cd4_clock_shows_the_years_and_applies_the_rates(user):
    bench = user.open(new_scenario("care-cascade"))
    dialog = ConversionDialog(bench, user.session.document, MODELS["care-cascade"].conversions[0], None)
    user.type(dialog.fields["cd4_diagnosis"], "600", enter=False)
    assert "never reaches" in dialog.problem.text()
    user.type(dialog.fields["cd4_diagnosis"], "500", enter=False)
    assert "Diagnosis after 0.67 years" in dialog.figure.canvas.chart.title
    dialog.accept()
    assert user.scenario.parameters["diagnosis_rate"] == pytest.approx(1 / (12 * 0.67), rel=1e-3)


def test_a_suppression_target_is_applied_even_if_ok_comes_before_the_answer(user):
    bench = user.open(new_scenario("care-cascade"))
    dialog = ConversionDialog(bench, user.session.document, MODELS["care-cascade"].conversions[1], 0)
    user.type(dialog.fields["suppressed_after"], "90", enter=False)
    dialog.accept()
    user.until(lambda: user.scenario.strategies[0].parameters)
    assert user.settle().strategies[0].series["suppressed_share"][1] == pytest.approx(0.9, abs=1e-6)


def test_a_published_figure_opens_its_scenario(user):
    bench = user.open(new_scenario("prep"))
    bench.show_tab("model").setCurrentIndex(4)
    page = bench.show_tab("model").checks
    user.until(lambda: page.checks)
    page.table.setCurrentCell(4, 0)
    assert "does not cause HIV" in page.reason.text()
    user.click(page.open)
    assert user.scenario.parameters["order"] == 0.6
