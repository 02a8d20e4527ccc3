"""What applies to the scenario as a whole: its title, preset and period."""

from functools import partial

from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.i18n import tr
from core.scenario import edits
from core.scenario.presets import presets
from core.scenario.validation import START_YEAR, YEARS
from gui.inputs.title_field import TitleField
from gui.state.document import Document
from gui.widgets import dialogs
from gui.widgets.basics import ProblemLabel, column, label, row, tooltip
from gui.widgets.choice import Choice
from gui.widgets.dialogs import Role
from gui.widgets.fields import NumberField, read_field


def switch_preset(parent: QWidget, document: Document, preset: str) -> None:
    scenario = document.scenario
    answer: str | None = "preset.replace"
    if own := edits.own_values(scenario):
        question = tr("preset.ask", names=tuple(scenario.declaration.text("parameter", key) for key in own))
        answer = dialogs.ask(parent, question, {"preset.keep": Role.AcceptRole, "preset.replace": Role.DestructiveRole})
    try:
        if answer:
            document.edit(edits.apply_preset(scenario, preset, keep_own=answer == "preset.keep"))
    except InputError as error:
        dialogs.show_problem(parent, error.message)


class ScenarioBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        model = document.scenario.declaration
        self.title = TitleField(document)
        self.preset = Choice(tr("scenario.preset"), [(model.text("preset", key), key) for key in presets(model.key)])
        self.preset.help = tooltip(tr("scenario.preset_help"))
        self.preset.activated.connect(self._switch_preset)
        self.period = {
            parameter.key: NumberField(parameter, tr(f"scenario.{parameter.key}"), 4)
            for parameter in (START_YEAR, YEARS)
        }
        for key, field in self.period.items():
            field.entered.connect(partial(self._set_period, key))
        self.problem = ProblemLabel()
        named = [item for each in (self.preset, *self.period.values()) for item in (label(each.accessibleName()), each)]
        self.setLayout(column(row((self.title, 1), *named), self.problem, spacing=2))
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        scenario = self._document.scenario
        model = scenario.declaration
        # A country's fit replaces its preset, whose name would then say that it is no country.
        fitted = scenario.preset if scenario.fit and model.fits_itself else None
        for place, key in enumerate(presets(model.key)):
            self.preset.setItemText(place, tr("scenario.fitted") if key == fitted else str(model.text("preset", key)))
        self.preset.choose(scenario.preset)
        for key, field in self.period.items():
            field.set_value(getattr(scenario, key), force=bool(self.problem.text()))
        self.problem.say()

    def _switch_preset(self) -> None:
        switch_preset(self, self._document, self.preset.currentData())
        self._refresh()

    def _set_period(self, key: str) -> None:
        try:
            self._document.edit(self._document.scenario.replace(**{key: read_field(self.period[key])}))
        except InputError as error:
            self.problem.say(tr("field.not_applied", problem=error))
        else:
            self.problem.say()
