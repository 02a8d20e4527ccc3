import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPushButton,
    QSlider,
    QTabWidget,
    QWidget,
)

from core import i18n
from core.scenario.examples import example, example_keys
from core.scenario.kinds import MODEL_KEYS
from gui.shell.guide import TOPICS


def screens(parent):
    """Shows every tab, and every tab within one."""
    tabs = next((each for each in parent.findChildren(QTabWidget) if each.isVisible()), None)
    tabs = parent if isinstance(parent, QTabWidget) else tabs
    if tabs is None:
        yield
        return
    for place in filter(tabs.isTabVisible, range(tabs.count())):
        tabs.setCurrentIndex(place)
        QTest.qWait(60)
        yield from screens(tabs.widget(place))


def faults_of(widget):
    is_control = isinstance(widget, QAbstractButton | QLineEdit | QComboBox | QSlider | QAbstractItemView)
    if is_control and widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not isinstance(widget, QHeaderView):
        name = QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)
        if not re.search(r"\w", widget.accessibleName() if isinstance(widget, QComboBox) else name):
            yield f"unnamed {type(widget).__name__} in {type(widget.parent()).__name__}"
    if isinstance(widget, QLabel | QAbstractButton):
        if widget.text() in i18n.catalogue() or re.search(r"\{\w+\}|\bnan\b|\bNone\b", widget.text()):
            yield f"raw: {widget.text()}"
        is_one_line = isinstance(widget, QPushButton) or (isinstance(widget, QLabel) and not widget.wordWrap())
        if is_one_line and widget.sizeHint().width() > widget.width():
            yield f"cut off: {widget.text()}"


@pytest.mark.parametrize("language", ["es", "pt"])
@pytest.mark.parametrize("model", MODEL_KEYS)
def test_every_screen_fits_a_small_display_with_named_controls_and_whole_texts(user, model, language):
    user.window.set_language(language)
    bench, faults = user.open(example(model, example_keys(model)[0])), set()
    for _ in screens(bench):
        faults |= {fault for each in bench.findChildren(QWidget) if each.isVisible() for fault in faults_of(each)}
        # 1920×1080 at 150%, less the title bar and the task bar.
        assert user.window.minimumSizeHint().width() <= 1280
        assert user.window.minimumSizeHint().height() <= 650
    assert sorted(faults) == []


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_f1_opens_a_guide_that_names_real_controls(user, language):
    user.window.set_language(language)
    QTest.qWait(20)
    QTest.keyClick(user.window, Qt.Key.Key_F1)
    guide, texts = user.window.menus.guide, []
    for place in range(len(TOPICS)):
        guide.topics.setCurrentRow(place)
        texts.append(guide.text.toPlainText())
    assert guide.isVisible()
    assert i18n.tr("analysis.run") in texts[1]
    assert not re.search(r"[\[\]{}&]", "".join(texts))
