"""`horizonte read-network FILE`"""

from core.commands.arguments import Arguments
from core.commands.printing import as_json
from core.errors import InputError
from core.exchange.networks.choices import Layout, NetworkChoices
from core.exchange.networks.reader import read_network
from core.i18n import Message, tr


def execute(arguments: Arguments) -> str:
    network, notes = read_network(arguments.files[0], _choices(arguments))
    counts = {"people": network.graph.size, "partnerships": len(network.graph.edges)}
    if "--json" in arguments.flags:
        return as_json({**counts, "notes": [str(note) for note in notes]})
    return "\n".join([tr("network.size", **counts), *(tr("note.prefix", note=note) for note in notes)])


def _choices(arguments: Arguments) -> NetworkChoices:
    columns = None
    if "--columns" in arguments.options:
        first, _, second = (part.strip() for part in arguments.options["--columns"].partition(","))
        if not first or not second or "," in second:
            raise InputError(Message("network.error.columns"), "--columns")
        columns = (first, second)
    layouts = {each.value: each for each in Layout} | {"neighbors": Layout.NEIGHBOURS}
    layout = arguments.one_of("--layout", layouts)
    if columns and layout is Layout.MATRIX:
        raise InputError(Message("network.error.matrix_columns"), "--columns")
    has_header = arguments.one_of("--header", {"yes": True, "no": False})
    return NetworkChoices(arguments.options.get("--sheet"), layout, columns, has_header)
