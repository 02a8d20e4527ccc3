"""A table saved as text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, chain, islice

from core.errors import InputError
from core.exchange.sheets.cells import Cell, Grid, Progress, Sheet, once
from core.i18n import Message

# The comma is last, since it also turns up in names and numbers.
_DELIMITERS = "\t;|,"
# Loosely, with any spaces, interval and flag: a piece of a figure that a comma has cut must not outscore the whole.
_FIGURE = re.compile(r"[-−<>~]?\s?[.,]?[0-9][-0-9.,/:%*\s]*([\[(][^\])]*[\])])?[a-z]{0,3}")
_NUMBERS_BETWEEN_SPACES = re.compile(r" *[0-9]+ +[0-9]+( +[0-9.,]+)* *")
_CODE_FENCE = re.compile(r"^ *```+[\w ]*$", re.MULTILINE)
_BLOCK_CHARACTERS = 200_000
_BATCH_ROWS = 5000
_MOST_LINES_A_ROW = 20


def text_sheet(text: str) -> Sheet:
    if "\x00" in text[:10_000]:
        raise InputError(Message("table.error.not_table"))
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "```" in text[:10_000]:
        text = _CODE_FENCE.sub("", text)
    # Excel's own way of naming the delimiter.
    if declared := re.match(r'"?sep=(.)"?[ \t]*(?=\n)', text, re.IGNORECASE):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text[:100_000])
    return Sheet("", once(partial(_grid, text, delimiter)), delimiter)


def _delimiter(sample: str) -> str:
    """The one that splits the most lines, above all into figures, which titles and footnotes seldom yield."""
    lines = [line for line in sample.split("\n")[:200] if line.strip() and not line.startswith(("#", "%"))]
    split, with_figures = Counter[str](), Counter[str]()
    for line in lines:
        rows = {each: next(csv.reader([line], delimiter=each, skipinitialspace=True)) for each in _DELIMITERS}
        splitting = [each for each, row in rows.items() if len(row) > 1]
        split.update(splitting)
        yielding = [each for each in splitting if any(map(_FIGURE.fullmatch, map(str.strip, rows[each])))]
        with_figures.update(yielding[:1])
    best = max(_DELIMITERS, key=lambda each: split[each] + 3 * with_figures[each])
    spaced_numbers = [bool(_NUMBERS_BETWEEN_SPACES.fullmatch(line)) for line in lines]
    if best == "," and lines[1:] and all(spaced_numbers[1:]):
        return " "
    if split[best] > len(lines) / 4 or with_figures[best] > max(1, sum(spaced_numbers)):
        return best
    is_spaced = any(spaced_numbers) or sum(" " in line.strip() for line in lines) > len(lines) / 2
    # A single column is left whole by a delimiter that it does not hold.
    return " " if is_spaced else "\t"


def _grid(text: str, delimiter: str, progress: Progress) -> Grid:
    # The blank line at the end is a row of its own, unless a quotation mark was left open.
    lines = chain(chain.from_iterable(_blocks(text, progress)), ["\n"])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows: list[Sequence[Cell]] = []
    numbers: list[int] = []
    while True:
        first = reader.line_num + 1
        batch: list[tuple[str, ...]] = []
        try:
            # Tuples of text are smaller than lists, and the garbage collector soon stops visiting them.
            batch.extend(map(tuple, islice(reader, _BATCH_ROWS)))
        except csv.Error:
            raise _open_quote(_first_lines(batch, first)[-1]) from None
        if not batch:
            break
        is_line_a_row = reader.line_num + 1 - first == len(batch)
        numbers += range(first, first + len(batch)) if is_line_a_row else _first_lines(batch, first)[:-1]
        rows += batch
    if rows.pop():
        raise _open_quote(numbers[-1])
    numbers.pop()
    return Grid(rows, range(1, len(rows) + 1) if numbers[-1:] == [len(rows)] else numbers)


def _blocks(text: str, progress: Progress) -> Iterator[io.StringIO]:
    start = 0
    while start < len(text):
        progress(start / len(text))
        end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
        yield io.StringIO(text[start:end])
        start = end


def _first_lines(rows: list[tuple[str, ...]], first: int) -> list[int]:
    """The line on which each row starts, and then the line after them."""
    heights = ["".join(row).count("\n") + 1 for row in rows]
    starts = list(accumulate(heights, initial=first))
    for start, height in zip(starts, heights, strict=False):
        if height > _MOST_LINES_A_ROW:
            raise _open_quote(start)
    return starts


def _open_quote(row: int) -> InputError:
    return InputError(Message("table.error.quote", row=row))
