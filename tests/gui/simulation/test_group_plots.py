import pytest

from core.scenario import group_edits
from core.storage.examples import example


def test_a_groups_people_are_a_percentage_of_that_group(user):
    tab = user.open(example("national", "national_retention")).simulation
    tab.controls.plots["people_with_hiv.msm"].setChecked(True)
    tab.controls.unit.choose(True)
    chart = tab.plots.charts[-1]
    assert chart.y.label == "% of the group"
    assert chart.named_lines[0].y == pytest.approx(100 * user.settle().strategies[0].series["prevalence.msm"])


def test_twelve_groups_have_twelve_colours_and_room_for_their_legend(user):
    scenario = example("national", "national_retention")
    for number in range(7):
        scenario = group_edits.add_group(scenario, f"A population with a long name, {number}")
    tab = user.open(scenario).simulation
    tab.controls.plots["prevalence_by_group"].setChecked(True)
    assert len({line.color for line in tab.plots.charts[-1].named_lines}) == 12
    user.until(lambda: tab.plots.is_drawn and tab.plots.views[2].canvas.height() >= 110)
    assert tab.headline.sentence.text().startswith("In 2035")
