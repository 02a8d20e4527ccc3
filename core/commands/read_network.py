"""`horizonte read-network FILE`"""

from core.commands.arguments import Arguments
from core.commands.printing import as_json
from core.exchange.networks.reader import read_network
from core.i18n import tr


def execute(arguments: Arguments) -> str:
    network, notes = read_network(arguments.files[0])
    counts = {"people": network.graph.size, "partnerships": len(network.graph.edges)}
    if "--json" in arguments.flags:
        return as_json({**counts, "notes": [str(note) for note in notes]})
    return "\n".join([tr("network.size", **counts), *(tr("note.prefix", note=note) for note in notes)])
