from core.storage.examples import example
from gui.inputs.scenario_bar import ScenarioBar


def test_widgets_of_the_old_groups_never_see_the_new_ones(user):
    old = user.open(example("national", "national_retention"))
    document = user.session.document
    document.select(0)
    first, *others = user.scenario.groups
    document.edit(user.scenario.replace(groups=(first.replace(name="HSH"), *others), years=user.scenario.years + 1))
    new = user.window.workbench
    assert new is not old
    assert [each.findChild(ScenarioBar).period["years"].value() for each in (old, new)] == [
        user.scenario.years - 1,
        user.scenario.years,
    ]
    assert document.selected == 0
    document.undo_stack.undo()
    assert user.window.workbench is not new
    assert user.settle().scenario.groups == (first, *others)
