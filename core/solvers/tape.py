"""Expressions flattened into instructions, so that one compiled kernel serves every model."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from core.declaration.expression import OPERATORS, Array, Constant, Expression, Named, Operation, Variable
from core.declaration.model import Model
from core.declaration.population import GROUP_SHARE, IN_FIRST_GROUP, split_group
from core.solvers.compiler import inner
from core.solvers.vectors import LANES, add, divide, load, multiply, store, subtract

Indices = NDArray[np.int64]
_CODES = {operator: code for code, operator in enumerate(OPERATORS)}
_ADD, _SUBTRACT, _MULTIPLY, _DIVIDE, _LARGER = (_CODES[operator] for operator in (*"+-*/", "max"))


def index_table(rows: Iterable[Iterable[int]], width: int) -> Indices:
    return np.array(list(rows), dtype=np.int64).reshape(-1, width)


class Tape:
    """A register holds a parameter, a constant or one operation's result, `lanes` times: once for each group."""

    def __init__(self, model: Model, lanes: int) -> None:
        self._lanes = lanes
        self._known: dict[object, int] = {}
        self._registers: list[float] = []
        self._instructions: list[tuple[int, int, int, int]] = []
        # For each parameter, the first place that takes its value, and how many do.
        self.slots = np.empty((len(model.parameters), 2), dtype=np.int64)
        for slot, key in zip(self.slots, model.parameters, strict=True):
            own, group = split_group(key) if model.populations else (key, "")
            # Unused lanes hold nobody, and need only stay finite.
            first = self._allocate(own, 1.0)
            slot[:] = (first + list(model.members).index(group), 1) if group else (first, lanes)
        self._allocate(GROUP_SHARE.key, 0.0)
        first_group = self._allocate(IN_FIRST_GROUP.key, 0.0)
        self._registers[first_group] = 1.0

    def register(self, expression: Expression) -> int:
        """The place of the register that will hold the value of `expression`."""
        if isinstance(expression, Variable):
            return self._known[expression.key]
        if isinstance(expression, Named):
            return self.register(expression.body)
        if isinstance(expression, Constant):
            return self._allocate(float(expression.value), expression.value)
        assert isinstance(expression, Operation)
        operation = (_CODES[expression.operator], self.register(expression.left), self.register(expression.right))
        if operation not in self._known:
            self._instructions.append((*operation, self._allocate(operation, 0.0)))
        return self._known[operation]

    def _allocate(self, identity: object, value: float) -> int:
        if identity not in self._known:
            self._known[identity] = len(self._registers)
            self._registers += [value] * self._lanes
        return self._known[identity]

    def registers(self) -> Array:
        return np.array(self._registers, dtype=np.float64)

    def instructions(self) -> Indices:
        return index_table(self._instructions, 4)


@inner
def run_tape(instructions: Indices, registers: Array) -> None:
    for index in range(len(instructions)):
        code = instructions[index, 0]
        left, right = registers[instructions[index, 1]], registers[instructions[index, 2]]
        if code == _ADD:
            value = left + right
        elif code == _SUBTRACT:
            value = left - right
        elif code == _MULTIPLY:
            value = left * right
        elif code == _DIVIDE:
            value = left / right
        elif code == _LARGER:
            value = left if left > right else right
        else:
            value = left**right
        registers[instructions[index, 3]] = value


@inner
def run_tape_in_lanes(instructions: Indices, registers: Array, lanes: int) -> None:
    for lane in range(0, lanes, LANES):
        for index in range(len(instructions)):
            code, result = instructions[index, 0], instructions[index, 3] + lane
            one, other = instructions[index, 1] + lane, instructions[index, 2] + lane
            left, right = load(registers, one), load(registers, other)
            if code == _ADD:
                store(registers, result, add(left, right))
            elif code == _MULTIPLY:
                store(registers, result, multiply(left, right))
            elif code == _SUBTRACT:
                store(registers, result, subtract(left, right))
            elif code == _DIVIDE:
                store(registers, result, divide(left, right))
            elif code == _LARGER:
                for each in range(LANES):
                    registers[result + each] = max(registers[one + each], registers[other + each])
            else:
                for each in range(LANES):
                    registers[result + each] = registers[one + each] ** registers[other + each]


@inner
def keep_affected(instructions: Indices, is_affected: NDArray[np.bool_], kept: Indices) -> int:
    """Copies to `kept` the instructions that depend on the registers marked, and marks theirs. Returns their count."""
    count = 0
    for index in range(len(instructions)):
        is_affected[instructions[index, 3]] = is_affected[instructions[index, 1]] or is_affected[instructions[index, 2]]
        if is_affected[instructions[index, 3]]:
            for column in range(4):
                kept[count, column] = instructions[index, column]
            count += 1
    return count
