"""A declaration as formulas, in simple HTML."""

import html
from collections.abc import Iterable, Iterator

from core.declaration.expression import Constant, Expression, Named, Operation, Variable, total
from core.declaration.model import Model
from core.declaration.structure import Compartment, Flow

_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_SIGNS = {"+": " + ", "-": " − ", "*": "·", "/": " / "}
FORCE = Variable("force", "λ")
_GATE = Variable("gate", "w_j")


def symbol_markup(symbol: str) -> str:
    """Declarations write a subscript after an underscore."""
    letter, _, subscript = html.escape(symbol).partition("_")
    return f"<i>{letter}</i><sub>{subscript}</sub>" if subscript else f"<i>{letter}</i>"


def markup(expression: Expression, binding: int = 0) -> str:
    """In brackets if its own operator binds less tightly than `binding`."""
    if isinstance(expression, Variable | Named):
        return symbol_markup(expression.symbol)
    if isinstance(expression, Constant):
        return f"{expression.value:g}"
    assert isinstance(expression, Operation)
    operator, own = expression.operator, _BINDING[expression.operator]
    if operator == "^" and "<sub>" in markup(expression.right):
        # Qt cannot set a subscript inside a superscript.
        text = f"{markup(expression.left, own + 1)}^{markup(expression.right, own + 1)}"
    elif operator == "^":
        text = f"{markup(expression.left, own + 1)}<sup>{markup(expression.right)}</sup>"
    else:
        text = markup(expression.left, own) + _SIGNS[operator] + markup(expression.right, own + (operator in "-/"))
    return f"({text})" if own < binding else text


def rate_of(flows: Iterable[Flow]) -> Expression:
    return total(flow.rate * _GATE if flow.gated else flow.rate for flow in flows)


def equations(model: Model) -> list[tuple[str, str]]:
    """The left and right sides for each compartment, then the definitions they use."""
    lines = []
    for compartment in model.compartments:
        state = markup(_state(compartment))
        left = f"D<sup>{markup(model.order)}</sup> {state}" if model.order else f"d{state}/d<i>t</i>"
        gains, losses = list(_gains(model, compartment)), list(_loss_rates(model, compartment))
        right = markup(total(gains)) if gains else ""
        if losses:
            right += f" − {markup(total(losses) * _state(compartment))}"
        lines.append((left, right.strip() or "0"))
    by_rate: dict[str, tuple[Expression, list[Compartment]]] = {}
    for transmission in model.infection.transmissions:
        for compartment, rate in transmission.rates.items():
            by_rate.setdefault(markup(rate), (rate, []))[1].append(compartment)
    force = total(rate * total(sources) for rate, sources in by_rate.values()) / Variable("alive", "N")
    lines += [(markup(FORCE), markup(force)), (symbol_markup("N"), markup(model.population))]
    formulas = [force, *(each.rate for each in model.flows), *(each.rate for each in model.inflows)]
    named = dict.fromkeys(each for formula in formulas for each in _named_parts(formula))
    return lines + [(markup(each), markup(each.body)) for each in named]


def _state(compartment: Compartment, stage: str = "j") -> Variable:
    if not compartment.staged:
        return compartment
    return Variable(compartment.key, f"{compartment.symbol}{',' if '_' in compartment.symbol else '_'}{stage}")


def _gains(model: Model, compartment: Compartment) -> Iterator[Expression]:
    yield from (inflow.rate for inflow in model.inflows if inflow.target is compartment)
    if compartment is model.infection.target:
        infections = FORCE * model.infection.source
        yield Variable("first", "[j=1]") * infections if compartment.staged else infections
    by_rate: dict[str, tuple[Expression, list[Expression]]] = {}
    for flow in model.flows:
        if flow.target is compartment:
            rate = rate_of([flow])
            by_rate.setdefault(markup(rate), (rate, []))[1].append(
                _state(flow.source) if compartment.staged else flow.source
            )
    yield from (rate * total(sources) for rate, sources in by_rate.values())
    if (stages := model.stages) and compartment.staged:
        yield stages.count * stages.rate * _state(compartment, "j−1")
    if stages and compartment is stages.exit:
        last = (_state(each, stages.count.symbol) for each in model.compartments if each.staged)
        yield stages.count * stages.rate * total(last)


def _loss_rates(model: Model, compartment: Compartment) -> Iterator[Expression]:
    if compartment is model.infection.source:
        yield FORCE
    yield from (rate_of([flow]) for flow in model.flows if flow.source is compartment)
    if model.stages and compartment.staged:
        yield model.stages.count * model.stages.rate


def _named_parts(expression: Expression) -> Iterator[Named]:
    if isinstance(expression, Named) and expression.defined:
        yield expression
        yield from _named_parts(expression.body)
    elif isinstance(expression, Operation):
        yield from _named_parts(expression.left)
        yield from _named_parts(expression.right)
