"""Text, tables and figures set on A4 pages. Figures stay vector drawings."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QBuffer, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFontMetricsF,
    QImage,
    QPageSize,
    QPainter,
    QTextBlock,
    QTextBlockFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextTable,
    QTextTableCellFormat,
)

from gui.desktop import fonts, style
from gui.desktop.markup import escape
from gui.plots.chart import Chart
from gui.plots.export import pdf_writer
from gui.plots.painting import Figure
from gui.widgets.column_widths import Column, share
from gui.widgets.long_text import LONGEST_WORD

# In points of 1/96 inch.
PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 794, 1123, 60
SHORT_TABLE = 10
TABLE_PIXELS = 10
# A text set in a table comes out a little wider than it measures.
SLACK = 1.04
CELL_PADDING = 3
WIDTH, HEIGHT = PAGE_WIDTH - 2 * MARGIN, PAGE_HEIGHT - 2 * MARGIN


class Pages:
    """Every text is escaped as it is added."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._parts = [f'<p style="font-size:22px; font-weight:600; color:{style.ACCENT}">{escape(title)}</p>']
        self._figures: list[Figure] = []

    def heading(self, text: str) -> None:
        self._parts.append(f'<h3 style="font-weight:600; margin:16px 0 4px 0">{escape(text)}</h3>')

    def paragraph(self, text: object) -> None:
        self._parts.append(f'<p style="margin-top:4px; margin-bottom:4px">{escape(text)}</p>')

    def notice(self, text: object, is_alarming: bool) -> None:
        look = f"color:#b3261e; font-weight:{fonts.STRONG.value}; " * is_alarming
        self._parts.append(f'<p style="{look}margin-top:4px; margin-bottom:4px">{escape(text)}</p>')

    def bullets(self, texts: Iterable[object]) -> None:
        items = "".join(f'<li style="margin-bottom:3px">{escape(text)}</li>' for text in texts)
        self._parts += [f'<ul style="margin-top:2px; -qt-list-indent:1">{items}</ul>'] if items else []

    def table(self, headers: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
        shares = _column_shares(headers, rows)

        def cell(text: str, place: int, tag: str) -> str:
            side = "left" if place < text_columns else "right"
            heading = f' width="{shares[place]:.2%}" style="font-weight:{fonts.STRONG.value}"' * (tag == "th")
            return f'<{tag} align="{side}"{heading}>{escape(text)}</{tag}>'

        def line(cells: Sequence[str], tag: str, color: str) -> str:
            return f'<tr bgcolor="{color}">{"".join(cell(text, place, tag) for place, text in enumerate(cells))}</tr>'

        body = "".join(line(cells, "td", style.PANEL if index % 2 else style.PAPER) for index, cells in enumerate(rows))
        self._parts.append(
            f'<table width="100%" cellspacing="0" cellpadding="{CELL_PADDING}" '
            f'style="font-size:{TABLE_PIXELS}px; margin:4px 0 6px 0">'
            f"<thead>{line(headers, 'th', style.SELECTION)}</thead>{body}</table>"
        )

    def figure(self, charts: Sequence[Chart]) -> None:
        if charts:
            self._figures.append(figure := Figure(charts, compact=True))
            height = round(figure.size.height() * WIDTH / figure.size.width())
            self._parts.append(f'<p style="margin:0"><img src="blank" width="{WIDTH - 2}" height="{height}"></p>')

    def render(self) -> bytes:
        font, document = fonts.for_print(12), QTextDocument()
        blank, buffer = QImage(1, 1, QImage.Format.Format_RGB32), QBuffer()
        blank.fill(0xFFFFFF)
        document.setDefaultFont(font)
        document.setDocumentMargin(0)
        document.setIndentWidth(16)
        document.setUseDesignMetrics(True)
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl("blank"), blank)
        document.setHtml(f'<body style="color:{style.INK}">{"".join(self._parts)}</body>')
        document.setPageSize(QSizeF(WIDTH, HEIGHT))
        _break_pages(document)
        count, tops = document.pageCount(), _figure_tops(document)
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = pdf_writer(buffer, QPageSize(QPageSize.PageSizeId.A4), self._title)
        with QPainter(writer) as painter:
            for page in range(count):
                if page:
                    writer.newPage()
                painter.save()
                painter.translate(MARGIN, MARGIN - page * HEIGHT)
                document.drawContents(painter, QRectF(0, page * HEIGHT, WIDTH, HEIGHT))
                for figure in (
                    figure for figure, top in zip(self._figures, tops, strict=True) if (top + 1) // HEIGHT == page
                ):
                    painter.save()
                    painter.translate(0, tops[self._figures.index(figure)])
                    painter.scale(WIDTH / figure.size.width(), WIDTH / figure.size.width())
                    figure.paint(painter)
                    painter.restore()
                painter.restore()
                painter.setFont(font)
                painter.setPen(QColor(style.MUTED))
                painter.drawText(
                    QRectF(MARGIN, PAGE_HEIGHT - 44, WIDTH, 20),
                    Qt.AlignmentFlag.AlignRight,
                    f"Horizonte · {page + 1}/{count}",
                )
        return bytes(buffer.data().data())


