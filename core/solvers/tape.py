"""Expressions flattened into instructions, so that one compiled kernel serves every model."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from core.declaration.expression import OPERATORS, Array, Constant, Expression, Named, Operation, Variable
from core.solvers.compiler import inner

Indices = NDArray[np.int64]
_CODES = {operator: code for code, operator in enumerate(OPERATORS)}
_ADD, _SUBTRACT, _MULTIPLY, _DIVIDE = (_CODES[operator] for operator in "+-*/")


class Tape:
    """The first registers hold the parameters; each further one a constant or one operation's result."""

    def __init__(self, parameter_keys: Iterable[str]) -> None:
        self._known: dict[object, int] = {key: index for index, key in enumerate(parameter_keys)}
        self._registers = [0.0] * len(self._known)
        self._instructions: list[tuple[int, int, int, int]] = []

    def register(self, expression: Expression) -> int:
        """The register that will hold the value of `expression`."""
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
            self._registers.append(value)
        return self._known[identity]

    def registers(self) -> Array:
        return np.array(self._registers, dtype=np.float64)

    def instructions(self) -> Indices:
        return np.array(self._instructions, dtype=np.int64).reshape(-1, 4)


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
        else:
            value = left**right
        registers[instructions[index, 3]] = value
