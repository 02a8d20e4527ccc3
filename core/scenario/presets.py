"""The shipped sets of values for each model, with the origin of every value."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

import resources
from core.declaration.model import Model
from core.declaration.parameter import Setting, Settings
from core.declaration.population import split_group
from core.i18n import tr
from core.scenario.ranges import Range

ORIGINS = ("published", "inferred", "assumed")


@dataclass(frozen=True)
class Preset:
    key: str
    values: Settings
    origins: Mapping[str, str]
    # The rest of its entry: start_year, years, ranges, outputs, strategies.
    settings: Mapping[str, Any]

    @cached_property
    def ranges(self) -> dict[str, Range]:
        return {key: Range(low=low, high=high) for key, (low, high) in self.settings["ranges"].items()}

    def origin_text(self, key: str, value: Setting) -> str:
        """A value that the user has changed no longer has the preset's origin."""
        return tr(f"origin.{self.origins[key]}.short") if value == self.values[key] else tr("report.changed")

    def strategies(self) -> list[dict[str, Any]]:
        return [{**strategy, "name": tr(strategy["name"])} for strategy in self.settings["strategies"]]


@cache
def presets(model_key: str) -> dict[str, Preset]:
    """A model's presets, its default first."""
    path = resources.FOLDER / "presets" / f"{model_key}.toml"
    found: dict[str, Preset] = {}
    for key, entry in tomllib.loads(path.read_text(encoding="utf-8")).items():
        parent = found[entry.pop("extends")] if "extends" in entry else Preset(key, {}, {}, {})
        values, origins = dict(parent.values), dict(parent.origins)
        for origin in ORIGINS:
            stated = entry.pop(origin, {})
            values |= stated
            origins |= dict.fromkeys(stated, origin)
        found[key] = Preset(key, values, origins, {**parent.settings, **entry})
    return found


@lru_cache(maxsize=64)
def preset_for(model: Model, key: str) -> Preset:
    """With just that model's parameters, in their own types. A group with no value of its own has the general one."""
    preset = presets(model.key)[key]
    sources = {name: name if name in preset.values else split_group(name)[0] for name in model.parameters}
    values = {name: model.parameters[name].checked_setting(preset.values[each]) for name, each in sources.items()}
    return Preset(key, values, {name: preset.origins[each] for name, each in sources.items()}, preset.settings)
