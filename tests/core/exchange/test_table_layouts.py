import io
import json

import pytest
import xlsxwriter

from core.commands import arguments, dispatch
from core.errors import Cancelled, InputError
from core.exchange.sheets import read_sheets, sheets_of
from core.exchange.tables.indicators import read_indicators
from core.exchange.tables.reading import Choices, Question, Role
from tests.helpers import ROOT, real_file

INPUTS = ROOT / "tests" / "inputs"
RIGHT = json.loads((INPUTS / "right-tables.json").read_text("utf-8"))


def read(content, **choices):
    return read_indicators(sheets_of(content if isinstance(content, bytes) else content.encode()), Choices(**choices))


def figures(content, **choices):
    return [row[:4] for row in read(content, **choices).rows()]


def notes(reading):
    return [each.key.removeprefix("table.note.") for each in reading.notes]


def command(capsys, *words):
    code = dispatch.execute(arguments.parse(["read-table", *map(str, words), "--json"]))
    out, err = capsys.readouterr()
    return json.loads(out) if code == 0 else err


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, (rows, *extras) in sheets.items():
            sheet = book.add_worksheet(name)
            for extra in extras:
                extra(sheet)
            for line, row in enumerate(rows):
                sheet.write_row(line, 0, row)
    return content.getvalue()


@pytest.mark.parametrize("name", RIGHT)
def test_each_known_fault_reads_right(name, capsys):
    rows = command(capsys, INPUTS / name, *["--cases", "yes"] * name.startswith("case-line"))["rows"]
    assert len(rows) == len(RIGHT[name])
    for place, indicator, *numbers in RIGHT[name]:
        same = [row for row in rows if row["place"] == place and indicator in row["indicator"]]
        assert numbers in [[row[key] for key in ("year", "value", "low", "high")] for row in same]


def test_the_official_unaids_workbook():
    reading = read_indicators(read_sheets(real_file("unaids_estimates_2019.xlsx")))
    assert (len(reading.places), len(reading.indicators), reading.bad_cells) == (179, 24, [])
    in_2018 = {row[1].partition(" · ")[2]: row[3:] for row in reading.of_place("Ecuador").rows() if row[2] == 2018}
    assert in_2018["Estimated adults (15+) living with HIV"] == (43000, 29000, 70000)
    assert in_2018["Estimated adults and children living with HIV"][0] == 44000
    assert in_2018["Number of adults (15+) receiving ART"][0] == 24600
    assert len(reading.of_place("Latin America").records) > 400


A, B = ("Alfa", 2019, 5), ("Beta", 2019, 7)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("N°,País,Año,Casos\n1,Alfa,2019,5\n2,Beta,2019,7", [A, B]),
        ("ISO3,Nombre,2019\nALF,Alfa,5\nBET,Beta,7", [A, B]),
        ("Region,Country,Year,N\nNorth,Alfa,2019,5\nNorth,Beta,2019,7", [A, B]),
        ("Country,2019\nAlfa,~5\nBeta,7 (p)\nGama,: c\nSource: the ministry, 2022", [A, B]),
        ("Country,2019\nAlfa,*5\nBeta,7¹\nDelta,-99", [A, B]),
        ("Cases by state, 2019\nState,Men,Women\nAlfa,5,\nBeta,7,", [A, B]),
        ("Country,2019\nAlfa,5\n\nCountry,2019\nBeta,7", [A, B]),
        ("Country,Gestión,Notified\nAlfa,2017,1\nAlfa,2018,3\nAlfa,2019,5", [("Alfa", 2017, 1), ("Alfa", 2018, 3), A]),
        ("Country,Date,People on treatment\nAlfa,31/12/2018,4\nAlfa,31/12/2019,5", [("Alfa", 2018, 4), A]),
        ("Province,Canton,2019\nUp,Alfa,5\nUp,Sur,1\nDown,Sur,2\nDown,Beta,7\nDown,Gama,",
         [A, ("Sur · Up", 2019, 1), ("Sur · Down", 2019, 2), B]),
        ("Country,Year,Change in cases\nAlfa,2019,-1", [("Alfa", 2019, -1)]),
        ("Country,Year,Cases\nAlfa,2019,5\n,2019,12\nBeta,2019,7", [A, ("", 2019, 12), B]),
    ],
)  # fmt: skip
def test_places_years_and_values_are_found(content, expected):
    assert [(place, year, value) for place, _, year, value in figures(content)] == expected


