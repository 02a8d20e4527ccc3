"""`run` and `sensitivity` for a network scenario."""

from fractions import Fraction

from core.commands.printing import as_json, table
from core.i18n import tr
from core.network.graph import State
from core.network.results import FIGURES, NetworkResult
from core.network.run import simulate_network, sweep_thresholds
from core.network.scenario import SWEEP_OUTPUTS, NetworkScenario


def run(scenario: NetworkScenario, wants_json: bool) -> str:
    simulation = simulate_network(scenario)
    named = [(each.name, result) for each, result in zip(scenario.strategies, simulation.strategies, strict=True)]
    if wants_json:
        return as_json({"strategies": [_record(*each) for each in named], "notes": [*map(str, simulation.notes())]})
    rows = [[tr(f"network.summary.{key}"), *(str(result.figures[key]) for _, result in named)] for key in FIGURES]
    parts = [table(["", *(name for name, _ in named)], rows)]
    for position, (_, result) in enumerate(named):
        headers = [tr("network.step"), *(tr(f"network.series.{state.key}") for state in State)]
        counts = [[str(step), *map(str, each)] for step, each in enumerate(result.history.counts.T.tolist())]
        lines = [simulation.sentence(position), *(str(each.statement) for each in result.predictions)]
        parts.append("\n".join([*lines, table(headers, counts)]))
    return "\n\n".join([*parts, *(tr("note.prefix", note=note) for note in simulation.notes())])


def _record(name: str, result: NetworkResult) -> dict[str, object]:
    record: dict[str, object] = {
        "name": name,
        "time": list(range(result.history.steps + 1)),
        "series": {state.key: result.history.counts[state] for state in State},
        "summary": {**result.figures, "outcome": result.outcome},
        "theorems": [
            {"statement": str(each.statement), "predicted": each.predicted, "simulated": each.simulated}
            for each in result.predictions
        ],
    }
    if bands := result.bands:
        series = {state.key: {"low": bands.low[state], "high": bands.high[state]} for state in State}
        record["bands"] = {"time": bands.steps, "series": series}
    return record


def sensitivity(scenario: NetworkScenario, wants_json: bool) -> str:
    curves = sweep_thresholds(scenario).curves
    notes = [tr("sweep.one_draw")] * any(each.strategy.treat.rule == "random" for each in curves)
    if wants_json:
        strategies = [
            {
                "name": each.strategy.name,
                "indices": {},
                "samples": {"threshold": [p / q for p, q in each.thresholds]},
                "thresholds": [str(Fraction(*pair)) for pair in each.thresholds],
                "outputs": each.outputs,
            }
            for each in curves
        ]
        return as_json({"strategies": strategies, "notes": notes})
    headers = [tr("sweep.up_to"), *(tr(f"network.summary.{key}") for key in SWEEP_OUTPUTS)]
    parts = []
    for each in curves:
        rows = [
            [str(Fraction(*pair)), *(f"{each.outputs[key][index]:.0f}" for key in SWEEP_OUTPUTS)]
            for index, pair in enumerate(each.thresholds)
        ]
        parts.append(f"{each.strategy.name}\n{table(headers, rows)}")
    return "\n\n".join(parts + notes)
