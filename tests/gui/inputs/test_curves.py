import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.declaration.curve import Curve
from core.errors import InputError
from core.scenario import edits
from core.scenario.inputs import Change
from core.storage.examples import example, example_keys
from gui.inputs.changes_dialog import ChangesDialog
from gui.inputs.conversion_dialog import ConversionDialog
from gui.inputs.curve_table import pasted_points


@pytest.mark.parametrize(
    "text",
    [
        "2000\t0,5\r\n2010\t2\r\n",
        "Año\tValor\n2000\t0,5\n2005\t\n2010\t2",
        "2000\t2010\n0,5\t2\n",
        "Año\t2000\t2010\nTasa\t0,5\t2",
        "2000;0,5\n2010;2",
    ],
)
def test_columns_and_rows_paste_alike(text):
    assert pasted_points(text) == [["2000", "0,5"], ["2010", "2"]]


@pytest.mark.parametrize("text", ["", "words", "1\n2\n3", "2000\t1\t2\n2001\t1\t2\n2002\t1\t2"])
def test_other_shapes_are_refused(text):
    with pytest.raises(InputError, match="two columns"):
        pasted_points(text)


def test_a_value_becomes_a_curve_and_a_value_again_in_one_step_each(user, bench):
    before, row = user.scenario, bench.parameters.reveal("kappa")
    dialog = row.curve_dialog()
    dialog.show()
    QApplication.clipboard().setText("2030\t120%\n2020,5\t40,5\n")
    QTest.keySequence(dialog.table.points[0].year, QKeySequence(QKeySequence.StandardKey.Paste))
    dialog.accept()
    assert "Value in row 1" in dialog.problem.text() and user.scenario == before
    user.type(dialog.table.points[0].value, "90", enter=False)
    dialog.accept()
    assert user.scenario.parameters["kappa"] == Curve((2020.5, 2030), (0.405, 0.9))
    assert row.field.isHidden() and not row.plot.isHidden()
    user.settle()

    bench.parameters.for_one.click()
    dialog = row.curve_dialog()
    dialog.as_value.click()
    dialog.accept()
    assert user.session.document.strategy.parameters["kappa"] == 0.9
    row.reset.click()
    assert row.field.isHidden()
    for _ in range(3):
        user.session.document.undo_stack.undo()
    assert user.scenario == before


@pytest.mark.parametrize("model", ["treatment-delay", "care-cascade", "prep"])
def test_rows_timelines_and_conversions_take_curves(user, model):
    scenario = example(model, example_keys(model)[0])
    declared = scenario.declaration
    curves = {
        key: Curve((2000.0, 2030.0), (float(scenario.parameters[key]),) * 2)
        for key, each in declared.parameters.items()
        if not (each.at_start_only or each.whole)
    }
    bench = user.open(scenario)
    user.session.document.edit(edits.set_values(scenario, curves))
    assert [key for key in curves if bench.parameters.reveal(key).plot.isHidden()] == []
    for conversion in declared.conversions:
        dialog = ConversionDialog(bench, user.session.document, conversion, None)
        user.until(lambda dialog=dialog: ":" in dialog.outcome.text() or dialog.problem.text())
        assert not dialog.problem.text()


def test_timed_changes_keep_factors_ends_and_fractional_years(user):
    changes = (
        Change(parameter="stock_out", year=2027.0833, value=12.0, until=2027.33333),
        Change(parameter="risk.sex_workers", year=2028, factor=0.5, ramp_years=2),
    )
    bench = user.open(edits.update_strategy(example("national", "national_retention"), 1, changes=changes))
    dialog = ChangesDialog(bench, user.session.document)
    dialog.accept()
    assert user.session.document.undo_stack.count() == 0
    row = dialog.rows[1]
    row.group.choose("msm")
    user.type(row.until, "2028", enter=False)
    dialog.accept()
    assert "must end after" in dialog.problem.text()
    user.type(row.until, "2030,5", enter=False)
    dialog.accept()
    assert user.scenario.strategies[1].changes == (changes[0], changes[1].replace(parameter="risk.msm", until=2030.5))
