"""Uncertainty and sensitivity analysis by Latin hypercube sampling and PRCC."""

import time
from collections.abc import Callable
from datetime import datetime

import numpy as np

from core import VERSION
from core.analysis.batch import base_values
from core.analysis.cancellation import Cancellation
from core.analysis.ensemble import Ensemble
from core.analysis.prcc import Prcc
from core.analysis.readiness import check_ready
from core.analysis.sampling import latin_hypercube
from core.declaration.expression import Array
from core.scenario.document import Scenario
from core.scenario.inputs import Strategy
from core.scenario.kept import Analysis, Distribution, Index, OutputFindings, StrategyFindings
from core.scenario.outputs import parse_output
from core.scenario.validation import check_rules

HISTOGRAM_BINS = 25
KEPT_POINTS = 1000


class SensitivityRun:
    def __init__(self, scenario: Scenario) -> None:
        check_ready(scenario)
        self._scenario = scenario
        settings = scenario.sensitivity
        self._settings = settings.replace(outputs=tuple(dict.fromkeys(settings.outputs)))
        self.strategies = scenario.analysed_strategies()
        self.samples = latin_hypercube(settings.ranges, settings.samples, settings.seed)
        for strategy in self.strategies:
            self._check_rules(strategy)
        outputs = [parse_output(scenario.declaration, name) for name in self._settings.outputs]
        self._ensemble = Ensemble(scenario, self.strategies, self.samples, outputs)

    def run(
        self,
        cancellation: Cancellation | None = None,
        threads: int | None = None,
        progress: Callable[[int], None] | None = None,
        partial: Callable[[Analysis], None] | None = None,
    ) -> Analysis:
        """`progress` hears how many samples are done; `partial` gets the findings so far, now and then."""
        cancellation = cancellation or Cancellation()
        next_partial = 0.0
        for done in self._ensemble.run(cancellation, threads):
            if progress:
                progress(done)
            started = time.monotonic()
            if partial and done < self._settings.samples and started >= next_partial:
                partial(self._findings(done, cancellation))
                # Partial findings may take a tenth of the time at most.
                next_partial = started + max(0.4, 10 * (time.monotonic() - started))
        return self._findings(self._settings.samples, cancellation)

    def outputs(self, position: int) -> dict[str, Array]:
        """Every run's outputs for one of the strategies."""
        return dict(zip(self._settings.outputs, self._ensemble.values[position], strict=True))

    def _check_rules(self, strategy: Strategy) -> None:
        for first in range(0, self._settings.samples, 1000):
            part = {key: column[first : first + 1000] for key, column in self.samples.items()}
            check_rules(self._scenario, strategy, base_values(self._scenario, strategy, part), "sensitivity.ranges")

    def _findings(self, done: int, cancellation: Cancellation) -> Analysis:
        inputs = {key: column[:done] for key, column in self.samples.items()}
        prcc = Prcc(inputs)
        strategies = []
        for position, strategy in enumerate(self.strategies):
            varied = [key for key in inputs if not self._overrides(strategy, key)]
            outputs = {}
            for name, values in self.outputs(position).items():
                cancellation.check()
                indices = prcc.indices(values[:done], varied)
                outputs[name] = OutputFindings(
                    indices={key: indices.get(key, Index(reason="overridden")) for key in inputs},
                    distribution=distribution(values[:done]),
                    undefined=int(np.isnan(values[:done]).sum()),
                )
            strategies.append(StrategyFindings(strategy=strategy, outputs=outputs))
        return Analysis(
            created=datetime.now().astimezone().isoformat(timespec="seconds"),
            application=VERSION,
            settings=self._settings,
            start_year=self._scenario.start_year,
            years=self._scenario.years,
            parameters=self._scenario.parameters,
            samples_done=done,
            inputs={key: spread for key, column in inputs.items() if (spread := distribution(column))},
            strategies=tuple(strategies),
        )

    def _overrides(self, strategy: Strategy, key: str) -> bool:
        """A strategy overrides a parameter with its own value, or with a change complete by the start."""
        position = list(self._scenario.declaration.parameters).index(key)
        return key in strategy.parameters or not self._scenario.schedule(strategy).weights[:, :, position].any()


def distribution(values: Array) -> Distribution | None:
    defined = values[~np.isnan(values)]
    if not len(defined):
        return None
    low, high = float(defined.min()), float(defined.max())
    varies = high - low > 1e-12 * abs(high) + 1e-200
    return Distribution(
        minimum=low,
        maximum=high,
        mean=float(defined.mean()),
        counts=tuple(np.histogram(defined, HISTOGRAM_BINS)[0].tolist()) if varies else (len(defined),),
        points=tuple(float(f"{value:.6g}") if value == value else None for value in values[:KEPT_POINTS].tolist()),
    )
