"""Unit costs, currency and discount rate."""

from typing import Any

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from core.errors import InputError
from core.i18n import in_current_language, tr
from core.scenario import edits
from core.scenario.costs import DISCOUNT_RATE, PRICE, PROGRAMME, OwnCosts
from core.scenario.document import Scenario
from core.scenario.validation import OUTPUT_YEAR
from gui.document import BaseDocument
from gui.widgets.basics import ProblemLabel, column, label, row
from gui.widgets.fields import NumberField, read_field


class PricesForm(QWidget):
    def __init__(self, document: BaseDocument[Any]) -> None:
        super().__init__()
        self._document = document
        self._shown: object = None
        has_years = isinstance(document.scenario, Scenario)
        grid, self._own_heading = QGridLayout(), label(role="heading")
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(18)
        grid.addWidget(label(tr("scope.all"), "heading"), 0, 1)
        grid.addWidget(self._own_heading, 0, 2)
        grid.setColumnStretch(3, 1)
        self.prices = {}
        for line, key in enumerate((*document.scenario.priced_items, PROGRAMME), 1):
            name = tr(f"price.{key}" if has_years or key != PROGRAMME else "price.programme_once")
            self.prices[key] = (NumberField(PRICE, name, 12), NumberField(PRICE, f"{name}, {tr('parameter.own')}", 12))
            for place, widget in enumerate((label(name), *self.prices[key])):
                grid.addWidget(widget, line, place)
        self.currency = QLineEdit(maxLength=12)
        self.currency.setAccessibleName(tr("cost.currency"))
        self.currency.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 10))
        self.discount, self.from_year = (
            NumberField(DISCOUNT_RATE, tr("cost.discount"), 4),
            NumberField(OUTPUT_YEAR, tr("cost.from_year"), 5),
        )
        general = [self.currency, *[self.discount, self.from_year] * has_years]
        self.problem = ProblemLabel()
        self.setLayout(
            column(
                row(*(item for each in general for item in (label(each.accessibleName()), each)), None),
                grid,
                self.problem,
                spacing=3,
            )
        )
        for field in (self.discount, self.from_year, *(each for pair in self.prices.values() for each in pair)):
            field.entered.connect(self._apply)
        self.currency.editingFinished.connect(self._apply)
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)
        self._refresh()

    def _apply(self) -> None:
        document = self._document
        try:
            shared, own = (
                {key: read_field(pair[side]) for key, pair in self.prices.items() if pair[side].text().strip()}
                for side in (0, 1)
            )
            year = int(read_field(self.from_year)) if self.from_year.text().strip() else None
            settings = {
                "prices": shared,
                "currency": self.currency.text().strip(),
                "discount_rate": read_field(self.discount),
            }
        except InputError as error:
            self.problem.say(tr("field.not_applied", problem=error))
            return
        self.problem.say()
        scenario = document.scenario.replace(comparison=document.scenario.comparison.replace(**settings))
        document.edit(edits.update_strategy(scenario, document.selected, costs=OwnCosts(prices=own, from_year=year)))

    def _refresh(self) -> None:
        comparison, strategy = self._document.scenario.comparison, self._document.strategy
        if self._shown == (comparison, strategy):
            return
        self._shown = (comparison, strategy)
        self._own_heading.setText(tr("scope.one", name=in_current_language(strategy.name)[:40]))
        self.currency.setText(comparison.currency)
        self.discount.set_value(comparison.discount_rate, force=True)
        self.from_year.set_optional(strategy.costs.from_year)
        self.from_year.setPlaceholderText(
            f"{min(each.year for each in strategy.changes):.0f}" if strategy.changes else ""
        )
        for key, (shared, own) in self.prices.items():
            shared.set_optional(comparison.prices.get(key))
            own.set_optional(strategy.costs.prices.get(key))
            own.setPlaceholderText(shared.text())
        self.problem.say()
