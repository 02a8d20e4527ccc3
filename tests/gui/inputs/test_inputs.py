import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.inputs.changes_dialog import ChangesDialog
from gui.inputs.conversion_dialog import ConversionDialog
from tests.gui.user import curves


@pytest.mark.parametrize("language", ["en", "es"])
def test_fields_take_either_decimal_mark(user, bench, language):
    user.window.set_language(language)
    panel = user.window.workbench.parameters
    for key, text, value in [("beta", "3,14", 3.14), ("beta", "0.02", 0.02), ("kappa", "55,5%", 0.555)]:
        user.type(panel.reveal(key).field, text)
        assert user.scenario.parameters[key] == value


@pytest.mark.parametrize(
    ("key", "text", "cause"),
    [
        ("population", "1.000", "two ways"),
        ("beta", "1,000", "two ways"),
        ("beta", "abc", "not a number"),
        ("kappa", "120", "from 0 to 100 %"),
        ("stages", "2", "more stages"),
    ],
)
def test_a_doubtful_entry_is_explained_and_changes_nothing(user, bench, key, text, cause):
    before, row = user.scenario, bench.parameters.reveal(key)
    user.type(row.field, text)
    assert cause in row.problem.text()
    assert user.scenario == before
    QTest.keyClick(row.field, Qt.Key.Key_Escape)
    assert (row.problem.text(), row.field.value()) == ("", before.parameters[key])


def test_the_wheel_changes_no_value(user, bench):
    before = user.scenario
    for widget in (bench.parameters.reveal("beta").slider, bench.scenario_bar.preset):
        widget.setFocus()
        still = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
        QApplication.sendEvent(widget, QWheelEvent(QPointF(5, 5), QPointF(5, 5), QPoint(), QPoint(0, -120), *still))
    assert user.scenario == before


def test_one_drag_is_one_undo(user, bench):
    row = bench.parameters.reveal("beta")
    list(user.drag(row.slider, 10, 20, 30))
    dragged = user.scenario.parameters["beta"]
    assert row.reset.isVisible()
    user.menu("undo")
    assert (row.field.text(), row.reset.isVisible(), user.window.isWindowModified()) == ("0.54", False, False)
    user.menu("redo")
    assert row.field.value() == dragged > 0.54


def test_an_edit_applies_to_all_strategies_or_to_the_selected_one(user, bench):
    row = bench.parameters.reveal("chi")
    user.click(bench.parameters.for_one)
    user.type(row.field, "2")
    user.click(bench.parameters.for_all)
    assert (row.field.text(), row.hint.text()) == ("0.46", "Keeps its own value: 5. No delay")
    user.type(row.field, "1")
    assert [user.scenario.values(each)["chi"] for each in user.scenario.strategies] == [1, 1, 1, 1, 2]
    user.click(bench.parameters.for_one)
    user.click(row.reset)
    assert "chi" not in user.scenario.strategies[4].parameters


def test_strategies_can_be_ticked_copied_renamed_promoted_and_removed(user, bench):
    panel = bench.strategies
    panel.list.topLevelItem(0).setCheckState(0, Qt.CheckState.Unchecked)
    user.settle()
    assert len(curves(bench)) == 4
    panel.duplicate()
    user.answers += ["2. Middle only", "=1+1"]
    panel.rename()
    assert "already called" in user.problems.pop()
    panel.rename()
    panel.make_baseline()
    user.settle()
    assert (user.scenario.strategies[0].name, user.scenario.strategies[0].color) == ("=1+1", 5)
    assert bench.simulation.comparison.table.as_text().splitlines()[1].startswith("'=1+1\t7.23")
    panel.remove()
    panel.add()
    assert [each.name for each in user.scenario.strategies[::5]] == ["1. Early only", "Strategy 6"]


def test_the_timeline_shows_real_weeks(user, bench):
    item = bench.strategies.list.topLevelItem(2)
    assert [item.text(place) for place in (1, 2, 3)] == ["0–84", "84–126", "126–1809"]
    user.type(bench.parameters.reveal("alpha").field, "0.05")
    assert item.text(2) == "49–73"


def test_timed_changes_are_edited_in_one_step(user, bench):
    before = curves(bench)[4]
    dialog = ChangesDialog(bench, user.session.document)
    dialog.add_change()
    (row,) = dialog.rows
    row.parameter.choose("kappa")
    for field, text in ((row.year, "2027"), (row.ramp, "3"), (row.value, "190")):
        user.type(field, text, enter=False)
    dialog.accept()
    assert "from 0 to 100" in dialog.problem.text()
    user.type(row.value, "90", enter=False)
    dialog.accept()
    user.settle()
    assert user.scenario.strategies[4].changes[0].model_dump(exclude_none=True) == {
        "parameter": "kappa", "year": 2027, "value": 0.9, "ramp_years": 3,
    }  # fmt: skip
    assert curves(bench)[4][:14] == pytest.approx(before[:14], rel=1e-5)
    assert curves(bench)[4][20] < 0.9 * before[20]


def test_the_start_is_entered_as_an_analyst_knows_it(user, bench):
    dialog = ConversionDialog(bench, user.session.document, user.scenario.declaration.conversions[0], None)
    user.type(dialog.fields["prevalence"], "10,5", enter=False)
    user.type(dialog.fields["initial_treated_share"], "60", enter=False)
    assert "10\u202f500 people" in dialog.outcome.text()
    dialog.accept()
    assert user.settle().strategies[0].series["treated"][0] == pytest.approx(6300)
