"""The band of a kept fit's draws around each observed series."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from core.declaration.expression import Array
from core.scenario.document import Scenario
from core.scenario.fit_state import has_draws
from core.simulation.cancellation import Cancellation
from core.simulation.draws import draws_of
from gui.workers.latest import LatestJob, Report

Bands = Mapping[str, tuple[Array, Array]]
YEARS_BEYOND_DATA = 3


class FitBand(QObject):
    """Worked out only when asked for, and again only after an edit that moves it."""

    arrived = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._bands: Bands = {}
        self._subject: object = None
        self._job = LatestJob(self)
        self._job.finished.connect(self._take)

    def of(self, scenario: Scenario) -> Bands:
        """Empty until it has arrived."""
        if (subject := _subject(scenario)) != self._subject:
            self._subject, self._bands = subject, {}
            self._job.cancel()
            if subject:
                self._job.submit(partial(_bands, scenario))
        return self._bands

    def _take(self, bands: Bands) -> None:
        self._bands = bands
        self.arrived.emit()


def _subject(scenario: Scenario) -> object:
    if not (scenario.fit and scenario.observations and has_draws(scenario)):
        return None
    strategy = scenario.fitted_strategy()
    values = (scenario.parameters, strategy.parameters, strategy.changes)
    return scenario.fit.replace(test=None), scenario.observations, scenario.start_year, scenario.years, values


def _bands(scenario: Scenario, cancellation: Cancellation, _report: Report) -> Bands:
    from core.simulation.batch import Batch

    draws = draws_of(scenario)
    last_seen = max(scenario.start_year, *(int(each.year) for each in scenario.observations))
    last_year = min(scenario.end_year, last_seen + YEARS_BEYOND_DATA + 1)
    batch = Batch(draws.scenario, scenario.fitted_strategy(), cancellation, draws.samples, last_year)
    bands = {}
    for key in {each.series for each in scenario.observations}:
        curves = batch.series(scenario.declaration.series_by_key[key])
        if len(solved := curves[~batch.failed()]):
            low, high = np.quantile(solved, [0.025, 0.975], axis=0)
            bands[key] = (low, high)
    return bands
