"""From a national scenario's observations to its fit."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from core.country.enough import check_enough
from core.declaration.expression import Array
from core.declaration.parameter import Setting
from core.errors import InputError
from core.fitting.keeping import Found, Trial, values_before
from core.fitting.national import concerns
from core.fitting.national.evidence import FORECAST_YEARS, Evidence
from core.fitting.national.search import Search
from core.fitting.national.unknowns import Unknowns
from core.i18n import Message
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.fit_state import usable_observations
from core.scenario.inputs import Calibration, Strategy
from core.scenario.kept_fit import Drift
from core.scenario.presets import preset_for
from core.simulation import priority
from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from core.simulation.ensemble import default_threads
from core.simulation.observed import at_observations

# How far the logarithms of rates wander after the data, in the square root of a year.
DRIFTS = {
    ("transmission",): 0.05,
    ("hiv_mortality", "treated_mortality"): 0.13,
    ("diagnosis_rate", "treatment_rate"): 0.15,
}
# The best fit's share of the work, when there are draws to follow.
BEST_FIT_SHARE = 0.25
# Without any figure for the population, it is made large enough for no more than this share to have HIV.
ASSUMED_PREVALENCE = 0.01


def find(scenario: Scenario, cancellation: Cancellation, report: Callable[[Trial], None], threads: int | None) -> Found:
    settings, observations = scenario.calibration or Calibration(), usable_observations(scenario)
    check_enough(scenario, observations)
    before = edits.set_values(scenario, values_before(scenario))
    others = _history(before) | _population(before, Evidence(before, observations))
    prepared = edits.with_ranges_carried(edits.set_values(before, others))
    evidence = Evidence(prepared, observations)
    unknowns = Unknowns(prepared, evidence)
    work = _for_searching(prepared, evidence, unknowns)

    def curves_at(point: Array) -> tuple[Batch, dict[str, Array]]:
        batch = Batch(work, work.strategies[0], cancellation, unknowns.samples(point[None]))
        keys = dict.fromkeys(each.series for each in observations)
        return batch, {key: batch.series(work.declaration.series_by_key[key])[0, : scenario.years + 1] for key in keys}

    share = BEST_FIT_SHARE if settings.draws > 1 else 1
    with ThreadPoolExecutor(threads or default_threads(), initializer=priority.lower_own) as pool:
        try:
            search = Search(work, evidence, unknowns, cancellation, pool)
            best = search.best(lambda point, done: report(Trial(curves_at(point)[1], share * done)))
            (batch, curves), drawn = curves_at(best), list[Array]()
            for points in search.draws(best, settings.draws, settings.seed) if settings.draws > 1 else ():
                drawn += list(points)
                report(Trial(curves, share + (1 - share) * len(drawn) / settings.draws))
        except BaseException:
            # Ctrl+C or a failure must not wait for the queued draws.
            cancellation.cancel()
            raise
    modelled, fitted = np.nan_to_num(at_observations(batch, work, observations)[0]), unknowns.settings(best)
    is_drawn = bool(drawn)
    return Found(
        fitted=fitted,
        others={key: value for key, value in others.items() if key not in fitted},
        observations=observations,
        modelled=modelled,
        draws=unknowns.samples(np.array(drawn)) if is_drawn else {},
        ranges={
            each.key: prepared.sensitivity.ranges[each.key] for each in unknowns.all if each.is_assumed and is_drawn
        },
        drifts=list(_drifts(evidence)) if is_drawn else [],
        concerns=concerns.about(scenario, before, evidence, fitted, batch),
    )


def _history(scenario: Scenario) -> dict[str, Setting]:
    """The usual history of care, for whatever the analyst has left at its constant default."""
    constant, usual = (preset_for(scenario.declaration, key).values for key in ("constant", "history"))
    return {key: usual[key] for key, value in scenario.parameters.items() if value == constant[key] != usual[key]}


def _population(scenario: Scenario, evidence: Evidence) -> dict[str, Setting]:
    """Where the search starts from; or, with nothing to go by, a population with room for the epidemic."""
    at_start = evidence.adults_in(scenario.start_year - 1)
    if evidence.points("population"):
        return {"population": at_start}
    if scenario.parameters["population"] != scenario.usual.values["population"]:
        return {}
    prevalence = max(evidence.points("prevalence").values(), default=ASSUMED_PREVALENCE)
    needed = at_start * evidence.likely_people / prevalence / evidence.adults_in(evidence.last_year)
    return {"population": float(f"{needed:.2g}")} if needed > at_start or evidence.tells_population else {}


def _for_searching(scenario: Scenario, evidence: Evidence, unknowns: Unknowns) -> Scenario:
    """With the curves' years in place, and one strategy that knows nothing of what is planned after the data."""
    strategy, starts = scenario.fitted_strategy(), unknowns.settings(unknowns.centre)
    for key in (key for key in starts if key in strategy.parameters):
        message = Message(
            "fit.error.overridden", name=strategy.name, parameter=scenario.declaration.text("parameter", key)
        )
        raise InputError(message, f"parameters.{key}")
    past = tuple(each for each in strategy.changes if each.year < evidence.last_year + 1)
    return scenario.replace(
        parameters={**scenario.parameters, **starts},
        strategies=(Strategy(name=strategy.name, parameters=strategy.parameters, changes=past),),
        years=max(scenario.end_year, evidence.last_year + FORECAST_YEARS) - scenario.start_year,
    )


def _drifts(evidence: Evidence) -> list[Drift]:
    return [Drift(parameters=keys, year=evidence.last_year + 1, size=size) for keys, size in DRIFTS.items()]
