"""Figures saved to files or copied."""

import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QPoint, QRect, QSizeF
from PySide6.QtGui import QGuiApplication, QImage, QImageWriter, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.files import write_atomically
from core.i18n import tr
from gui.desktop import fonts
from gui.plots.chart import Chart
from gui.plots.painting import Figure
from gui.widgets import dialogs

SCREEN_DPI = 96
PRINT_DPI = 300


def as_image(charts: Sequence[Chart]) -> QImage:
    return _image(Figure(charts))


def as_png(figure: Figure) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(_image(figure))
    return bytes(buffer.data().data())


def _image(figure: Figure) -> QImage:
    scale = PRINT_DPI / SCREEN_DPI
    image = QImage(figure.size * scale, QImage.Format.Format_RGB32)
    image.fill(0xFFFFFF)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        figure.paint(painter)
    image.setDotsPerMeterX(round(PRINT_DPI / 0.0254))
    image.setDotsPerMeterY(round(PRINT_DPI / 0.0254))
    return image


def save_figure(charts: Sequence[Chart], path: Path) -> None:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        figure, drawing = Figure(charts), QSvgGenerator()
        drawing.setOutputDevice(buffer)
        drawing.setResolution(SCREEN_DPI)
        drawing.setSize(figure.size)
        drawing.setViewBox(QRect(QPoint(), figure.size))
        with QPainter(drawing) as painter:
            figure.paint(painter)
        buffer.close()
        buffer.setData(_with_fallback_fonts(bytes(buffer.data().data())))
    elif path.suffix.lower() == ".pdf":
        figure = Figure(charts)
        page = QPageSize(
            QSizeF(figure.size) * (72 / SCREEN_DPI), QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch
        )
        writer = pdf_writer(buffer, page, charts[0].title)
        with QPainter(writer) as painter:
            figure.paint(painter)
    else:
        buffer.write(as_png(Figure(charts)))
    write_atomically(path, bytes(buffer.data().data()))


def _with_fallback_fonts(svg: bytes) -> bytes:
    """An SVG's text stays text, so its reader supplies the font: without ours, most would choose a serif."""
    families = ", ".join([*fonts.FAMILIES, "sans-serif"])
    return re.sub(b'font-family="[^"]*"(?=[^<]*>)', f'font-family="{families}"'.encode(), svg)


def copy_figure(charts: Sequence[Chart]) -> None:
    QGuiApplication.clipboard().setImage(as_image(charts))


def ask_to_save_figure(parent: QWidget, charts: Sequence[Chart], name: str) -> None:
    kinds = {".png": tr("figure.png"), ".svg": tr("figure.svg"), ".pdf": "PDF"}
    if charts and (path := dialogs.ask_file_to_save(parent, tr("figure.save_title"), name, kinds)):
        try:
            save_figure(charts, path)
        except InputError as error:
            dialogs.show_problem(parent, error)


def pdf_writer(buffer: QBuffer, size: QPageSize, title: str) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setResolution(96)
    writer.setPageSize(size)
    writer.setPageMargins(QMarginsF())
    writer.setTitle(title)
    writer.setCreator("Horizonte")
    return writer
