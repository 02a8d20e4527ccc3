import zipfile

import pytest
import xlsxwriter

from core.errors import InputError
from core.exchange.parameter_workbook import read_parameters, write_parameters
from core.exchange.sheets import read_sheets, sheets_of
from core.exchange.tables.indicators import read_indicators
from core.exchange.tables.reading import Choices, Question
from core.exchange.tables.times import year_of
from core.i18n import tr
from tests.helpers import ecuador, real_file


def read(content, **answers):
    return read_indicators(sheets_of(content if isinstance(content, bytes) else content.encode()), Choices(**answers))


def numbers(reading):
    return [(each.year, each.figure.value, each.figure.low, each.figure.high) for each in reading.entries]


@pytest.mark.parametrize(
    ("name", "place", "indicator", "expected"),
    [
        ("owid_hiv_prevalence.csv", "ecuador", "prevalence", (2010, 0.35809, None, None)),
        ("aidsinfo_art_coverage.csv", "Ecuador", "", (2018, 57, 38, 93)),
        ("aidsinfo_art_coverage.csv", "Zimbabwe", "", (2018, 88, 77, None)),
        ("aidsinfo_treatment_cascade.csv", "México", "living with HIV who know their status", (2015, 59, 52, 68)),
        ("datasus_aids_by_state.xlsx", "Bahia", "", (2023, 1038, None, None)),
        ("tabnet_df_2023_sexo.csv", "Brasilia", "Feminino", (2023, 86, None, None)),
    ],
)
def test_real_files(name, place, indicator, expected):
    reading = read_indicators(read_sheets(real_file(name)))
    assert reading.bad_cells == []
    assert "table.note.repeats" not in [note.key for note in reading.notes]
    reading = reading.of_place(place)
    assert [row[2:] for row in reading.rows() if indicator in row[1] and row[2] == expected[0]] == [expected]


PLAIN = [(2019, 1200.5, None, None), (2020, 44000, None, None)]
BOUNDED = [(2019, 1200, 900, 1500), (2020, 44000, 29000, 71000)]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('Country,Code,Year,Cases\nMexico,MEX,2019,1200.5\nMÉXICO,MEX,2020,"44,000"\nPeru,PER,2020,3', PLAIN),
        ("Casos de VIH\n\nPAÍS;2019;2020;2021;Total\n"
         "México;1.200,5;44.000;s/d;45.200,5\nFuente: MSP, 2022".encode("cp1252"), PLAIN),
        ("País\tAno\tValor\r\nMéxico\t2019\t1 200,5\r\n\t2020\t44 000*\r\n\tTotal\t45 200,5".encode("utf-16"), PLAIN),
        ("País;Año;Casos\nMéxico;2.019;1200,5\nMéxico;2.020;44000\nTotal;4039;45200,5", PLAIN),
        ("Country,Year,Cases\nMexico,2.019E+03,1.2005E+03\nMexico,2.020E+03,4.4E+04", PLAIN),
        ("País;2,01900e+03;2,02000e+03\nMéxico;1200,5;44000\nPerú;1;2", PLAIN),
        ("Año,Ecuador,México\n2019,1,1200.5\n2020,2,44000", PLAIN),
        (
            '"Data Source","World Development Indicators",\n\n"Last Updated Date","2024-12-16",\n\n'
            "Country Name,Country Code,Indicator Name,Indicator Code,2018,2019,2020,\n"
            "Aruba,ABW,Cases,SH.X,,,,\nMexico,MEX,Cases,SH.X,,1200.5,44000,",
            PLAIN,
        ),
        ("Country Name,Series Name,2019 [YR2019],2020 [YR2020]\nMexico,Cases,1200.5,44000\nPeru,Cases,..,..", PLAIN),
        ("Country,2019,2020\nMexico,1200 [900 - 1500],44 000 [29 000–71 000]\n"
         "Peru,<100 [<100 - <200],No data", BOUNDED),
        (",2019,,,2020,,\n"
         "País,Estimación,Límite inferior,Límite superior,Estimación,Inferior,Superior\n"
         "México,1200,900,1500,44000,29000,71000", BOUNDED),
        ("ParentLocation,Location,Period,FactValueNumeric,FactValueNumericLow,FactValueNumericHigh\n"
         "Americas,Mexico,2019,1200,900,1500\nAmericas,Mexico,2020,44000,29000,71000", BOUNDED),
        ("Area,Subgroup,Time Period,Data Value\n" + "".join(
            f"Mexico,{role},{row[0]},{value}\n" for row in BOUNDED
            for role, value in zip(("estimate", "lower estimate", "upper estimate"), row[1:], strict=True)), BOUNDED),
    ],
    ids=range(13),
)  # fmt: skip
def test_tables_as_they_come(content, expected):
    reading = read(content).of_place("mexico")
    assert (numbers(reading), reading.bad_cells) == (expected, [])


