"""A formula as it stands in one stage, or one population group."""

from collections.abc import Callable, Collection, Mapping

from core.declaration.expression import OPERATORS, ByStage, Constant, Expression, Named, Operation, Variable, expression
from core.declaration.parameter import Parameter
from core.declaration.population import GROUP_SHARE, IN_FIRST_GROUP, Populations, of_group


def at_stage(formula: Expression, stage: int, zeros: Collection[str] = ()) -> Expression:
    """`zeros` are parameters known to be zero."""

    def leaf(each: Expression) -> Expression:
        if isinstance(each, ByStage):
            return at_stage(expression(each.values[stage]), stage, zeros)
        return Constant(0.0) if isinstance(each, Variable) and each.key in zeros else each

    return _rebuilt(formula, leaf)


def in_group(formula: Expression, populations: Populations, position: int) -> Expression:
    """In terms of the parameters that a scenario has: `risk.msm` for `risk`."""
    members = populations.members

    def own(parameter: Parameter, place: int) -> Variable:
        return Variable(of_group(parameter.key, members[place].key), parameter.symbol)

    def leaf(each: Expression) -> Expression:
        if each is IN_FIRST_GROUP:
            return Constant(float(position == 0))
        if each is GROUP_SHARE:
            shares = [own(populations.share, place) for place in range(len(members))]
            return shares[position] / sum(shares[1:], start=expression(shares[0]))
        return own(each, position) if isinstance(each, Parameter) and each.by_group else each

    return _rebuilt(formula, leaf)


def substituted(formula: Expression, formulas: Mapping[str, Expression]) -> Expression:
    """With formulas in place of the parameters of those keys."""
    return _rebuilt(formula, lambda each: formulas.get(each.key, each) if isinstance(each, Parameter) else each)


def is_zero(formula: Expression) -> bool:
    return isinstance(formula, Constant) and formula.value == 0


def _is_one(formula: Expression) -> bool:
    return isinstance(formula, Constant) and formula.value == 1


def _rebuilt(formula: Expression, leaf: Callable[[Expression], Expression]) -> Expression:
    """What is untouched stays the same object. What the new leaves make trivial is worked out."""
    if isinstance(formula, Named):
        body = _rebuilt(formula.body, leaf)
        return formula if body is formula.body else body
    if not isinstance(formula, Operation):
        return leaf(formula)
    operator, left, right = formula.operator, _rebuilt(formula.left, leaf), _rebuilt(formula.right, leaf)
    if left is formula.left and right is formula.right:
        return formula
    if isinstance(left, Constant) and isinstance(right, Constant):
        return Constant(float(OPERATORS[operator](left.value, right.value)))
    if operator == "*" and (is_zero(left) or is_zero(right)):
        return Constant(0.0)
    if (operator == "*" and _is_one(right)) or (operator in "+-" and is_zero(right)):
        return left
    if (operator == "*" and _is_one(left)) or (operator == "+" and is_zero(left)):
        return right
    return Operation(operator, left, right)
