import pytest

from core.scenario import edits, group_edits, programme_edits
from core.storage.kinds import checked
from tests.helpers import eight_programmes, new_scenario

SPENDING = {"Linkage": 5.0, "PrEP": 7.0, "Outreach": 9.0}


@pytest.fixture
def scenario():
    strategies = [{"name": "Today"}, {"name": "Plan", "spending": SPENDING}]
    return new_scenario("national", programmes=eight_programmes(), budget={"first_year": 2027}, strategies=strategies)


def test_a_strategys_spending_follows_a_renaming_and_a_removal(scenario):
    renamed = checked(programme_edits.replace_programme(scenario, 2, scenario.programmes[2].replace(name="Link")))
    assert renamed.strategies[1].spending == {"Link": 5, "PrEP": 7, "Outreach": 9}
    removed = checked(programme_edits.remove_programme(renamed, 6))
    assert removed.strategies[1].spending == {"Link": 5, "Outreach": 9}
    assert programme_edits.strategies_changed(renamed, removed) == ["Plan"]
    assert checked(programme_edits.set_programmes(scenario, ())).strategies[1].spending is None


def test_a_copy_has_its_own_name_and_adds_nothing_to_todays_spending(scenario):
    twice = checked(programme_edits.duplicate_programme(programme_edits.duplicate_programme(scenario, 3), 3))
    assert [(each.unit_cost, each.spending_now, each.min) for each in twice.programmes[8:]] == [(60, 0, 0)] * 2


def test_a_programme_goes_with_its_only_group_and_never_becomes_everyones(scenario):
    fewer = checked(group_edits.remove_group(scenario, "msm"))
    assert (fewer.programmes[6].groups, fewer.strategies[1].spending) == (("trans_women",), SPENDING)
    told = group_edits.consequences_of_removing(fewer, "trans_women")
    assert sum(each.key == "groups.goes.programme" for each in told) == 2
    last = checked(group_edits.remove_group(fewer, "trans_women"))
    assert {each.name for each in fewer.programmes} - {each.name for each in last.programmes} == {
        "Community testing",
        "PrEP",
    }
    assert last.strategies[1].spending == {"Linkage": 5, "Outreach": 9}


def test_other_edits_keep_spending(scenario):
    edited = edits.apply_preset(edits.duplicate_strategy(scenario, 1, "Plan"), scenario.preset, keep_own=False)
    edited = group_edits.add_group(edits.set_values(edits.rename_strategy(edited, 1, "B"), {"dropout": 0.1}, 1), "New")
    assert [each.spending for each in checked(edited).strategies] == [None, SPENDING, SPENDING]


@pytest.mark.parametrize(
    ("today", "compared_from", "expected"), [(2026, None, 2027), (2026, 2030, 2030), (2090, 2030, 2030)]
)
def test_a_budget_starts_next_year_if_that_is_compared(today, compared_from, expected):
    scenario = new_scenario("national", comparison={"first_year": compared_from})
    assert programme_edits.with_first_year(scenario, today).budget.first_year == expected


def test_a_year_that_a_strategy_rests_on_is_not_moved(scenario):
    implied = scenario.replace(budget=None, comparison=scenario.comparison.replace(first_year=2025))
    assert programme_edits.with_first_year(implied, 2026) is implied
