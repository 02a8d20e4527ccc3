"""`horizonte sensitivity FILE`"""

from core.analysis import findings
from core.analysis.sensitivity import SensitivityRun
from core.commands import network
from core.commands.arguments import Arguments
from core.commands.printing import as_json, table
from core.declaration.model import Model
from core.i18n import tr
from core.scenario import storage
from core.scenario.kept import Analysis
from core.scenario.network import NetworkScenario
from core.scenario.outputs import parse_output


def execute(arguments: Arguments) -> str:
    scenario = storage.load(arguments.files[0])
    if isinstance(scenario, NetworkScenario):
        return network.sensitivity(scenario, "--json" in arguments.flags)
    run = SensitivityRun(scenario)
    analysis = run.run(threads=arguments.threads)
    if "--json" not in arguments.flags:
        return _text(scenario.declaration, analysis)
    strategies = [
        {
            "name": each.strategy.name,
            "indices": {
                name: {key: index.model_dump() for key, index in output.indices.items()}
                for name, output in each.outputs.items()
            },
            "samples": run.samples,
            "outputs": run.outputs(position),
        }
        for position, each in enumerate(analysis.strategies)
    ]
    notes = [str(note) for note in findings.all_cautions(scenario.declaration, analysis)]
    return as_json({"strategies": strategies, "notes": notes})


def _text(model: Model, analysis: Analysis) -> str:
    parts = [findings.method_line(analysis)]
    parts += [tr("note.prefix", note=note) for note in findings.range_cautions(model, analysis)]
    for each in analysis.strategies:
        for name, output in each.outputs.items():
            rows = [
                [f"{model.text('parameter', key)} ({key})", *findings.index_cells(index)]
                for key, index in findings.ranked(output.indices)
            ]
            lines = [f"{each.strategy.name}: {parse_output(model, name).name(model)}"]
            lines.append(table(findings.index_headers(), rows))
            lines += [tr("note.prefix", note=note) for note in findings.cautions(model, output, analysis.samples_done)]
            parts.append("\n".join(lines))
    return "\n\n".join([*parts, tr("findings.marks")])
