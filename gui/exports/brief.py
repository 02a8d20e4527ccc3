"""The PDF brief: a few pages for someone who will not open the scenario."""

from datetime import date
from typing import NamedTuple

from core import VERSION
from core.decisions.results import Compared
from core.declaration.curve import Curve
from core.fitting import tables
from core.i18n import in_current_language, tr
from core.published.check import Checked, tally
from core.reports.assumptions import group_tables, range_text
from core.reports.fit import Bands, fit_line, report_bands
from core.reports.inputs import described_inputs, described_strategy, price_name
from core.scenario import edits
from core.scenario.document import Scenario, declaration_of
from core.scenario.fit_state import has_draws, origin_text
from core.scenario.kept import Analysis
from core.sensitivity import cautions
from core.sensitivity.answers import Answer, method_line
from core.simulation.cancellation import Cancellation
from core.simulation.results import Simulation
from core.simulation.wording import figure_text, outcome_sentence, value_text
from core.storage.kinds import AnyScenario
from gui.decisions.charts import cost_charts, outcome_charts
from gui.exports.budget import add_allocation, add_allocation_details, add_programmes, on_the_budget
from gui.exports.pdf import Pages
from gui.fitting.charts import data_charts
from gui.network.charts import counts_chart, step_chart
from gui.sensitivity.answer_charts import answer_charts
from gui.simulation.charts import simulation_charts
from gui.state.session import ViewChoices

KEPT_IN_BRIEF = 3


class Gathered(NamedTuple):
    compared: Compared
    checks: list[Checked]
    # From a fit's draws: for the projections, and beside the data.
    projected: Analysis | None = None
    bands: Bands = ()


def gather(scenario: AnyScenario, cancellation: Cancellation) -> Gathered:
    """The slow half, which can run on a worker."""
    from core.decisions.comparison import compare
    from core.published.verify import verify

    compared = compare(scenario, len(scenario.strategies) > 1, cancellation)
    checks = verify([scenario.model], cancellation)
    if not (isinstance(scenario, Scenario) and (bands := report_bands(scenario, cancellation))):
        return Gathered(compared, checks)
    from core.sensitivity.run import SensitivityRun

    model = scenario.declaration
    wanted = edits.set_sensitivity(scenario, method="uncertainty", strategy=None, outputs=model.outcomes[:1])
    series = [key for key in model.main_plots if key in model.series_by_key]
    return Gathered(compared, checks, SensitivityRun(wanted, series).run(cancellation), bands)


