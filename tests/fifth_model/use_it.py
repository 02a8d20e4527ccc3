"""Run by test_fifth_model.py, in a copy of the source that has the model."""

import math

import pytest

from core.analysis.simulation import simulate


def test_it_has_panels_plots_analyses_and_exports(user, tmp_path):
    bench = user.open_example("simple_town")
    user.type(bench.parameters.reveal("beta").field, "1.1")
    result = user.settle().strategies[0]
    assert bench.simulation.plots.charts
    assert result.summary["r0"] == pytest.approx(2.2)
    escaped = 0.99 - result.summary["total"] / 10_000
    assert math.log(escaped / 0.99) == pytest.approx(-2.2 * (1 - escaped), rel=1e-4)
    user.run_analysis()
    assert sum(bool(page.charts) for page in user.pages()) >= 4
    for tab in ("compare", "data", "model"):
        bench.show_tab(tab).grab()
    for kind in ("pdf", "xlsx", "csv_point", "sbml"):
        user.menu(kind, tmp_path / "out")
    user.menu("save", tmp_path / "out")
    assert ({each.suffix for each in tmp_path.glob("out.*")}, user.problems) == (
        {".pdf", ".xlsx", ".csv", ".xml", ".horizonte"},
        [],
    )
    user.menu("open", tmp_path / "out.horizonte")
    assert simulate(user.scenario).strategies[0].summary == result.summary