def _column_shares(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> list[float]:
    """As in the window. Left to itself, Qt squeezes the names to the width of a word."""

    def whole_and_wrapped(texts: Sequence[str], strong: bool) -> list[int]:
        advance = QFontMetricsF(fonts.for_print(TABLE_PIXELS, strong)).horizontalAdvance
        words = [word[:LONGEST_WORD] for text in texts for word in text.split(" ")]
        return [round(SLACK * max(map(advance, each), default=0)) + 2 * CELL_PADDING + 2 for each in (texts, words)]

    columns = [
        Column(*whole_and_wrapped([heading], True), *whole_and_wrapped(cells, False))
        for heading, *cells in zip(headers, *rows, strict=False)
    ]
    widths = share(columns, WIDTH).widths
    return [width / sum(widths) for width in widths]


def _break_pages(document: QTextDocument) -> None:
    """Rows and short tables stay whole, and a heading stays with the start of what it heads."""
    block = document.begin()
    while block.isValid():
        if table := QTextCursor(block).currentTable():
            _break_table(document, table)
            block = table.lastCursorPosition().block()
        elif block.blockFormat().headingLevel() and _page(document, block) != _content_page(document, block):
            shape = block.blockFormat()
            shape.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
            QTextCursor(block).setBlockFormat(shape)
        block = block.next()


def _break_table(document: QTextDocument, table: QTextTable) -> None:
    start = table.firstCursorPosition().block()
    # A heading that has just been moved to a new page keeps its table.
    is_low = _top(document, start) % HEIGHT > HEIGHT / 8
    if is_low and _page(document, start) != _opening_page(document, table):
        frame = table.format()
        frame.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
        table.setFormat(frame)
    row = 1
    while row < table.rows():
        top, bottom = _row_span(document, table, row)
        if top // HEIGHT != bottom // HEIGHT and bottom - top < HEIGHT / 2:
            _insert_blank_row(table, row, HEIGHT - top % HEIGHT)
            row += 1
        row += 1


def _insert_blank_row(table: QTextTable, row: int, height: float) -> None:
    """Qt moves a row to the next page, under the headings again, only if not even its first line fits."""
    table.insertRows(row, 1)
    blank = QTextTableCellFormat()
    blank.setBackground(QColor(style.PAPER))
    blank.setPadding(0)
    blank.setTopPadding(max(height - 2 * CELL_PADDING, 0))
    hairline = QTextBlockFormat()
    hairline.setLineHeight(1, QTextBlockFormat.LineHeightTypes.FixedHeight.value)
    for column in range(table.columns()):
        cell = table.cellAt(row, column)
        cell.setFormat(blank)
        cell.firstCursorPosition().setBlockFormat(hairline)


def _row_span(document: QTextDocument, table: QTextTable, row: int) -> tuple[float, float]:
    """The top of its first line of text, and the middle of its last."""
    cells = [table.cellAt(row, column) for column in range(table.columns())]
    top = min(_top(document, cell.firstCursorPosition().block()) for cell in cells)
    ends = [cell.lastCursorPosition().block() for cell in cells]
    return top, max(_top(document, block) + _last_line_offset(block) for block in ends)


def _last_line_offset(block: QTextBlock) -> float:
    layout = block.layout()
    if not layout.lineCount():
        return 0.0
    return layout.lineAt(layout.lineCount() - 1).rect().center().y() - layout.lineAt(0).y()


def _opening_page(document: QTextDocument, table: QTextTable) -> int:
    """Where the rows end that must share a page with the table's headings."""
    last = table.rows() - 1 if table.rows() <= SHORT_TABLE else 2
    return int(_row_span(document, table, last)[1] // HEIGHT)


def _content_page(document: QTextDocument, heading: QTextBlock) -> int:
    """That of the first table or figure, if no more than a paragraph comes before it; or else of the next block."""
    for block in (heading.next(), heading.next().next()):
        if block.isValid() and (table := QTextCursor(block).currentTable()):
            return _opening_page(document, table)
        if block.isValid() and _is_figure(block):
            return _page(document, block)
    return _page(document, heading.next())


def _page(document: QTextDocument, block: QTextBlock) -> int:
    return int((_top(document, block) + 1) // HEIGHT)


def _is_figure(block: QTextBlock) -> bool:
    return block.text() == "\ufffc" and block.begin().fragment().charFormat().isImageFormat()


def _figure_tops(document: QTextDocument) -> list[float]:
    return [
        _top(document, block)
        for block in map(document.findBlockByNumber, range(document.blockCount()))
        if _is_figure(block)
    ]


def _top(document: QTextDocument, block: QTextBlock) -> float:
    # Qt lays out lazily, and asking for a line that is not there yet crashes. Counting the pages finishes the layout.
    document.pageCount()
    first_line = block.layout().lineAt(0).y() if block.layout().lineCount() else 0.0
    return document.documentLayout().blockBoundingRect(block).top() + first_line