def write_brief(gathered: Gathered) -> bytes:
    compared, checks, projected, bands = gathered
    simulation = compared.simulation
    scenario, model = simulation.scenario, simulation.scenario.model
    names = [each.name for each in scenario.strategies]
    selected = names.index(scenario.view.selected) if scenario.view.selected in names else len(names) - 1
    pages = Pages(in_current_language(scenario.title) or tr(f"{model}.name"))
    pages.paragraph(f"{tr(f'{model}.name')}. {tr(f'{model}.about')}")
    if verdict := compared.verdict:
        pages.heading(tr("brief.verdict"))
        pages.notice(" ".join(map(str, verdict.headline)), is_alarming=verdict.grade in ("misses", "stale", "unfitted"))
        pages.bullets(verdict.cautions)
    pages.heading(tr("brief.findings"))
    others = [position for position, each in enumerate(scenario.strategies) if position and each.shown][:6] or [0]
    told = [
        outcome_sentence(simulation, each) if isinstance(simulation, Simulation) else simulation.sentence(each)
        for each in others
    ]
    pages.bullets([" ".join([*compared.period(), *compared.sentences()])] * (len(names) > 1) + told)
    if isinstance(scenario, Scenario):
        add_allocation(pages, scenario)
    pages.heading(tr("brief.cautions"))
    published = [tr("brief.published", tally=tally(checks))] * bool(checks)
    # With no source to answer to, what the model says of itself comes before what qualifies each figure.
    own = [] if checks else [each for each in compared.every_note if each in compared.notes]
    rest = [each for each in compared.every_note if each not in own]
    pages.bullets([tr("brief.not_forecast"), *on_the_budget(scenario), *own, *rest, *published])
    if isinstance(simulation, Simulation):
        _add_projection(pages, simulation, selected, projected)
        _add_observations(pages, simulation, bands)
        _add_fit(pages, simulation.scenario)
    else:
        pages.figure(
            [counts_chart(compared.names[each], simulation.strategies[each]) for each in dict.fromkeys((0, selected))]
        )

    if len(names) > 1:
        pages.heading(tr("report.comparison"))
        pages.paragraph(compared.method())
        for key in compared.burdens:
            pages.table(*compared.outcome_table(key))
            pages.bullets(compared.caveats.get(key, ()))
        pages.figure(outcome_charts(compared))
    if compared.has_prices:
        _add_costs(pages, compared)
    if isinstance(scenario, Scenario):
        add_allocation_details(pages, scenario)
    _add_uncertainty(pages, scenario, compared, selected, projected)
    _add_assumptions(pages, scenario)
    pages.heading(tr("model.limits"))
    pages.bullets(tr(f"{model}.limits").splitlines())
    pages.heading(tr("brief.reproduce"))
    seed = tr("brief.seed", seed=str(scenario.sensitivity.seed)) if isinstance(scenario, Scenario) else ""
    pages.paragraph(f"{tr('brief.made', version=VERSION, date=date.today().isoformat())} {seed}")
    pages.paragraph(tr(f"{model}.citation"))
    return pages.render()


def _add_projection(pages: Pages, simulation: Simulation, selected: int, bands: Analysis | None) -> None:
    model = simulation.scenario.declaration
    for chart in simulation_charts(simulation, ViewChoices(list(model.main_plots)), selected, bands):
        pages.figure([chart])
    if model.at_year_end:
        pages.paragraph(tr("report.year_end"))
    rows = [
        [in_current_language(each.name), *(figure_text(simulation, position, key) for key in model.tabulated)]
        for position, each in enumerate(simulation.scenario.strategies)
    ]
    pages.table([tr("column.strategy"), *(str(model.text("summary", key)) for key in model.tabulated)], rows)


def _add_observations(pages: Pages, simulation: Simulation, bands: Bands) -> None:
    scenario = simulation.scenario
    if not scenario.observations:
        return
    pages.heading(tr("brief.observations"))
    about = [tr("data.current"), *[tr("brief.band")] * bool(bands)]
    if not scenario.fit and scenario.calibration and (chosen := scenario.calibration.ranges):
        about.append(tr("brief.fitted", parameters=tuple(scenario.declaration.text("parameter", k) for k in chosen)))
    pages.paragraph(" ".join(about))
    position = scenario.strategies.index(scenario.fitted_strategy())
    charts = data_charts(scenario, simulation.strategies[position].series, bands[position] if bands else None)
    for first in range(0, len(charts), 2):
        pages.figure(charts[first : first + 2])


def _add_fit(pages: Pages, scenario: Scenario) -> None:
    if not (fit := scenario.fit):
        return
    pages.heading(tr("report.misses"))
    pages.paragraph(fit_line(fit))
    pages.table(*tables.misses_table(scenario))
    pages.heading(tr("report.fitted_values"))
    pages.table(*tables.values_table(scenario))
    if fit.test:
        pages.heading(tr("report.test"))
        pages.paragraph(tr("brief.test", year=str(fit.test.last_year)))
        pages.table(*tables.test_table(scenario))


