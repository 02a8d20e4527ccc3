"""The cells of an .xlsx sheet that calamine would lose or misread, rewritten as text."""

import re
from collections.abc import Sequence
from functools import partial
from xml.etree.ElementTree import fromstring

from core.exchange.sheets.cells import Cell, Percent
from core.exchange.sheets.number_formats import BUILT_IN, percent_maker

# Unicode sets these code points aside for a program's inner use, so no text starts with them.
PERCENT_MARK, _AS_SHOWN = "\ufdd0", "\ufdd1"
_ERROR_TYPE = re.compile(rb"""t=(?:"e"|'e')(?=[^<>]*>)""")
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")


class CellRewriter:
    def __init__(self, styles: bytes | None, prefix: bytes, awaits_calculation: bool) -> None:
        def pattern(text: bytes) -> re.Pattern[bytes]:
            return re.compile(text.replace(b"~", prefix))

        self._prefix = prefix
        formula = rb"<~f\b[^>]*?(?:/>|>([^<]*)</~f>)\s*"
        # Programs that cannot calculate store nothing, or store 0 and ask for a calculation on opening.
        no_result = rb"(?:<~v\s*/>|<~v>%b</~v>)?\s*</~c>" % (b"0?" if awaits_calculation else b"")
        self._lacks_result = pattern(formula + no_result)
        self._uncalculated = pattern(rb"<~c\b([^>]*)(?<!/)>\s*" + formula + no_result)
        self._percents = [
            (
                mark.encode(),
                pattern(rb"""s=["'](?:%b)["'][^>]*(?<!/)>""" % ids),
                pattern(rb'(<~c r="\w+" )s="(?:%b)"(?: t="n")?><~v>(?=[^<])' % ids),
                pattern(rb"""<~c\b(?=[^>]*\ss=["'](?:%b)["'])([^>]*)(?<!/)>\s*(?:%b)?<~v>(?=[^<])""" % (ids, formula)),
            )
            for mark, ids in _percent_styles(styles).items()
        ]

    def rewritten(self, xml: bytes) -> bytes:
        if self._lacks_result.search(xml):
            xml = self._uncalculated.sub(self._formula, xml)
        xml = _ERROR_TYPE.sub(b't="str"', xml)
        for mark, used, usual, any_form in self._percents:
            if used.search(xml):
                # The usual form is rewritten without a call for each cell.
                parts = usual.split(xml)
                parts[2::2] = map((b't="str"><%bv>%b' % (self._prefix, mark)).__add__, parts[2::2])
                xml = any_form.sub(partial(self._marked, mark), b"".join(parts))
        return xml

    def _formula(self, cell: re.Match[bytes]) -> bytes:
        has_empty_text = _type(cell) == b"str" and re.search(rb"v\s*/>|v></[\w:]*v>", cell[0])
        if has_empty_text or _type(cell) == b"b":
            return cell[0]
        # A formula that was filled down is written in its first cell alone.
        formula = (cell[2] or "…".encode()).removeprefix(b"=")
        return self._text_start(cell) + b"=%b</%bv></%bc>" % (formula, self._prefix, self._prefix)

    def _marked(self, mark: bytes, cell: re.Match[bytes]) -> bytes:
        return self._text_start(cell) + mark if _type(cell) == b"n" else cell[0]

    def _text_start(self, cell: re.Match[bytes]) -> bytes:
        return b'<%bc%b t="str"><%bv>' % (self._prefix, _TYPE.sub(b"", cell[1]), self._prefix)


def with_percents(column: Sequence[Cell]) -> Sequence[Cell]:
    percents: dict[Cell, Cell] = {
        each: _percent(each) for each in set(column) if isinstance(each, str) and each.startswith(PERCENT_MARK)
    }
    return list(map(percents.get, column, column)) if percents else column


def _percent(marked: str) -> Cell:
    text = marked.lstrip(PERCENT_MARK + _AS_SHOWN)
    try:
        return Percent(text) if _AS_SHOWN in marked else Percent.of_share(float(text))
    except ValueError:
        return text


def _type(cell: re.Match[bytes]) -> bytes:
    found = _TYPE.search(cell[1])
    return found[1] if found else b"n"


def _percent_styles(styles: bytes | None) -> dict[str, bytes]:
    """For each mark, a pattern of the numbers of the styles whose cells get it."""
    if not styles:
        return {}
    root = fromstring(styles)
    codes = BUILT_IN | {
        int(each.attrib["numFmtId"]): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    found: dict[str, list[bytes]] = {}
    for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        if maker := percent_maker(codes.get(int(style.get("numFmtId", 0)), "")):
            found.setdefault(PERCENT_MARK + _AS_SHOWN * (maker is Percent), []).append(b"%d" % index)
    return {mark: b"|".join(indices) for mark, indices in found.items()}
