"""The fonts that Horizonte brings, so that it looks the same whatever the system has."""

import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QApplication

import resources

TEXT = "Noto Sans"
# Noto Sans has no arrows, stars or signs such as ≥.
SYMBOLS = "DejaVu Sans"
FAMILIES = (TEXT, SYMBOLS)
# For headings. Asked for Bold, Qt thickens the already bold face of a variable font.
STRONG = QFont.Weight.DemiBold
# A package and a file in it. Noto's one file holds every weight.
_SOURCES = (
    ("fontpkg_noto_sans", "files/NotoSans[wdth,wght].ttf"),
    ("matplotlib", "mpl-data/fonts/ttf/DejaVuSans.ttf"),
)


def files() -> list[Path]:
    """A frozen build has them among its resources. From source their packages are found, but not imported."""
    if getattr(sys, "frozen", False):
        return sorted((resources.FOLDER / "fonts").glob("*.ttf"))
    found = ((find_spec(package), name) for package, name in _SOURCES)
    return [Path(spec.origin).parent / name for spec, name in found if spec and spec.origin]


@cache
def load() -> frozenset[str]:
    """The families that were loaded. A missing one leaves the system's in its place, and fails the self-check."""
    # From memory, because not every platform's loader takes every path.
    handles = [QFontDatabase.addApplicationFontFromData(path.read_bytes()) for path in files() if path.is_file()]
    return frozenset(family for handle in handles for family in QFontDatabase.applicationFontFamilies(handle))


def use(families: tuple[str, ...] = FAMILIES) -> None:
    """At the size that the system asks for."""
    load()
    font = QApplication.font()
    font.setFamilies(families)
    QApplication.setFont(font)


def for_print(pixels: int = 13, strong: bool = False) -> QFont:
    """Without hinting, a text is as wide at any resolution."""
    font = QFont()
    font.setPixelSize(pixels)
    font.setWeight(STRONG if strong else QFont.Weight.Normal)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
