from core.scenario import edits
from core.scenario.validation import validated
from core.sensitivity.run import SensitivityRun
from tests.helpers import ecuador


def test_new_strategies_get_their_own_name_and_colour():
    scenario = edits.remove_strategy(ecuador(), 1)
    for _ in range(2):
        scenario = edits.duplicate_strategy(scenario, 0, "A")
    assert [each.name for each in validated(scenario).strategies[-2:]] == ["A (copy)", "A (copy) (2)"]
    assert sorted(each.color for each in scenario.strategies) == list(range(6))


def test_settings_follow_the_strategy_they_name():
    name = ecuador().strategies[2].name
    scenario = edits.rename_strategy(ecuador(sensitivity={"strategy": name}, calibration={"strategy": name}), 2, "B")
    assert scenario.sensitivity.strategy == scenario.calibration.strategy == "B"
    assert validated(edits.remove_strategy(scenario, 2)).sensitivity.strategy is None


def test_another_preset_keeps_all_of_the_users_values_or_none():
    scenario = ecuador(parameters={"population": 5000, "alpha": 0.1})
    for keep_own, expected in ((True, [5000, 0.1, 0.9]), (False, [100000, 0.002404, 0.9])):
        values = edits.apply_preset(scenario, "ecuador-figures", keep_own).parameters
        assert [values[key] for key in ("population", "alpha", "chi")] == expected


def test_an_analysis_is_outdated_only_by_what_fed_it():
    scenario = ecuador(sensitivity={"samples": 20})
    analysis = SensitivityRun(scenario).run()
    cosmetic = edits.make_baseline(edits.update_strategy(scenario, 1, name="B", shown=False), 3).replace(title="T")
    assert not cosmetic.has_changed_since(analysis)
    for changed in (
        edits.set_values(scenario, {"dropout": 0.1}),
        edits.set_values(scenario, {"beta": 1.0}, 4),
        edits.add_strategy(scenario),
        scenario.replace(years=50),
    ):
        assert changed.has_changed_since(analysis)
