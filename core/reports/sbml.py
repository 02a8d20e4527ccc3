"""One strategy of a compartment model as SBML Level 3 Version 2. Time is in years since the start."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from core.analysis.batch import base_values
from core.declaration.expression import Constant, Expression, Named, Operation, Ratio, Variable, total
from core.declaration.outputs import Series
from core.declaration.structure import Compartment, Counter
from core.errors import InputError
from core.i18n import Message, in_current_language
from core.scenario.document import Scenario
from core.scenario.inputs import Strategy
from core.scenario.kinds import AnyScenario
from core.solvers.layout import Layout

_OPERATORS = {"+": "plus", "-": "minus", "*": "times", "/": "divide", "^": "power"}
_TIME = Variable("time", "t")


def write_sbml(scenario: AnyScenario, strategy: Strategy) -> bytes:
    if not isinstance(scenario, Scenario):
        raise InputError(Message("export.sbml_network"))
    model, values = scenario.declaration, scenario.values(strategy)
    if model.order and values[model.order.key] != 1:
        raise InputError(Message("export.sbml_order", order=values[model.order.key]))
    layout = Layout(model, model.stages.lengths(values) if model.stages else ())
    root = Element("sbml", xmlns="http://www.sbml.org/sbml/level3/version2/core", level="3", version="2")
    name = " · ".join(in_current_language(text) for text in (scenario.title, strategy.name) if text)
    # XML has no way to write most control characters.
    body = SubElement(
        root,
        "model",
        id="horizonte",
        name=re.sub("[\x00-\x1f\ufffe\uffff]", " ", f"{name} (t = 0: {scenario.start_year})"),
    )
    SubElement(SubElement(body, "listOfCompartments"), "compartment", id="place", size="1", constant="true")

    states = {
        state: Variable(f"n_{group.key}_{stage}", "")
        for group in layout.groups
        for stage, state in enumerate(layout.states(group), 1)
    }
    starts, species = dict.fromkeys(states, 0.0), SubElement(body, "listOfSpecies")
    for state, count in layout.initial_counts():
        starts[state] += float(count.evaluate(values))
    flags = {"hasOnlySubstanceUnits": "true", "boundaryCondition": "false", "constant": "false"}
    for state, variable in states.items():
        SubElement(species, "species", flags, id=variable.key, compartment="place", initialAmount=repr(starts[state]))

    rules = {group.key: _math(total(states[state] for state in layout.states(group))) for group in layout.groups}
    rules |= {
        each.key: _math(each.expression)
        for each in model.series
        if type(each) is Series and each.key not in rules and not isinstance(each.expression, Ratio)
    }
    rules |= dict(_timed_parameters(scenario, strategy))
    parameters, assignments = SubElement(body, "listOfParameters"), SubElement(body, "listOfRules")
    for key in dict.fromkeys([*model.parameters, *rules]):
        SubElement(
            parameters,
            "parameter",
            {"constant": "false"} if key in rules else {"constant": "true", "value": repr(float(values[key]))},
            id=key,
        )
    for key, formula in rules.items():
        SubElement(assignments, "assignmentRule", variable=key).append(formula)

    reactions = SubElement(body, "listOfReactions")
    for number, (source, targets, rate) in enumerate(_reactions(layout, states), 1):
        reaction = SubElement(reactions, "reaction", id=f"flow_{number}", reversible="false")
        for tag, members in (("listOfReactants", [] if source is None else [source]), ("listOfProducts", targets)):
            listed = SubElement(reaction, tag) if members else reaction
            for state in members:
                SubElement(listed, "speciesReference", species=states[state].key, stoichiometry="1", constant="true")
        SubElement(reaction, "kineticLaw").append(_math(rate if model.time_units == 1 else rate * model.time_units))
    indent(root)
    return bytes(tostring(root, encoding="UTF-8", xml_declaration=True))


def _reactions(layout: Layout, states: dict[int, Variable]) -> Iterator[tuple[int | None, list[int], Expression]]:
    model = layout.model

    def first(group: Compartment | Counter) -> int:
        return layout.states(group)[0]

    yield from ((source, targets, rate * states[source]) for source, targets, rate in layout.moves())
    yield from ((None, [first(inflow.target)], inflow.rate) for inflow in model.inflows)
    infection = model.infection
    for each in infection.transmissions:
        pressure = total(rate * group for group, rate in each.rates.items())
        source = first(infection.source)
        yield source, [first(infection.target), first(each.counter)], states[source] * pressure / model.population


def _timed_parameters(scenario: Scenario, strategy: Strategy) -> Iterator[tuple[str, Element]]:
    schedule, keys = scenario.schedule(strategy), list(scenario.declaration.parameters)
    path, knots = schedule.at_knots(base_values(scenario, strategy, {}))[0], schedule.knots.tolist()
    for key in dict.fromkeys(change.parameter for change in strategy.changes):
        formula = _math(None)
        pieces = SubElement(formula, "piecewise")
        for start, end, (first, last) in zip(knots, knots[1:], path[:, :, keys.index(key)].tolist(), strict=False):
            piece = SubElement(pieces, "piece")
            piece.append(
                _term(
                    Constant(first)
                    if first == last
                    else Constant(first) + (_TIME - start) * ((last - first) / (end - start))
                )
            )
            SubElement(piece, "apply").extend([Element("lt"), _term(_TIME), _term(Constant(end))])
        SubElement(pieces, "otherwise").append(_term(Constant(last)))
        yield key, formula


def _math(expression: Expression | None) -> Element:
    formula = Element("math", xmlns="http://www.w3.org/1998/Math/MathML")
    formula.extend([] if expression is None else [_term(expression)])
    return formula


def _term(expression: Expression) -> Element:
    if isinstance(expression, Named):
        return _term(expression.body)
    if isinstance(expression, Operation):
        # A sum over hundreds of stages is one long list, not hundreds of levels.
        operands, left = [expression.right], expression.left
        while expression.operator == "+" and isinstance(left, Operation) and left.operator == "+":
            operands.append(left.right)
            left = left.left
        element = Element("apply")
        element.extend([Element(_OPERATORS[expression.operator]), *map(_term, [left, *reversed(operands)])])
    elif expression is _TIME:
        element = Element("csymbol", encoding="text", definitionURL="http://www.sbml.org/sbml/symbols/time")
        element.text = "time"
    else:
        element = Element("ci" if isinstance(expression, Variable) else "cn")
        element.text = expression.key if isinstance(expression, Variable) else repr(float(expression.evaluate({})))
    return element
