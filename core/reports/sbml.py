"""One strategy of a compartment model as SBML Level 3 Version 2. Time is in years since the start."""

import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from core.declaration.expression import Constant, Expression, Variable, total
from core.declaration.structure import Compartment, Counter
from core.errors import InputError
from core.i18n import Message, in_current_language
from core.reports.mathml import TIME, applied, math, piecewise
from core.reports.sbml_series import SeriesTerms, Tally
from core.scenario.document import Scenario
from core.scenario.inputs import Strategy
from core.solvers.layout import Layout
from core.storage.kinds import AnyScenario

_SECONDS_A_YEAR = 31_557_600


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
        timeUnits="year",
        substanceUnits="item",
        extentUnits="item",
    )
    year = SubElement(SubElement(body, "listOfUnitDefinitions"), "unitDefinition", id="year")
    seconds = {"kind": "second", "exponent": "1", "scale": "0", "multiplier": str(_SECONDS_A_YEAR)}
    SubElement(SubElement(year, "listOfUnits"), "unit", seconds)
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

    series = SeriesTerms(model)
    totals = {group.key: total(states[state] for state in layout.states(group)) for group in layout.groups}
    formulas: dict[str, Expression | Element] = {**totals, **series.formulas}
    formulas.update(_timed_parameters(scenario, strategy))
    constants = {key: float(values[key]) for key in model.parameters if key not in formulas}
    _add_quantities(body, constants, formulas, series)

    reactions = SubElement(body, "listOfReactions")
    for number, (source, targets, rate) in enumerate(_reactions(layout, states), 1):
        reaction = SubElement(reactions, "reaction", id=f"flow_{number}", reversible="false")
        for tag, members in (("listOfReactants", [] if source is None else [source]), ("listOfProducts", targets)):
            listed = SubElement(reaction, tag) if members else reaction
            for state in members:
                SubElement(listed, "speciesReference", species=states[state].key, stoichiometry="1", constant="true")
        SubElement(reaction, "kineticLaw").append(math(rate if model.time_units == 1 else rate * model.time_units))
    if series.tallies:
        SubElement(body, "listOfEvents").extend(map(_event, series.tallies))
    indent(root)
    return bytes(tostring(root, encoding="UTF-8", xml_declaration=True))


def _add_quantities(
    body: Element, constants: Mapping[str, float], formulas: Mapping[str, Expression | Element], series: SeriesTerms
) -> None:
    parameters = SubElement(body, "listOfParameters")
    for key, value in constants.items():
        SubElement(parameters, "parameter", id=key, constant="true", value=repr(value))
    for key in (*formulas, *series.starts):
        parameter = SubElement(parameters, "parameter", id=key, constant="false")
        if key in series.names:
            parameter.set("name", series.names[key])
        if isinstance(start := series.starts.get(key), float):
            parameter.set("value", repr(start).replace("nan", "NaN"))
    if computed := {key: start for key, start in series.starts.items() if isinstance(start, Expression)}:
        _add_formulas(SubElement(body, "listOfInitialAssignments"), "initialAssignment", "symbol", computed)
    rules = SubElement(body, "listOfRules")
    _add_formulas(rules, "assignmentRule", "variable", formulas)
    _add_formulas(rules, "rateRule", "variable", series.rates)


def _add_formulas(parent: Element, tag: str, attribute: str, formulas: Mapping[str, Expression | Element]) -> None:
    for key, formula in formulas.items():
        SubElement(parent, tag, {attribute: key}).append(math(formula))


def _event(tally: Tally) -> Element:
    event = Element("event", id=f"{tally.name}_ends", useValuesFromTriggerTime="true")
    SubElement(event, "trigger", initialValue="false", persistent="true").append(math(applied("geq", TIME, tally.due)))
    _add_formulas(SubElement(event, "listOfEventAssignments"), "eventAssignment", "variable", tally.assignments)
    return event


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
    path, knots = schedule.at_knots(scenario.base_values(strategy, {}))[0], schedule.knots.tolist()
    for key in dict.fromkeys(change.parameter for change in strategy.changes):
        pieces = []
        for start, end, (first, last) in zip(knots, knots[1:], path[:, :, keys.index(key)].tolist(), strict=False):
            ramp = Constant(first) + (TIME - start) * ((last - first) / (end - start))
            # At the very moment of a change, our own series still have the value from before it.
            pieces.append((Constant(first) if first == last else ramp, applied("leq", TIME, Constant(end))))
        yield key, piecewise(pieces, otherwise=Constant(last))
