"""The threshold, compared exactly."""

import math
import re
from fractions import Fraction

from core.declaration.parameter import as_written
from core.errors import InputError
from core.i18n import Message
from core.network.graph import Graph


def parse_threshold(value: object, field: str = "") -> Fraction:
    """A decimal counts as it is written: 0.1 is one tenth, not the binary number nearest to it."""
    text = repr(value) if isinstance(value, int | float) else value
    pattern = r"[0-9]{1,30}/0*[1-9][0-9]{0,30}|([0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})(e-[0-9]{1,3})?"
    if isinstance(text, str) and re.fullmatch(pattern, text := text.replace(" ", "")) and 0 < Fraction(text) <= 1:
        return Fraction(text)
    raise InputError(Message("network.error.threshold", value=as_written(value)), field)


def critical_threshold(graph: Graph, threshold: Fraction) -> Fraction:
    """The fraction p/q at or next above it, q a number of partners in the graph. Both behave alike."""
    return min(
        (Fraction(math.ceil(threshold * degree), degree) for degree in graph.distinct_degrees), default=Fraction(1)
    )


def next_critical_threshold(graph: Graph, threshold: Fraction) -> Fraction:
    p, q = threshold.numerator, threshold.denominator
    # Floats can only pick the candidate: distinct fractions of these sizes differ by over 1e-13.
    degree = min(graph.distinct_degrees, key=lambda each: (p * each // q + 1) / each, default=1)
    return Fraction(p * degree // q + 1, degree)
