from core.scenario import edits
from core.simulation.cancellation import Cancellation
from gui.exports.brief import gather, write_brief
from tests.core.decisions.kept_budget import allocated
from tests.gui.decisions.test_compare_and_export import text_of


def test_the_brief_warns_of_stale_and_illustrative_figures_before_giving_them(qapp, tmp_path):
    scenario = edits.set_sensitivity(allocated(illustrative=True), samples=16)
    scenario = scenario.replace(budget=scenario.budget.replace(total=5.0))
    (path := tmp_path / "brief.pdf").write_bytes(write_brief(gather(scenario, Cancellation())))
    text = text_of(path)
    parts = ("is out of date", "prices are illustrative", "prevent about 2000", "Assumed, not measured")
    places = [text.index(each) for each in parts]
    assert places == sorted(places)
