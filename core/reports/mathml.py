"""Expressions as the MathML that SBML allows."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement

from core.declaration.expression import Constant, Expression, Named, Operation, Ratio, Variable

TIME = Variable("time", "t")
_OPERATORS = {"+": "plus", "-": "minus", "*": "times", "/": "divide", "^": "power"}


def identifier(key: str) -> str:
    """SBML allows no dot, so `risk.msm` is `risk__msm`."""
    return key.replace(".", "__")


def math(content: Expression | Element) -> Element:
    formula = Element("math", xmlns="http://www.w3.org/1998/Math/MathML")
    formula.append(_term(content))
    return formula


def applied(operator: str, *operands: Expression | Element) -> Element:
    element = Element("apply")
    element.extend([Element(operator), *map(_term, operands)])
    return element


def piecewise(pieces: Iterable[tuple[Expression, Element]], otherwise: Expression | Element) -> Element:
    """Each piece is a value and the condition for it."""
    element = Element("piecewise")
    for value, condition in pieces:
        SubElement(element, "piece").extend([_term(value), condition])
    SubElement(element, "otherwise").append(_term(otherwise))
    return element


def _term(expression: Expression | Element) -> Element:
    if isinstance(expression, Element):
        return expression
    if isinstance(expression, Named):
        return _term(expression.body)
    if isinstance(expression, Ratio):
        has_divisor = applied("gt", expression.right, Constant(0))
        return piecewise([(expression.left / expression.right, has_divisor)], Element("notanumber"))
    if isinstance(expression, Operation):
        # A sum over hundreds of stages is one long list, not hundreds of levels.
        operands, left = [expression.right], expression.left
        while expression.operator == "+" and isinstance(left, Operation) and left.operator == "+":
            operands.append(left.right)
            left = left.left
        return applied(_OPERATORS[expression.operator], left, *reversed(operands))
    if expression is TIME:
        element = Element("csymbol", encoding="text", definitionURL="http://www.sbml.org/sbml/symbols/time")
        element.text = "time"
    else:
        element = Element("ci" if isinstance(expression, Variable) else "cn")
        element.text = (
            identifier(expression.key) if isinstance(expression, Variable) else repr(float(expression.evaluate({})))
        )
    return element
