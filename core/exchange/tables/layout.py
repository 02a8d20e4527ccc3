"""Where a statistical table's titles, headers and data are, and what each column holds."""

import re
from dataclasses import dataclass
from itertools import pairwise

from core.exchange.sheets import Cell, Sheet, cell_text, folded
from core.exchange.tables.figures import is_figure, is_missing

Row = tuple[int, list[Cell]]
YEAR = re.compile(r"(?<![0-9.,])(?:19|20)[0-9]{2}(?![0-9])")
_YEAR_CELL = re.compile(
    r"((?:19|20)[0-9]{2})(?:[.,]0+|-[0-9]{2}-[0-9]{2}.*| ?[*¹²³]+| ?\([a-z]\))?"
    r"|[0-9]{1,2}/[0-9]{1,2}/((?:19|20)[0-9]{2})"
)
_BOUND = r"(?:(?:limite|limit|bound|cota|ic|ci|uncertainty|estimate|95|de) )*"
_ROLES = {
    role: re.compile(rf"(?:^|(?<= )|(?<=numeric)){_BOUND}(?:{words})(?: (?:bound|limit|estimate|ci|ic|95|value))*$")
    for role, words in {
        "low": "lower|low|lb|lci|min|minimum|minimo|inferior|inf|li|baja",
        "high": "upper|high|ub|uci|max|maximum|maximo|superior|sup|ls|alta",
    }.items()
}
VALUE_WORDS = re.compile(
    r"(data |fact ?|obs |central |point )?(value|valor|val|estimate|estimacion|estimativa|estimado|numeric)( ?numeric)?"
)
# In order of preference, where a table has several.
_WORDS = {
    "year": (
        "years?|anos?|anio|anyo",
        r"(time )?period|periodo|time|dim time|timedim|fecha|date|data",
        r"(year|ano) .*",
    ),
    "place": (
        "(country|pais|paises)( name| or area| region)?|location( name)?|entity|place|lugar|local|geo name short",
        r"(area|region|regiao|state|estado|uf|provincia|municipio|entidad|departamento|canton|ciudad|cidade)\b.*",
    ),
    "indicator": ("(indicator|indicador|series|serie|variable|variavel|measure|medida)( name)?",),
}
_CODE = re.compile(r"(.* )?(code|codigo|cod|id|iso ?[23]?|m49|ibge)( .*)?|.*code|n|no|num|numero")
_TOTAL = re.compile(
    r"(gran |grand )?(total|totales|totais|suma|soma|sum)( general| geral)?|promedio|media|average|mean"
)


@dataclass(frozen=True)
class ValueColumn:
    place: int
    name: str
    year: int | None
    role: str  # "value", "low" or "high"


@dataclass(frozen=True)
class Layout:
    titles: list[str]
    rows: list[Row]
    values: list[ValueColumn]
    # The places of the "year", "place" and "indicator" columns that it has, and of its other text columns.
    keys: dict[str, int]
    others: list[int]
    # The headings of numeric columns that hold no year's figures.
    left_out: list[str]


def year_of(cell: Cell) -> int | None:
    match = _YEAR_CELL.fullmatch(cell_text(cell))
    return int(match[1] or match[2]) if match else None


def year_in_column(cell: Cell) -> int | None:
    """Under a heading that says "year", even one written with a thousands separator is a year."""
    return year_of(re.sub(r"^([12])[., ](?=[0-9]{3}$)", r"\1", cell_text(cell)))


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(folded(text)))


def role_of(text: str) -> str:
    return next((role for role, pattern in _ROLES.items() if pattern.search(folded(text))), "value")


