"""The dialogs that generate a network and set its start."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QDialog, QFormLayout, QProgressBar, QWidget

from core.declaration.parameter import Parameter, Unit
from core.errors import InputError
from core.i18n import tr
from core.network import editing
from core.network.generators import KINDS, RANDOM_KINDS, Recipe, generate
from core.network.graph import MAX_PEOPLE, Network, State
from core.scenario.validation import SEED
from core.simulation.cancellation import Cancellation
from gui.state.document import NetworkDocument
from gui.widgets.basics import ProblemLabel, column, label, row
from gui.widgets.choice import Choice
from gui.widgets.dialogs import ok_and_cancel
from gui.widgets.fields import NumberField, read_field
from gui.workers.latest import LatestJob, Report

_RECIPE = (
    Parameter("people", "", Unit.COUNT, 2, MAX_PEOPLE, whole=True),
    Parameter("partners", "", Unit.COUNT, 1, MAX_PEOPLE, whole=True),
    Parameter("rewiring", "", Unit.SHARE),
    SEED,
)


class GenerateDialog(QDialog):
    def __init__(self, parent: QWidget, document: NetworkDocument) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle(tr("generate.title"))
        self.kind = Choice(tr("generate.kind"), [(tr(f"generate.{kind}"), kind) for kind in KINDS])
        self.fields = {each.key: NumberField(each, tr(f"generate.{each.key}")) for each in _RECIPE}
        self._form = QFormLayout()
        self._form.addRow(label(tr("generate.kind")), self.kind)
        for key, field in self.fields.items():
            field.set_value(getattr(Recipe("path", 100), key))
            self._form.addRow(label(field.accessibleName()), field)
        self.problem, self._busy = ProblemLabel(), QProgressBar(maximum=0, textVisible=False)
        about = label(tr("generate.about"), "muted", wrap=True)
        self.setLayout(column(self._form, about, self.problem, self._busy, None, ok_and_cancel(self), margin=12))
        self._busy.hide()
        self._job = LatestJob(self)
        self._job.finished.connect(self._take)
        self.rejected.connect(self._job.cancel)
        self.kind.currentIndexChanged.connect(self._show_fields)
        self.kind.choose("scale_free")

    def accept(self) -> None:
        try:
            values = {key: read_field(self.fields[key]) for key in self._used()}
            recipe = Recipe(self.kind.currentData(), **values)  # type: ignore[arg-type]
            recipe.check()
        except InputError as error:
            self.problem.say(error)
            return
        self.problem.say()
        self._busy.show()
        self._job.submit(partial(_generate, recipe))

    def _used(self) -> list[str]:
        kind = self.kind.currentData()
        return ["people", *["partners", "seed"] * (kind in RANDOM_KINDS), *["rewiring"] * (kind == "small_world")]

    def _show_fields(self) -> None:
        for key, field in self.fields.items():
            self._form.setRowVisible(field, key in self._used())

    def _take(self, network: Network) -> None:
        self._document.edit(self._document.scenario.with_new_network(network))
        super().accept()


def _generate(recipe: Recipe, cancellation: Cancellation, _report: Report) -> Network:
    graph = generate(recipe, cancellation.check)
    wanted = {State.INFECTIOUS: (max(1, graph.size // 20), "random")}
    return editing.with_start(Network.susceptible(graph), wanted, recipe.seed)


class StartDialog(QDialog):
    def __init__(self, parent: QWidget, document: NetworkDocument) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle(tr("seeding.title"))
        form, network = QFormLayout(), document.scenario.network
        self.rows = {}
        for state in (State.INFECTIOUS, State.NON_INFECTIOUS):
            name = tr(f"network.series.{state.key}")
            amount = NumberField(Parameter("amount", "", Unit.COUNT, 0, MAX_PEOPLE), name)
            amount.set_value(int(np.count_nonzero(network.states == state)))
            unit = Choice(tr("seeding.unit"), [(tr("unit.people"), False), (tr("seeding.percent"), True)])
            placement = Choice(tr("seeding.placement"), [(tr(f"seeding.{key}"), key) for key in editing.PLACEMENTS])
            self.rows[state] = (amount, unit, placement)
            form.addRow(label(name), row(amount, unit, placement))
        self.seed, self.problem = NumberField(SEED, tr("setup.seed")), ProblemLabel()
        self.seed.set_value(1)
        form.addRow(label(tr("setup.seed")), self.seed)
        about = label(tr("seeding.about", people=network.graph.size), "muted", wrap=True)
        self.setLayout(column(form, about, self.problem, None, ok_and_cancel(self), margin=12))

    def accept(self) -> None:
        scenario = self._document.scenario
        try:
            wanted = {
                state: (
                    round(read_field(amount) * (scenario.network.graph.size / 100 if unit.currentData() else 1)),
                    placement.currentData(),
                )
                for state, (amount, unit, placement) in self.rows.items()
            }
            network = editing.with_start(scenario.network, wanted, int(read_field(self.seed)))
        except InputError as error:
            self.problem.say(error)
            return
        self._document.edit(scenario.with_network(network))
        super().accept()
