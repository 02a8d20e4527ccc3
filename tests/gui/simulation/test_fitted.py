import pytest

from core.scenario import edits
from gui.plots.chart import Band, Line
from tests.helpers import fitted_country, invented_country


def test_a_fit_brings_bands_around_its_own_line_and_a_verdict_that_goes_stale(user):
    bench = user.open(invented_country())
    tab, session = bench.simulation, user.session
    assert (tab.controls.bands.isChecked(), tab.verdict.verdict.grade) == (False, "unfitted")
    session.document.edit(fitted_country())
    user.until(lambda: session.bands.result and not session.bands.is_refining and session.simulation.result)
    marks, best = tab.plots.charts[0].marks, session.simulation.result.strategies[0].series[session.view.plots[0]]
    assert any(isinstance(each, Band) for each in marks)
    assert next(each for each in marks if isinstance(each, Line)).y == pytest.approx(best)
    assert tab.verdict.verdict.grade == "fits"
    assert bench.parameters.reveal("transmission")._mark.text() == "● fitted"

    bands = session.bands.result
    session.document.edit(user.scenario.replace(comparison=user.scenario.comparison.replace(prices={"treatment": 9})))
    assert session.bands.result is bands
    session.document.edit(edits.set_values(user.scenario, {"dropout": 0.2}))
    user.until(lambda: tab.verdict.verdict.grade == "stale")

    compare = bench.show_tab("compare")
    user.until(lambda: compare.compared)
    assert (compare.compared.of_draws, compare.outcomes.verdict.verdict.grade) == (True, "stale")
