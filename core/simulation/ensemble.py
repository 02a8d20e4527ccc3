"""Many samples of many strategies, on several threads, keeping only the outputs asked for."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from core.declaration.expression import Array
from core.scenario.document import Scenario
from core.scenario.inputs import Strategy
from core.scenario.outputs import Output
from core.simulation import priority
from core.simulation.batch import Batch
from core.simulation.cancellation import Cancellation

# Large enough to hide Python's share of the work, small enough that a batch's curves stay small.
BATCH_SIZE = 128
BATCH_YEARS = 20_000
# Tallies are worked out month by month, which takes far more memory than outputs do.
MEASURED_SIZE = 25


def default_threads() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_batches(
    count: int, size: int, fill: Callable[[slice, Cancellation], None], cancellation: Cancellation, threads: int | None
) -> Iterator[int]:
    threads = threads or default_threads()
    waiting: deque[tuple[int, Future[None]]] = deque()
    with ThreadPoolExecutor(threads, initializer=priority.lower_own) as pool:
        try:
            for first in range(0, count, size):
                last = min(first + size, count)
                waiting.append((last, pool.submit(fill, slice(first, last), cancellation)))
                while len(waiting) > (16 * threads if last < count else 0):
                    done, future = waiting.popleft()
                    future.result()
                    yield done
        except BaseException:
            # Ctrl+C or a failure must not wait for the queued batches.
            cancellation.cancel()
            raise


def measured(
    scenario: Scenario,
    strategies: Sequence[Strategy],
    samples: Mapping[str, Array],
    what: Callable[[Batch], Array],
    cancellation: Cancellation,
    threads: int | None = None,
) -> Array:
    """Sample, strategy, then the other axes of `what`."""
    parts: dict[int, Array] = {}

    def fill(rows: slice, cancellation: Cancellation) -> None:
        cancellation.check()
        sampled = {key: column[rows] for key, column in samples.items()}
        parts[rows.start] = np.stack([what(Batch(scenario, each, cancellation, sampled)) for each in strategies], 1)

    for _ in in_batches(len(next(iter(samples.values()))), MEASURED_SIZE, fill, cancellation, threads):
        pass
    return np.concatenate([parts[first] for first in sorted(parts)])


class Ensemble:
    def __init__(
        self,
        scenario: Scenario,
        strategies: Sequence[Strategy],
        samples: Mapping[str, Array],
        outputs: Sequence[Output],
    ) -> None:
        self._scenario = scenario
        self._strategies = strategies
        self._samples = samples
        self._outputs = outputs
        period = (scenario.start_year, scenario.end_year)
        self._last_year = min(
            scenario.end_year, max(each.last_year_needed(scenario.declaration, *period) for each in outputs)
        )
        self._batch_size = max(
            4, min(BATCH_SIZE, BATCH_YEARS // scenario.years, len(next(iter(samples.values()))) // 2)
        )
        self._count = len(next(iter(samples.values())))
        # Strategy, output, sample.
        self.values = np.full((len(strategies), len(outputs), self._count), np.nan)
        self.failed = np.zeros((len(strategies), self._count), dtype=bool)

    def run(self, cancellation: Cancellation, threads: int | None = None) -> Iterator[int]:
        """Yields how many of the first samples are finished for every strategy."""
        return in_batches(self._count, self._batch_size, self._fill, cancellation, threads)

    def _fill(self, rows: slice, cancellation: Cancellation) -> None:
        sampled = {key: column[rows] for key, column in self._samples.items()}
        for position, strategy in enumerate(self._strategies):
            cancellation.check()
            batch = Batch(self._scenario, strategy, cancellation, sampled, self._last_year)
            for index, output in enumerate(self._outputs):
                self.values[position, index, rows] = batch.output(output)
            self.failed[position, rows] = batch.failed()
