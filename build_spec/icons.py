"""The application's icon in each platform's format, from its one SVG."""

import struct

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

from build_spec.dev import ROOT
from build_spec.tools import BUILD

SOURCE = ROOT / "resources" / "icons" / "horizonte.svg"
ICO, ICNS = BUILD / "horizonte.ico", BUILD / "horizonte.icns"


def _png(size: int) -> bytes:
    image, buffer = QImage(size, size, QImage.Format.Format_ARGB32), QBuffer()
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(SOURCE)).render(painter)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def write_icons() -> None:
    """Both formats are a short index followed by PNG images."""
    BUILD.mkdir(exist_ok=True)
    images = {size: _png(size) for size in (16, 24, 32, 48, 64, 256)}
    index, offset = struct.pack("<3H", 0, 1, len(images)), 6 + 16 * len(images)
    for size, image in images.items():
        index += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    ICO.write_bytes(index + b"".join(images.values()))
    entry = b"ic08" + struct.pack(">I", 8 + len(images[256])) + images[256]
    ICNS.write_bytes(b"icns" + struct.pack(">I", 8 + len(entry)) + entry)
