"""What is proved for complete graphs, paths and cycles, computed without simulating."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.i18n import Message
from core.network.graph import Graph, State, States
from core.network.history import History
from core.network.shapes import along_line, is_complete


@dataclass(frozen=True)
class Prediction:
    """`predicted` is None where the formula does not apply."""

    statement: Message
    predicted: object = None
    simulated: object = None


def predictions(graph: Graph, threshold: Fraction, history: History) -> list[Prediction]:
    found = []
    if is_complete(graph):
        found.append(_complete(threshold, history))
    if (order := along_line(graph)) is not None:
        found.append(_line(history.start[order], len(graph.edges) == graph.size, threshold, history))
    return found


def _complete(threshold: Fraction, history: History) -> Prediction:
    susceptible, infectious, treated = history.counts[:, 0].tolist()
    partners = susceptible + infectious + treated - 1
    spreads, heals = infectious >= threshold * partners, 2 * treated >= partners
    infected, healed = susceptible * spreads, infectious * heals
    predicted = (susceptible - infected, infectious + infected - healed, treated + healed)
    simulated = tuple(history.counts[:, min(1, history.steps)].tolist())
    case = Message(f"theorem.case.{'spreads' if spreads else 'holds'}_{'heals' if heals else 'stays'}")
    return Prediction(
        Message("theorem.complete", case=case, predicted=predicted, simulated=simulated), predicted, simulated
    )


def _line(states: States, is_cycle: bool, threshold: Fraction, history: History) -> Prediction:
    shape = Message("theorem.cycle" if is_cycle else "theorem.path")
    treated = np.flatnonzero(states == State.NON_INFECTIOUS)
    if threshold > Fraction(1, 2):
        return Prediction(Message("theorem.high_threshold", shape=shape))
    if not len(treated):
        return Prediction(Message("theorem.nobody_treated", shape=shape))
    if is_cycle:
        states = np.append(np.roll(states, -treated[0]), np.int8(State.NON_INFECTIOUS))
    steps = _slowest_piece(states)
    return Prediction(
        Message("theorem.line", shape=shape, predicted=steps, simulated=history.steps), steps, history.steps
    )


def _slowest_piece(states: States) -> int:
    """The path is cut at its non-infectious people. A piece with nobody infectious never changes."""
    size, infectious = len(states), np.flatnonzero(states == State.INFECTIOUS)
    cuts = np.concatenate([[-1], np.flatnonzero(states == State.NON_INFECTIOUS), [size]])
    places = np.searchsorted(infectious, cuts)
    active = places[1:] > places[:-1]
    left, right = cuts[:-1][active], cuts[1:][active]
    first, last = infectious[places[:-1][active]], infectious[places[1:][active] - 1]
    before, after = first - left - 1, right - last - 1
    steps = np.select(
        [left < 0, right == size],
        [last + 1 + 2 * after, size - first + 2 * before],
        (last - first + 2) // 2 + before + after,
    )
    return int(steps.max(initial=0))
