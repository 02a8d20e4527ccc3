"""The fields of each kind of option."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from core.decisions.options.terms import CD4_COUNTS, NUMBERS
from core.i18n import tr
from core.scenario.document import Scenario
from core.scenario.options import Delay, Option, Prep
from core.simulation.wording import unit_text
from gui.widgets.basics import WrappingCheckBox, column, label, panel, row
from gui.widgets.choice import Choice
from gui.widgets.fields import NumberField, read_field

_OF_THE_INJECTABLE = ("efficacy", "stopping")


class TermsForm(QWidget):
    edited = Signal()

    def __init__(self, scenario: Scenario, option: Option) -> None:
        super().__init__()
        self._option = option
        self.fields: dict[str, NumberField] = {}
        self.choices: dict[str, Choice] = {}
        self.groups: dict[str, WrappingCheckBox] = {}
        self._lines: dict[str, QWidget] = {}
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        if isinstance(option, Prep):
            self._add_choice("injectable", [(tr("option.oral"), False), (tr("option.injectable"), True)])
        if isinstance(option, Delay):
            self._add_choice("cd4", [(tr("option.under", cd4=count), count) for count in CD4_COUNTS])
        for number in NUMBERS[option.kind]:
            field = self.fields[number.key] = NumberField(number, tr(f"option.term.{number.key}"), 8)
            field.set_value(getattr(option, number.key))
            field.textChanged.connect(self.edited)
            self._lines[number.key] = panel(row(field, label(unit_text(number.unit)), None))
            self._form.addRow(label(field.accessibleName()), self._lines[number.key])
        if isinstance(option, Prep):
            self._add_groups(scenario, option)
            self.edited.connect(self._show_injectable)
            self._show_injectable()

    def option(self) -> Option:
        """Raises InputError, which names the field."""
        terms: dict[str, object] = {key: each.currentData() for key, each in self.choices.items()}
        terms |= {key: read_field(each) for key, each in self.fields.items() if not self._lines[key].isHidden()}
        if self.groups:
            terms["groups"] = tuple(key for key, box in self.groups.items() if box.isChecked())
        return self._option.replace(**terms)

    def _add_choice(self, key: str, options: list[tuple[str, object]]) -> None:
        choice = self.choices[key] = Choice(tr(f"option.term.{key}"), options)
        choice.choose(getattr(self._option, key))
        choice.activated.connect(self.edited)
        self._form.addRow(label(choice.accessibleName()), choice)

    def _add_groups(self, scenario: Scenario, option: Prep) -> None:
        for key, member in scenario.declaration.members.items():
            box = self.groups[key] = WrappingCheckBox(str(member))
            box.setChecked(key in option.groups)
            box.toggled.connect(self.edited)
        self._form.addRow(column(label(tr("option.term.groups")), *self.groups.values(), spacing=3))

    def _show_injectable(self) -> None:
        for key in _OF_THE_INJECTABLE:
            self._form.setRowVisible(self._lines[key], self.choices["injectable"].currentData())
