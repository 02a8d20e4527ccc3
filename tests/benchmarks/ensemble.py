"""Whole analyses of the 303-state model over 100 years, sampling and PRCC included."""

import subprocess
import sys
import threading
import time

import numpy as np
import roadrunner

from core.errors import Cancelled
from core.sensitivity.prcc import Prcc
from core.sensitivity.run import SensitivityRun
from core.simulation.cancellation import Cancellation
from tests import reference
from tests.benchmarks.timing import report, side_by_side
from tests.helpers import ecuador

MEMORY = """
import resource
from core.sensitivity.run import SensitivityRun
from tests.helpers import ecuador
settings = {"method": "uncertainty", "samples": 20_000, "outputs": ["infected@2114", "resistant@2114"]}
SensitivityRun(ecuador(sensitivity=settings)).run()
print(int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) // 1024)
"""
RIVAL_SAMPLES = 20


def scenario_of(samples, method="prcc"):
    return ecuador(
        strategies=[{}],
        sensitivity={"method": method, "samples": samples, "outputs": ["infected@2114", "peak_infected"]},
    )


def sbml(values):
    """Rate rules, with the sums shared: far fewer terms than a reaction for each flow."""
    m, onward = values["stages"], ("chi", "rho", "sigma", "xi", "theta", "nu", None)

    def apply(operator, *terms):
        operands = "".join(each if each.startswith("<") else f"<ci>{each}</ci>" for each in terms)
        return f"<apply><{operator}/>{operands}</apply>"

    sums = {f"X{k}": apply("plus", *(f"x{k}_{j}" for j in range(m))) for k in range(7)}
    treated, resistant = apply("plus", "X1", "X3", "X5"), apply("plus", "X2", "X4", "X6")
    pressure = apply(
        "plus",
        apply("times", "beta", apply("plus", "X0", apply("times", apply("minus", "<cn>1</cn>", "kappa"), treated))),
        apply("times", "beta_r", resistant),
    )
    sums |= {
        "new": apply("divide", apply("times", "S", pressure), "population"),
        "move": apply("times", "stages", "alpha"),
    }
    rates = {
        "S": apply("minus", apply("times", "mu", apply("minus", "population", "S")), "new"),
        "A": apply(
            "minus",
            apply("times", "move", apply("plus", *(f"x{k}_{m - 1}" for k in range(7)))),
            apply("times", "mu", "A"),
        ),
    }
    for k in range(7):
        for j in range(m):
            gains = [apply("times", "move", f"x{k}_{j - 1}") if j else "<cn>0</cn>" if k else "new"]
            gains += [apply("times", onward[k - 1], f"x{k - 1}_{j}")] if k else []
            loss = apply("times", apply("plus", "move", "mu", *filter(None, [onward[k]])), f"x{k}_{j}")
            rates[f"x{k}_{j}"] = apply("minus", apply("plus", *gains), loss)
    numbers = {**dict.fromkeys([*rates, *sums], 0), "S": 99900, "x0_0": 100, **values}
    declared = "".join(
        f'<parameter id="{key}" value="{float(value)}" constant="{str(key in values).lower()}"/>'
        for key, value in numbers.items()
    )
    rules = "".join(
        f'<{kind} variable="{key}"><math xmlns="http://www.w3.org/1998/Math/MathML">{formula}</math></{kind}>'
        for kind, formulas in (("assignmentRule", sums), ("rateRule", rates))
        for key, formula in formulas.items()
    )
    return (
        '<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">'
        f"<model><listOfParameters>{declared}</listOfParameters><listOfRules>{rules}</listOfRules></model></sbml>"
    )


