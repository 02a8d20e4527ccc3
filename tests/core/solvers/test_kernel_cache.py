import numba
import numpy as np
import pytest

from core.solvers import kernel_cache, processor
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


def test_a_shipped_kernel_is_used_unless_it_is_damaged(cache, tmp_path, monkeypatch):
    compiles()
    monkeypatch.setattr(kernel_cache, "SHIPPED", (cache / "kernels").rename(tmp_path / "shipped"))
    assert (compiles(), list(cache.iterdir())) == (False, [])
    (path,) = kernel_cache.SHIPPED.iterdir()
    path.write_bytes(path.read_bytes()[:-9])
    assert (compiles(), compiles()) == (True, False)


@pytest.mark.parametrize(("lacking", "chosen"), [(None, processor.LEVEL), ("avx2", None), ("movbe", None)])
def test_a_processor_that_lacks_an_instruction_compiles_for_itself(monkeypatch, lacking, chosen):
    features = {each: each != lacking for each in processor.FEATURES.split()}
    monkeypatch.setattr(processor.binding, "get_host_cpu_features", lambda: features)
    for setting in ("CPU_NAME", "CPU_FEATURES"):
        monkeypatch.setattr(numba.config, setting, None)
    processor.choose()
    assert chosen == numba.config.CPU_NAME
