"""A known table, written in random layouts, reads back the same or is refused."""

import csv
import io
import random

import xlsxwriter

from core.errors import InputError
from core.exchange.sheets import sheets_of
from core.exchange.tables.indicators import read_indicators

PLACES = {"Norland": "NOR", "São Tomé": "STP", "Côte d'Or, Upper": "COU", "Zed": "ZED", "El Alto": "ALT"}
INDICATORS = ("New infections", "Muertes por sida", "Pessoas em tratamento")
WORDS = [
    dict(zip(("place", "year", "indicator", "value", "low", "high", "code"), words, strict=True))
    for words in (
        ("Country", "Year", "Indicator", "Value", "lower", "upper", "Code"),
        ("País", "Año", "Indicador", "Valor", "límite inferior", "límite superior", "ISO3"),
        ("Location", "Period", "Series", "Estimate", "low", "high", ""),
    )
]


def known_table(draw):
    first, decimals = draw.choice([1990, 2018, 2096]), draw.choice([0, 0, 1, 3])
    size = draw.choice([9, 90, 2100, 90_000, 3_000_000])
    places, names = draw.sample(list(PLACES), draw.randint(1, 5)), INDICATORS[: draw.randint(1, 3)]
    has_bounds, years, table = draw.random() < 0.5, range(first, first + draw.randint(1, 5)), {}
    for key in ((place, name, year) for place in places for name in names for year in years):
        value = draw.uniform(0.9, 1) * size
        numbers = [round(value * factor, decimals) for factor in (1, 0.7, 1.4)]
        if not table or draw.random() < 0.9:
            table[key] = tuple(numbers) if has_bounds else (numbers[0], None, None)
    return table, places, names, years, decimals


def written(draw, table, places, names, years, decimals):
    words, is_workbook, mark = draw.choice(WORDS), draw.random() < 0.25, draw.choice(".,")
    thousands, gap = draw.choice(["", " ", "\u00a0", ".,".replace(mark, "")]), draw.choice(["", "...", "n/a", ":"])
    has_bounds = next(iter(table.values()))[1] is not None
    in_brackets = has_bounds and draw.random() < 0.3
    roles = ["value", "low", "high"] if has_bounds and not in_brackets else ["value"]
    flag = draw.choice(["", "", "*", " p"])

    def text(number):
        return f"{number:,.{decimals}f}".replace(",", "|").replace(".", mark).replace("|", thousands)

    def cells(*key):
        if key not in table:
            return [gap] * len(roles)
        if in_brackets:
            return ["{} [{} - {}]".format(*map(text, table[key]))]
        return [each if is_workbook else text(each) + flag * (draw.random() < 0.2) for each in table[key][: len(roles)]]

    def headed(name):
        return [name if role == "value" else f"{name} - {words[role]}" for role in roles]

    shape = draw.choice(["long", "indicators across", "years across", "two header rows"])
    above = []
    if shape == "long":
        header = [words[key] for key in ("place", "indicator", "year", *roles)]
        rows = [[p, n, y, *cells(p, n, y)] for p in places for n in names for y in years]
    elif shape == "indicators across":
        header = [words["place"], words["year"], *(each for n in names for each in headed(n))]
        rows = [[p, y, *(each for n in names for each in cells(p, n, y))] for p in places for y in years]
    elif shape == "years across":
        header = [words["place"], words["indicator"], *(each for y in years for each in headed(y))]
        rows = [[p, n, *(each for y in years for each in cells(p, n, y))] for p in places for n in names]
    else:
        span = len(names) * len(roles)
        above = [["", *(each for y in years for each in [y, *[""] * (span - 1)])]]
        header = [words["place"], *(each for _ in years for n in names for each in headed(n))]
        rows = [[p, *(each for y in years for n in names for each in cells(p, n, y))] for p in places]
    if draw.random() < 0.3:
        draw.shuffle(rows)
    lines = [*above, header, *rows]

    def insert(place, heading, cell):
        for number, line in enumerate(lines, -len(above)):
            line.insert(place, "" if number < 0 else cell(number, line) if number else heading)

    if draw.random() < 0.5:
        insert(draw.choice([0, 1]), words["code"], lambda _, line: PLACES[line[0]])
    if draw.random() < 0.2:
        insert(0, "Level", lambda *_: "UF")
    if draw.random() < 0.3 and len(rows) > 1:
        insert(draw.choice([0, len(header)]), draw.choice(["", "", "#"]), lambda number, _: number)
    titles = draw.choice([[], [["HIV estimates"], []], [["Cuadro 3"], ["Fuente: Ministerio"]]])
    lines = [*titles, *lines, *draw.choice([[], [[], ["Source: the ministry, 2021"]], [["* provisional"]]])]
    if is_workbook:
        with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
            sheet = book.add_worksheet("Data")
            for number, line in enumerate(lines):
                sheet.write_row(number, 0, line)
        return content.getvalue()
    csv.writer(content := io.StringIO(), delimiter=draw.choice(",;\t")).writerows(lines)
    return content.getvalue().encode(draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def outcome(seed):
    draw = random.Random(seed)
    table, *shape = known_table(draw)
    content = written(draw, table, *shape)
    try:
        reading = read_indicators(sheets_of(content))
    except InputError:
        return "refused"
    rows = list(reading.rows())
    found = {row[:3]: row[3:] for row in rows}
    return "refused" if reading.bad_cells else "same" if (found, len(rows)) == (table, len(table)) else "misread"


def test_a_known_table_reads_back_the_same_or_is_refused():
    outcomes = {seed: outcome(seed) for seed in range(1000)}
    assert [seed for seed, each in outcomes.items() if each == "misread"] == []
    assert list(outcomes.values()).count("same") > 850
