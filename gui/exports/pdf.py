"""Text, tables and figures set on A4 pages. Figures stay vector drawings."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QImage,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextTable,
)

from gui import style
from gui.markup import escape
from gui.plots.chart import Chart
from gui.plots.painting import Figure

# In points of 1/96 inch.
PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 794, 1123, 60
SHORT_TABLE = 10
WIDTH, HEIGHT = PAGE_WIDTH - 2 * MARGIN, PAGE_HEIGHT - 2 * MARGIN


def pdf_writer(buffer: QBuffer, size: QPageSize, title: str) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setResolution(96)
    writer.setPageSize(size)
    writer.setPageMargins(QMarginsF())
    writer.setTitle(title)
    writer.setCreator("Horizonte")
    return writer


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

    def bullets(self, texts: Iterable[object]) -> None:
        items = "".join(f'<li style="margin-bottom:3px">{escape(text)}</li>' for text in texts)
        self._parts += [f'<ul style="margin-top:2px; -qt-list-indent:1">{items}</ul>'] if items else []

    def table(self, headers: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
        def line(cells: Sequence[str], tag: str, color: str) -> str:
            aligned = (
                f'<{tag} align="{"left" if place < text_columns else "right"}">{escape(cell)}</{tag}>'
                for place, cell in enumerate(cells)
            )
            return f'<tr bgcolor="{color}">{"".join(aligned)}</tr>'

        body = "".join(line(cells, "td", style.PANEL if index % 2 else style.PAPER) for index, cells in enumerate(rows))
        self._parts.append(
            '<table width="100%" cellspacing="0" cellpadding="3" style="font-size:10px; margin:4px 0 6px 0">'
            f"<thead>{line(headers, 'th', style.SELECTION)}</thead>{body}</table>"
        )

    def figure(self, charts: Sequence[Chart]) -> None:
        if charts:
            self._figures.append(figure := Figure(charts, compact=True))
            height = round(figure.size.height() * WIDTH / figure.size.width())
            self._parts.append(f'<p style="margin:0"><img src="blank" width="{WIDTH - 2}" height="{height}"></p>')

    def render(self) -> bytes:
        font, document, blank, buffer = QFont(), QTextDocument(), QImage(1, 1, QImage.Format.Format_RGB32), QBuffer()
        font.setPixelSize(12)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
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


def _break_pages(document: QTextDocument) -> None:
    """Short tables stay whole, and a heading stays with the start of what it heads."""
    for block in map(document.findBlockByNumber, range(document.blockCount())):
        table = QTextCursor(block).currentTable()
        if block.blockFormat().headingLevel() and _page(document, block) != _page(document, _first_content(block)):
            shape = block.blockFormat()
            shape.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
            QTextCursor(block).setBlockFormat(shape)
        elif table and block == _start(table) and _page(document, block) != _page(document, _must_follow(table)):
            frame = table.format()
            frame.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
            table.setFormat(frame)


def _start(table: QTextTable) -> QTextBlock:
    return table.firstCursorPosition().block()


def _must_follow(table: QTextTable) -> QTextBlock:
    """The last row that must share a page with the table's headings."""
    return table.cellAt(table.rows() - 1 if table.rows() <= SHORT_TABLE else 2, 0).firstCursorPosition().block()


def _first_content(heading: QTextBlock) -> QTextBlock:
    """The end of the first table or figure, if no more than a paragraph comes before it; or else the next block."""
    for block in (heading.next(), heading.next().next()):
        if block.isValid() and (table := QTextCursor(block).currentTable()):
            return _must_follow(table)
        if block.isValid() and _is_figure(block):
            return block
    return heading.next()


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