def find_layout(sheet: Sheet) -> Layout | None:
    rows = [row for row in sheet.rows() if not cell_text(row[1][0]).startswith("#")]
    width = max((len(cells) for _, cells in rows), default=0)
    rows = [(number, [*cells, *[""] * (width - len(cells))]) for number, cells in rows]
    start = _first_data_row(rows)
    if start is None:
        return None
    data = [row for row in rows[start:] if _filled(row) > 1]
    sample = data[:: max(1, len(data) // 300)]
    columns = [[cells[place] for _, cells in sample if cells[place] != ""] for place in range(width)]
    numeric = [
        place
        for place, cells in enumerate(columns)
        if 2 * sum(is_figure(each) or is_missing(each) for each in cells) >= len(cells)
    ]
    # A column headed by a year or by "value" is of figures, however many of its cells are bad.
    above = [row[1] for row in rows[max(0, start - 2) : start] if _filled(row) > 1]
    headed = {
        place
        for cells in above
        for place, cell in enumerate(cells)
        if place and (year_of(cell) or VALUE_WORDS.fullmatch(folded(cell_text(cell))))
    }
    numeric = sorted({*numeric, *headed})
    headers = _header_rows(rows[:start], numeric)
    titles = [
        " ".join(cell_text(each) for each in cells if each != "")
        for number, cells in rows[:start]
        if not headers or number < headers[0][0]
    ]
    parts = _headings(headers, numeric, width)
    words = [folded(each[-1]) if each else "" for each in parts]
    keys = _key_columns(
        words, columns, numeric, years_across=any(year_of(part) or YEAR.match(part) for each in parts for part in each)
    )
    candidates = [
        _value_column(place, parts[place], "year" in keys)
        for place in numeric
        if place not in keys.values()
        and not _CODE.fullmatch(words[place])
        and (parts[place] or (columns[place] and (place or not headers)))
    ]
    has_years = any(each.year for each in candidates)
    values = [each for each in candidates if each.year or not has_years]
    if any(not each.name and each.role == "value" for each in values) and not has_years:
        # Where a column is plainly called "value", the other numbers only describe it.
        values = [each for each in values if not each.name]
    others = [place for place in range(width) if place not in numeric and place not in keys.values()]
    left_out = [" ".join(parts[each.place]) for each in candidates if each not in values and columns[each.place]]
    return Layout(titles, data, values, keys, others, left_out)


def _filled(row: Row) -> int:
    return sum(cell != "" for cell in row[1])


def _first_data_row(rows: list[Row]) -> int | None:
    above: list[Cell] | None = None
    for index, row in enumerate(rows):
        cells = row[1]
        is_label = cell_text(cells[0]).endswith(":") or (
            above is None and 2 * _filled(row) <= max(map(_filled, rows[index : index + 4])) and not year_of(cells[0])
        )
        if _filled(row) < 2 or is_label:
            continue
        numbers = [cell for cell in cells if cell != "" and (is_figure(cell) or is_missing(cell))]
        if numbers and not _heads_years(numbers, above):
            return index
        above = cells
    return None


def _heads_years(numbers: list[Cell], above: list[Cell] | None) -> bool:
    """Counts can look like years too, so the row above must leave room for a header of years."""
    years = [year_of(cell) or 0 for cell in numbers]
    if not all(years) or above is None:
        return all(years)
    texts = [folded(cell_text(cell)) for cell in above]
    has_years = any(map(year_of, above)) or any(re.fullmatch(_WORDS["year"][0], text) for text in texts[:1])
    steady = all(abs(later - earlier) <= 10 for earlier, later in pairwise(sorted(set(years))))
    return len(years) > 1 and steady and not has_years and len({*texts} - {""}) < len(years)


def _header_rows(above: list[Row], numeric: list[int]) -> list[Row]:
    headers: list[Row] = []
    for number, cells in reversed(above):
        heads = any(cells[place] != "" for place in numeric if place or _filled((number, cells)) > 1)
        if headers and (
            not heads
            or len(headers) == 3
            or cell_text(cells[0]).endswith(":")
            or (cells[0] != "" and number < headers[0][0] - 1)
        ):
            break
        if heads:
            headers.insert(0, (number, cells))
    return headers


def _headings(headers: list[Row], numeric: list[int], width: int) -> list[list[str]]:
    """An upper heading also covers the blank cells to its right, as merged cells do."""
    parts: list[list[str]] = [[] for _ in range(width)]
    for line, (_, cells) in enumerate(headers):
        spanning = ""
        for place, cell in enumerate(cells):
            is_covered = place in numeric and line < len(headers) - 1 and headers[-1][1][place] != ""
            spanning = cell_text(cell) or (spanning if is_covered else "")
            parts[place] += [spanning] if spanning else []
    return parts


def _key_columns(words: list[str], columns: list[list[Cell]], numeric: list[int], years_across: bool) -> dict[str, int]:
    def holds_years(place: int) -> bool:
        return 2 * sum(
            (year_in_column if words[place] else year_of)(cell) is not None for cell in columns[place]
        ) > len(columns[place])

    keys: dict[str, int] = {}
    texts = [place for place in range(len(words)) if place not in numeric and not _CODE.fullmatch(words[place])]
    dated = [] if years_across else [place for place in range(len(words)) if holds_years(place)]
    for key, places in (("year", dated), ("indicator", texts), ("place", texts)):
        named = [place for pattern in _WORDS[key] for place in places if re.fullmatch(pattern, words[place])]
        # Unnamed, the first text column holds the places, and a first column of years the years.
        unnamed = {
            "place": places,
            "year": [place for place in places if place == min(numeric, default=-1) and not words[place]],
        }
        if free := [place for place in named + unnamed.get(key, []) if place not in keys.values()]:
            keys[key] = free[0]
    return keys


def _value_column(place: int, parts: list[str], has_year_column: bool) -> ValueColumn:
    years = set() if has_year_column else {int(year) for part in parts for year in YEAR.findall(part)}
    year = years.pop() if len(years) == 1 else None
    role = next((role for part in parts if (role := role_of(part)) != "value"), "value")
    names = []
    for part in parts:
        text = re.sub(rf"\[?(YR|X)?{year}([.,]0+)?\]?\*?", "", part) if year else part
        if role_of(text) != "value":
            # The name is what stands before the words for the bound.
            count = len(_ROLES[role_of(text)].sub("", folded(text)).split())
            ends = [match.end() for match in re.finditer(r"[^\W_]+", text)]
            text = text[: ends[count - 1]] if count and not VALUE_WORDS.match(folded(text)) else ""
        if (
            folded(text)
            and not VALUE_WORDS.fullmatch(folded(text))
            and not re.fullmatch(_WORDS["year"][0], folded(text))
        ):
            names.append(text.strip(" _-"))
    return ValueColumn(place, " · ".join(names), year, role)
