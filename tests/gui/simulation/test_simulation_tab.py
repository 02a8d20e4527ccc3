import threading

import numpy as np
import pytest

from core.scenario import edits
from core.simulation.run import simulate
from gui.workers.latest import LatestJob
from tests.gui.user import curves


def test_percent_and_log_redraw_the_same_numbers(user, bench):
    people, controls = np.array(curves(bench)), bench.simulation.controls
    controls.unit.choose(True)
    assert np.array(curves(bench)) == pytest.approx(people / 1000)
    controls.log.setChecked(True)
    assert np.array(curves(bench)) == pytest.approx(np.log10(people / 1000))
    chart = bench.simulation.plots.charts[0]
    assert chart.table().rows[0][:2] == ["2014", "0.100000"]
    assert chart.hover(2014.2, 0)[1][0] == "1. Early only: 0.100"


def test_every_series_and_the_stages_can_be_plotted(user, bench):
    for action in bench.simulation.controls.plots.values():
        action.setChecked(True)
    result = user.settle()
    user.until(lambda: bench.simulation.plots.is_drawn)
    assert len(bench.simulation.plots.charts) == 15
    series, year = result.strategies[0].series, result.extras.stage_year - 2014
    before_aids = sum(series[key][year] for key in ("infected", "treated", "resistant"))
    assert sum(curves(bench, 2)[0]) == pytest.approx(before_aids)


def test_a_slow_result_takes_the_old_one_down_and_a_newer_request_wins(user, bench):
    document = user.session.document
    quick = edits.set_values(user.scenario, {"beta": 1.0})
    document.edit(edits.set_values(user.scenario, {"stages": 500, "alpha": 2.0}).replace(years=2000))
    user.until(lambda: not bench.simulation.results.isVisible())
    document.edit(quick)
    user.settle()
    assert bench.simulation.results.isVisible()
    assert curves(bench)[0] == simulate(quick).strategies[0].series["infected"].tolist()


def test_a_superseded_job_is_never_heard_even_if_it_ignores_cancel(user):
    job, heard, started, release = LatestJob(), [], threading.Event(), threading.Event()
    job.finished.connect(heard.append)
    job.submit(lambda *_: (started.set(), release.wait(), "old"))
    started.wait()
    job.submit(lambda *_: "skipped")
    job.submit(lambda *_: threading.current_thread())
    release.set()
    user.until(lambda: heard)
    assert [type(each) for each in heard] == [threading.Thread]


@pytest.mark.parametrize("values", [{"initial_infected": 0.0}, {"beta": 0.0, "chi": 0.0}, {"rho": 0.0, "mu": 0.0}])
def test_empty_and_undefined_results_are_drawn_without_nan(user, bench, values):
    for key in ("ratio", "by_stage"):
        bench.simulation.controls.plots[key].setChecked(True)
    bench.simulation.controls.log.setChecked(True)
    user.session.document.edit(edits.set_values(user.scenario, values))
    user.settle()
    bench.grab()
    headline = bench.simulation.headline
    text = bench.simulation.comparison.table.as_text() + " ".join(
        each.text() for each in (headline.sentence, *headline.figures.values())
    )
    assert "—" in text
    assert "nan" not in text
