"""A kept fit in words. Importing this loads no solver."""

from dataclasses import dataclass
from typing import Literal

from core.country import provenance
from core.declaration.model import Model
from core.i18n import Message, number_style
from core.scenario.document import Scenario, declaration_of
from core.scenario.fit_state import staleness
from core.scenario.inputs import years_of_the_epidemic
from core.scenario.kept_fit import Concern, KeptFit, Miss

Grade = Literal["fits", "partly", "misses", "stale", "unfitted"]
# A series is missed if the curve is typically this far from it, or twice as far in its last year, or is outside this
# share of its limits.
TYPICAL_MISS, OUTSIDE_SHARE = 0.10, 0.2


@dataclass(frozen=True)
class Verdict:
    grade: Grade
    # Whether it fits, and which series it misses.
    headline: tuple[Message, ...]
    # What rests on assumptions alone, and what is implausible.
    cautions: tuple[Message, ...] = ()

    @property
    def sentences(self) -> tuple[Message, ...]:
        return (*self.headline, *self.cautions)


def is_missed(miss: Miss) -> bool:
    is_far = (miss.typical or 0) > TYPICAL_MISS or abs(miss.latest or 0) > 2 * TYPICAL_MISS
    return is_far or miss.outside > max(OUTSIDE_SHARE * miss.limited, miss.limited > 2)


def verdict_of(scenario: Scenario) -> Verdict | None:
    """None if there is nothing to say: a published model that nobody has fitted."""
    if not (fit := scenario.fit):
        is_for_fitting = scenario.declaration.fits_itself
        return Verdict("unfitted", (Message("verdict.unfitted"),)) if is_for_fitting else None
    model = declaration_of(scenario.model, fit.groups)
    missed = [key for key, each in fit.misses.items() if is_missed(each)]
    years = {"first": str(int(min(years_of_the_epidemic(fit.observations)))), "last": str(int(fit.last_data_year))}
    grade: Grade = "fits" if not missed else "misses" if 2 * len(missed) > len(fit.misses) else "partly"
    followed = _names(model, "series", [key for key in fit.misses if key not in missed])
    headline = [Message(f"verdict.{grade}", series=followed, **years), *(_miss_text(model, fit, key) for key in missed)]
    if stale := staleness(scenario, fit):
        grade, headline = "stale", [Message(f"verdict.stale.{stale}")]
    concerns = (told(model, each) for each in fit.concerns)
    cautions = (*provenance.cautions(scenario), *_on_one_series(model, fit), *concerns, *_on_test(fit))
    return Verdict(grade, tuple(headline), cautions)


def _on_one_series(model: Model, fit: KeptFit) -> list[Message]:
    """Matching one kind of data lends false credit to everything else."""
    names = tuple(model.text("series", key) for key in fit.misses)
    return [Message("data.only_observed", series=names)] * (len(names) == 1)


def _miss_text(model: Model, fit: KeptFit, key: str) -> Message:
    miss, name, percent = fit.misses[key], model.text("series", key), number_style().percent
    if miss.typical is None or miss.latest is None:
        return Message("verdict.outside", series=name, outside=miss.outside, count=miss.limited)
    latest = Message("verdict.above" if miss.latest > 0 else "verdict.below", percent=percent(abs(miss.latest), 2))
    return Message("verdict.missed", series=name, typical=percent(miss.typical, 2), latest=latest)


def _on_test(fit: KeptFit) -> list[Message]:
    banded = [each for each in (fit.test.forecasts if fit.test else ()) if each.observed.value is not None]
    held = sum((each.low or 0) <= each.observed.stated <= each.high for each in banded if each.high is not None)
    is_poor = bool(banded) and banded[0].high is not None and held < 0.8 * len(banded)
    return [Message("verdict.poor_test", held=held, count=len(banded))] * is_poor


def told(model: Model, concern: Concern) -> Message:
    # Years are named `…year`, and are written without a thousands space.
    numbers = {name: f"{each:g}" if name.endswith("year") else each for name, each in concern.numbers.items()}
    names = {
        "parameters": _names(model, "parameter", concern.parameters),
        "series": _names(model, "series", concern.series),
    }
    return Message(f"concern.{concern.kind}", **{**numbers, **names})


def _names(model: Model, kind: str, keys: list[str] | tuple[str, ...]) -> tuple[Message, ...]:
    return tuple(Message("quoted", text=model.text(kind, key)) for key in keys)
