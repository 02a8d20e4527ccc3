"""How much of each group's exposure comes from each group."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from core.declaration.parameter import Parameter, Unit
from core.i18n import tr
from core.scenario.groups import Groups
from gui.inputs.share_sum import ShareSum
from gui.widgets.basics import label, tooltip
from gui.widgets.fields import NumberField

EXPOSURE = Parameter("mixing", "", Unit.SHARE)
# With more groups than this, a column is headed by its group's number alone.
MOST_NAMED = 6


class MixingTable(QWidget):
    def __init__(self, groups: Groups) -> None:
        super().__init__()
        self.fields: dict[str, dict[str, NumberField]] = {}
        self.sums: dict[str, ShareSum] = {}
        self._headings = {each.key: (label(wrap=True), label(role="heading", wrap=True)) for each in groups}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        for place, group in enumerate(groups, 1):
            beside, above = self._headings[group.key]
            above.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom)
            grid.addWidget(beside, place, 0)
            grid.addWidget(above, 0, place)
            grid.setColumnStretch(place, 1)
            self.fields[group.key] = fields = {each.key: NumberField(EXPOSURE, "", 5) for each in groups}
            for position, (key, field) in enumerate(fields.items(), 1):
                field.set_optional(group.mixing.get(key))
                field.setPlaceholderText("0")
                field.fill_column()
                grid.addWidget(field, place, position)
            self.sums[group.key] = ShareSum(fields, str(group.member()))
            grid.addWidget(self.sums[group.key], place, len(groups) + 1)
        total = label(tr("groups.sum"), "heading")
        total.setIndent(8)
        grid.addWidget(total, 0, len(groups) + 1, Qt.AlignmentFlag.AlignBottom)
        for position in (0, len(groups) + 1):
            grid.setColumnStretch(position, 2 if len(groups) <= MOST_NAMED else 3)
        self.show_names({each.key: str(each.member()) for each in groups})

    def show_names(self, names: Mapping[str, str]) -> None:
        for number, (key, (beside, above)) in enumerate(self._headings.items(), 1):
            beside.setText(f"{number}. {names[key]}")
            above.setText(beside.text() if len(names) <= MOST_NAMED else str(number))
            above.setToolTip(tooltip(names[key]))
            for other, field in self.fields[key].items():
                field.setAccessibleName(tr("groups.exposure", name=names[key], source=names[other]))
                field.setToolTip(tooltip(field.accessibleName()))
