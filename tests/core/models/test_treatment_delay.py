import math

import pytest

from core.errors import InputError
from core.models.treatment_delay import MODEL
from core.simulation.results import Extras
from core.simulation.run import simulate
from core.solvers.system import compile_model
from tests.helpers import change, ecuador, one_strategy, result_of


def note_keys(scenario):
    return {note.message.key.rpartition(".")[2] for note in result_of(scenario).notes if not note.only_compared}


def conversion(key):
    return next(each for each in MODEL.conversions if each.key == key)


def test_has_303_states():
    assert compile_model(MODEL, (2, 1, 40)).layout.living_size == 303


@pytest.mark.parametrize(("beta", "chi", "kappa"), [(0.54, 0.46, 0.6), (2.6, 52, 0.9)])
def test_one_stage_closed_forms(beta, chi, kappa):
    shape = {"stages": 1, "early_stages": 1, "middle_stages": 0, "beta_r": 0, "sigma": 0}
    summary = result_of(one_strategy(beta=beta, chi=chi, kappa=kappa, **shape)).summary
    alpha, mu, rho = 0.028848, 0.00504, 0.026
    rc = beta / (alpha + chi + mu) * (1 + (1 - kappa) * chi / (alpha + rho + mu))
    assert summary["rc"] == pytest.approx(rc, rel=1e-12)
    assert summary["r0"] == pytest.approx(beta / (alpha + mu), rel=1e-12)
    assert summary["equilibrium_infected"] == pytest.approx(mu * 1e5 * (1 - 1 / rc) / (alpha + chi + mu), rel=1e-12)


def test_the_equilibrium_is_where_a_long_run_ends():
    result = result_of(one_strategy(years=2000, dropout=0.2, delta=0.01, mu=0.02))
    for key in ("infected", "resistant", "ratio"):
        assert result.series[key][-1] == pytest.approx(result.summary[f"equilibrium_{key}"], rel=1e-5)


@pytest.mark.parametrize("values", [{"beta": 0.01}, {"mu": 0}])
def test_nobody_is_infected_at_equilibrium_below_the_threshold_or_without_births(values):
    summary = result_of(one_strategy(**values)).summary
    assert summary["equilibrium_infected"] == summary["equilibrium_resistant"] == 0
    assert math.isnan(summary["equilibrium_ratio"])
    assert summary["rc"] > 0


def test_the_figures_preset_gives_the_published_effect_of_delay():
    infected = [each.summary["equilibrium_infected"] for each in simulate(ecuador(preset="ecuador-figures")).strategies]
    assert 1 - infected[4] / infected[2] == pytest.approx(0.960, abs=5e-4)
    assert 1 - infected[0] / infected[1] == pytest.approx(0.920, abs=5e-4)


def test_the_peak_is_the_highest_yearly_value():
    result = result_of(ecuador())
    assert result.summary["peak_infected"] == result.series["infected"].max()
    assert result.series["infected"][int(result.summary["peak_year"]) - 2014] == result.summary["peak_infected"]


def test_summary_figures_use_the_starting_values():
    plain = result_of(one_strategy()).summary["rc"]
    later = one_strategy([change("beta", 2030, 0.1)])
    assert result_of(later).summary["rc"] == plain
    assert "starting_values" in note_keys(later)
    assert result_of(one_strategy([change("beta", 2014, 0.1)])).summary["rc"] < plain


def test_the_start_can_be_given_as_prevalence_and_share_on_treatment():
    known = {"population": 50000, "prevalence": 0.1, "initial_treated_share": 0.6, "initial_spread": True}
    scenario = one_strategy(**conversion("known_start").write(known, {}))
    result = simulate(scenario, extras=Extras(stage_year=2014)).strategies[0]
    assert [result.series[key][0] for key in ("prevalence", "treated", "infected")] == pytest.approx([0.1, 3000, 2000])
    assert result.by_stage == pytest.approx([5000 / 43] * 43)
    assert conversion("known_start").read(scenario.parameters) == known


def test_time_to_aids_can_be_given_as_mean_and_spread():
    values, entry = ecuador().parameters, conversion("time_to_aids")
    assert entry.write({"mean_years": 10, "spread_years": 2, "keep_categories": True}, values) == {
        "alpha": 0.1, "stages": 25, "early_stages": 4, "middle_stages": 2,
    }  # fmt: skip
    assert entry.write(entry.read(values), values)["stages"] == 43
    with pytest.raises(InputError, match="spread must be from"):
        entry.write({"mean_years": 10, "spread_years": 0.1, "keep_categories": True}, values)


def test_phases_have_their_real_length_in_weeks():
    assert MODEL.stages.weeks(ecuador().parameters)[:2] == pytest.approx((84.1, 42.1), abs=0.1)
    assert MODEL.stages.weeks(ecuador(preset="ecuador-20-years").parameters)[1] == pytest.approx(24.3, abs=0.1)


def test_implausible_results_get_a_note():
    assert note_keys(ecuador()) == {"phases", "prevalence", "aids_survival"}
    assert "time_to_aids" in note_keys(ecuador(preset="ecuador-figures"))
    assert note_keys(one_strategy(beta=0.05, delta=0.3, alpha=0.05)) == set()
