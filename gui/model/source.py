"""A model's citation and limits."""

from PySide6.QtWidgets import QTextBrowser

from core.i18n import tr
from gui.desktop.markup import escape


def text_page(name: str, markup: str = "") -> QTextBrowser:
    page = QTextBrowser(openLinks=False)
    page.setAccessibleName(name)
    page.document().setDocumentMargin(14)
    page.setHtml(markup)
    return page


def source_page(model: str) -> QTextBrowser:
    name, about, citation, limits = (escape(tr(f"{model}.{key}")) for key in ("name", "about", "citation", "limits"))
    items = "".join(f'<li style="margin-bottom:6px">{line}</li>' for line in limits.splitlines())
    heading = escape(tr("model.limits"))
    return text_page(
        tr("model.source"), f"<h3>{name}</h3><p>{about}</p><p>{citation}</p><h3>{heading}</h3><ul>{items}</ul>"
    )
