import numpy as np
import pytest

from core.sensitivity.sobol_morris import Morris, Sobol

KEYS = ["a", "b", "c"]


def ishigami(shares):
    a, b, c = (2 * np.pi * shares[key] - np.pi for key in KEYS)
    return np.sin(a) + 7 * np.sin(b) ** 2 + 0.1 * c**4 * np.sin(a)


def test_sobol_finds_the_indices_of_the_ishigami_function():
    design = Sobol(KEYS, 8192, seed=1)
    found = design.indices(ishigami(design.shares)).values()
    assert [each.value for each in found] == pytest.approx([0.3139, 0.4424, 0], abs=0.01)
    assert [each.total for each in found] == pytest.approx([0.5576, 0.4424, 0.2437], abs=0.01)
    assert all(each.low < right < each.high for each, right in zip(found, (0.3139, 0.4424, 0), strict=True))


def test_sobol_finds_the_indices_of_the_g_function():
    weights, design = np.array([0, 1, 9]), Sobol(KEYS, 8192, seed=1)
    factors = [(np.abs(4 * design.shares[key] - 2) + a) / (1 + a) for key, a in zip(KEYS, weights, strict=True)]
    found = design.indices(np.prod(factors, axis=0)).values()
    parts = 1 / (3 * (1 + weights) ** 2)
    variance = np.prod(1 + parts) - 1
    assert [each.value for each in found] == pytest.approx(parts / variance, abs=0.01)
    assert [each.total for each in found] == pytest.approx(
        parts * np.prod(1 + parts) / (1 + parts) / variance, abs=0.01
    )


def test_morris_finds_the_slopes_of_a_plane():
    design = Morris(KEYS, 20, seed=1)
    found = design.indices(3 * design.shares["a"] - 5 * design.shares["b"]).values()
    assert np.array([(each.value, each.mean, each.sigma) for each in found]) == pytest.approx(
        np.array([[3, 3, 0], [5, -5, 0], [0, 0, 0]])
    )


@pytest.mark.parametrize("method", [Sobol, Morris])
def test_seed_zero_is_a_seed(method):
    one, again, other = (method(KEYS, 64, seed) for seed in (0, 0, 1))
    assert (
        one.indices(ishigami(one.shares))
        == again.indices(ishigami(again.shares))
        != other.indices(ishigami(other.shares))
    )


@pytest.mark.parametrize("method", [Sobol, Morris])
def test_an_output_that_is_undefined_in_part_of_the_ranges_gets_no_index(method):
    design = method(["a", "b"], 256, 1)
    output = design.shares["a"] + design.shares["b"]
    for undefined in (output < 1, np.arange(len(output)) == 7):
        found = design.indices(np.where(undefined, np.nan, output)).values()
        assert {(each.value, each.total, each.reason) for each in found} == {(None, None, "undefined")}


@pytest.mark.parametrize("method", [Sobol, Morris])
def test_a_constant_output_and_too_few_runs_are_told_apart(method):
    design = method(KEYS, 64, 1)
    output = ishigami(design.shares)
    assert {each.reason for each in design.indices(np.ones(len(output))).values()} == {"constant"}
    assert {each.reason for each in design.indices(output[:2]).values()} == {"too_few"}
