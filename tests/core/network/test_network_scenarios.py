import json
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest

from core.errors import InputError
from core.network import editing
from core.network.generators import KINDS, Recipe, generate
from core.network.graph import Network, State
from core.network.run import simulate_network, sweep_thresholds
from core.published.verify import verify
from core.storage import scenario_files
from core.storage.examples import example
from tests.helpers import network_scenario

STAR = {"edges": [["hub", name] for name in "abcdefghij"], "infectious": ["a"], "non_infectious": []}


def run(**fields):
    return simulate_network(network_scenario(**fields)).strategies[0]


@pytest.mark.parametrize(("threshold", "infections"), [(0.1, 10), ("1/10", 10), ("0.1000000000000000001", 0)])
def test_the_threshold_is_compared_exactly(threshold, infections):
    assert run(parameters={"threshold": threshold}, network=STAR).figures["new_infections"] == infections


@pytest.mark.parametrize(
    ("treat", "treated", "ever_infected", "outcome"),
    [
        ({"rule": "nobody"}, 0, 11, "everyone_reached"),
        ({"rule": "most_partners", "count": 1}, 1, 1, "ended"),
        ({"rule": "partners_of_cases"}, 1, 1, "ended"),
        ({"rule": "chosen", "people": ["b", "c"]}, 2, 9, "stable"),
        ({"rule": "random", "count": 50}, 11, 1, "ended"),
    ],
)
def test_whom_each_strategy_treats(treat, treated, ever_infected, outcome):
    result = run(parameters={"threshold": 0.1}, network=STAR, strategies=[{"treat": treat}])
    assert (result.figures["treated"], result.figures["ever_infected"], result.outcome) == (
        treated,
        ever_infected,
        outcome,
    )


def test_random_draws_are_seeded_and_give_a_band():
    one, again = (simulate_network(example("network", "network_whom")).strategies[1] for _ in range(2))
    low, high = one.bands.new_infections
    assert low <= one.figures["new_infections"] <= high
    assert low < high
    assert np.array_equal(one.bands.high, again.bands.high)


def test_the_sweep_is_the_outcome_at_every_critical_threshold():
    scenario = example("network", "network_whom")
    scenario = scenario.replace(strategies=scenario.strategies[3:])
    (curve,) = sweep_thresholds(scenario).curves
    ends = [Fraction(*pair) for pair in curve.thresholds]
    for threshold in {Fraction(p, q) for q in scenario.network.graph.distinct_degrees for p in range(1, q + 1)}:
        figures = simulate_network(scenario.replace(parameters={"threshold": str(threshold)})).strategies[0].figures
        place = sum(end < threshold for end in ends)
        assert all(values[place] == figures[key] for key, values in curve.outputs.items())


def test_the_theorems_hold_on_all_small_graphs_and_only_in_their_range():
    verdicts = {each.check.key: each.verdict for each in verify(["network"])}
    assert verdicts.pop("high") == "not_reproduced"
    assert list(verdicts.values()) == ["reproduced"] * 6


def test_a_formula_that_does_not_apply_says_so():
    assert [(each.predicted, each.simulated) for each in run().predictions] == [(7, 7)]
    assert "at most 1/2" in str(run(parameters={"threshold": 0.6}).predictions[0].statement)
    assert "someone non-infectious" in str(run(network={"edges": [[1, 2], [2, 3]]}).predictions[0].statement)
    assert run(network=STAR).predictions == []


@pytest.mark.parametrize(("kind", "partnerships"), list(zip(KINDS, (49, 50, 1225, 49, 100, 100, 96), strict=True)))
def test_generators_are_seeded(kind, partnerships):
    graph = generate(Recipe(kind, 50))
    assert (graph.size, len(graph.edges)) == (50, partnerships)
    assert graph == generate(Recipe(kind, 50))
    assert (graph != generate(Recipe(kind, 50, seed=0))) == (kind in KINDS[4:])


@pytest.mark.parametrize("recipe", [Recipe("path", 2_000_001), Recipe("complete", 5000), Recipe("random", 10**6, 22)])
def test_too_large_a_network_is_refused_before_allocating(recipe):
    generate(Recipe("path", 2))
    tracemalloc.start()
    with pytest.raises(InputError, match="at most"):
        generate(recipe)
    assert tracemalloc.get_traced_memory()[1] < 1e6
    tracemalloc.stop()


def test_the_start_is_placed_by_number_of_partners_or_at_random():
    network = network_scenario(network=STAR).network
    wanted = {State.INFECTIOUS: (10, "random"), State.NON_INFECTIOUS: (1, "most_partners")}
    assert editing.with_start(network, wanted, 0).states.tolist() == [2] + [1] * 10


@pytest.mark.parametrize("people", [30, 30_000])
def test_a_network_survives_saving_with_its_sweep(tmp_path, people):
    network = editing.with_start(
        Network.susceptible(generate(Recipe("small_world", people))), {State.INFECTIOUS: (3, "random")}, 1
    )
    scenario = network_scenario(
        network=editing.without_person(network, 4), strategies=[{"treat": {"rule": "chosen", "people": [6]}}]
    )
    scenario = scenario.replace(analyses=(sweep_thresholds(scenario),))
    scenario_files.save(scenario, tmp_path / "network.horizonte")
    opened = scenario_files.load(tmp_path / "network.horizonte")
    assert opened == scenario
    assert not opened.has_changed_since(opened.analyses[0])
    assert ("edges" in json.loads((tmp_path / "network.horizonte").read_bytes())["network"]) == (people == 30)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        *(
            ({"parameters": {"threshold": value}}, "parameters.threshold")
            for value in (0, 1.5, "1/0", "half", True, None)
        ),
        ({"parameters": {"treshold": 1}}, "“threshold”"),
        ({"network": {"edge": []}}, "“edges”"),
        ({"network": {"edges": [["a"]]}}, r"edges\[0\].*two names"),
        ({"network": {"edges": [["a", "a"]]}}, "own partner"),
        ({"network": {**STAR, "infectious": ["z"]}}, "infectious.*“z” is not in"),
        ({"network": {**STAR, "non_infectious": ["a"]}}, "two different states"),
        ({"network": {"people": 2_000_001}}, "at most"),
        ({"network": {"people": 5, "packed_edges": "AAAA"}}, "damaged"),
        ({"strategies": [{"treat": {"rule": "chosen", "people": ["z"]}}]}, "treat.people"),
        ({"strategies": [{"treat": {"rule": "best"}}]}, "treat.rule"),
    ],
)
def test_bad_input_is_named(fields, cause):
    with pytest.raises(InputError, match=cause):
        network_scenario(**fields)
