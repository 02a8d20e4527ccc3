import numpy as np
import pytest
from scipy import stats

from core.sensitivity.prcc import Prcc
from core.sensitivity.sampling import latin_hypercube

KEYS = ["a", "b", "c"]


def samples(count=200, seed=0):
    return latin_hypercube(KEYS, count, seed)


def test_each_range_is_sampled_once_in_every_stratum():
    drawn = latin_hypercube(["beta"], 50, 0)["beta"]
    assert sorted((drawn * 50).astype(int)) == list(range(50))


def test_a_parameters_samples_depend_on_the_seed_and_its_name_alone():
    assert samples()["b"].tolist() == latin_hypercube(["b"], 200, 0)["b"].tolist()
    assert samples()["b"].tolist() not in (samples(seed=1)["b"].tolist(), samples()["a"].tolist())


def test_matches_the_correlation_of_regression_residuals():
    inputs = samples()
    output = np.round(np.exp(2 * inputs["a"]) - 3 * inputs["b"] + np.random.default_rng(1).normal(size=200), 1)
    for key, index in Prcc(inputs).indices(output, KEYS).items():
        others = np.column_stack([np.ones(200), *(stats.rankdata(inputs[each]) for each in KEYS if each != key)])
        ranks = [stats.rankdata(values) for values in (inputs[key], output)]
        r = stats.pearsonr(*(each - others @ np.linalg.lstsq(others, each)[0] for each in ranks)).statistic
        assert index.value == pytest.approx(r, abs=1e-12)
        assert index.p == pytest.approx(2 * stats.t.sf(abs(r) * np.sqrt(196 / (1 - r**2)), 196))
        assert index.low < index.value < index.high


def test_intervals_cover_the_true_index_about_95_times_in_100():
    def index(count, seed):
        inputs = samples(count, seed)
        output = inputs["a"] + inputs["b"] + np.random.default_rng(seed).normal(0, 0.3, count)
        return Prcc(inputs).indices(output, KEYS)["a"]

    truth = index(200_000, 0).value
    covered = [each.low < truth < each.high for each in (index(100, seed) for seed in range(1, 401))]
    assert 0.92 < np.mean(covered) < 0.99


@pytest.mark.parametrize(
    ("output", "reason"),
    [
        (np.zeros(200), "constant"),
        (100 + 1e-6 * samples()["a"], "constant"),
        (np.full(200, np.nan), "undefined"),
        (np.r_[1.0, 2.0, 3.0, np.full(197, np.nan)], "too_few"),
    ],
)
def test_no_index_is_made_up(output, reason):
    assert {(each.value, each.reason) for each in Prcc(samples()).indices(output, KEYS).values()} == {(None, reason)}


def test_one_input_that_decides_everything_leaves_no_index_for_the_rest():
    indices = Prcc(samples()).indices(-(samples()["a"] ** 3), KEYS)
    assert (indices["a"].value, indices["b"].reason) == (-1, "determined")


def test_undefined_runs_are_left_out():
    inputs = samples()
    output = np.where(inputs["c"] > 0.3, inputs["a"] + inputs["b"], np.nan)
    kept = ~np.isnan(output)
    alone = Prcc({key: column[kept] for key, column in inputs.items()}).indices(output[kept], KEYS)
    assert Prcc(inputs).indices(output, KEYS) == alone
