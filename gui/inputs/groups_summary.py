"""The population groups at a glance, and the way to their editor."""

from PySide6.QtWidgets import QWidget

from core.declaration.population import split_group
from core.i18n import in_current_language, number_style, tr
from core.scenario.group_edits import share_key
from core.scenario.inputs import Strategy
from gui.inputs.groups_dialog import GroupsDialog
from gui.state.session import Session
from gui.widgets import dialogs
from gui.widgets.basics import button, column, label, row


class GroupsSummary(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._scope: int | None = None
        members = session.document.scenario.declaration.members
        self._shares = {key: label(role="muted") for key in members}
        self.hint = label(role="muted", wrap=True)
        lines = [row((label(members[key], wrap=True), 1), share) for key, share in self._shares.items()]
        self.edit = button(tr("groups.edit"), self.open_editor)
        self.setLayout(column(*lines, self.hint, row(self.edit, None), spacing=2))

    def refresh(self, scope: int | None) -> None:
        self._scope, scenario = scope, self._session.document.scenario
        values = scenario.values(Strategy(name="") if scope is None else scenario.strategies[scope])
        for key, share in self._shares.items():
            share.setText(number_style().percent(values[share_key(scenario, key)]))
        own = tuple(
            in_current_language(each.name)
            for each in scenario.strategies
            if any(split_group(key)[1] for key in each.parameters)
        )
        self.hint.setText(tr("parameter.overridden", names=own))
        self.hint.setVisible(bool(own))

    def open_editor(self) -> None:
        document = self._session.document
        dialog = GroupsDialog(self, document.scenario, self._scope, tuple(self._session.view.plots))
        if dialogs.run(dialog):
            # An analysis may have finished meanwhile.
            document.edit(dialog.scenario.replace(analyses=document.scenario.analyses))
