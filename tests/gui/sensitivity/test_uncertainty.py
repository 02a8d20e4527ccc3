import pytest

from core.scenario import edits
from core.storage.reading import new_scenario
from gui.plots.chart import Band
from gui.plots.export import save_figure
from gui.sensitivity.setup import QUESTIONS
from tests.gui.user import curves


def pick(choice, value):
    choice.choose(value)
    choice.activated.emit(choice.currentIndex())


def test_bands_come_coarse_then_refined_and_follow_a_slider(user):
    bench = user.open_example("delay_72")
    bands, seen = user.session.bands, []
    bands.changed.connect(lambda: seen.append(bands.result.samples_done))
    bench.simulation.controls.bands.setChecked(True)
    user.until(lambda: bands.result and not bands.is_refining)
    assert seen == [32, 192, 1000]
    assert sum(isinstance(mark, Band) for mark in bench.simulation.plots.charts[0].marks) == 4
    assert "lower than with “5. No delay” in 0% of runs" in bench.simulation.headline.sentence.text()
    median = curves(bench)[0][5]
    user.type(bench.parameters.reveal("beta").field, "0.27")
    assert bands.result is None
    user.until(lambda: bands.result)
    assert curves(bench)[0][5] < median / 2
    user.menu("undo")
    assert user.scenario.sensitivity.ranges["beta"].ends == (0.53, 1.75)


@pytest.mark.parametrize("question", QUESTIONS)
def test_each_question_gives_a_sentence_and_a_figure(user, question, tmp_path):
    user.window.set_language("es")
    tab = user.open(new_scenario("care-cascade", years=5)).show_tab("sensitivity")
    pick(tab.setup.question, question)
    user.session.document.edit(edits.set_sensitivity(user.scenario, samples=32))
    user.run_analysis()
    page = user.read_page("time" if question == "over_time" else "answer")
    save_figure(page.charts, tmp_path / "figure.png")
    assert page.sentence.text()
    assert all(each.sentence.text() for each in user.pages())


def test_a_range_can_be_given_a_shape(user, bench):
    row = bench.show_tab("sensitivity").setup.ranges.rows["kappa"]
    pick(row.shape, "interval")
    user.type(row.middle, "70")
    assert "central value" in row.problem.text()
    user.type(row.middle, "55")
    assert user.scenario.sensitivity.ranges["kappa"].model_dump() == {
        "low": 0.4, "high": 0.6, "distribution": "interval", "value": 0.55,
    }  # fmt: skip


def test_bands_switched_on_later_still_surround_the_moved_value(user):
    bench = user.open(new_scenario("treatment-delay", years=5, sensitivity={"samples": 32}))
    user.type(bench.parameters.reveal("beta").field, "0.1")
    bench.simulation.controls.bands.setChecked(True)
    user.until(lambda: user.session.bands.result)
    low, high = user.session.bands.result.settings.ranges["beta"].ends
    assert low < 0.1 < high
