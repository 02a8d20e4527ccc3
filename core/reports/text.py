"""Users' text, made safe for a spreadsheet to read."""

import re

LINE_BREAKS = "\r\n"
# A spreadsheet splits at its own region's separator, whichever the text was written with.
SEPARATORS = ",;\t" + LINE_BREAKS


def as_spreadsheet_text(text: str, separators: str = SEPARATORS) -> str:
    """An apostrophe wherever a cell could begin keeps a name such as "=1+1" or "x;=1+1" from becoming a formula."""
    return re.sub(rf"""(^|[{separators}])(?=[\s"]*[-+=@])""", r"\1'", text)


def as_csv_field(text: str, begins_line: bool) -> str:
    """Read with the wrong separator, only the quotes that begin a line hold a cell together."""
    text = as_spreadsheet_text(text, LINE_BREAKS if begins_line else SEPARATORS)
    if not begins_line:
        # A quote right after a separator would open a cell that swallows the next line's quotes.
        text = re.sub(rf'([{SEPARATORS}])(?="|\Z)', r"\1'", text)
    needs_quotes = any(mark in text for mark in SEPARATORS + '"')
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def printable(text: str) -> str:
    """XML has no way to write most control characters."""
    return re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)
