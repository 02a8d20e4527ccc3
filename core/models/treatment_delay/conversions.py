from core.declaration.parameter import Conversion, Parameter, Unit, Values
from core.errors import InputError
from core.i18n import Message
from core.models.treatment_delay import parameters as p
from core.models.treatment_delay.plausibility import SEED_PREVALENCE


def _read_start(values: Values) -> Values:
    prevalence = values["initial_infected"] / values["population"]
    return {
        "prevalence": prevalence,
        # Whoever replaces a handful of first cases with a surveyed prevalence means an established epidemic.
        "initial_spread": bool(values["initial_spread"] or prevalence < SEED_PREVALENCE),
        **{key: values[key] for key in ("population", "initial_treated_share")},
    }


def _write_start(inputs: Values, _values: Values) -> Values:
    return {
        "initial_infected": inputs["prevalence"] * inputs["population"],
        **{key: inputs[key] for key in ("population", "initial_treated_share", "initial_spread")},
    }


def _read_course(values: Values) -> Values:
    mean = 1 / values["alpha"]
    return {"mean_years": mean, "spread_years": mean / values["stages"] ** 0.5, "keep_categories": True}


def _write_course(inputs: Values, values: Values) -> Values:
    mean = inputs["mean_years"]
    # An Erlang period of m stages has a standard deviation of mean / √m.
    stages = round((mean / inputs["spread_years"]) ** 2)
    if not p.stages.low <= stages <= p.stages.high:
        raise InputError(Message("treatment-delay.error.spread", low=mean / p.stages.high**0.5, high=mean))
    changed = {"alpha": 1 / mean, "stages": stages}
    if inputs["keep_categories"]:
        stretch = (stages / mean) / (values["stages"] * values["alpha"])
        left = stages
        for key in ("early_stages", "middle_stages"):
            length = min(left, max(1, round(values[key] * stretch)) if values[key] else 0)
            changed[key] = length
            left -= length
    return changed


CONVERSIONS = (
    Conversion(
        "known_start",
        "start",
        (p.population, Parameter("prevalence", "", Unit.SHARE), p.initial_treated_share, p.initial_spread),
        _read_start,
        _write_start,
    ),
    Conversion(
        "time_to_aids",
        "course",
        (
            Parameter("mean_years", "", Unit.YEARS, 1 / p.alpha.high, 1 / p.alpha.low),
            Parameter("spread_years", "", Unit.YEARS, 0.01, 1 / p.alpha.low),
            Parameter("keep_categories", "", Unit.SWITCH),
        ),
        _read_course,
        _write_course,
    ),
)
