import pytest

from core.scenario import edits
from core.storage.reading import new_scenario
from gui.inputs.options.bar import OptionBar
from gui.inputs.options.dialog import OptionDialog
from gui.inputs.strategy_panel import StrategyPanel
from gui.state.document import Document
from tests.gui.screen_faults import faults_of, tab_faults
from tests.gui.tour import await_quiet


@pytest.fixture
def document():
    return Document(new_scenario("national", "history", years=80))


@pytest.fixture
def panel(user, qtbot, document):
    widget = StrategyPanel(document)
    qtbot.addWidget(widget)
    widget.show()
    return widget


def opened(user, panel, document, position=None):
    dialog = OptionDialog(panel, document, position)
    dialog.show()
    user.until(dialog.ok.isEnabled)
    return dialog


def test_only_a_model_with_options_offers_them(panel, qtbot):
    other = StrategyPanel(Document(new_scenario("prep")))
    qtbot.addWidget(other)
    assert panel.findChild(OptionBar)
    assert not other.findChild(OptionBar)


def test_an_option_is_shown_added_reopened_and_undone(user, panel, document):
    before, dialog = document.scenario, opened(user, panel, document)
    dialog.kinds["retention"].click()
    user.type(dialog.forms["retention"].fields["cut"], "25", enter=False)
    assert not dialog.ok.isEnabled()
    user.until(dialog.ok.isEnabled)
    assert "× 0.75" in dialog.changes.text()
    user.click(dialog.ok)
    assert (document.selected, document.strategy.option.cut, document.undo_stack.count()) == (1, 0.25, 1)
    assert panel.findChild(OptionBar).edit_button.isVisible()

    dialog = opened(user, panel, document, 1)
    assert dialog.forms["retention"].fields["cut"].text() == "25"
    user.type(dialog.forms["retention"].fields["cut"], "40", enter=False)
    user.until(dialog.ok.isEnabled)
    user.click(dialog.ok)
    assert "40%" in document.scenario.strategies[-1].name
    document.undo_stack.setIndex(0)
    assert document.scenario == before


def test_a_year_beyond_the_run_is_refused_by_name(user, panel, document):
    dialog = opened(user, panel, document)
    user.type(dialog.forms["cascade"].fields["by"], "2090", enter=False)
    user.until(dialog.problem.isVisible)
    assert "Reached by the end of: 2090 is outside" in dialog.problem.text()
    assert not dialog.ok.isEnabled()


def test_one_that_no_longer_meets_its_terms_is_redone_on_request(user, panel, document):
    opened(user, panel, document).accept()
    bar, changes = panel.findChild(OptionBar), document.strategy.changes
    document.edit(edits.set_values(document.scenario, {"dropout": 0.25}))
    user.until(bar.notices.texts)
    assert "95-95-95" in bar.notices.texts()[0]
    bar.redo()
    user.until(lambda: not bar.notices.texts())
    assert document.strategy.changes != changes


@pytest.mark.parametrize("language", ["es", "pt"])
def test_every_page_is_whole(user, panel, document, language):
    user.window.set_language(language)
    dialog = opened(user, panel, document)
    dialog.forms["prep"].choices["injectable"].choose(True)
    dialog.forms["prep"].edited.emit()
    for choice in dialog.kinds.values():
        choice.click()
        user.until(dialog.ok.isEnabled)
        await_quiet(dialog)
        assert [*faults_of(dialog), *tab_faults(dialog)] == []
