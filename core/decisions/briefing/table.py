"""The table of the options: the baseline's totals, and what each option takes from them or adds."""

from core.decisions.briefing import phrases
from core.decisions.briefing.effects import Change, Effect, change_of, told_burdens
from core.decisions.intervals import Estimate
from core.decisions.results import Compared
from core.decisions.rounding import whole
from core.fitting.tables import HeadersAndRows
from core.i18n import tr


def options_table(compared: Compared, effects: list[Effect], baseline: str) -> HeadersAndRows:
    keys = told_burdens(compared)
    totals = [compared.told(key, "totals", 0) for key in keys]
    rows = [
        [baseline, *(phrases.with_interval(whole(each.value), each) for each in totals)],
        *([each.name, *map(change_cell, each.changes.values())] for each in effects),
    ]
    return [phrases.capitalised(phrases.period(compared)), *(tr(f"burden.{key}") for key in keys)], rows


def change_cell(change: Change) -> str:
    value, spread = change.count.value, phrases.spread_text(change)
    text = tr("briefing.cell.fewer" if value > 0 else "briefing.cell.more", count=whole(abs(value)))
    text = text if value else tr("briefing.cell.same")
    return f"{text} ({spread})" if spread else text


def table_note(compared: Compared, has_options: bool, left_out: int) -> str:
    return " ".join(
        [
            *[tr("briefing.note.against")] * has_options,
            *[tr("briefing.note.intervals")] * bool(compared.spreads),
            *[tr("briefing.note.rounded")] * bool(len(compared.years)),
            *[tr("briefing.note.left_out", count=left_out)] * bool(left_out),
        ]
    )


def burden_table(compared: Compared, key: str) -> HeadersAndRows:
    """Every strategy by its whole name, rounded as on page one."""
    rows = []
    for position, name in enumerate(compared.names):
        total, change = compared.told(key, "totals", position), change_of(compared, key, position)
        against = [change_cell(change), _share_cell(change.share.negated())] if position else ["", ""]
        rows.append([name, phrases.with_interval(whole(total.value), total), *against])
    headers = [phrases.capitalised(phrases.period(compared)), tr(f"burden.{key}")]
    return [*headers, tr("briefing.column.difference"), tr("briefing.column.share")], rows


def _share_cell(share: Estimate) -> str:
    # To a tenth of a point, so that a trace is not spelled out in zeros.
    value, low, high = (round(each, 3) + 0.0 for each in (share.value, share.low, share.high))
    share = Estimate(value, low, high)
    return share.cell(*share.percents(2))
