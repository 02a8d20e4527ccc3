import pytest

from core import i18n
from core.errors import InputError
from core.exchange.parameter_workbook import read_parameters, write_parameters
from core.exchange.programme_workbook import programme_workbook, read_programmes
from core.exchange.sheets import sheets_of
from core.scenario import edits
from core.scenario.budget_state import as_strategy
from core.scenario.programmes import Programme
from core.scenario.ranges import Range
from tests.core.decisions.kept_budget import with_programmes
from tests.core.exchange.test_sheets import ods, ods_cell, ods_row, ods_table


@pytest.fixture
def read(tmp_path):
    def from_text(text, scenario=None):
        (path := tmp_path / "programmes.csv").write_text(text, "utf-8")
        return read_programmes(path, scenario or with_programmes())

    return from_text


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_a_workbook_written_in_any_language_reads_back_the_same(tmp_path, language):
    own = Programme(
        name="{=1+1}  twice",
        kind="retention",
        groups=("trans_women", "sex_workers"),
        unit_cost=100 / 3,
        effect=1 / 3,
        max=0.0,
        cost_range=Range(low=20, high=50),
        effect_range=Range(low=0.1, high=0.5, value=1 / 3, distribution="interval"),
    )
    scenario = with_programmes()
    scenario = scenario.replace(programmes=(*scenario.programmes, own))
    i18n.set_language(language)
    (path := tmp_path / "programmes.xlsx").write_bytes(programme_workbook(scenario))
    i18n.set_language("en")
    assert read_programmes(path, scenario) == scenario.programmes
    assert read_programmes(path, scenario.replace(programmes=()))[:2] == scenario.programmes[:2]


def test_a_sheet_is_read_as_people_type_it(read):
    tests, prep = read(
        "Programas 2027\n\n"
        "Gasto actual (USD);TIPO;Fuente;Programa;costo unitario;Alcance (%);Efeito;Grupos\n"
        "US$ 1.500.000;pruebas;MSP;Tamizaje;$4,50;40;1,5;todos\n"
        "2.000 USD;PrEP;;Oral;120;0,5;86 %;HSH y mulheres trans, sex_workers\n"
        "1.502.000;;;Total\n"
    )
    assert tests == Programme(name="Tamizaje", kind="testing", unit_cost=4.5, spending_now=1.5e6, reach=0.4, effect=1.5)
    assert (prep.spending_now, prep.reach, prep.effect) == (2000, 0.005, 0.86)
    assert prep.groups == ("msm", "trans_women", "sex_workers")


def test_an_ods_sheet_may_be_headed_as_the_window_is(tmp_path):
    lines = (("Tipo", "Costo unitario", "Menor costo probable", "Mayor costo probable"), ("PrEP", "5", "4", "7,5"))
    (path := tmp_path / "a.ods").write_bytes(ods(ods_table(*(ods_row(*map(ods_cell, each)) for each in lines))))
    (prep,) = read_programmes(path, with_programmes())
    assert (prep.name, prep.unit_cost, prep.cost_range.ends) == ("PrEP", 5, (4, 7.5))


def test_a_known_programme_keeps_what_has_no_column(read):
    (tests,) = read("name,kind,unit_cost\nTests,testing,7\n")
    assert (tests.unit_cost, tests.spending_now) == (7, 600_000)


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("max", "1.500", "one clear reading"),
        ("max", "2 mil", "one clear reading"),
        ("max", "5%", "is a percentage"),
        ("max", "MXN 5", "in MXN"),
        ("max", "#REF!", "shows the error"),
        ("min", "-5", "not allowed"),
        ("reach", "40", "write 40%"),
        ("effect", "50%", "yearly rate"),
        ("groups", "prisoners", "prisoners"),
        ("", "5", "no heading"),
    ],
)
def test_a_doubtful_cell_is_refused_by_name(read, heading, cell, cause):
    with pytest.raises(InputError, match=f"row 2, column 4.*{cause}"):
        read(f"name;kind;unit cost;{heading}\nA;testing;5;{cell}\n")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,kind,unit cost,budget\nA,prep,5,9", "row 1, column 4.*budget"),
        ("name,kind,unit cost,spending (thousands)\nA,prep,5,9", "thousands or millions"),
        ("name,kind,unit cost\nA,prep,5\nA,prep,6", "row 3.*Two programmes"),
        ("name,kind,unit cost\nA,prep,", "column 3.*needs this"),
        ("name,kind,unit cost,min,max\nA,prep,5,9,8", "column 5.*below its least"),
        ("name,kind,unit cost,cost_low,cost_high\nA,prep,5,6,8", "column 4.*outside its own range"),
        ("name,kind,unit cost", "0 programmes"),
        ("year,value\n2020,1", "No list of programmes"),
    ],
)
def test_a_doubtful_sheet_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_the_parameter_workbook_leaves_a_strategys_spending():
    scenario = with_programmes()
    scenario = edits.append_strategy(scenario, as_strategy(scenario, "Plan", {"Tests": 5.0}))
    assert read_parameters(scenario, sheets_of(write_parameters(scenario))).strategies[1].spending == {"Tests": 5.0}
