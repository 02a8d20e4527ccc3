"""The first page: My country, the published studies' examples worded as questions, and recent files."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLayout, QMenu, QWidget

from core import i18n
from core.i18n import tr
from core.models import MODELS
from core.storage.examples import example, example_keys, example_title, is_further
from core.storage.kinds import MODEL_KEYS
from core.storage.reading import any_scenario
from gui.desktop import settings, style
from gui.shell.files import Files
from gui.widgets import dialogs
from gui.widgets.basics import add_action, button, column, label, panel, row, scrolling, tooltip
from gui.widgets.choice import Choice


class StartPage(QWidget):
    def __init__(
        self,
        files: Files,
        set_language: Callable[[str], None],
        go_back: Callable[[], None],
        start_country: Callable[[Sequence[Path]], None],
    ) -> None:
        super().__init__()
        self._files, self._start_country = files, start_country
        self.choose_data = button(tr("country.choose_files"), self._choose_data, "primary")
        self.examples = {
            key: button(example_title(key), partial(self._open_example, model, key), "link")
            for model in MODEL_KEYS
            for key in example_keys(model)
            if not is_further(model, key)
        }
        self.language = Choice(tr("language"), [(name, code) for code, name in i18n.LANGUAGES.items()])
        self.language.choose(i18n.language())
        self.language.activated.connect(lambda: set_language(self.language.currentData()))
        logo = label()
        logo.setPixmap(style.icon("horizonte").pixmap(56))
        names = column(label("Horizonte", "title"), label(tr("start.tagline"), "muted"), spacing=0)
        top = row(logo, names, None, label(tr("language")), self.language, spacing=12)

        cards = QGridLayout()
        cards.setSpacing(10)
        # A model of a whole country's population is for planning; the others reproduce a study.
        national = [key for key, model in MODELS.items() if model.populations]
        for index, model in enumerate(key for key in MODEL_KEYS if key not in national):
            cards.addWidget(self._model_card(model), *divmod(index, 2))
            cards.setColumnStretch(index % 2, 1)
        models = column(*map(self._country_card, national), label(tr("start.studies"), "section"), cards, None)
        questions = scrolling(panel(models))
        self.recent: list[QWidget] = []
        for path in settings.recent_files():
            self.recent.append(button(self._fitted(path.name), partial(files.open, path), "link"))
            self.recent[-1].setToolTip(tooltip(path))
        back = [button(self._fitted(tr("start.back", name=files.name)), go_back, "primary")] if files.session else []
        own = column(
            label(tr("start.recent"), "section"),
            *back,
            panel(
                column(*self.recent or [label(tr("start.no_recent"), "muted", wrap=True)], margin=12, spacing=0), "card"
            ),
            button(tr("start.open"), files.ask_to_open),
            label(tr("start.drop"), "muted", wrap=True),
            label(tr("start.guide"), wrap=True),
            None,
        )
        self.setLayout(column(top, (row((questions, 7), (own, 2), spacing=24), 1), margin=18, spacing=12))

    def _fitted(self, text: str) -> str:
        return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, 240)

    def _country_card(self, model: str) -> QWidget:
        about = (label(tr("country.name"), "lead"), label(tr("start.country"), wrap=True))
        begin = row(self.choose_data, (label(tr("start.country_files"), "muted", wrap=True), 1), spacing=10)
        examples = column(label(tr("start.country_examples"), "muted", wrap=True), self._links(model), spacing=2)
        sides = row((column(*about, None, begin), 5), (column(examples, None), 4), margin=12, spacing=24)
        return panel(sides, "card")

    def _model_card(self, model: str) -> QWidget:
        blank = button(tr("start.new"), lambda: self._files.start(any_scenario(model)))
        about = column(
            label(tr(f"{model}.name"), "heading"), label(tr(f"{model}.about"), "muted", wrap=True), spacing=2
        )
        return panel(column(about, self._links(model), None, row(blank, None), margin=12), "card")

    def _links(self, model: str) -> QLayout:
        keys = example_keys(model)
        links = column(*(self.examples[key] for key in keys if key in self.examples), spacing=0)
        if further := [key for key in keys if key not in self.examples]:
            menu, more = QMenu(self), button(tr("start.further"), lambda: None, "link")
            for key in further:
                add_action(menu, example_title(key), partial(self._open_example, model, key))
            more.setMenu(menu)
            links.addLayout(row(more, None))
        return links

    def _choose_data(self) -> None:
        if paths := dialogs.ask_data_files(self):
            self._start_country(paths)

    def _open_example(self, model: str, key: str) -> None:
        self._files.start(example(model, key))