def test_a_sign_in_a_column_of_its_own_makes_a_bound():
    content = (
        "Indicator,ParentLocation,Location type,Location,Period type,Period,FactValueNumericPrefix,FactValueNumeric,"
        "FactValueNumericLowPrefix,FactValueNumericLow,FactValueNumericHigh,Value,DateModified\n"
        "Deaths,Americas,Country,Alfa,Year,2019,<,100,<,100,200,<100 [<100 - 200],2024-07-22T00:00:00.000Z\n"
        "Deaths,Americas,Country,Beta,Year,2019,,600,<,500,900,600 [<500 - 900],2024-07-22T00:00:00.000Z"
    )
    assert list(read(content).rows()) == [
        ("Alfa", "Deaths", 2019, None, None, 100),
        ("Beta", "Deaths", 2019, 600, None, 900),
    ]


@pytest.mark.parametrize(
    "content",
    [
        "Year,Primaria,Secundaria,Superior\n2019,5,7,9",
        "Year,Low,Middle,High\n2019,9,5,7\n2020,8,4,1",
        "Year,Income,Value\n2019,Low,5\n2019,Middle,7\n2019,High,9",
    ],
)
def test_categories_named_like_bounds_stay_values(content):
    rows = list(read(content).rows())
    assert (len({row[:2] for row in rows}), {row[4:] for row in rows}) == (3, {(None, None)})


def test_groups_of_rows_and_tables_beneath_each_other_stay_apart():
    sections = "Country,2019,2020\nMen\nAlfa,5,6\nWomen\nAlfa,1,2"
    assert [row[1:] for row in figures(sections) if row[2] == 2019] == [("Men", 2019, 5), ("Women", 2019, 1)]
    stacked = "Cases\nCountry,2019,2020\nAlfa,5,6\n\nDeaths\nCountry,2021,2022\nAlfa,1,2"
    assert [row[1:] for row in figures(stacked)][1:3] == [("Cases", 2020, 6), ("Deaths", 2021, 1)]


def test_only_merged_cells_and_outlines_are_filled_down():
    rows = [
        ["Country", "Year", "Cases"],
        ["Alfa", 2018, 4],
        [None, 2019, 5],
        ["Beta", 2018, 6],
        ["Beta", 2019, 7],
        [None, 2020, 9],
    ]
    content = workbook(Data=(rows, lambda sheet: sheet.merge_range(1, 0, 2, 0, "", None)))
    assert [row[0] for row in figures(content)] == ["Alfa", "Alfa", "Beta", "Beta", ""]
    assert "continued" in notes(read("Country,Year,Cases\nAlfa,2018,4\n,2019,5"))


def test_hidden_and_odd_sheets_are_named_and_the_rest_is_read():
    table = [["Country", 2019], ["Alfa", 5]]
    odd = [["Version", 3], ["Contact", "someone"]]
    content = workbook(Data=(table,), Old=([["Country", 2019], ["Alfa", 99]], lambda sheet: sheet.hide()), About=(odd,))
    assert (figures(content), notes(read(content))) == ([("Alfa", "", 2019, 5)], ["hidden", "sheet_left_out"])
    assert figures(content, sheet="old")[0][3] == 99


