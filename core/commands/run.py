"""`horizonte run FILE`"""

from core.commands import network
from core.commands.arguments import Arguments
from core.commands.printing import as_json, table
from core.i18n import tr
from core.network.scenario import NetworkScenario
from core.simulation.results import Simulation
from core.simulation.run import simulate
from core.simulation.wording import figure_name, figure_text, outcome_sentence, quantity
from core.storage import scenario_files


def execute(arguments: Arguments) -> str:
    scenario = scenario_files.load(arguments.files[0])
    if isinstance(scenario, NetworkScenario):
        return network.run(scenario, "--json" in arguments.flags)
    simulation = simulate(scenario)
    return _json(simulation) if "--json" in arguments.flags else _text(simulation)


def _json(simulation: Simulation) -> str:
    time = simulation.years.astype(int)
    strategies = [
        {"name": strategy.name, "time": time, "series": result.series, "summary": result.summary}
        for strategy, result in zip(simulation.scenario.strategies, simulation.strategies, strict=True)
    ]
    return as_json({"strategies": strategies, "notes": [str(note.message) for note in simulation.notes()]})


def _text(simulation: Simulation) -> str:
    scenario, results = simulation.scenario, simulation.strategies
    model = scenario.declaration
    names = [strategy.name for strategy in scenario.strategies]
    summary = [
        [
            figure_name(scenario, figure.key),
            *(figure_text(simulation, position, figure.key) for position in range(len(results))),
        ]
        for figure in model.summary
    ]
    parts = [scenario.title or str(model.text("name")), table(["", *names], summary)]
    parts.append("\n".join(outcome_sentence(simulation, position) for position in range(len(results))))
    for key in (key for key in model.main_plots if key in model.series_by_key):
        unit = model.series_by_key[key].unit
        rows = [
            [f"{year:.0f}", *(quantity(each.series[key][index], unit) for each in results)]
            for index, year in enumerate(simulation.years)
        ]
        parts.append(f"{model.text('series', key)}\n{table([tr('column.year'), *names], rows)}")
    parts += [tr("note.prefix", note=note.message) for note in simulation.notes()]
    return "\n\n".join(parts)
