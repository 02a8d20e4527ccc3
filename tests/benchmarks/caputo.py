"""The PrEP model at order 0.6 for 18 years: growth with the steps, and pycaputo's PECE at equal accuracy."""

import time

import numpy as np
from pycaputo.controller import make_fixed_controller
from pycaputo.derivatives import CaputoDerivative
from pycaputo.events import StepCompleted
from pycaputo.fode.caputo import PECE
from pycaputo.stepping import evolve

from core.simulation.cancellation import Cancellation
from core.solvers import caputo
from core.solvers.system import compile_model
from tests import reference
from tests.benchmarks.timing import report, side_by_side
from tests.helpers import one_strategy, result_of

ORDER, YEARS = 0.6, 18


def pece(values, steps_a_year):
    start, derivative = reference.prep(values)
    control = make_fixed_controller(1 / steps_a_year, tstart=0.0, tfinal=YEARS)
    orders = (CaputoDerivative(ORDER),) * len(start)
    method = PECE(ds=orders, control=control, source=derivative, y0=(start,), corrector_iterations=1)
    states = [event.y for event in evolve(method, dtinit=1 / steps_a_year) if isinstance(event, StepCompleted)]
    return dict(zip(reference.PREP_SERIES, np.array(states)[: YEARS * steps_a_year + 1 : steps_a_year].T, strict=True))


def main():
    scenario = one_strategy(model="prep", years=YEARS, order=ORDER)
    compiled, strategy = compile_model(scenario.declaration, ()), scenario.strategies[0]
    inputs = (compiled, scenario.schedule(strategy), scenario.base_values(strategy, {}), np.array([ORDER]))

    def fixed(steps):
        return caputo.integrate_fixed(*inputs, np.arange(YEARS + 1.0), steps, Cancellation().flag)[0]

    few, many = side_by_side([lambda: fixed(500), lambda: fixed(5000)], rounds=5)
    allowed = 10 * (np.log(1e5) / np.log(1e4)) ** 2
    figure = f"{few * 1e3:.1f} and {many * 1e3:.1f} ms: {many / few:.1f}x"
    report("10,000 and 100,000 steps", figure, f"n·log²n, {allowed:.1f}x", many / few <= allowed)

    finest = fixed(20_000)
    right = {each.key: finest[:, compiled.layout.states(each)[0]] for each in compiled.layout.groups}
    right = {key: right[key] for key in reference.PREP_SERIES}
    error = reference.worst_error(result_of(scenario).series, right)
    (ours,) = side_by_side([lambda: result_of(scenario)], rounds=5)
    report("Horizonte, with error control and every output", f"{ours * 1e3:.1f} ms, worst error {error:.1e}")
    # PECE is given more steps until it is as accurate, or has shown that it would take minutes.
    for steps in (32, 128, 512):
        started = time.perf_counter()
        theirs = reference.worst_error(pece(scenario.parameters, steps), right)
        seconds = time.perf_counter() - started
        report(f"pycaputo PECE, {steps} steps a year", f"{seconds * 1e3:.0f} ms, worst error {theirs:.1e}")
        if theirs <= error:
            break
    bound = "" if theirs <= error else "over "
    report("Horizonte is faster at equal accuracy by", f"{bound}{seconds / ours:.0f}x", "50x", seconds / ours >= 50)
