import random

import pytest

from core.errors import InputError
from core.scenario import edits
from core.scenario.group_edits import add_group, consequences_of_removing, remove_group, scaled_to_whole
from core.scenario.inputs import Calibration, Change, Observation
from core.scenario.ranges import Range
from core.storage.examples import example
from core.storage.kinds import checked


@pytest.fixture
def country():
    return example("national", "national_retention")


def test_a_new_group_takes_its_share_from_the_largest_in_every_strategy(country):
    country = edits.set_values(country, {"share.msm": 0.025, "share.other_men": 0.464}, 1)
    added = checked(add_group(country, " Población privada de libertad "))
    key = added.groups[-1].key
    assert (key, added.groups[-1].name) == ("poblacion_privada_de_libertad", "Población privada de libertad")
    for strategy in added.strategies:
        assert [added.values(strategy)[f"share.{each}"] for each in (key, "other_women")] == [0.01, 0.496]
    assert added.groups[-1].mixing["other_men"] == 0.237
    assert added.groups[:-1] == country.groups


@pytest.mark.parametrize(
    ("name", "key"), [("Women", "women_2"), ("MSM", "msm_2"), ("15–24", "group"), ("妇女", "group")]
)
def test_any_name_gives_a_key_of_its_own(country, name, key):
    assert checked(add_group(country, name)).groups[-1].key == key


@pytest.mark.parametrize(("name", "cause"), [(" ", "needs a name"), ("other MEN", "other MEN")])
def test_a_missing_or_repeated_name_is_refused(country, name, cause):
    with pytest.raises(InputError, match=cause):
        add_group(country, name)


def test_removing_takes_what_names_the_group_and_counts_it(country):
    spread = Range(low=0.5, high=2)
    changes = tuple(Change(parameter=key, year=2027, factor=0.5) for key in ("risk.other_women", "risk.msm"))
    own = {"testing.other_women": 2.0, "turnover.sex_workers": 0.2}
    country = edits.update_strategy(country, 1, parameters=own, changes=changes)
    country = edits.set_sensitivity(
        country,
        ranges={"risk.other_women": spread, "risk.msm": spread},
        correlations=(("risk.msm", "risk.other_women", 0.5),),
        swept=("risk.other_women",),
        outputs=("prevalence.other_women@2030",),
    ).replace(
        observations=tuple(
            Observation(series=f"prevalence.{key}", year=2020, value=0.1) for key in ("msm", "other_women")
        ),
        calibration=Calibration(ranges={"testing.other_women": spread}),
        view=country.view.replace(plots=("deaths", "deaths.other_women")),
    )
    after = checked(remove_group(checked(country), "other_women"))
    assert "other_women" not in after.model_dump_json()
    assert (after.parameters["share.other_men"], after.parameters["turnover.sex_workers"]) == (0.98, 0)
    assert after.groups[3].mixing == {"trans_women": 0.12, "sex_workers": 0.88}
    assert (after.strategies[1].changes, after.observations) == (changes[1:], country.observations[:1])
    assert (list(after.sensitivity.ranges), after.view.plots) == (["risk.msm"], ("deaths",))
    share, turnover, *counts = map(str, consequences_of_removing(country, "other_women"))
    assert "50.6%" in share and "Other men" in share and "Sex workers" in turnover
    assert [each[-1] for each in counts] == list("2121111")


def test_groups_come_and_go_in_any_order_within_the_limits(country):
    chance = random.Random(1)
    country = edits.set_values(country, {"share.msm": 0.025, "share.other_men": 0.464}, 1)
    for turn in range(3):
        while len(country.groups) < 12:
            country = checked(add_group(country, f"Group {turn} {len(country.groups)}"))
        with pytest.raises(InputError, match="not 13"):
            add_group(country, "One more")
        while len(country.groups) > 1:
            country = checked(remove_group(country, chance.choice(country.groups).key))
        with pytest.raises(InputError, match="not 0"):
            remove_group(country, country.groups[0].key)


def test_scaled_shares_are_short_and_add_up():
    assert scaled_to_whole({"a": 0.2, "b": 0.2, "c": 0.2, "d": 0}) == {"a": 0.3334, "b": 0.3333, "c": 0.3333}
