import pytest
from PySide6.QtCore import Qt

from core import i18n
from core.scenario import edits
from core.scenario.ranges import Range
from gui.plots.export import save_figure
from tests.gui.sensitivity.test_uncertainty import pick
from tests.gui.user import on_phases


@pytest.fixture
def tab(bench):
    return bench.show_tab("sensitivity")


def test_a_range_can_be_given_as_minimum_and_mean(user, tab):
    ranges = tab.setup.ranges
    ranges.entry.choose(True)
    row = ranges.rows["beta"]
    assert row.high.text() == "1.14"
    user.type(row.low, "2")
    user.click(tab.bar.run)
    assert "below the mean" in user.problems.pop()
    user.type(row.high, "2,5")
    assert user.scenario.sensitivity.ranges["beta"].ends == (2, 3)


def test_outcomes_can_be_taken_at_a_chosen_year_for_one_strategy(user, tab):
    setup = tab.setup
    (item,) = setup.outputs.findItems("Infected, untreated in 2114", Qt.MatchFlag.MatchExactly)
    item.setCheckState(Qt.CheckState.Checked)
    user.type(setup.year, "2050")
    user.type(setup.samples, "60")
    setup.strategy.setCurrentIndex(3)
    setup.strategy.activated.emit(3)
    user.run_analysis()
    (findings,) = user.scenario.analyses[0].strategies
    assert findings.strategy.name == "3. 72-week delay"
    assert sum(findings.outputs["infected@2050"].distribution.counts) == 60


def test_partial_findings_appear_and_cancel_keeps_nothing(user, tab):
    user.type(tab.setup.samples, "200000")
    user.click(tab.bar.run)
    user.until(lambda: tab.pages["answer"].charts)
    assert "Provisional" in tab.bar.progress.text()
    user.click(tab.bar.cancel)
    assert (user.scenario.analyses, list(tab.pages["answer"].charts), tab.bar.run.isVisible()) == ((), [], True)


def test_a_kept_analysis_is_marked_when_outdated_and_survives_undo(user, bench, tab):
    user.type(tab.setup.samples, "100")
    user.run_analysis()
    user.type(bench.parameters.reveal("dropout").field, "0.1")
    assert "has changed since" in tab.notices.texts()[0]
    assert "outdated" in tab.bar.kept.currentText()
    user.menu("undo")
    user.menu("undo")
    assert (tab.notices.texts(), len(user.scenario.analyses), user.window.isWindowModified()) == (
        [on_phases()],
        1,
        True,
    )
    user.click(tab.bar.delete)
    assert user.scenario.analyses == ()
    user.menu("undo")
    assert len(user.read_page("answer").charts) == 1


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_missing_indices_are_explained_on_every_page(user, bench, tab, language, tmp_path):
    user.type(bench.parameters.reveal("rho").field, "0")
    user.click(tab.setup.ranges.rows["rho"].varied)
    user.type(tab.setup.samples, "100")
    user.run_analysis()
    user.window.set_language(language)
    tab = user.window.workbench.show_tab("sensitivity")
    for output, reason in (("equilibrium_resistant", "constant"), ("equilibrium_ratio", "undefined")):
        user.read_page("answer")
        tab.output.choose(output)
        tab.output.activated.emit(0)
        assert tab.notices.texts() == [on_phases(), i18n.tr(f"reason.{reason}")]
        for page in user.pages():
            assert "nan" not in page.table.table.as_text().split()
            if page.charts:
                save_figure(page.charts, tmp_path / "figure.svg")
                assert '"nan' not in (tmp_path / "figure.svg").read_text("utf-8")


def analysed(user, tab, **settings):
    user.session.document.edit(edits.set_sensitivity(user.scenario, samples=30, **settings))
    user.run_analysis()
    return user.read_page("answer")


def test_an_analysis_opens_on_an_outcome_that_has_an_answer(user, tab):
    # The epidemic dies out in every run, so no equilibrium differs.
    page = analysed(user, tab, ranges={"beta": Range(low=0.001, high=0.002)})
    assert (tab.output.currentData(), len(page.charts)) == ("rc", 1)
    pick(tab.output, "equilibrium_infected")
    assert page.sentence.text().startswith(i18n.tr("answer.no_index"))
    analysed(user, tab, outputs=("equilibrium_infected",))
    assert "tick other outcomes" in tab.notices.texts()[-1]


def test_the_strategy_on_show_is_followed_by_name_when_strategies_are_reordered(user, tab):
    analysed(user, tab)
    name = user.scenario.strategies[2].name
    pick(tab.strategy, name)
    user.session.document.edit(edits.make_baseline(user.scenario, 2))
    assert analysed(user, tab).charts[0].source.startswith(name)
