"""A paper set on A4 pages. Figures stay vector drawings."""

from itertools import groupby

from PySide6.QtCore import QBuffer, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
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
from gui.exports.paper import (
    CELL_PADDING,
    HEIGHT,
    LOOKS,
    MARGIN,
    PAGE_HEIGHT,
    SIGNING_ROOM,
    WIDTH,
    Block,
    Grid,
    Pages,
    Paper,
    Picture,
    Signatures,
    Text,
)
from gui.plots.export import pdf_writer

SHORT_TABLE = 10


def write_pdf(paper: Paper) -> bytes:
    sheets = [(each, page) for each in map(Typeset, paper.parts) for page in range(each.page_count)]
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = pdf_writer(buffer, QPageSize(QPageSize.PageSizeId.A4), paper.title)
    writer.setAuthor(paper.author)
    with QPainter(writer) as painter:
        for number, (typeset, page) in enumerate(sheets, 1):
            if number > 1:
                writer.newPage()
            painter.save()
            painter.translate(MARGIN, MARGIN)
            typeset.paint(painter, page)
            painter.restore()
            painter.setFont(fonts.for_print(10))
            painter.setPen(QColor(style.MUTED))
            footer = QRectF(MARGIN, PAGE_HEIGHT - 44, WIDTH, 20)
            painter.drawText(footer, Qt.AlignmentFlag.AlignRight, f"Horizonte · {number}/{len(sheets)}")
    return bytes(buffer.data().data())


class Typeset:
    def __init__(self, pages: Pages) -> None:
        self.document = _document(pages)
        self.document.setPageSize(QSizeF(WIDTH, HEIGHT))
        _break_pages(self.document)
        self.page_count = self.document.pageCount()
        pictures = (each for each in pages.blocks if isinstance(each, Picture))
        self._pictures = list(zip(pictures, _figure_tops(self.document), strict=True))

    def paint(self, painter: QPainter, page: int) -> None:
        """What lies within the margins, from the painter's origin."""
        painter.save()
        painter.translate(0, -page * HEIGHT)
        self.document.drawContents(painter, QRectF(0, page * HEIGHT, WIDTH, HEIGHT))
        for picture, top in self._pictures:
            if (top + 1) // HEIGHT == page:
                painter.save()
                painter.translate(0, top)
                painter.scale(picture.scale, picture.scale)
                picture.figure.paint(painter)
                painter.restore()
        painter.restore()


def _document(pages: Pages) -> QTextDocument:
    document, blank = QTextDocument(), QImage(1, 1, QImage.Format.Format_RGB32)
    blank.fill(0xFFFFFF)
    document.setDefaultFont(fonts.for_print(pages.pixels))
    document.setDocumentMargin(0)
    document.setIndentWidth(16)
    document.setUseDesignMetrics(True)
    document.addResource(QTextDocument.ResourceType.ImageResource, QUrl("blank"), blank)
    parts = []
    for is_list, blocks in groupby(pages.blocks, lambda each: isinstance(each, Text) and each.role == "bullet"):
        markup = "".join(_markup(each, pages.pixels) for each in blocks)
        parts.append(f'<ul style="margin:2px 0 4px 0; -qt-list-indent:1">{markup}</ul>' if is_list else markup)
    document.setHtml(f'<body style="color:{style.INK}">{"".join(parts)}</body>')
    for block in map(document.findBlockByNumber, range(document.blockCount())):
        if block.blockFormat().headingLevel():
            _use_own_size(block)
    return document


def _use_own_size(heading: QTextBlock) -> None:
    """Qt sizes a heading by its level, whatever size it is given."""
    cursor, letters = QTextCursor(heading), heading.begin().fragment().charFormat()
    letters.clearProperty(QTextFormat.Property.FontSizeAdjustment)
    cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
    cursor.setCharFormat(letters)


def _markup(block: Block, pixels: int) -> str:
    match block:
        case Text():
            return _text(block, pixels)
        case Grid():
            return _table(block)
        case Picture():
            height = round(block.figure.size.height() * block.scale)
            return f'<p style="margin:0"><img src="blank" width="{WIDTH - 2}" height="{height}"></p>'
        case Signatures():
            line = f'style="border-top:1px solid {style.MUTED}" width="{0.92 / len(block.captions):.0%}"'
            cells = "<td></td>".join(f"<td {line}>{escape(each)}</td>" for each in block.captions)
            look = f"font-size:{pixels - 2}px; margin-top:{SIGNING_ROOM}px; border-collapse:collapse"
            return f'<table width="100%" cellpadding="2" style="{look}"><tr>{cells}</tr></table>'


def _text(block: Text, pixels: int) -> str:
    look = LOOKS[block.role]
    tag = "li" if block.role == "bullet" else "h4" if look.level else "p"
    letters = f"font-size:{pixels + look.larger}px; color:{look.ink}"
    letters += f"; font-weight:{fonts.STRONG.value}" * look.is_strong
    box = f"margin:{look.above}px 0 {look.below}px 0" + f"; background-color:{look.ground}" * bool(look.ground)
    return f'<{tag} style="{box}"><span style="{letters}">{escape(block.text)}</span></{tag}>'


def _table(grid: Grid) -> str:
    shares = grid.shares()

    def cell(text: str, place: int, tag: str) -> str:
        side = "left" if place < grid.text_columns else "right"
        heading = f' width="{shares[place]:.2%}" style="font-weight:{fonts.STRONG.value}"' * (tag == "th")
        return f'<{tag} align="{side}"{heading}>{escape(text)}</{tag}>'

    def line(cells: list[str], tag: str, color: str) -> str:
        return f'<tr bgcolor="{color}">{"".join(cell(text, place, tag) for place, text in enumerate(cells))}</tr>'

    body = "".join(line(each, "td", style.PANEL if index % 2 else style.PAPER) for index, each in enumerate(grid.rows))
    return (
        f'<table width="100%" cellspacing="0" cellpadding="{CELL_PADDING}" '
        f'style="font-size:{grid.pixels}px; margin:4px 0 6px 0">'
        f"<thead>{line(grid.headers, 'th', style.SELECTION)}</thead>{body}</table>"
    )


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
