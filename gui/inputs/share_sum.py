"""Fields whose shares must add up to 100%."""

import math
from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.i18n import number_style, tr
from core.scenario.group_edits import scaled_to_whole
from core.scenario.groups import SUM_TOLERANCE
from gui.widgets.basics import ProblemLabel, button, label, row, tooltip
from gui.widgets.fields import NumberField, read_field


class ShareSum(QWidget):
    """Their sum as it is typed, and an offer to scale them when it is not 100%."""

    def __init__(self, fields: Mapping[str, NumberField], name: str) -> None:
        super().__init__()
        self._fields = fields
        self._whole, self.wrong = label(number_style().percent(1), "muted"), ProblemLabel()
        self.wrong.setWordWrap(False)
        self.scale = button(tr("groups.scale"), self._scale, "link")
        self.scale.setToolTip(tooltip(tr("groups.scale_help", name=name)))
        self.setLayout(row(self._whole, self.wrong, self.scale, None))
        self.setContentsMargins(8, 0, 0, 0)
        for field in fields.values():
            field.textChanged.connect(self._refresh)
        self._refresh()

    def shares(self) -> dict[str, float]:
        """Without the fields that are empty."""
        return {key: read_field(field) for key, field in self._fields.items() if field.text().strip()}

    def _scale(self) -> None:
        for key, share in scaled_to_whole(self.shares()).items():
            self._fields[key].set_value(share, force=True)
        self._refresh()

    def _refresh(self) -> None:
        try:
            total = sum(self.shares().values())
        except InputError:
            total = math.nan
        is_whole = math.isclose(total, 1, abs_tol=SUM_TOLERANCE)
        self._whole.setVisible(is_whole)
        self.wrong.say("" if is_whole else number_style().percent(total, 7))
        self.scale.setVisible(not is_whole and total > 0)
