import pytest

from core.declaration.curve import Curve
from core.i18n import tr
from core.scenario import edits, group_edits
from core.scenario.ranges import Range
from core.storage.examples import example
from tests.gui.sensitivity.test_uncertainty import pick


@pytest.fixture
def national(user):
    return user.open(example("national", "national_retention"))


def test_a_range_is_of_a_factor_while_its_parameter_is_a_curve(user, national):
    ranges, document = national.show_tab("sensitivity").setup.ranges, user.session.document
    document.edit(edits.set_values(user.scenario, {"prep_efficacy": Curve((2000.0, 2020.0), (0.5, 0.8))}))
    row = ranges.rows["prep_efficacy"]
    assert row.name.endswith("(factor)")
    user.type(row.high, "1.2")
    assert user.scenario.sensitivity.ranges["prep_efficacy"].high == 1.2
    document.undo_stack.setIndex(0)
    assert ranges.rows["prep_efficacy"].high.text() == "95"


def test_a_groups_rows_are_listed_when_it_is_chosen_or_they_vary(user, national):
    setup = national.show_tab("sensitivity").setup

    def listed():
        return {key for key, row in setup.ranges.rows.items() if "." in key and not row.varied.isHidden()}

    assert listed() == set()
    pick(setup.group, "msm")
    assert {key.partition(".")[2] for key in listed()} == {"msm"}
    setup.ranges.rows["risk.msm"].varied.click()
    pick(setup.group, "")
    assert listed() == {"risk.msm"}


def test_a_kept_analysis_still_draws_after_its_group_is_removed(user, national):
    ranges = {"risk.trans_women": Range(low=1, high=2), "transmission": Range(low=0.9, high=1.1)}
    settings = {"ranges": ranges, "outputs": ("prevalence.trans_women@2030",), "samples": 12, "over_time": True}
    user.session.document.edit(edits.set_sensitivity(user.scenario, **settings))
    user.run_analysis()
    user.session.document.edit(group_edits.remove_group(user.scenario, "trans_women"))
    assert all(page.charts or page.table.table.rows for page in user.pages())
    assert "Trans women" in user.read_page("answer").charts[0].title
    assert tr("kept.changed_since") in user.window.workbench.show_tab("sensitivity").notices.texts()
