"""The people whom a network strategy treats first."""

import numpy as np

from core.i18n import tr
from core.network.graph import State
from core.network.results import NetworkSimulation
from core.reports.writers import NumberSheet


def treated_sheet(simulation: NetworkSimulation, position: int) -> NumberSheet:
    """Those with most partners first. It names people, so no other export includes it."""
    network = simulation.scenario.network
    people = np.flatnonzero(simulation.strategies[position].history.start != network.states)
    people = people[np.argsort(-network.graph.degrees[people], kind="stable")]
    states = {state.value: tr(f"network.state.{state.key}") for state in State}
    columns = (people.tolist(), network.graph.degrees[people].tolist(), network.states[people].tolist())
    rows = [
        [network.graph.name(person), partners, states[state]] for person, partners, state in zip(*columns, strict=True)
    ]
    return NumberSheet(tr("treated.button"), [tr(f"treated.{key}") for key in ("person", "partners", "state")], rows)
