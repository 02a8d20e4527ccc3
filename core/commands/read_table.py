"""`horizonte read-table FILE`"""

from core.commands.arguments import Arguments
from core.commands.printing import as_json, table
from core.declaration.parameter import Parameter, Unit
from core.errors import InputError
from core.exchange.sheets import read_sheets
from core.exchange.tables.indicators import Question, read_indicators
from core.i18n import Message, number_style, tr

_YEAR = Parameter("year", "", Unit.CALENDAR_YEAR, 1900, 2100, whole=True)


def execute(arguments: Arguments) -> str:
    try:
        reading = read_indicators(read_sheets(arguments.files[0]), arguments.decimal_mark, arguments.whole(_YEAR))
    except Question as question:
        raise InputError(Message(f"table.option.{question.topic}", problem=question.message), question.field) from None
    if "--place" in arguments.options:
        reading = reading.of_place(arguments.options["--place"])
    if reading.bad_cells and "--skip-bad" not in arguments.flags:
        first = reading.bad_cells[0][1]
        raise InputError(Message("table.option.skip", problem=first.message, count=len(reading.bad_cells)), first.field)
    notes = [*map(str, reading.notes), *(str(error) for _, error in reading.bad_cells)]
    rows = [
        {
            "place": each.place,
            "indicator": each.indicator,
            "year": each.year,
            "value": each.figure.value,
            "low": each.figure.low,
            "high": each.figure.high,
        }
        for each in reading.entries
    ]
    if "--json" in arguments.flags:
        return as_json({"rows": rows, "notes": notes})
    cells = [
        [number_style().rounded(each, 7) if isinstance(each, float) else str(each or "") for each in row.values()]
        for row in rows
    ]
    headers = [
        tr(key) for key in ("data.place", "data.indicator", "column.year", "column.value", "data.low", "data.high")
    ]
    return "\n\n".join([table(headers, cells), *(tr("note.prefix", note=note) for note in notes)])
