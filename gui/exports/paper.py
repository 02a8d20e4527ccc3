"""What a paper holds, whatever format it is written in. Lengths are in points of 1/96 inch."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from PySide6.QtGui import QFontMetricsF

from core.reports.text import printable
from gui.desktop import fonts, style
from gui.plots.chart import Chart
from gui.plots.painting import Figure
from gui.widgets.column_widths import Column, share
from gui.widgets.long_text import LONGEST_WORD

PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 794, 1123, 60
WIDTH, HEIGHT = PAGE_WIDTH - 2 * MARGIN, PAGE_HEIGHT - 2 * MARGIN
TEXT_PIXELS = 12
CELL_PADDING = 3
# Above the line that is signed on.
SIGNING_ROOM = 26
# A text set in a table comes out a little wider than it measures.
SLACK = 1.04

Role = Literal["title", "chapter", "section", "heading", "answer", "text", "bullet", "note", "alarm"]


@dataclass(frozen=True)
class Look:
    # Added to the size of the running text.
    larger: int = 0
    above: int = 0
    below: int = 4
    is_strong: bool = False
    ink: str = style.INK
    ground: str | None = None
    # Of a heading, in the outline.
    level: int = 0


LOOKS: dict[Role, Look] = {
    "title": Look(8, 0, 2, True, style.ACCENT),
    "chapter": Look(5, 20, 4, True, style.ACCENT, level=1),
    "section": Look(1, 9, 2, True, style.ACCENT, level=1),
    "heading": Look(1, 12, 4, True, level=2),
    "answer": Look(1, is_strong=True),
    "text": Look(),
    "bullet": Look(below=2),
    "note": Look(-2, ink=style.MUTED),
    "alarm": Look(0, 4, 2, True, "#b3261e", "#fdecea"),
}


@dataclass(frozen=True)
class Text:
    text: str
    role: Role


@dataclass(frozen=True)
class Grid:
    headers: list[str]
    rows: list[list[str]]
    # The others hold numbers.
    text_columns: int
    pixels: int

    def shares(self) -> list[float]:
        """Of the width, as in the window. Left to itself, Qt squeezes the names to the width of a word."""
        columns = [
            Column(*self._whole_and_wrapped([heading], True), *self._whole_and_wrapped(cells, False))
            for heading, *cells in zip(self.headers, *self.rows, strict=False)
        ]
        widths = share(columns, WIDTH).widths
        return [width / sum(widths) for width in widths]

    def _whole_and_wrapped(self, texts: Sequence[str], strong: bool) -> list[int]:
        advance = QFontMetricsF(fonts.for_print(self.pixels, strong)).horizontalAdvance
        words = [word[:LONGEST_WORD] for text in texts for word in text.split(" ")]
        return [round(SLACK * max(map(advance, each), default=0)) + 2 * CELL_PADDING + 2 for each in (texts, words)]


@dataclass(frozen=True)
class Picture:
    figure: Figure
    # For those who cannot see it.
    description: str

    @property
    def scale(self) -> float:
        return WIDTH / self.figure.size.width()


@dataclass(frozen=True)
class Signatures:
    """Side by side, each under a line to sign on."""

    captions: list[str]


Block = Text | Grid | Picture | Signatures


@dataclass
class Pages:
    """Blocks in the order in which they are read. No text in them is markup."""

    pixels: int = TEXT_PIXELS
    blocks: list[Block] = field(default_factory=list)

    def paragraph(self, text: object, role: Role = "text") -> None:
        if written := printable(str(text)).strip():
            self.blocks.append(Text(written, role))

    def chapter(self, text: str) -> None:
        self.paragraph(text, "chapter")

    def heading(self, text: str) -> None:
        self.paragraph(text, "heading")

    def bullets(self, texts: Iterable[object]) -> None:
        for text in texts:
            self.paragraph(text, "bullet")

    def table(
        self, headers: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1, smaller: int = 2
    ) -> None:
        top, *body = ([*map(printable, cells)] for cells in (headers, *rows))
        self.blocks.append(Grid(top, body, text_columns, self.pixels - smaller))

    def figure(self, charts: Sequence[Chart], height: int | None = None) -> None:
        if charts:
            description = printable("; ".join(each.title for each in charts))
            self.blocks.append(Picture(Figure(charts, compact=True, height=height), description))

    def signatures(self, *captions: str) -> None:
        self.blocks.append(Signatures([*map(printable, captions)]))


@dataclass(frozen=True)
class Paper:
    title: str
    author: str
    # Each begins on a new page.
    parts: Sequence[Pages]