def _add_costs(pages: Pages, compared: Compared) -> None:
    scenario = compared.scenario
    pages.heading(tr("compare.costs_page"))
    rate = 100 * scenario.comparison.discount_rate
    pages.paragraph(" ".join([compared.cost_method()] + [tr("brief.prices", rate=rate)] * bool(len(compared.years))))
    pages.table(*compared.cost_table())
    pages.figure(cost_charts(compared))
    lists = [(tr("scope.all"), scenario.comparison.prices)]
    for name, strategy in zip(compared.names, scenario.strategies, strict=True):
        year = strategy.own_prices_from if len(compared.years) else None
        lists.append((tr("brief.price_from", name=name, year=f"{year:g}") if year else name, strategy.costs.prices))
    rows = [
        [whom, price_name(scenario, key), compared.money(price)]
        for whom, prices in lists
        for key, price in prices.items()
    ]
    pages.table([tr("column.strategy"), tr("brief.unit_cost"), tr("column.value")], rows, text_columns=2)


def _add_uncertainty(
    pages: Pages, scenario: AnyScenario, compared: Compared, selected: int, projected: Analysis | None
) -> None:
    pages.heading(tr("method.uncertainty"))
    if not isinstance(scenario, Scenario):
        pages.paragraph(tr("brief.network_uncertainty"))
        for sweep in [each for each in scenario.analyses if not scenario.has_changed_since(each)][-1:]:
            pages.figure([step_chart(list(sweep.curves), "new_infections")])
        return
    without = "brief.no_uncertainty" if len(scenario.strategies) > 1 else "brief.one_strategy"
    if projected:
        pages.paragraph(tr("brief.uncertainty.draws", runs=projected.samples_done))
        # With a comparison they are among its cautions.
        pages.bullets([] if compared.runs else cautions.on_analysis(scenario.declaration, projected))
    else:
        pages.paragraph(tr("brief.uncertainty", runs=compared.runs) if compared.runs else tr(without))
    current = [each for each in scenario.analyses if not scenario.has_changed_since(each)]
    for analysis in current[-KEPT_IN_BRIEF:]:
        same = (
            place
            for place, each in enumerate(analysis.strategies)
            if each.strategy.computes_like(scenario.strategies[selected])
        )
        answer = Answer(
            declaration_of(scenario.model, analysis.groups), analysis, next(same, 0), analysis.settings.outputs[0]
        )
        subject = f"{in_current_language(answer.strategy.name)}, {answer.output_name()}"
        pages.paragraph(f"{method_line(analysis)}. {subject}. {answer.sentence()}")
        pages.bullets([*cautions.on_analysis(answer.model, analysis), *cautions.on_answer(answer)])
        pages.figure(answer_charts(answer))
    if outdated := len(scenario.analyses) - len(current):
        pages.paragraph(tr("brief.outdated", count=outdated))


def _add_assumptions(pages: Pages, scenario: AnyScenario) -> None:
    pages.heading(tr("brief.assumptions"))
    pages.table(
        [tr("column.strategy"), ""],
        [[in_current_language(each.name), described_strategy(scenario, each)] for each in scenario.strategies],
        2,
    )
    if not isinstance(scenario, Scenario):
        pages.table([tr("column.parameter"), tr("column.value")], [*described_inputs(scenario).items()], 2)
        return
    model, rows = scenario.declaration, []
    ranges = edits.with_ranges_carried(scenario).sensitivity.ranges
    if scenario.fit and has_draws(scenario):
        # The draws take the place of a fitted value's range.
        ranges = {key: each for key, each in ranges.items() if key not in scenario.fit.intervals}
    for key, parameter in model.parameters.items():
        value, spread = scenario.parameters[key], ranges.get(key)
        # A group's value is in the table of groups, which has no room for a range.
        if spread or not parameter.by_group:
            ends = range_text(scenario, key, spread) if spread else ""
            name = str(model.text("parameter", key))
            rows.append([name, value_text(parameter, value), origin_text(scenario, key), ends])
    pages.table([tr("column.parameter"), tr("column.value"), tr("model.origin"), tr("brief.range")], rows, 4)
    if any(isinstance(each, Curve) for each in scenario.parameters.values()):
        pages.paragraph(tr("brief.curves"))
    for table in group_tables(scenario):
        pages.heading(table.title)
        pages.table(table.headers, table.rows)
        pages.paragraph(table.about)
    add_programmes(pages, scenario)
