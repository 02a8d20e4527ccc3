import pytest
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.declaration.curve import Curve
from core.scenario import edits, group_edits
from core.storage.examples import example
from core.storage.reading import any_scenario
from gui.inputs.changes_dialog import ChangesDialog
from gui.inputs.groups_dialog import GroupsDialog
from tests.gui.screen_faults import faults_of, tab_faults
from tests.gui.tour import await_quiet


@pytest.fixture
def bench(user):
    return user.open(example("national", "national_retention"))


def edit_groups(user, act):
    def work():
        dialog = QApplication.activeModalWidget()
        try:
            act(dialog)
            dialog.accept()
        finally:
            if dialog.isVisible():
                dialog.reject()

    QTimer.singleShot(0, work)
    user.window.workbench.parameters.summary.edit.click()
    QTest.qWait(1)
    return user.settle()


def test_accepting_untouched_groups_is_no_edit(user):
    user.open(any_scenario("national"))
    edit_groups(user, lambda _: None)
    assert user.session.document.undo_stack.count() == 0


def test_adding_renaming_and_removing_are_one_step_with_every_tab_open(user, bench):
    before = user.scenario
    for tab in ("sensitivity", "data", "model", "compare"):
        bench.show_tab(tab)
    user.session.view.plots = ["deaths", "prevalence.trans_women"]
    user.answers += ["Prisoners", "strategy.remove"]

    def act(dialog):
        user.type(dialog.groups.names["msm"], "HSH", enter=False)
        dialog.add_group()
        user.type(dialog.groups.cells["risk.prisoners"].field, "2,5", enter=False)
        dialog.remove_group("trans_women")

    edit_groups(user, act)
    assert "Plots closed: 1" in user.questions[-1]
    assert [each.name for each in user.scenario.groups] == ["HSH", "", "", "", "Prisoners"]
    assert user.scenario.parameters["risk.prisoners"] == 2.5
    assert (user.session.view.plots, user.session.view.tab) == (["deaths"], "compare")
    user.session.document.undo_stack.undo()
    user.settle()
    assert user.scenario == before


def test_a_row_that_does_not_add_up_is_refused_by_name_and_can_be_scaled(user, bench):
    before = user.settle().strategies[0].summary["final_infections"]

    def act(dialog):
        field = dialog.mixing.fields["other_women"]["msm"]
        user.type(field, "66", enter=False)
        dialog.accept()
        assert "“Other women” adds up to 160%" in dialog.problem.text() and field.text() == "66"
        dialog.mixing.sums["other_women"].scale.click()

    after = edit_groups(user, act)
    assert user.scenario.groups[-1].mixing == {"msm": 0.4125, "other_men": 0.5875}
    assert after.strategies[0].summary["final_infections"] > before


def test_one_strategy_gets_only_what_was_edited_and_a_warning_about_its_past(user, bench):
    assert bench.parameters.past_warning.isHidden()
    bench.parameters.for_one.click()
    assert not bench.parameters.past_warning.isHidden()
    curve = Curve((2020.0, 2030.0), (0.0, 0.2))
    edit_groups(user, lambda dialog: dialog.groups.cells["prep_start.msm"].show_setting(curve))
    assert user.session.document.strategy.parameters == {"prep_start.msm": curve}
    edit_groups(user, lambda dialog: dialog.groups.reset("msm"))
    assert user.session.document.strategy.parameters == {}


@pytest.mark.parametrize("language", ["es", "pt"])
def test_dialogs_fit_a_small_screen_with_twelve_groups(user, language):
    user.window.set_language(language)
    scenario = edits.set_values(example("national", "national_retention"), {"risk.msm": Curve((2000.0,), (1.0,))})
    for number in range(7):
        scenario = group_edits.add_group(scenario, f"Población {number}")
    bench = user.open(group_edits.add_group(group_edits.remove_group(scenario, "other_women"), "Migrantes"))
    for dialog in (
        GroupsDialog(bench, user.scenario, 1),
        ChangesDialog(bench, user.session.document),
        bench.parameters.reveal("eligible_all").curve_dialog(),
    ):
        dialog.show()
        await_quiet(dialog)
        assert dialog.width() <= 1280 and dialog.height() <= 650
        assert [*faults_of(dialog), *tab_faults(dialog)] == []
        dialog.reject()
