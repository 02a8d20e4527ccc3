"""The brief's parts on programmes and the budget."""

from core.decisions.budget import tables, wording
from core.i18n import Message, tr
from core.reports.allocation import allocation_line, marked_if_stale, on_spending
from core.reports.programmes import programme_table
from core.scenario.budget_state import is_stale
from core.scenario.document import Scenario
from core.storage.kinds import AnyScenario
from gui.exports.pdf import Pages

_STALE = Message("allocation.note.stale")


def add_allocation(pages: Pages, scenario: Scenario) -> None:
    """What a director needs of it, for the first page."""
    if not (kept := scenario.allocation):
        return
    _add_heading(pages, scenario, tr("allocation.heading"))
    pages.paragraph(" ".join(map(str, wording.answer(scenario))))
    pages.table(*tables.allocation_table(scenario))
    pages.paragraph(" ".join([tr("allocation.about.covered"), *[tr("allocation.about.funded")] * bool(kept.funded)]))
    pages.paragraph(" ".join(map(str, wording.how_sure(scenario))))


def on_the_budget(scenario: AnyScenario) -> list[Message]:
    """For the cautions. The verdict on the fit has a place of its own, and so has being out of date."""
    of_kept = (
        wording.notes(scenario, with_verdict=False) if isinstance(scenario, Scenario) and scenario.allocation else []
    )
    notes = {str(each): each for each in (*of_kept, *on_spending(scenario)) if each != _STALE}
    return list(notes.values())


def add_allocation_details(pages: Pages, scenario: Scenario) -> None:
    if not (kept := scenario.allocation):
        return
    _add_heading(pages, scenario, tr("allocation.heading.outcomes"))
    pages.table(*tables.outcome_table(scenario))
    pages.paragraph(allocation_line(kept))
    if kept.steps:
        pages.heading(marked_if_stale(scenario, tr("allocation.heading.steps")))
        pages.table(*tables.steps_table(scenario))


def add_programmes(pages: Pages, scenario: Scenario) -> None:
    if scenario.programmes:
        table = programme_table(scenario)
        pages.heading(table.title)
        pages.table(table.headers, table.rows, text_columns=3)
        pages.paragraph(table.about)


def _add_heading(pages: Pages, scenario: Scenario, title: str) -> None:
    pages.heading(marked_if_stale(scenario, title))
    if is_stale(scenario):
        pages.notice(_STALE, is_alarming=True)
