import io

import pytest
import python_calamine

from core import i18n
from core.errors import InputError
from core.reports.export import exported
from core.reports.inputs import differing_inputs
from core.reports.sbml import write_sbml
from core.scenario import edits
from core.scenario.budget_state import as_strategy
from core.simulation.cancellation import Cancellation
from tests.core.decisions.kept_budget import allocated, with_programmes


def with_plan(scenario, amount=900_000.0):
    return edits.append_strategy(scenario, as_strategy(scenario, "Plan", {"Tests": amount}))


def workbook(scenario):
    content = exported(
        edits.set_sensitivity(scenario, samples=16), ".xlsx", scenario.strategies[0], ".", Cancellation()
    )
    book = python_calamine.load_workbook(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_the_workbook_has_the_programmes_the_allocation_and_a_strategys_spending():
    sheets = workbook(with_plan(allocated(ends=(1234.0, 3111.0))))
    assert sheets["Programmes"][2][:4] == ["=PrEP {x}", "PrEP", "Men who have sex with men", 120]
    assert sheets["Programmes"][2][-1] == "Effect; Range of the cost; Range of the effect"
    assert sheets["Allocation"][1][:3] == ["Tests", 600_000, 500_000]
    assert sheets["Its results"][1] == ["New infections", 14_210, -1984, -3111, -1234]
    assert sheets["Strategies"][2][1] == "Spending from 2027: Tests: 900\u202f000 USD a year"


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_a_stale_allocations_sheets_say_so_in_their_names(language):
    i18n.set_language(language)
    names = workbook(allocated().replace(programmes=()))
    for key in ("plan", "outcomes", "steps"):
        assert i18n.tr("kept.outdated", entry=i18n.tr(f"allocation.sheet.{key}")) in names


def test_two_files_differ_by_their_prices_budget_and_spending():
    one = with_plan(with_programmes())
    other = with_plan(with_programmes(objective="deaths"), 900_000.5)
    other = other.replace(programmes=(other.programmes[0].replace(unit_cost=5.001), other.programmes[1]))
    names = [row[0] for row in differing_inputs(one, other)]
    assert names == ["Budget's objective", "Programme “Tests”: Unit cost", "“Plan”"]


def test_sbml_refuses_the_spending_that_it_would_drop():
    scenario = with_plan(with_programmes())
    with pytest.raises(InputError, match=r"Plan.*SBML cannot"):
        write_sbml(scenario, scenario.strategies[1])
