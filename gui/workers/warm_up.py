"""Loads and compiles the solvers while the user reads the start page."""

import threading
from importlib import import_module

from core.models import MODELS
from core.scenario.reading import new_scenario


def warm_up() -> threading.Thread:
    thread = threading.Thread(target=_load, name="horizonte-warm-up", daemon=True)
    thread.start()
    return thread


def _load() -> None:
    from core.analysis.simulation import simulate

    for model in MODELS:
        simulate(new_scenario(model, years=1))
    import_module("core.analysis.sensitivity")
