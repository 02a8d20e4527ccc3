"""Computes what the comparison of strategies rests on."""

from collections.abc import Iterator

import numpy as np

from core.decisions import turning_points
from core.decisions.results import Compared
from core.declaration.expression import Array
from core.errors import InputError
from core.i18n import Message, in_current_language
from core.network.run import simulate_network
from core.network.scenario import NetworkScenario
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.validation import check_rules
from core.sensitivity import cautions
from core.sensitivity.designs import Design
from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation
from core.simulation.run import simulate
from core.storage.kinds import AnyScenario

MOST_SAMPLES, CHUNK = 500, 25


def compare(scenario: AnyScenario, with_intervals: bool = False, cancellation: Cancellation | None = None) -> Compared:
    cancellation = cancellation or Cancellation()
    if isinstance(scenario, NetworkScenario):
        return _compare_network(scenario, cancellation)
    model, (first, last) = scenario.declaration, scenario.compared_period()
    span = slice(first - scenario.start_year, last - scenario.start_year)
    simulation = simulate(scenario, cancellation)
    batches = [Batch(scenario, strategy, cancellation) for strategy in scenario.strategies]
    burdens, used = (
        {each.key: np.array([batch.during_years(each)[0, span] for batch in batches]) for each in tallies}
        for tallies in (model.burdens, model.priced)
    )
    means = [
        [np.trapezoid(each.series[key][span.start : span.stop + 1]) / (last - first) for key in model.trade_off]
        for each in simulation.strategies
    ]
    on_results = [note for note in simulation.notes(with_comparison=True) if not note.on_figures]
    caveats = {key: tuple(note.message for note in on_results if note.burden == key) for key in burdens}
    notes, runs = [note.message for note in on_results if not note.burden], 0
    years, names = np.arange(first, last, dtype=float), [in_current_language(each.name) for each in scenario.strategies]
    notes[:0] = turning_points.on_period(burdens, years, names)
    notes[:0] = _on_the_past(scenario, batches) if model.at_year_end else ()
    notes += cautions.on_observations(scenario)
    spreads: dict[str, Array] = {}
    if with_intervals and not scenario.sensitivity.ranges:
        notes.append(Message("no_interval.no_ranges"))
    elif with_intervals:
        around = edits.with_ranges_carried(scenario)
        if carried := [
            key for key, each in around.sensitivity.ranges.items() if each != scenario.sensitivity.ranges[key]
        ]:
            notes.append(Message("compare.carried", parameters=tuple(model.text("parameter", key) for key in carried)))
        runs = min(scenario.sensitivity.samples, MOST_SAMPLES)
        try:
            spreads, failed = _spreads(around, runs, span, cancellation)
            notes += [Message("findings.undefined_runs", count=failed, samples=runs)] * bool(failed)
            notes += cautions.on_ranges(
                model, around.sensitivity.replace(method="uncertainty", samples=runs), scenario.parameters
            )
        except InputError as error:
            notes, runs = [*notes, Message("analysis.refused", problem=error.message)], 0
    trade_off = np.array(means) if model.trade_off else None
    return Compared(simulation, years, burdens, used, spreads, runs, tuple(notes), trade_off, caveats)


def _on_the_past(scenario: Scenario, batches: list[Batch]) -> Iterator[Message]:
    """Where the run begins decades ago, a strategy may be credited with what it did before the period."""
    first, baseline = scenario.compared_period()[0], scenario.strategies[0]
    earlier = [
        [batch.during_years(each)[0, : first - scenario.start_year].sum() for each in scenario.declaration.burdens]
        for batch in batches
    ]
    for strategy, cases in zip(scenario.strategies, earlier, strict=True):
        name = in_current_language(strategy.name)
        if scenario.settings(strategy) != scenario.settings(baseline):
            yield Message("compare.rewrites_past", name=name, start=scenario.start_year)
        elif not np.allclose(cases, earlier[0], rtol=1e-5, atol=0.5):
            yield Message("compare.starts_earlier", name=name, first=first)


def _spreads(scenario: Scenario, runs: int, span: slice, cancellation: Cancellation) -> tuple[dict[str, Array], int]:
    """The strategies share their samples, so each run's difference is between like and like."""
    samples = Design(edits.set_sensitivity(scenario, method="uncertainty", samples=runs)).samples
    burdens = scenario.declaration.burdens
    totals = np.empty((len(burdens), len(scenario.strategies), runs))
    for position, strategy in enumerate(scenario.strategies):
        check_rules(scenario, strategy, scenario.base_values(strategy, samples), "sensitivity.ranges")
        for start in range(0, runs, CHUNK):
            batch = Batch(
                scenario,
                strategy,
                cancellation,
                {key: column[start : start + CHUNK] for key, column in samples.items()},
            )
            totals[:, position, start : start + CHUNK] = [
                batch.during_years(each)[:, span].sum(axis=1) for each in burdens
            ]
    solved = ~np.isnan(totals).any(axis=(0, 1))
    totals = totals[:, :, solved]
    averted = totals[:, :1] - totals
    # Differences within the solver's error are none.
    averted[np.abs(averted) < 1e-6 * np.abs(totals[:, :1])] = 0
    measures = np.stack([averted, averted / np.where(totals[:, :1] > 0, totals[:, :1], np.inf), totals], axis=2)
    ends = np.moveaxis(np.quantile(measures, [0.025, 0.975], axis=-1), 0, -1) if solved.any() else ()
    return {each.key: interval for each, interval in zip(burdens, ends, strict=False)}, int(runs - solved.sum())


def _compare_network(scenario: NetworkScenario, cancellation: Cancellation) -> Compared:
    simulation = simulate_network(scenario, cancellation)
    infections, treated = (
        np.array([[float(each.figures[key])] for each in simulation.strategies])
        for key in ("new_infections", "treated")
    )
    draws = [
        Message(
            "compare.draws",
            name=in_current_language(strategy.name),
            low=result.bands.new_infections[0],
            high=result.bands.new_infections[1],
        )
        for strategy, result in zip(scenario.strategies, simulation.strategies, strict=True)
        if result.bands
    ]
    counts = [int(count) for count in treated[:, 0] if count]
    unequal = [Message("compare.unequal", low=min(counts), high=max(counts))] if len(set(counts)) > 1 else []
    return Compared(
        simulation,
        np.empty(0),
        {"infections": infections},
        {"treated_first": treated},
        {},
        notes=(*simulation.notes(), *turning_points.on_threshold(scenario, cancellation), *unequal, *draws),
    )
