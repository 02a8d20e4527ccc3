"""python -m build_spec.qt_notices FOLDER: renews licences/qt/THIRD-PARTY.txt from Qt's HTML documentation."""

import html
import re
import sys
from pathlib import Path

from build_spec.tools import SPEC

NOTICES = SPEC / "licences" / "qt" / "THIRD-PARTY.txt"
_BUNDLED_MODULES = ("qtcore", "qtdbus", "qtgui", "qtsvg")


def notice(page: str) -> str:
    """The words of one attribution page, unchanged, with the addresses of its links."""
    body = page[page.index('<h1 class="title">') : page.index("<!-- @@@")]
    body = re.sub(r'<a href="(http[^"]+)">(.*?)</a>', r"\2 (\1)", body)
    return html.unescape(re.sub(r"<[^>]+>", "", body)).strip()


def main(folder: Path) -> None:
    paths = [path for module in _BUNDLED_MODULES for path in sorted(folder.rglob(f"{module}-attribution-*.html"))]
    pages = [path.read_text(encoding="utf-8") for path in paths]
    versions = {version for page in pages for version in re.findall(r"Qt ([\d.]+) Reference Documentation", page)}
    if len(versions) != 1:
        sys.exit(f"{folder} must hold the attribution pages of one version of Qt.")
    heading = f"Third-party code in Qt Core, D-Bus, GUI and SVG, from the documentation of Qt {versions.pop()}."
    NOTICES.write_text(f"\n\n{'=' * 80}\n".join([heading, *map(notice, pages)]) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
