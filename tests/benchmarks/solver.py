"""A 100-year run of the 303-state model on one core, from parameter values to yearly series."""

from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from tests import reference
from tests.benchmarks.timing import report, side_by_side
from tests.helpers import ecuador


def main():
    scenario = ecuador()
    values = [scenario.values(strategy) for strategy in scenario.strategies]
    right = [reference.treatment_delay(each, 100, method="DOP853", rtol=1e-12, atol=1e-12) for each in values]
    wanted = [scenario.declaration.series_by_key[key] for key in right[0]]

    def ours():
        batches = (Batch(scenario, strategy, Cancellation()) for strategy in scenario.strategies)
        return [{series.key: batch.series(series)[0] for series in wanted} for batch in batches]

    def scipy():
        return [reference.treatment_delay(each, 100, rtol=1e-6) for each in values]

    seconds = side_by_side([ours, scipy])
    for name, run, taken in zip(("Horizonte", "solve_ivp (RK45, rtol 1e-6)"), (ours, scipy), seconds, strict=True):
        error = max(map(reference.worst_error, run(), right))
        report(name, f"{taken / len(values) * 1e3:.2f} ms a run, worst error {error:.1e}")
    ratio = seconds[1] / seconds[0]
    report("Horizonte is faster by", f"{ratio:.0f}x", "40x", ratio >= 40)
