"""Arithmetic on parameters and compartments, kept as a tree so it can be computed, compiled or printed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
# Each key stands for one number, or for an array of them that broadcasts with the others.
Environment: TypeAlias = Mapping[str, Any]
Term: TypeAlias = "Expression | float"

OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.float_power,
    # Only for formulas that are never printed or exported.
    "max": np.maximum,
}


class Expression:
    def evaluate(self, environment: Environment) -> Any:
        raise NotImplementedError

    def variables(self) -> frozenset[str]:
        return frozenset()

    def __add__(self, other: Term) -> Expression:
        return Operation("+", self, expression(other))

    def __sub__(self, other: Term) -> Expression:
        return Operation("-", self, expression(other))

    def __rsub__(self, other: float) -> Expression:
        return Operation("-", Constant(other), self)

    def __mul__(self, other: Term) -> Expression:
        return Operation("*", self, expression(other))

    def __truediv__(self, other: Term) -> Expression:
        return Operation("/", self, expression(other))

    def __pow__(self, other: Term) -> Expression:
        return Operation("^", self, expression(other))


@dataclass(frozen=True, eq=False)
class Constant(Expression):
    value: float

    def evaluate(self, environment: Environment) -> Any:
        return self.value


@dataclass(frozen=True, eq=False)
class Variable(Expression):
    key: str
    symbol: str

    def evaluate(self, environment: Environment) -> Any:
        return environment[self.key]

    def variables(self) -> frozenset[str]:
        return frozenset([self.key])


@dataclass(frozen=True, eq=False)
class Operation(Expression):
    operator: str
    left: Expression
    right: Expression

    def evaluate(self, environment: Environment) -> Any:
        return OPERATORS[self.operator](self.left.evaluate(environment), self.right.evaluate(environment))

    def variables(self) -> frozenset[str]:
        return self._variables

    @cached_property
    def _variables(self) -> frozenset[str]:
        return self.left.variables() | self.right.variables()


@dataclass(frozen=True, eq=False)
class Named(Expression):
    """A part of a formula that is printed as one symbol."""

    symbol: str
    body: Expression
    # Whether the equations spell it out beneath them.
    defined: bool = True

    def evaluate(self, environment: Environment) -> Any:
        return self.body.evaluate(environment)

    def variables(self) -> frozenset[str]:
        return self.body.variables()


@dataclass(frozen=True, eq=False)
class ByStage(Expression):
    """In a rate: a number or a formula for each of the model's named stages."""

    symbol: str
    values: tuple[Term, ...]

    def variables(self) -> frozenset[str]:
        return frozenset().union(*(expression(each).variables() for each in self.values))


class Ratio(Operation):
    """A quotient of counts, undefined (NaN) where the divisor is nothing, or lost in the solver's error."""

    def __init__(self, dividend: Expression, divisor: Expression) -> None:
        super().__init__("/", dividend, divisor)

    def evaluate(self, environment: Environment) -> Any:
        dividend, divisor = self.left.evaluate(environment), self.right.evaluate(environment)
        return dividend / np.where(divisor > 1e-9 * dividend + 1e-100, divisor, np.nan)


def expression(term: Term) -> Expression:
    return term if isinstance(term, Expression) else Constant(term)


def total(terms: Iterable[Expression]) -> Expression:
    return reduce(Expression.__add__, terms)
