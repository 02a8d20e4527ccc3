import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from python_calamine import CalamineWorkbook

from core import i18n
from core.network.graph import State
from core.storage.examples import example, example_keys
from gui.network.forms import GenerateDialog, StartDialog
from gui.network.import_dialog import ImportDialog
from gui.widgets import dialogs
from tests.gui.user import LEFT
from tests.helpers import network_scenario, real_file


def open_network(user, key):
    bench = user.open(example("network", key))
    user.until(lambda: bench.simulation.editor.canvas.drawing)
    return bench


def click_people(editor, tool, *places):
    editor.tool.choose(tool)
    for place in places:
        QTest.mouseClick(editor.canvas, LEFT, pos=editor.canvas.point_of(place).toPoint())


def test_a_chain_is_drawn_with_the_mouse_watched_and_undone(user):
    tab = open_network(user, "network_blank").simulation
    for x in (60, 130, 200, 270):
        QTest.mouseClick(tab.editor.canvas, LEFT, pos=QPoint(x, 100))
    click_people(tab.editor, "link", 0, 1, 1, 2, 2, 3)
    click_people(tab.editor, "non_infectious", 0)
    click_people(tab.editor, "infectious", 2)
    user.settle()
    assert "comes at step 4. Simulated: step 4" in tab.theorem.text()
    user.click(tab.playback.forward)
    assert tab.editor.canvas.states.tolist() == [2, 1, 1, 1]
    user.click(tab.playback.play)
    user.until(lambda: tab.editor.canvas.states.tolist() == [2, 2, 2, 2])
    click_people(tab.editor, "pick", 1, 3)
    assert user.settle().strategies[0].figures["new_infections"] == 0
    click_people(tab.editor, "remove", 1)
    assert (user.scenario.network.graph.names, user.scenario.strategies[0].treat.people) == (("1", "3", "4"), ("4",))
    user.menu("undo")
    user.settle()
    assert (len(user.scenario.network.graph.edges), len(tab.editor.canvas.states)) == (3, 4)


def test_a_network_is_generated_seeded_and_swept(user):
    bench = open_network(user, "network_whom")
    dialog = GenerateDialog(bench, user.session.document)
    dialog.kind.choose("complete")
    user.type(dialog.fields["people"], "9000", enter=False)
    dialog.accept()
    assert "at most" in dialog.problem.text()
    dialog.kind.choose("scale_free")
    dialog.accept()
    user.until(lambda: user.scenario.network.graph.size == 9000)
    start = StartDialog(bench, user.session.document)
    amount, unit, _ = start.rows[State.INFECTIOUS]
    user.type(amount, "2,5", enter=False)
    unit.choose(True)
    start.accept()
    assert np.count_nonzero(user.scenario.network.states) == 225
    user.until(lambda: "Showing 200 of 9000" in bench.simulation.editor.hint.text())
    user.run_analysis()
    assert len(bench.show_tab("sensitivity").plot.canvas.chart.named_lines) == 4


def test_importing_drops_the_names_unless_asked_to_keep_them(user, tmp_path):
    bench = open_network(user, "network_chain")
    (tmp_path / "pairs.csv").write_text("Ana;Luis\nLuis;Eva\n")
    for keep, names in ((False, None), (True, ("Ana", "Luis", "Eva"))):
        dialog = ImportDialog(bench, user.session.document, tmp_path / "pairs.csv")
        dialog.keep_names.setChecked(keep)
        user.until(lambda dialog=dialog: dialog.network)
        assert ("replaced with numbers" in dialog.summary.text()) != keep
        dialog.accept()
        assert user.scenario.network.graph.names == names


def test_a_doubtful_layout_is_asked_and_can_be_corrected(user, tmp_path):
    (tmp_path / "list.csv").write_text("1,2,3\n2,4\n5,6,7\n")
    dialog = ImportDialog(open_network(user, "network_chain"), user.session.document, tmp_path / "list.csv")
    user.until(lambda: "Choose its layout" in dialog.problem.text())
    assert dialog.network is None
    for choice, value, partnerships in (
        (dialog.layout_choice, "neighbours", 5),
        (dialog.layout_choice, "pairs", 3),
        (dialog.second, "3", 2),
    ):
        choice.choose(value)
        choice.activated.emit(choice.currentIndex())
        user.until(lambda: dialog.network)
        assert len(dialog.network.graph.edges) == partnerships


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_every_example_tool_and_rule_has_its_words(user, language):
    user.window.set_language(language)
    for key in example_keys("network"):
        bench = open_network(user, key)
        for choice in (bench.simulation.editor.tool, bench.strategies.rule):
            for index in range(choice.count()):
                choice.setCurrentIndex(index)
                choice.activated.emit(index)
                user.settle()
        assert bench.simulation.comparison.table.rows
        bench.grab()


def test_a_real_network_imports_gives_its_known_values_and_survives_saving(user, tmp_path):
    path, states = real_file("rocha_sexual_contacts.dat"), tmp_path / "states.csv"
    people = {int(name) for line in path.read_text().splitlines() for name in line.split()[:2]}
    states.write_text("".join(f"{n},{'non-infectious' if n % 20 else 'infectious'}\n" for n in people if n % 20 < 5))
    dialog = ImportDialog(open_network(user, "network_chain"), user.session.document, path)
    user.until(lambda: dialog.network)
    user.answers.append(states)
    user.click(dialog.states_button)
    user.until(lambda: dialog.network)
    dialog.accept()
    user.menu("save", tmp_path / "real.horizonte")
    user.menu("open", tmp_path / "real.horizonte")
    for threshold, expected in (
        ("1/10", [11, 1831, 10221, 4678]),
        ("0,25", [21, 10466, 2526, 3738]),
        ("50%", [5, 12040, 1092, 3598]),
    ):
        user.type(user.window.workbench.threshold.field, threshold)
        history = user.settle().strategies[0].history
        assert [history.steps, *history.counts[:, -1]] == expected


def test_those_treated_are_listed_by_their_kept_names_and_saved_as_text(user, tmp_path, monkeypatch):
    edges = [["=hub", name] for name in "abc"] + [["a", "d"]]
    strategies = [{"name": "Hubs", "treat": {"rule": "most_partners", "count": 2}}]
    bench = user.open(network_scenario(network={"edges": edges, "infectious": ["a"]}, strategies=strategies))
    shown = []
    monkeypatch.setattr(dialogs, "run", shown.append)
    user.click(bench.list_treated)
    assert shown[0].table.table.rows == [["=hub", "3", "susceptible"], ["a", "2", "infectious"]]
    user.answers.append(tmp_path / "list")
    shown[0].save.click()
    assert CalamineWorkbook.from_path(tmp_path / "list.xlsx").get_sheet_by_index(0).to_python()[1][:2] == ["=hub", 3]
