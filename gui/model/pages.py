"""The Model tab's texts and tables, as HTML."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from core.declaration.curve import Curve
from core.declaration.equations import alive_in, equations, markup, parts, rate_of, stage_tables
from core.declaration.expression import Expression, Named
from core.declaration.model import Model
from core.declaration.parameter import Parameter, Setting
from core.declaration.population import split_group
from core.i18n import tr
from core.reports.assumptions import TextTable, group_parameters, group_tables, stage_table
from core.scenario.document import Scenario
from core.scenario.fit_state import role_in_fit
from core.simulation.wording import value_text
from gui.desktop import style
from gui.desktop.markup import escape


def diagram_key(model: Model) -> str:
    """The rates of death, which do not fit in the boxes, and what the symbols stand for."""
    dying = defaultdict[str, list[str]](list)
    for compartment in model.compartments:
        if deaths := [flow for flow in model.flows if flow.is_death and flow.source is compartment]:
            dying[markup(rate_of(deaths))].append(markup(compartment))
    lines = [" &nbsp; ".join(f"† {', '.join(boxes)}: {rate}." for rate, boxes in dying.items())]
    rates = [*(each.rate for each in model.flows if not each.onward), *(each.rate for each in model.inflows)]
    used = list(dict.fromkeys(part for rate in rates for part in parts(rate)))
    lines[0] += "".join(f" &nbsp; {markup(each)} = {markup(each.body)}." for each in used if isinstance(each, Named))
    shown = {markup(each) for each in used} | {markup(alive_in(model))}
    lines.append(_key((symbol, name) for symbol, name in _symbols(model) if markup(symbol) in shown))
    return "<br>".join(lines)


def equations_page(model: Model) -> str:
    rows = "".join(
        f'<tr><td align="right" style="white-space:pre">{left}</td><td>=</td><td>{right}</td></tr>'
        for left, right in equations(model)
    )
    about = [str(model.text("structure"))]
    about += [tr("model.stage_index")] * bool(model.named_stages) + [tr("model.group_index")] * bool(model.members)
    about += [tr("model.no_reproduction")] * (not model.has_one_chain_of_infection)
    key = _key([*((each, model.text("series", each.key)) for each in model.compartments), *_symbols(model)])
    table = f'<table cellpadding="3" style="font-size:11pt">{rows}</table>'
    first, *rest = (f"<p>{escape(each)}</p>" for each in about)
    return f'{first}{table}{"".join(rest)}<p style="color:{style.MUTED}">{key}</p>{_stages(model)}'


def origins_page(scenario: Scenario) -> str:
    model, preset, rows = scenario.declaration, scenario.usual, []
    for key, parameter in model.parameters.items():
        if parameter.by_group:
            continue
        usual, value = preset.values[key], scenario.parameters[key]
        origin = _unbroken(tr(f"origin.{preset.origins[key]}.short"))
        yours = _setting(parameter, value) * (value != usual)
        if role := role_in_fit(scenario, key):
            yours = f"{_setting(parameter, value)}<br><i>{escape(tr(f'report.{role}'))}</i>"
        rows.append([markup(parameter), _explained(model, key), _setting(parameter, usual), origin, yours])
    headings = ("", tr("column.parameter"), tr("scenario.preset"), tr("model.origin"), tr("model.yours"))
    about = [tr("model.origins_key"), *[str(model.text("citation"))] * bool(model.named_stages)]
    page = f"<p>{escape(' '.join(about))}</p>{_table(headings, rows)}"
    if model.members:
        values, mixing = group_tables(scenario)
        meanings = [[markup(each), _explained(model, key)] for key, each in group_parameters(model).items()]
        page += _section(values) + _table(("", tr("column.parameter")), meanings) + _section(mixing)
    return page + _stages(model)


def _symbols(model: Model) -> list[tuple[Expression, object]]:
    own = {split_group(key)[0]: each for key, each in model.parameters.items() if each.symbol}
    found: list[tuple[Expression, object]] = [(each, model.text("parameter", key)) for key, each in own.items()]
    found += [(each, model.text("table", each.symbol)) for each in stage_tables(model)]
    return found + [(alive_in(model), tr("model.alive"))] * bool(model.members)


def _key(names: Iterable[tuple[Expression, object]]) -> str:
    return " · ".join(f"{markup(symbol)}&nbsp;{escape(name)}" for symbol, name in names)


def _explained(model: Model, key: str) -> str:
    meaning = f'<small style="color:{style.MUTED}">{escape(model.text("help", key))}</small>'
    return f"{escape(model.text('parameter', key))}<br>{meaning}"


def _setting(parameter: Parameter, value: Setting) -> str:
    text = value_text(parameter, value)
    return "<br>".join(map(_unbroken, text.split("; "))) if isinstance(value, Curve) else _unbroken(text)


def _unbroken(text: str) -> str:
    return f'<span style="white-space:pre">{escape(text)}</span>'


def _stages(model: Model) -> str:
    return _section(stage_table(model), [markup(each) for each in stage_tables(model)]) if model.named_stages else ""


def _section(table: TextTable, symbols: Sequence[str] = ()) -> str:
    rows = [[escape(text) for text in row] for row in table.rows]
    for symbol, row in zip(symbols, rows, strict=False):
        row[0] = f"{symbol}&nbsp; {row[0]}"
    return f"<h3>{escape(table.title)}</h3>{_table(table.headers, rows, even=True)}<p>{escape(table.about)}</p>"


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]], even: bool = False) -> str:
    """`even` gives the names a quarter and shares out the rest, where Qt would break words."""
    widths = [f' width="{72 / (len(headings) - 1) if place else 25:.1f}%"' * even for place in range(len(headings))]
    lines = [
        "".join(f'<th align="left"{width}>{escape(text)}</th>' for text, width in zip(headings, widths, strict=True))
    ]
    lines += ["".join(f"<td>{cell}</td>" for cell in row) for row in rows]
    body = "".join(
        f'<tr bgcolor="{style.PANEL if index % 2 else style.PAPER}">{cells}</tr>' for index, cells in enumerate(lines)
    )
    return f'<table cellspacing="0" cellpadding="4" width="100%">{body}</table>'
