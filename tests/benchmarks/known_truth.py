"""Fits to figures simulated from the model itself, where the truth is known."""

import numpy as np

from core.fitting.keeping import applied
from core.fitting.run import fit_scenario
from core.scenario.inputs import Calibration
from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from core.simulation.draws import draws_of
from core.storage.reading import new_scenario
from tests.benchmarks.countries import workbook_countries
from tests.benchmarks.timing import report

LAST_YEAR, JUDGED = 2018, ("people_with_hiv", "new_infections")
# The standard deviations of the estimates' logarithms, whose errors last from year to year.
ESTIMATES, PERSISTENCE = {"people_with_hiv": 0.1, "new_infections": 0.17, "deaths": 0.17}, 0.9
COUNTS, COUNT_ERROR = ("diagnoses", "late_diagnoses", "deaths", "on_treatment"), 0.05


def in_each_draw(scenario, keys):
    draws = draws_of(scenario)
    batch = Batch(draws.scenario, scenario.strategies[0], Cancellation(), draws.samples, LAST_YEAR + 1)
    return {key: batch.series(scenario.declaration.series_by_key[key]) for key in keys}


def truth_like(country, seed):
    """By series, then by year: one draw of a real country's fit, so not at the centre of any prior."""
    scenario = country.replace(calibration=Calibration(draws=10, seed=seed))
    curves = in_each_draw(applied(scenario, fit_scenario(scenario)), {*ESTIMATES, *COUNTS, "population"})
    return {key: dict(enumerate(rows[0].tolist(), scenario.start_year)) for key, rows in curves.items()}


def counts_of(truth, stream, keys=COUNTS):
    for key in keys:
        for year in range(2005, LAST_YEAR + 1):
            value = stream.poisson(truth[key][year] * stream.lognormal(0, COUNT_ERROR))
            yield {"series": key, "year": year, "value": float(value)}
    for year in range(1980, LAST_YEAR, 5):
        yield {"series": "population", "year": year, "value": truth["population"][year]}


def estimates_of(truth, stream):
    for key, doubt in ESTIMATES.items():
        error, reach = stream.standard_normal(), np.exp(1.96 * doubt)
        for year in range(1990, LAST_YEAR + 1):
            error = PERSISTENCE * error + np.sqrt(1 - PERSISTENCE**2) * stream.standard_normal()
            value = float(truth[key][year] * np.exp(doubt * error))
            yield {"series": key, "year": year, "value": value, "low": value / reach, "high": value * reach}
    yield from counts_of(truth, stream, ["on_treatment"])


def outcome(truth, observations):
    """By series: the fit's error as a share of the truth, and whether the band holds it."""
    scenario = new_scenario("national", observations=list(observations))
    fitted = applied(scenario, fit_scenario(scenario))
    best, place = Batch(fitted, fitted.strategies[0], Cancellation()), LAST_YEAR - fitted.start_year
    for key, rows in in_each_draw(fitted, JUDGED).items():
        low, high = np.nanquantile(rows[:, place], [0.025, 0.975])
        value = best.series(fitted.declaration.series_by_key[key])[0, place]
        yield value / truth[key][LAST_YEAR] - 1, low <= truth[key][LAST_YEAR] <= high, high / low


def main():
    truths = [truth_like(each, seed) for seed, each in enumerate(list(workbook_countries().values())[1::4])]
    for name, figures_of in (("estimates", estimates_of), ("counts alone", counts_of)):
        stream = np.random.default_rng(1)
        outcomes = np.array([list(outcome(each, figures_of(each, stream))) for each in truths])
        for key, (errors, held, widths) in zip(JUDGED, outcomes.transpose(1, 2, 0), strict=True):
            figures = f"bias {np.median(errors):+.1%}, median miss {np.median(np.abs(errors)):.1%}"
            held = f"held {held.sum():.0f} of {len(held)}, top over bottom {np.median(widths):.2f}"
            report(f"Known truth from {name}: {key}", f"{figures}, {held}")