def test_pasted_columns_without_a_header():
    assert numbers(read("2019\t10,5%\n2020\t11%")) == [(2019, 10.5, None, None), (2020, 11, None, None)]


def test_counts_that_look_like_years_stay_counts():
    assert [
        each.figure.value for each in read("Casos 2023\nLugar;Hombres;Mujeres\nQuito;2010;2011\nLoja;5;6").entries
    ] == [2010, 2011, 5, 6]
    assert numbers(read("Place,Year,Cases\nQuito,2015,2016")) == [(2015, 2016, None, None)]


def test_a_bound_is_not_a_measurement():
    assert numbers(read("Year,Known\n2019,>95\n2020,<100")) == [(2019, None, 95, None), (2020, None, None, 100)]


def test_rows_that_differ_by_sex_stay_apart():
    reading = read("Country,Sex,Year,Value\nPeru,Male,2020,5\nPeru,Female,2020,3")
    assert [each.indicator for each in reading.entries] == ["Male", "Female"]


def test_what_is_ambiguous_is_asked():
    with pytest.raises(Question, match=r"row 2, column 2: “1\.234”"):
        read("Year;Cases\n2019;1.234\n2020;987")
    assert numbers(read("Year;Cases\n2019;1.234", decimal_mark=","))[0][1] == 1234
    with pytest.raises(Question, match="year"):
        read("Place;Cases\nQuito;5")
    assert numbers(read("Place;Cases\nQuito;5", year=2020)) == [(2020, 5, None, None)]


def test_every_sheet_is_read_and_a_bad_cell_is_named(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("Notes").write(0, 0, "About these data")
        for name, values in (("Deaths", [1.234, 6]), ("Cases", [7, "12 aprox"])):
            sheet = book.add_worksheet(name)
            sheet.write_row(1, 0, ["State", 2019, 2020])
            sheet.write_row(2, 0, ["Bahia", *values])
    reading = read_indicators(read_sheets(tmp_path / "book.xlsx"))
    assert [(each.indicator, each.figure.value) for each in reading.entries] == [
        ("Deaths", 1.234),
        ("Deaths", 6),
        ("Cases", 7),
    ]
    assert str(reading.bad_cells[0][1]) == "sheet “Cases”, row 3, column 3: “12 aprox” is not a number."


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(201_000_000))
    with pytest.raises(InputError, match="200 MB"):
        read_sheets(tmp_path / "bomb.xlsx")


def test_parameters_go_out_to_a_workbook_and_come_back():
    strategies = [{"name": "=1+1", "parameters": {"kappa": 0.9, "treat_early": False}}, {"name": "B"}]
    edited = ecuador(parameters={"beta": 1.234, "stages": 20}, strategies=strategies)
    blank = ecuador(strategies=[{"name": "=1+1", "parameters": {"chi": 1}}, {"name": "B"}])
    assert read_parameters(blank, sheets_of(write_parameters(edited))) == edited
    with pytest.raises(InputError, match=r"row 2, column 5 \(kappa\).*0 to 1"):
        read_parameters(blank, sheets_of(b"key;name;unit;origin;all\nkappa;;;;60"))


def test_the_parameter_workbook_does_not_call_a_changed_value_published():
    (sheet,) = sheets_of(write_parameters(ecuador(parameters={"beta": 2})))
    origins = {cells[0]: cells[3] for _, cells in sheet.rows()}
    assert (origins["kappa"], origins["beta"]) == (tr("origin.published.short"), tr("report.changed"))


@pytest.mark.parametrize("text", ["2.02E+03", "2E+03", "2.0245E+03", "2.024E+04", "2.524E+03"])
def test_a_rounded_or_impossible_scientific_number_is_no_year(text):
    assert year_of(text) is None
