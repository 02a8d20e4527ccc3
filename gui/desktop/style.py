"""Colours, icons and the look of the window."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPen, QPixmap
from PySide6.QtWidgets import QApplication

import resources
from core.scenario.inputs import PALETTE_SIZE
from gui.desktop import fonts

INK = "#1f2933"
MUTED = "#566370"
ACCENT = "#0b6aa8"
GRID = "#e4e8ec"
PAPER = "#ffffff"
PANEL = "#f3f5f7"
SELECTION = "#d6e8f5"
RAISES, LOWERS = "#d55e00", "#0072b2"

# Okabe and Ito's colour-blind-safe palette, less the yellow that vanishes on white.
_STRATEGY_COLORS = ("#e69f00", "#cc79a7", "#d55e00", "#009e73", "#0072b2", "#56b4e9", "#333333")
_DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)
# For the parts of one strategy: colours that no strategy has, told apart by their dashes too.
_PART_COLORS = (
    *("#332288", "#882255", "#999933", "#44aa99"),
    *("#cc6677", "#117733", "#000000", "#aa4499"),
    *("#8c510a", "#6699cc", "#e41a1c", "#777777"),
)
PART_STYLES = tuple(zip(_PART_COLORS, 3 * _DASHES, strict=True))

_STYLE_SHEET = f"""
QLabel[role="muted"] {{ color: {MUTED}; }}
QLabel[role="problem"] {{ color: #b3261e; }}
QLabel[role="heading"], QToolButton[role="heading"] {{ font-weight: 600; }}
QLabel[role="title"] {{ font-size: 24pt; font-weight: 600; color: {ACCENT}; }}
QLabel[role="lead"] {{ font-size: 16pt; font-weight: 600; color: {ACCENT}; }}
QLabel[role="section"] {{ font-size: 12pt; font-weight: 600; }}
QFrame[role="note"] {{ background: #fff6dd; border-left: 3px solid #e0a100; }}
QFrame[role="card"] {{ background: {PAPER}; border: 1px solid {GRID}; border-radius: 4px; }}
QLineEdit[role="refused"] {{ border: 1px solid #b3261e; background: #fdecea; padding: 1px; }}
QPushButton[role="primary"] {{
    background: {ACCENT}; color: white; border: 2px solid {ACCENT}; border-radius: 4px; padding: 3px 14px;
    font-weight: 600;
}}
QPushButton[role="primary"]:disabled {{ background: {GRID}; color: {MUTED}; border-color: {GRID}; }}
QPushButton[role="primary"]:focus {{ border-color: {INK}; }}
QPushButton[role="step"] {{
    border: 1px solid transparent; border-bottom: 3px solid {GRID}; padding: 4px 14px; font-weight: 600;
}}
QPushButton[role="step"]:checked {{ border-bottom-color: {ACCENT}; color: {ACCENT}; background: {PAPER}; }}
QPushButton[role="step"]:hover, QPushButton[role="step"]:focus {{ background: {SELECTION}; }}
QPushButton[role="link"] {{ border: 1px solid transparent; color: {ACCENT}; text-align: left; padding: 3px; }}
QPushButton[role="link"]:hover, QPushButton[role="link"]:focus {{ background: {SELECTION}; border-radius: 3px; }}
"""


def apply(application: QApplication) -> None:
    """Always light, whatever the desktop's theme: the plots are, and they go into reports."""
    application.setStyle("Fusion")
    fonts.use()
    application.styleHints().setColorScheme(Qt.ColorScheme.Light)
    palette = QPalette(QColor("#f7f8fa"), QColor(PANEL))
    roles = QPalette.ColorRole
    for role in (roles.WindowText, roles.Text, roles.ButtonText, roles.ToolTipText):
        palette.setColor(role, QColor(INK))
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#9aa5b1"))
    palette.setColor(roles.Base, QColor(PAPER))
    palette.setColor(roles.Highlight, QColor(ACCENT))
    palette.setColor(roles.HighlightedText, QColor(PAPER))
    palette.setColor(roles.PlaceholderText, QColor(MUTED))
    application.setPalette(palette)
    application.setStyleSheet(_STYLE_SHEET)
    application.setWindowIcon(icon("horizonte"))


def strategy_color(place: int) -> str:
    return _STRATEGY_COLORS[place % PALETTE_SIZE]


def strategy_dash(place: int) -> Qt.PenStyle:
    return _DASHES[place // PALETTE_SIZE % len(_DASHES)]


def tint(color: str, strength: float) -> QColor:
    """The colour thinned with white."""
    full = QColor(color)
    return QColor(*(round(255 - strength * (255 - part)) for part in (full.red(), full.green(), full.blue())))


def translucent(color: str, opacity: float) -> QColor:
    seen = QColor(color)
    seen.setAlphaF(opacity)
    return seen


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(resources.FOLDER / "icons" / f"{name}.svg"))


@cache
def line_icon(color: str, dash: Qt.PenStyle) -> QIcon:
    """A piece of a curve, for legends."""
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        width = 12 if dash == Qt.PenStyle.SolidLine else 7
        painter.setPen(QPen(QColor(color), width, dash, Qt.PenCapStyle.FlatCap))
        painter.drawLine(0, 24, 48, 24)
    swatch = QIcon(pixmap)
    swatch.addPixmap(pixmap, QIcon.Mode.Selected)
    return swatch


def strategy_icon(place: int) -> QIcon:
    return line_icon(strategy_color(place), strategy_dash(place))
