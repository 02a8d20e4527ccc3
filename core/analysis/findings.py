"""A sensitivity analysis in words and tables, the same for the window and the commands."""

from collections.abc import Mapping

from core.declaration.model import Model
from core.i18n import Message, in_current_language, number_style, tr
from core.numbers import UNDEFINED
from core.scenario.kept import Analysis, Index, OutputFindings
from core.scenario.outputs import parse_output

# As in Morey-León et al. (2023), which are not the usual thresholds.
SIGNIFICANCE_MARKS = ((0.001, "****"), (0.01, "***"), (0.05, "**"), (0.1, "*"))


def method_line(analysis: Analysis) -> str:
    return tr("findings.method", samples=analysis.samples_done, seed=str(analysis.settings.seed))


def significance(index: Index) -> str:
    return next((mark for level, mark in SIGNIFICANCE_MARKS if index.p is not None and index.p < level), "")


def ranked(indices: Mapping[str, Index]) -> list[tuple[str, Index]]:
    """The strongest first, and those without an index last."""
    return sorted(indices.items(), key=lambda item: 1 if item[1].value is None else -abs(item[1].value))


def index_cells(index: Index) -> list[str]:
    """Value, interval, p-value and mark."""
    style = number_style()
    if index.value is None or index.low is None or index.high is None or index.p is None:
        return [UNDEFINED, tr(f"reason.{index.reason}.short"), UNDEFINED, ""]
    interval = tr("interval", low=style.fixed(index.low, 3), high=style.fixed(index.high, 3))
    p = f"< {style.fixed(0.001, 3)}" if index.p < 0.001 else style.fixed(index.p, 3)
    return [style.fixed(index.value, 3), interval, p, significance(index)]


def index_headers() -> list[str]:
    return [tr(f"column.{name}") for name in ("parameter", "prcc", "interval", "p", "significance")]


def conclusion(model: Model, findings: OutputFindings) -> Message | None:
    """One sentence on the strongest influences."""
    if all(index.value is None for index in findings.indices.values()):
        return None
    clear = [(key, index.value or 0.0) for key, index in ranked(findings.indices) if significance(index)[1:]]
    if not clear:
        return Message("findings.none_clear")
    raising, lowering = (
        tuple(Message("quoted", text=model.text("parameter", key)) for key, value in clear[:3] if sign * value > 0)
        for sign in (1, -1)
    )
    key = "findings.both" if raising and lowering else "findings.raises" if raising else "findings.lowers"
    return Message(key, raising=raising, lowering=lowering)


def cautions(model: Model, findings: OutputFindings, samples: int) -> list[Message]:
    """Why an index is missing, or rests on fewer runs than were made."""
    messages = []
    if 0 < findings.undefined < samples:
        messages.append(Message("findings.undefined_runs", count=findings.undefined, samples=samples))
    for reason in dict.fromkeys(index.reason for index in findings.indices.values() if index.reason):
        keys = [key for key, index in findings.indices.items() if index.reason == reason]
        messages.append(Message(f"reason.{reason}", parameters=tuple(model.text("parameter", key) for key in keys)))
    return messages


def range_cautions(model: Model, analysis: Analysis) -> list[Message]:
    """Ranges that leave out the scenario's own value describe some other scenario."""
    outside = tuple(
        model.text("parameter", key)
        for key, (low, high) in analysis.settings.ranges.items()
        if not low <= analysis.parameters[key] <= high
    )
    return [Message("findings.outside_range", parameters=outside)] if outside else []


def all_cautions(model: Model, analysis: Analysis) -> list[Message]:
    return range_cautions(model, analysis) + [
        Message(
            "findings.about",
            strategy=in_current_language(each.strategy.name),
            output=parse_output(model, name).name(model),
            note=message,
        )
        for each in analysis.strategies
        for name, findings in each.outputs.items()
        for message in cautions(model, findings, analysis.samples_done)
    ]
