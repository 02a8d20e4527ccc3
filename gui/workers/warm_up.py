"""Loads and compiles the solvers while the user reads the start page."""

import threading
from importlib import import_module
from typing import cast

from core.models import MODELS
from core.network.scenario import NETWORK, NetworkScenario
from core.storage.reading import any_scenario, new_scenario


def warm_up() -> threading.Thread:
    thread = threading.Thread(target=load_solvers, name="horizonte-warm-up", daemon=True)
    thread.start()
    return thread


def load_solvers() -> None:
    from core.network.run import simulate_network
    from core.simulation.run import simulate

    for key in MODELS:
        simulate(new_scenario(key, years=1))
    for model in MODELS.values():
        if model.order:
            simulate(new_scenario(model.key, years=1, parameters={model.order.key: 0.5}))
    simulate_network(cast(NetworkScenario, any_scenario(NETWORK)))
    import_module("core.sensitivity.run")
