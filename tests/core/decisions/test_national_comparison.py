import pytest

from core.decisions.comparison import compare
from core.decisions.goals import Goal, solve_goal
from core.scenario import edits
from core.scenario.outputs import Output
from core.simulation.cancellation import Cancellation
from core.simulation.run import simulate
from core.storage.examples import example


@pytest.fixture
def scenario():
    return example("national", "national_retention")


def test_a_strategy_that_differs_before_the_period_is_noted(scenario):
    def notes(each):
        return {note.key for note in compare(each).notes} & {"compare.rewrites_past", "compare.starts_earlier"}

    assert notes(scenario) == set()
    assert notes(edits.set_values(scenario, {"return_rate": 1.0}, 1)) == {"compare.rewrites_past"}
    later = scenario.replace(comparison=scenario.comparison.replace(first_year=2030))
    assert notes(later) == {"compare.starts_earlier"}


@pytest.mark.parametrize(("key", "before"), [("transmission", "0.08"), ("dropout", "0.05")])
def test_a_goal_is_met_on_a_curve_or_after_a_factor_and_leaves_the_past_alone(scenario, key, before):
    goal = Goal(scenario.strategies[1], key, 2030, Output("new_infections.msm", 2035), 0.05, is_reduction=True)
    solution = solve_goal(scenario, goal, Cancellation())
    results = simulate(edits.append_strategy(scenario, solution.strategy)).strategies
    old, new = (each.series["new_infections.msm"] for each in results[1:])
    assert new[-1] == pytest.approx(0.95 * old[-1], rel=1e-4)
    assert new[:50] == pytest.approx(old[:50], rel=1e-4)
    assert f"it is {before}." in str(solution.sentences[-1])


def test_a_goals_strategy_names_the_factors_that_it_keeps(scenario):
    halved = scenario.strategies[1].changes[0]
    start = scenario.strategies[1].replace(changes=(halved, halved.replace(parameter="transmission", year=2031)))
    goal = Goal(start, "transmission", 2028, Output("final_infections"), 1500)
    assert "× 0.5 from 2027" in solve_goal(scenario, goal, Cancellation()).strategy.name
