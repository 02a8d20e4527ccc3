"""Each method's result as one plain sentence and one table, the same for the window and the commands."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.declaration.model import Model
from core.declaration.parameter import Parameter, Unit
from core.i18n import Message, in_current_language, number_style, tr
from core.numbers import UNDEFINED
from core.scenario.document import declaration_of
from core.scenario.inputs import Strategy
from core.scenario.kept import Analysis, Index, OutputFindings
from core.scenario.outputs import parse_output
from core.simulation.wording import output_name, quantity, sampled_name, setting_text

# As in Morey-León et al. (2023), which are not the usual thresholds.
SIGNIFICANCE_MARKS = ((0.001, "****"), (0.01, "***"), (0.05, "**"), (0.1, "*"))
_COLUMNS = {
    "prcc": ("prcc", "interval", "p", "significance"),
    "sobol": ("first_order", "interval", "total", "interval"),
    "morris": ("effect", "interval", "sigma"),
    "one-way": ("at_low", "change", "at_high", "change"),
}


def significance(index: Index) -> str:
    return next((mark for level, mark in SIGNIFICANCE_MARKS if index.p is not None and index.p < level), "")


def method_line(analysis: Analysis) -> str:
    settings = analysis.settings
    if analysis.drawn:
        return tr("method.draws.line", runs=analysis.samples_done)
    return tr(f"method.{settings.method}.line", runs=analysis.samples_done, seed=str(settings.seed))


def as_analysed(model: Model, analysis: Analysis) -> Model:
    """With the population groups that the analysis ran with."""
    return declaration_of(model.key, analysis.groups) if model.populations else model


@dataclass(frozen=True, eq=False)
class Answer:
    """One strategy and one output of an analysis."""

    model: Model
    analysis: Analysis
    position: int
    output: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "model", as_analysed(self.model, self.analysis))

    @property
    def method(self) -> str:
        return self.analysis.settings.method

    @property
    def strategy(self) -> Strategy:
        return self.analysis.strategies[self.position].strategy

    @cached_property
    def findings(self) -> OutputFindings:
        found = self.analysis.strategies[self.position].outputs[self.output]
        if not (self.needs_every_run and found.undefined):
            return found
        # A file may hold indices that an earlier version computed from the remaining runs, which are biased.
        withheld = {
            key: Index(reason="undefined") for key, each in found.indices.items() if each.reason != "overridden"
        }
        return found.replace(indices={**found.indices, **withheld})

    @property
    def needs_every_run(self) -> bool:
        return self.method in ("sobol", "morris")

    @property
    def series(self) -> str | None:
        return parse_output(self.model, self.output).series_key(self.model)

    @property
    def crossing(self) -> float | None:
        """Where the reproduction number first passes 1 in a sweep of one parameter, between two of its points."""
        numbers = np.array(self.analysis.strategies[self.position].threshold, dtype=float) - 1
        for at in np.flatnonzero(numbers[:-1] * numbers[1:] <= 0).tolist()[:1]:
            axis = next(iter(self.analysis.axes.values()))
            return float(axis[at] + (axis[at + 1] - axis[at]) * numbers[at] / (numbers[at] - numbers[at + 1] or 1))
        return None

    @property
    def source(self) -> str:
        return f"{in_current_language(self.strategy.name)} · {method_line(self.analysis)} · Horizonte"

    def output_name(self, output: str | None = None) -> str:
        end_year = self.analysis.start_year + self.analysis.years
        return str(output_name(self.model, parse_output(self.model, output or self.output), end_year))

    def output_unit(self, output: str | None = None) -> Unit:
        return parse_output(self.model, output or self.output).unit(self.model)

    def parameter_name(self, key: str) -> str:
        return str(sampled_name(self.model, key, self.analysis.parameters))

    def sampled(self, key: str) -> Parameter:
        """What the samples of that parameter are of: itself, or the factor on its curve."""
        return self.model.sampled(key, self.analysis.parameters)[0]

    def strength(self, index: Index) -> float:
        if self.method == "one-way":
            return abs((index.high or 0) - (index.low or 0))
        return (index.total or 0) if self.method == "sobol" else abs(index.value or 0)

    @cached_property
    def ranked(self) -> list[tuple[str, Index]]:
        """The strongest first, and those without an index last."""
        return sorted(self.findings.indices.items(), key=lambda item: (bool(item[1].reason), -self.strength(item[1])))

    def index_headers(self) -> list[str]:
        return [tr(f"column.{name}") for name in _COLUMNS[self.method]]

    def index_cells(self, index: Index) -> list[str]:
        if index.value is None or index.low is None or index.high is None:
            return [UNDEFINED, tr(f"reason.{index.reason}.short"), *[""] * (len(_COLUMNS[self.method]) - 2)]
        style = number_style()
        if self.method == "sobol":
            total, low, high = (_share(each) for each in (index.total, index.total_low, index.total_high))
            return [_share(index.value), _interval(_share(index.low), _share(index.high)), total, _interval(low, high)]
        if self.method == "morris":
            return [
                self._amount(index.value),
                _interval(*map(self._amount, (index.low, index.high))),
                self._amount(index.sigma),
            ]
        if self.method == "one-way":
            return [text for end in (index.low, index.high) for text in (self._amount(end), _change(end, index.value))]
        p = f"< {style.fixed(0.001, 3)}" if (index.p or 0) < 0.001 else style.fixed(index.p or 0, 3)
        return [
            style.fixed(index.value, 3),
            _interval(style.fixed(index.low, 3), style.fixed(index.high, 3)),
            p,
            significance(index),
        ]

    def table(self) -> tuple[list[str], list[list[str]]]:
        if self.method == "uncertainty":
            headers = ("strategy", "median", "interval", "difference", "interval", "lower")
            return [tr(f"column.{name}") for name in headers], [
                self._spread_row(each) for each in range(len(self.analysis.strategies))
            ]
        if self.method == "sweep":
            axes = self.analysis.axes
            grid = np.array(np.meshgrid(*axes.values(), indexing="ij")).reshape(len(axes), -1).T
            swept = [self.sampled(key) for key in axes]
            rows = [
                [*map(setting_text, swept, point), self._amount(value)]
                for point, value in zip(grid.tolist(), self.findings.values, strict=True)
            ]
            return [*map(self.parameter_name, axes), self.output_name()], rows
        return [tr("column.parameter"), *self.index_headers()], [
            [self.parameter_name(key), *self.index_cells(index)] for key, index in self.ranked
        ]

    def about_method(self) -> str:
        if self.method == "sweep" and not self.model.threshold:
            return tr("method.sweep.about.no_threshold")
        return tr("method.draws.about" if self.analysis.drawn else f"method.{self.method}.about")

    def sentence(self) -> str:
        if self.method == "uncertainty":
            return self._spread_sentence()
        if self.method == "sweep":
            return self._tipping_sentence()
        if not self.ranked or self.ranked[0][1].reason:
            return tr("answer.no_index")
        key, index = self.ranked[0]
        name = self.parameter_name(key)
        if self.method == "sobol":
            return tr("answer.sobol", parameter=name, first=_share(index.value), total=_share(index.total))
        if self.method == "morris":
            small = sum(not each.reason and self.strength(each) < self.strength(index) / 20 for _, each in self.ranked)
            return tr("answer.morris", parameter=name, amount=self._amount(index.value), small=small)
        if self.method == "one-way":
            low, low_change, high, high_change = self.index_cells(index)
            return tr("answer.one_way", parameter=name, low=f"{low} ({low_change})", high=f"{high} ({high_change})")
        return str(self._directions(dict(self.ranked)))

    def _directions(self, indices: Mapping[str, Index]) -> Message:
        clear = [
            (key, index.value or 0.0) for key, index in indices.items() if significance(index)[1:] and index.monotonic
        ]
        raising, lowering = (
            tuple(Message("quoted", text=self.parameter_name(key)) for key, value in clear[:3] if sign * value > 0)
            for sign in (1, -1)
        )
        key = "findings.both" if raising and lowering else "findings.raises" if raising else "findings.lowers"
        return Message(key if clear else "findings.none_clear", raising=raising, lowering=lowering)

    def _spread_row(self, position: int) -> list[str]:
        each = self.analysis.strategies[position]
        found, cells = each.outputs[self.output], [in_current_language(each.strategy.name)]
        for spread in (found.quantiles, found.difference if position else None):
            cells += (
                [self._amount(spread[2]), _interval(self._amount(spread[0]), self._amount(spread[4]))]
                if spread
                else [UNDEFINED, ""]
            )
        return [*cells, runs_share(found.lower_than[0]) if position else ""]

    def interval_sentence(self) -> str:
        """To follow a sentence on the best fit, with which a median would disagree."""
        _, _, interval, _, _, lower = self._spread_row(self.position)
        if not self.findings.quantiles:
            return ""
        text = tr("answer.draws", output=self.output_name(), interval=interval)
        return f"{text} {tr('answer.draws_lower', share=lower)}" if self.position else text

    def _spread_sentence(self) -> str:
        name, median, interval, difference, difference_interval, lower = self._spread_row(self.position)
        text = tr("answer.uncertainty", name=name, output=self.output_name(), median=median, interval=interval)
        if self.position and self.findings.difference:
            baseline = in_current_language(self.analysis.strategies[0].strategy.name)
            text += " " + tr(
                "answer.beats", baseline=baseline, share=lower, difference=difference, interval=difference_interval
            )
        return text if self.findings.quantiles else tr("answer.no_index")

    def _tipping_sentence(self) -> str:
        axes, numbers = self.analysis.axes, np.array(self.analysis.strategies[self.position].threshold, dtype=float) - 1
        if not self.model.threshold:
            return self._span_sentence()
        if np.isnan(numbers).all():
            return tr("answer.no_threshold")
        number, below = self.model.text("summary", self.model.threshold), numbers < 0
        if below.all() or not below.any():
            return tr("answer.always_below" if below.all() else "answer.never_below", number=number)
        if len(axes) > 1 or self.crossing is None:
            return tr("answer.region", number=number, share=_share(float(below.mean())))
        (key,) = axes
        wording = "answer.tips_under" if below[0] else "answer.tips_over"
        return tr(
            wording,
            number=number,
            parameter=self.parameter_name(key),
            value=setting_text(self.sampled(key), self.crossing, 2),
        )

    def _span_sentence(self) -> str:
        """All that a sweep can tell without a reproduction number."""
        lacking = tr("answer.model_has_no_threshold", model=self.model.text("name"))
        if not (values := [each for each in self.findings.values if each is not None]):
            return lacking
        span = tr(
            "answer.span", output=self.output_name(), low=self._amount(min(values)), high=self._amount(max(values))
        )
        return f"{span} {lacking}"

    def _amount(self, value: float | None) -> str:
        return quantity(np.nan if value is None else value, self.output_unit())


def _interval(low: str, high: str) -> str:
    return tr("interval", low=low, high=high)


def _share(value: float | None) -> str:
    """Sampling noise can push an estimate past 0 or 1, where it would only confuse."""
    return number_style().fixed(100 * min(max(value or 0.0, 0.0), 1.0), 1) + "%"


def runs_share(value: float | None) -> str:
    return (
        UNDEFINED
        if value is None
        else number_style().fixed(100 * value, 1 if 0.99 < value < 1 or 0 < value < 0.01 else 0) + "%"
    )


def _change(value: float, base: float) -> str:
    return (
        f"{'+' if value > base else ''}{number_style().fixed(100 * (value - base) / abs(base), 1)}%"
        if base
        else UNDEFINED
    )


def marks_legend() -> str:
    four, three, two, one = (level for level, _ in SIGNIFICANCE_MARKS)
    return tr("findings.marks", four=four, three=three, two=two, one=one)