def test_the_analysts_roles_stand(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text("ISO3,Name,Year,Cases,Other\nALF,Alfa,2019,5,9")
    found = command(capsys, path, "--roles", "1=place,2=ignore,5=high")
    assert [[*row.values()] for row in found["rows"]] == [["ALF", "Cases", 2019, 5, None, 9]]
    assert [each["role"] for each in found["columns"]] == ["place", "ignore", "time", "value", "high"]
    assert "plaza" in command(capsys, path, "--roles", "1=plaza")


MONTHS = ["Jan", "Fev", "Mar", "Abr", "Mai", "Jun", "Jul", "Ago", "Set", "Out", "Nov", "Dez"]
QUARTERS = ["2019-Q1", "2019-Q2", "2019-Q3", "2019-Q4"]


@pytest.mark.parametrize(
    "content",
    [
        "Period,Cases\n" + "".join(f"{each},{n}\n" for n, each in enumerate(QUARTERS, 1)),
        "Año;Trimestre;Casos\n2019;I;1\n2019;II;2\n2019;III;3\n2019;IV;4\n2019;Total;10",
        "Fecha;Casos\n31/03/2019;1\n30/06/2019;2\n30/09/2019;3\n31/12/2019;4",
        "Date,Cases\n43555,1\n43646,2\n43738,3\n43830,4",
        "Cases\nState," + ",".join(QUARTERS) + "\nAlfa,1,2,3,4",
        "Casos\n,2019,,,\nEstado,T1,T2,T3,T4\nAlfa,1,2,3,4",
        "Óbitos\nMês;2019\n" + "".join(f"{m};{int(n < 10)}\n" for n, m in enumerate(MONTHS)),
        "Casos\nAño,Ene,Feb,Mar,Abr,May,Jun,Jul,Ago,Sep,Oct,Nov,Dic,Total\n2019,1,1,1,1,1,1,1,1,1,1,0,0,10",
    ],
)  # fmt: skip
def test_counts_within_a_year_are_summed(content):
    reading = read(content)
    assert ([row[2:4] for row in reading.rows()], "incomplete" in notes(reading)) == ([(2019, 10)], False)


def test_stocks_and_rates_are_not_summed_and_a_short_year_is_flagged():
    content = "Month,New diagnoses,People on treatment\n2019-01,5,100\n2019-02,<5,110"
    assert [row[3:] for row in read(content).rows()] == [(None, 5, 10), (110, None, None)]
    assert {"sum", "last", "incomplete"} <= set(notes(read(content)))
    rates = "Month,Positivity rate\n2019-01,2.5\n2019-02,3.5"
    for choices in ({}, {"within_year": "sum"}):
        with pytest.raises(Question, match="Positivity rate"):
            read(rates, **choices)
    assert figures(rates, within_year="mean")[0][3] == 3


def test_a_span_of_years_is_not_taken_for_a_month():
    with pytest.raises(InputError):
        read("Year,Cases\n2010-11,5\n2011-12,6")


PEOPLE = "Nombre,Fecha de nacimiento,Fecha de diagnóstico,Sexo,CD4\n" + "".join(
    f"Zoila {n},0{n}/02/1980,1{n}/03/{2019 + n // 3},{'FM'[n == 1]},{100 * n}\n" for n in range(1, 5)
)


def test_a_list_of_people_is_counted_only_when_asked_and_names_nobody():
    with pytest.raises(Question, match="list of people") as asked:
        read(PEOPLE)
    assert [(each.role, each.is_category) for each in asked.value.columns][:4:3] == [
        (Role.PLACE, False),
        (Role.IGNORE, True),
    ]
    reading = read(PEOPLE + "Zoila,,sin fecha,F,", cases=True, by=4)
    assert [row[1:4] for row in reading.rows()] == [
        ("Cases · M", 2019, 1), ("Cases · M", 2020, 0), ("Cases · F", 2019, 1), ("Cases · F", 2020, 2),
    ]  # fmt: skip
    assert notes(reading) == ["cases", "cases_undated", "cases_partial"]
    assert "Zoila" not in str([reading.places, reading.indicators, reading.notes, reading.bad_cells])
    with pytest.raises(InputError, match="tell people apart"):
        read(PEOPLE, cases=True, by=1)


def test_coded_people_are_not_read_as_figures_but_a_table_by_age_is():
    with pytest.raises(Question, match="list of people"):
        read("anio,prov,sexo,etnia\n" + "2019,17,1,6\n2019,9,2,6\n2019,17,1,1\n" * 4)
    assert figures("Year,Age,Deaths\n2019,15,2\n2019,16,3") == [
        ("", "Age 15 · Deaths", 2019, 2),
        ("", "Age 16 · Deaths", 2019, 3),
    ]


def test_a_dash_is_zero_only_where_the_source_means_it():
    content = "Country,2019,2020\nAlfa,5,-"
    assert (len(figures(content)), notes(read(content))) == (1, ["dash_missing"])
    assert figures(content + "\nFonte: IBGE")[1][3] == figures(content, dash="zero")[1][3] == 0


@pytest.mark.parametrize("text", ["12 k", "12 m", "12 mil", "(1 234)", "12 34", "#DIV/0!", "1e999"])
def test_a_multiplier_or_an_error_is_never_taken_for_a_flag(text):
    assert len(read(f"Country;2019\nAlfa;5\nBeta;{text}").bad_cells) == 1


def test_a_read_reports_progress_and_can_be_stopped():
    heard = []

    def listen(share):
        heard.append(share)
        if share > 0.7:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_indicators(sheets_of(b"Year,Cases\n2019,5"), progress=listen)
    assert heard == sorted(heard)
