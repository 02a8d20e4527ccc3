"""The shipped examples. Their titles and strategy names are catalogue keys."""

import tomllib
from functools import cache
from typing import Any

import resources
from core.i18n import number_style, tr
from core.scenario.inputs import PALETTE_SIZE
from core.storage.kinds import AnyScenario
from core.storage.reading import any_scenario


@cache
def _entries(model: str) -> dict[str, dict[str, Any]]:
    return tomllib.loads((resources.FOLDER / "examples" / f"{model}.toml").read_text(encoding="utf-8"))


def example_keys(model: str) -> list[str]:
    return list(_entries(model))


def is_further(model: str, key: str) -> bool:
    return "further" in _entries(model)[key]


def example_title(key: str) -> str:
    return tr(f"stock.example.{key}")


def example(model: str, key: str) -> AnyScenario:
    fields = dict(_entries(model)[key])
    if "strategies" in fields:
        fields["strategies"] = [{**each, "name": tr(each["name"])} for each in fields["strategies"]]
    fields.pop("further", None)
    positions, variant = fields.pop("preset_strategies", None), fields.pop("variant", None)
    scenario = any_scenario(model, title=example_title(key), **fields)
    if variant:
        plain = [scenario.strategies[position] for position in positions]
        varied = [
            each.replace(
                name=f"{each.name} · {variant['label'].replace('.', number_style().decimal_mark)}",
                parameters={**each.parameters, **variant["parameters"]},
                color=each.color + PALETTE_SIZE,
            )
            for each in plain
        ]
        return scenario.replace(strategies=(*plain, *varied))
    return scenario
