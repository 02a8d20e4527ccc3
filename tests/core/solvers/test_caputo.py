import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from core.solvers import caputo
from core.solvers.system import compile_model
from tests import reference
from tests.helpers import change, one_strategy, result_of

YEARS = np.arange(19.0)


def mittag_leffler(order, z):
    return sum(z**k / math.gamma(order * k + 1) for k in range(150))


def population(order, mu=1 / 75.5):
    start, limit = 210365275.2, (4590490.56 / mu) ** order
    return limit + (start - limit) * mittag_leffler(order, -((mu * YEARS) ** order))


def on_mesh(scenario, steps):
    strategy = scenario.strategies[0]
    base, orders = scenario.base_values(strategy, {}), np.array([scenario.parameters["order"]])
    compiled = compile_model(scenario.declaration, ())
    return caputo.integrate_fixed(
        compiled, scenario.schedule(strategy), base, orders, YEARS, steps, Cancellation().flag
    )[0]


@pytest.mark.parametrize("order", [0.1, 0.3, 0.6, 0.9, 0.999, 1])
def test_the_population_follows_the_mittag_leffler_function(order):
    result = result_of(one_strategy(model="prep", years=18, order=order, d_h=0))
    assert result.population == pytest.approx(population(order), rel=1e-6)


@pytest.mark.parametrize("order", [0.3, 0.6, 0.9, 1])
def test_the_rule_converges_at_second_order(order):
    scenario = one_strategy(model="prep", years=18, order=order, d_h=0, mu=0.1)
    errors = [np.abs(on_mesh(scenario, steps)[:, :7].sum(axis=1) - population(order, 0.1)).max() for steps in (2, 4, 8)]
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx([2, 2], abs=0.2)


@pytest.mark.parametrize("ramp", [0, 4])
def test_a_timed_change_keeps_the_memory(ramp):
    """Without deaths the population is the fractional integral of recruitment, which a restart would forget."""
    order, rate = 0.5, 1e9
    scenario = one_strategy(
        [change("recruitment", 2024.5, rate, ramp)], 18, "prep", order=order, d_h=0, mu=0, recruitment=0
    )
    scenario_before = one_strategy(
        [change("recruitment", 2024.5, 0)], 18, "prep", order=order, d_h=0, mu=0, recruitment=rate
    )
    since = np.maximum(YEARS - 6.5, 0)
    stopped = result_of(scenario_before).population
    assert stopped - stopped[0] == pytest.approx(
        rate**order * (YEARS**order - since**order) / math.gamma(1.5), rel=1e-5
    )
    # The half-integral of √t is t·√π/2.
    grown = result_of(scenario).population
    expected = since * math.sqrt(math.pi * rate / ramp) / 2 if ramp else np.sqrt(rate * since) / math.gamma(1.5)
    assert (grown - grown[0])[:11] == pytest.approx(expected[:11], rel=1e-4, abs=1e-3)


def test_order_one_agrees_with_an_ordinary_solver_on_either_path():
    scenario = one_strategy(model="prep", years=18)
    start, derivative = reference.prep(scenario.parameters)
    right = dict(
        zip(reference.PREP_SERIES, solve_ivp(derivative, (0, 18), start, t_eval=YEARS, rtol=1e-11).y, strict=True)
    )
    mixed = Batch(scenario, scenario.strategies[0], Cancellation(), {"order": np.array([1.0, 0.5])})
    by_caputo = {key: mixed.series(scenario.declaration.series_by_key[key])[0] for key in right}
    assert reference.worst_error(by_caputo, right) < 1e-5
    assert reference.worst_error(result_of(scenario).series, right) < 1e-5


@settings(max_examples=40)
@given(
    st.floats(1e-6, 0.9999),
    st.dictionaries(st.sampled_from(["nu", "p_e", "p_f", "eps_d1", "i_hi", "i_ih", "d_h"]), st.floats(0, 52)),
)
def test_any_order_and_rates_give_accurate_counts_that_are_never_negative(order, rates):
    scenario = one_strategy([change("p_f", 2024, 0.1)], 18, "prep", order=order, **rates)
    series, fine = result_of(scenario).series, on_mesh(scenario, 4000)
    layout = compile_model(scenario.declaration, ()).layout
    right = {group.key: fine[:, layout.states(group)[0]] for group in layout.groups}
    assert reference.worst_error(series, right) < 1e-4
    assert fine.min() > -1e-3
