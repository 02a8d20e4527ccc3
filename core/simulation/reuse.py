"""A slider that moves one strategy leaves the others' results as they were."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from core.scenario.inputs import Strategy

AnyStrategy = TypeVar("AnyStrategy", bound=Strategy)
Result = TypeVar("Result")


def run_changed(
    strategies: Iterable[AnyStrategy], run: Callable[[AnyStrategy], Result], known: Sequence[tuple[Strategy, Result]]
) -> tuple[Result, ...]:
    """`known` results must be of the same shared inputs."""
    return tuple(
        next((result for old, result in known if old.computes_like(each)), None) or run(each) for each in strategies
    )
