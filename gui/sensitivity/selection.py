from dataclasses import dataclass

from core.analysis.findings import method_line
from core.declaration.model import Model
from core.declaration.parameter import Unit
from core.i18n import in_current_language
from core.scenario.inputs import Strategy
from core.scenario.kept import Analysis, OutputFindings
from core.scenario.outputs import parse_output


@dataclass(frozen=True, eq=False)
class Selection:
    """The part of an analysis being looked at: one strategy and one output."""

    model: Model
    analysis: Analysis
    position: int
    output: str

    @property
    def strategy(self) -> Strategy:
        return self.analysis.strategies[self.position].strategy

    @property
    def findings(self) -> OutputFindings:
        return self.analysis.strategies[self.position].outputs[self.output]

    @property
    def source(self) -> str:
        return f"{in_current_language(self.strategy.name)} · {method_line(self.analysis)} · Horizonte"

    def output_name(self, output: str | None = None) -> str:
        return str(parse_output(self.model, output or self.output).name(self.model))

    def output_unit(self, output: str | None = None) -> Unit:
        return parse_output(self.model, output or self.output).unit(self.model)

    def parameter_name(self, key: str) -> str:
        return str(self.model.text("parameter", key))
