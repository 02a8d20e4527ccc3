import json

import pytest

from core.commands.arguments import parse
from core.commands.dispatch import execute
from core.scenario.budget_state import is_stale
from core.storage import scenario_files
from tests.core.decisions.kept_budget import with_programmes
from tests.helpers import budgeted_country, ecuador


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.horizonte"


@pytest.fixture
def printed(path, capsys):
    def run(command, *words):
        assert execute(parse([command, str(path), "--language", "en", *words])) == 0
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("make", [budgeted_country, lambda: with_programmes(total=2e6)], ids=["draws", "ranges"])
def test_what_it_averts_is_what_compare_gives_for_the_saved_plan(path, printed, make):
    scenario = make()
    scenario_files.save(scenario.replace(sensitivity=scenario.sensitivity.replace(samples=32)), path)
    found = json.loads(printed("optimise", "--json", "--save", str(path)))
    assert sum(found["spending"].values()) == pytest.approx(scenario.budget.total)
    compared = json.loads(printed("compare", "--json"))["strategies"][-1]["averted"]
    assert found["averted"]["infections"]["low"] < found["averted"]["infections"]["high"]
    for burden, estimate in compared.items():
        assert found["averted"][burden].pop("reason") == estimate.pop("reason")
        assert found["averted"][burden] == pytest.approx(estimate, rel=1e-3)


def test_saving_again_in_another_language_replaces_the_proposal(path, printed):
    scenario_files.save(with_programmes(total=2e6), path)
    assert "2 000 000 USD a year" in printed("optimise", "--save", str(path))
    saved = scenario_files.load(path)
    scenario_files.save(saved.replace(budget=saved.budget.replace(total=5e5)), path)
    assert "un recorte de 500 000 USD" in printed("optimise", "--save", str(path), "--language", "es")
    saved = scenario_files.load(path)
    assert [each.spending for each in saved.strategies] == [None, saved.allocation.proposal.spending]
    assert not is_stale(saved)


@pytest.mark.parametrize(
    ("make", "cause"),
    [(ecuador, "national model"), (lambda: with_programmes().replace(programmes=()), "no programmes")],
)
def test_a_scenario_without_programmes_is_refused(path, capsys, make, cause):
    scenario_files.save(make(), path)
    assert execute(parse(["optimise", str(path), "--language", "en"])) == 2
    assert cause in capsys.readouterr().err
