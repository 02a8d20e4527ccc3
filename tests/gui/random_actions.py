"""A user who does things at random. The test takes a few hundred steps; the `endurance` benchmark, 10,000."""

import contextlib
import random

from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QSlider, QTabWidget

from core.errors import InputError
from core.i18n import LANGUAGES
from core.scenario import edits
from core.scenario.document import Scenario
from core.scenario.examples import example, example_keys
from core.scenario.kinds import MODEL_KEYS
from gui.workbench import Workbench


class RandomUser:
    def __init__(self, window, seed):
        self.window, self.random = window, random.Random(seed)
        self.weights = {
            self.slide: 30, self.edit_strategies: 12, self.undo_or_redo: 16, self.select: 8, self.change_tab: 12,
            self.start_analysis: 4, self.cancel_analysis: 3, self.wait: 12, self.open_example: 2,
            self.switch_language: 1,
        }  # fmt: skip
        self.open_example()

    @property
    def session(self):
        return self.window.files.session

    def step(self):
        self.random.choices(list(self.weights), list(self.weights.values()))[0]()
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if result := self.session.simulation.result:
            assert result.scenario == self.session.document.scenario

    def assert_screen_is_current(self):
        """What is drawn after any history equals what a fresh workbench draws."""
        while not (self.session.simulation.result or self.session.simulation.error):
            QTest.qWait(5)
        if isinstance(bench := self.window.workbench, Workbench) and self.session.simulation.result:
            bench.show_tab("simulation")
            QTest.qWait(30)
            fresh = Workbench(self.session, self.window.menus.tool_bar())
            fresh.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
            fresh.show()
            tables = [[chart.table().rows for chart in each.simulation.plots.charts] for each in (bench, fresh)]
            fresh.deleteLater()
            assert tables[0] == tables[1] != []

    def slide(self):
        if sliders := [each for each in self.window.workbench.findChildren(QSlider) if each.isVisible()]:
            slider = self.random.choice(sliders)
            slider.setValue(self.random.randint(slider.minimum(), slider.maximum()))

    def edit_strategies(self):
        document = self.session.document
        scenario, place = document.scenario, document.selected
        options = [edits.make_baseline(scenario, place)]
        if len(scenario.strategies) < 7:
            options += [edits.add_strategy(scenario), edits.duplicate_strategy(scenario, place, "<b>=1")]
        if len(scenario.strategies) > 1:
            options += [edits.remove_strategy(scenario, place)] * 2
        with contextlib.suppress(InputError):
            document.edit(self.random.choice(options))

    def undo_or_redo(self):
        self.window.menus.items[self.random.choice(["undo", "undo", "redo"])].trigger()

    def select(self):
        self.session.document.select(self.random.randrange(len(self.session.document.scenario.strategies)))

    def change_tab(self):
        tabs = self.random.choice([each for each in self.window.workbench.findChildren(QTabWidget) if each.isVisible()])
        place = self.random.randrange(tabs.count())
        if tabs.isTabVisible(place) and tabs.isTabEnabled(place):
            tabs.setCurrentIndex(place)

    def start_analysis(self):
        if not self.session.analysis.is_running:
            self.session.analysis.start()

    def cancel_analysis(self):
        self.session.analysis.cancel()

    def wait(self):
        QTest.qWait(self.random.randrange(30))

    def open_example(self):
        """Whatever is running, and whatever is unsaved."""
        model = self.random.choice(MODEL_KEYS)
        scenario = example(model, self.random.choice(example_keys(model)))
        if isinstance(scenario, Scenario):
            method = self.random.choice(["prcc", "uncertainty", "one-way", "morris"])
            scenario = edits.set_sensitivity(scenario, samples=30, method=method)
        self.window.files.start(scenario)

    def switch_language(self):
        self.window.set_language(self.random.choice(list(LANGUAGES)))