def against_rivals():
    small = SensitivityRun(scenario_of(RIVAL_SAMPLES))
    small.run()
    base = scenario_of(20).parameters
    samples = [
        {**base, **{key: column[index] for key, column in small.samples.items()}} for index in range(RIVAL_SAMPLES)
    ]
    right = np.array(
        [reference.treatment_delay(each, 100, method="DOP853", rtol=1e-11, atol=1e-11)["infected"] for each in samples]
    )

    def outputs(curves):
        return np.array([np.array(curves)[:, -1], np.max(curves, axis=1)])

    def error(found):
        return (np.abs(found - outputs(right)) / right.max(axis=1)).max()

    def analysed(solve):
        found, prcc = outputs([solve(each) for each in samples]), Prcc(small.samples)
        for values in found:
            prcc.indices(values, list(small.samples))
        return found

    runner = roadrunner.RoadRunner(sbml(base))
    runner.timeCourseSelections = ["X0"]

    def by_roadrunner(values):
        runner.reset()
        for key in small.samples:
            runner[key] = values[key]
        return runner.simulate(0, 100, 101)[:, 0]

    ours_error, candidates = error(np.array(list(small.outputs(0).values()))), []

    def configure(stiff, tolerance):
        runner.integrator.stiff, runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = (
            stiff,
            tolerance,
            100 * tolerance,
        )

    # Its best settings: the fastest that come within twice our error.
    for settings in [
        (stiff, tolerance) for stiff in (False, True) for tolerance in (1e-6, 3e-7, 1e-7, 3e-8, 1e-8, 1e-9)
    ]:
        configure(*settings)
        started = time.perf_counter()
        if error(analysed(by_roadrunner)) <= 2 * ours_error:
            candidates.append((time.perf_counter() - started, settings))
    configure(*min(candidates)[1])
    rivals = {
        "solve_ivp (RK45, rtol 1e-6)": (
            lambda: analysed(lambda each: reference.treatment_delay(each, 100, rtol=1e-6)["infected"]),
            50,
        ),
        f"libRoadRunner (stiff, rtol: {min(candidates)[1]})": (lambda: analysed(by_roadrunner), 10),
    }
    ours, *theirs = side_by_side(
        [lambda: SensitivityRun(scenario_of(1000)).run(threads=1), *(run for run, _ in rivals.values())], rounds=7
    )
    report("Horizonte, one thread", f"{ours:.2f} ms a run, error {ours_error:.1e}")
    for (name, (run, target)), seconds in zip(rivals.items(), theirs, strict=True):
        ratio = seconds / RIVAL_SAMPLES / (ours / 1000)
        report(
            name,
            f"{1e3 * seconds / RIVAL_SAMPLES:.1f} ms, error {error(run()):.1e}: {ratio:.0f}x",
            f"{target}x",
            ratio >= target,
        )


def seconds_to_cancel(method):
    cancellation, asked = Cancellation(), []
    run = SensitivityRun(scenario_of(100_000 if method == "prcc" else 8192, method))
    threading.Timer(1, lambda: (asked.append(time.perf_counter()), cancellation.cancel())).start()
    try:
        run.run(cancellation, partial=lambda _: None)
    except Cancelled:
        return time.perf_counter() - asked[0]


def main():
    against_rivals()
    runs = [(4000, 1), (4000, 2), (400, 1)]
    one, two, tenth = side_by_side(
        [lambda n=n, t=t: SensitivityRun(scenario_of(n)).run(threads=t) for n, t in runs], rounds=5
    )
    same = len({str(SensitivityRun(scenario_of(500)).run(threads=threads).strategies) for threads in (1, 2)}) == 1
    report(
        f"Two threads against one ({'identical' if same else 'DIFFERENT'} results)",
        f"{one / two:.2f}x",
        "1.7x",
        one / two >= 1.7 and same,
    )
    report("Ten times the samples", f"{one / tenth:.1f}x", "11x", one / tenth <= 11)
    delay = 1e3 * max(map(seconds_to_cancel, ("prcc", "sobol")))
    report("Cancel", f"{delay:.0f} ms", "200 ms", delay <= 200)
    megabytes = int(subprocess.check_output([sys.executable, "-c", MEMORY]))
    report("Peak memory, 100,000 runs with bands", f"{megabytes} MB", "1 GB", megabytes < 1000)
