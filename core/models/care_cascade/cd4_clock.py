"""Years since infection from a median CD4 count, and the rates of diagnosis and treatment they imply."""

import math

import numpy as np

from core.declaration.parameter import Conversion, Illustration, Parameter, Unit, Values
from core.errors import InputError
from core.i18n import Message
from core.models.care_cascade.parameters import DAILY

# The thesis's curve: CD4 = 3.108·t² − 79.026·t + 551.52. It holds only while it falls.
CURVE = np.polynomial.Polynomial([551.52, -79.026, 3.108])
HIGHEST, _SLOPE, _CURVATURE = map(float, CURVE.coef)
LAST_YEAR = -_SLOPE / (2 * _CURVATURE)
LOWEST = float(CURVE(LAST_YEAR))
_INPUTS = ("cd4_diagnosis", "cd4_treatment")


def years_since_infection(cd4: float) -> float:
    if not LOWEST <= cd4 <= HIGHEST:
        raise InputError(Message("care-cascade.error.cd4", cd4=cd4, low=math.ceil(LOWEST), high=math.floor(HIGHEST)))
    return LAST_YEAR - math.sqrt((cd4 - LOWEST) / _CURVATURE)


def _read(values: Values) -> Values:
    waits = [1 / (12 * values[key]) if values[key] else math.inf for key in ("diagnosis_rate", "treatment_rate")]
    years = np.minimum(np.cumsum(waits), LAST_YEAR)
    return {key: max(round(float(CURVE(year)), 1), math.ceil(LOWEST)) for key, year in zip(_INPUTS, years, strict=True)}


def _write(inputs: Values, _values: Values) -> Values:
    diagnosed, treated = (years_since_infection(inputs[key]) for key in _INPUTS)
    if 12 * diagnosed < 1 / DAILY:
        raise InputError(Message("care-cascade.error.cd4_too_soon"))
    if 12 * (treated - diagnosed) < 1 / DAILY:
        raise InputError(Message("care-cascade.error.cd4_order"))
    return {"diagnosis_rate": 1 / (12 * diagnosed), "treatment_rate": 1 / (12 * (treated - diagnosed))}


def _illustrate(inputs: Values) -> Illustration:
    years = np.linspace(0, LAST_YEAR, 60)
    moments = {key: years_since_infection(inputs[key]) for key in _INPUTS}
    points = tuple(
        (year, float(inputs[key]), Message(f"care-cascade.clock.{key}", years=year)) for key, year in moments.items()
    )
    return Illustration(Message("care-cascade.clock.years"), Message("axis.cd4"), years, CURVE(years), points)


CLOCK = Conversion(
    "cd4_clock", "cascade", tuple(Parameter(key, "", Unit.CD4, 0, 5000) for key in _INPUTS), _read, _write, _illustrate
)
