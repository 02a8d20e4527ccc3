"""The editor of the population groups and their mixing. All that is done in it is one edit."""

from PySide6.QtWidgets import QWidget

from core.declaration.population import MAX_GROUPS
from core.errors import InputError
from core.i18n import in_current_language, number_style, tr
from core.scenario import edits, group_edits
from core.scenario.document import Scenario
from core.storage.kinds import checked
from gui.inputs.groups_table import GroupsTable
from gui.inputs.mixing_table import MixingTable
from gui.widgets import dialogs
from gui.widgets.basics import ProblemLabel, button, clear, column, label, panel, row, scrolling


class GroupsDialog(dialogs.GrowingDialog):
    """Once accepted, `scenario` is the edited one. The caller applies it, since that replaces the workbench."""

    def __init__(self, parent: QWidget, scenario: Scenario, scope: int | None, plots: tuple[str, ...] = ()) -> None:
        super().__init__(parent)
        self.scenario, self._scope, self._plots = scenario, scope, plots
        self.setWindowTitle(tr("groups.title"))
        self.problem, self.notice = ProblemLabel(), label(wrap=True)
        self._groups_place, self._mixing_place = column(), column()
        self._add = button(tr("groups.add"), self.add_group)
        about = tr("groups.about")
        if scope is not None:
            about += " " + tr("groups.for_one", name=in_current_language(scenario.strategies[scope].name))
        tables = column(
            label(about, "muted", wrap=True),
            self._groups_place,
            row(self._add, (self.notice, 1), spacing=12),
            label(tr("groups.mixing"), "section"),
            label(tr("groups.mixing_about"), "muted", wrap=True),
            self._mixing_place,
            None,
            margin=2,
        )
        self.setLayout(column((scrolling(panel(tables)), 1), self.problem, dialogs.ok_and_cancel(self), margin=12))
        self.resize(1240, 630)
        self._show(scenario)

    def add_group(self) -> None:
        before = self._typed()
        if not before or (name := dialogs.ask_text(self, tr("groups.add"), tr("groups.name"), "")) is None:
            return
        try:
            self._show(after := group_edits.add_group(before, name))
        except InputError as error:
            self.problem.say(error.message)
            return
        key = group_edits.groups_of(after)[-1].key
        share = number_style().percent(after.parameters[group_edits.share_key(after, key)])
        donor = before.declaration.members[group_edits.largest_group(before)]
        self.notice.setText(tr("groups.added", name=name, share=share, donor=donor))
        self.groups.names[key].setFocus()

    def remove_group(self, key: str) -> None:
        if not (before := self._typed()):
            return
        shown = before.replace(view=before.view.replace(plots=self._plots))
        lines = [f"• {each}" for each in group_edits.consequences_of_removing(shown, key)]
        question = "\n".join([tr("groups.ask_remove", name=before.declaration.members[key]), "", *lines])
        if dialogs.ask(self, question, {"strategy.remove": dialogs.Role.DestructiveRole}):
            self._show(group_edits.remove_group(before, key))

    def accept(self) -> None:
        if not (edited := self._typed()):
            return
        try:
            self.scenario = checked(edited)
        except InputError as error:
            self.problem.say(error.message)
        else:
            super().accept()

    def _show(self, scenario: Scenario) -> None:
        self.scenario, groups = scenario, group_edits.groups_of(scenario)
        self.groups, self.mixing = GroupsTable(scenario, self._scope), MixingTable(groups)
        self.groups.renamed.connect(self.mixing.show_names)
        self.groups.removal_asked.connect(self.remove_group)
        for place, table in ((self._groups_place, self.groups), (self._mixing_place, self.mixing)):
            clear(place)
            place.addWidget(table)
            table.show()
        self._add.setEnabled(len(groups) < MAX_GROUPS)
        self.problem.say()
        self.notice.clear()

    def _typed(self) -> Scenario | None:
        try:
            return self._read()
        except InputError as error:
            self.problem.say(error)
            return None

    def _read(self) -> Scenario:
        """As typed, whether or not the shares add up."""
        scenario, changed = self.scenario, self.groups.changed_settings()
        edited = edits.set_values(scenario, changed, self._scope)
        for key in changed if self._scope is not None else ():
            if changed[key] == scenario.parameters[key]:
                edited = edits.reset_value(edited, key, self._scope)
        return edited.replace(
            groups=tuple(
                self.groups.described(each).replace(mixing=self.mixing.sums[each.key].shares())
                for each in group_edits.groups_of(scenario)
            )
        )
