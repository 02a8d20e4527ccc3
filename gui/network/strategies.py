"""The strategies of a network, and whom the selected one treats first."""

from typing import get_args

from PySide6.QtWidgets import QFormLayout

from core.errors import InputError
from core.i18n import tr
from core.network.scenario import SETTINGS_BY_RULE, NetworkScenario, Rule
from core.network.validation import COUNT, REPEATS
from core.scenario import edits
from core.scenario.validation import SEED
from gui.inputs.strategy_list import StrategyList
from gui.state.document import NetworkDocument
from gui.widgets.basics import ProblemLabel, column, label, row
from gui.widgets.choice import Choice
from gui.widgets.fields import NumberField, read_field


class NetworkStrategies(StrategyList[NetworkScenario]):
    def __init__(self, document: NetworkDocument) -> None:
        super().__init__(document, [])
        self.rule = Choice(tr("treat.label"), [(tr(f"treat.{rule}"), rule) for rule in get_args(Rule)])
        self.fields = {each.key: NumberField(each, tr(f"treat.{each.key}")) for each in (COUNT, REPEATS, SEED)}
        self.about, self.problem = label(role="muted", wrap=True), ProblemLabel()
        self._form = QFormLayout()
        self._form.setVerticalSpacing(3)
        for field in self.fields.values():
            self._form.addRow(label(field.accessibleName()), field)
            field.entered.connect(self._apply)
        self.rule.activated.connect(self._apply)
        buttons = row((self.add_button, 1), (self.more_button, 1))
        parts = (
            self.list,
            buttons,
            label(tr("treat.label"), "heading"),
            self.rule,
            self._form,
            self.about,
            self.problem,
        )
        self.setLayout(column(*parts, spacing=4))
        self._refresh()

    def _apply(self) -> None:
        scenario, selected, rule = self._document.scenario, self._document.selected, self.rule.currentData()
        try:
            values = {key: read_field(self.fields[key]) for key in SETTINGS_BY_RULE.get(rule, ())}
        except InputError as error:
            self.problem.say(tr("field.not_applied", problem=error))
            return
        self._edit(
            edits.update_strategy(
                scenario, selected, treat=scenario.strategies[selected].treat.replace(rule=rule, **values)
            )
        )
        self._refresh()

    def _refresh(self) -> None:
        super()._refresh()
        treat = self._document.scenario.strategies[self._document.selected].treat
        self.rule.choose(treat.rule)
        for key, field in self.fields.items():
            field.set_value(getattr(treat, key), force=True)
            self._form.setRowVisible(field, key in SETTINGS_BY_RULE.get(treat.rule, ()))
        self.about.setText(tr("treat.picked", count=len(treat.people)) if treat.rule == "chosen" else tr("treat.about"))
        self.about.setVisible(treat.rule != "nobody")
        self.problem.say()
