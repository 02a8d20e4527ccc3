"""`horizonte calibrate FILE`"""

from core.commands.arguments import Arguments
from core.commands.printing import as_json, table
from core.errors import InputError
from core.fitting.least_squares import calibrate
from core.i18n import Message, number_style, tr
from core.scenario.document import Scenario
from core.storage import scenario_files


def execute(arguments: Arguments) -> str:
    scenario = scenario_files.load(arguments.files[0])
    if not isinstance(scenario, Scenario):
        raise InputError(Message("fit.error.network"), "model")
    fit = calibrate(scenario)
    notes = [str(note) for note in (*fit.findings, *fit.warnings)]
    found = {key: (value, *fit.intervals[key]) for key, value in fit.values.items()}
    if "--json" in arguments.flags:
        parameters = {key: dict(zip(("value", "low", "high"), numbers, strict=True)) for key, numbers in found.items()}
        return as_json({"parameters": parameters, "errors": fit.errors, "notes": notes})
    rows = []
    for key, numbers in found.items():
        value, low, high = (number_style().rounded(number, 4) for number in numbers)
        rows.append(
            [f"{scenario.declaration.text('parameter', key)} ({key})", value, tr("interval", low=low, high=high)]
        )
    return "\n\n".join([table([tr("column.parameter"), tr("column.value"), tr("column.interval")], rows), *notes])
