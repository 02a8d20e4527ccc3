import numpy as np
import pytest

from core.solvers.compiler import kernel


def doubled(values):
    return 2 * values[0]


def compiles():
    """Whether a new process would have to compile the kernel."""
    fresh = kernel(doubled)
    assert fresh(np.array([21.0])) == 42
    return bool(fresh.stats.cache_misses)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HORIZONTE_CACHE", str(tmp_path / "José Pérez"))
    return tmp_path / "José Pérez"


@pytest.mark.parametrize(
    "damage", [lambda old: b"", lambda old: old[:-9], lambda old: old[:900] + bytes([old[900] ^ 1]) + old[901:]]
)
def test_a_damaged_cache_is_replaced(cache, damage):
    assert (compiles(), compiles()) == (True, False)
    (path,) = (cache / "kernels").iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert (compiles(), compiles()) == (True, False)


def test_a_cache_that_cannot_be_written_only_costs_time(cache):
    cache.write_text("a file where the folder should be")
    assert (compiles(), compiles()) == (True, True)
