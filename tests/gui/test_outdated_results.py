"""What is still on screen of an earlier scenario must not act on the present one."""

from PySide6.QtTest import QTest

from core.network import editing
from core.scenario import edits
from core.storage.examples import example, example_keys
from tests.gui.user import LEFT


def test_the_row_of_a_removed_strategy_selects_nothing_while_bands_are_awaited(user, bench, monkeypatch):
    table, document = bench.simulation.comparison, user.session.document
    monkeypatch.setattr(user.session.bands._job, "submit", lambda _job: None)
    bench.simulation.controls.bands.setChecked(True)
    document.edit(edits.remove_strategy(user.scenario, 0), select=0)
    user.settle()
    table.clicked.emit(table.model().index(4, 0))
    assert document.selected == 0


def test_a_click_on_a_person_whom_an_undo_removes_meanwhile_does_nothing(user):
    editor = user.open(example("network", example_keys("network")[0])).simulation.editor
    user.until(lambda: editor.canvas.drawing)
    before, canvas = user.scenario, editor.canvas
    larger = editing.with_person(before.network, canvas.drawing.positions.round(4), (0.9, 0.9))
    user.session.document.edit(before.with_network(larger))
    editor.tool.choose("remove")
    point = canvas.point_of(before.network.graph.size).toPoint()
    QTest.mousePress(canvas, LEFT, pos=point)
    user.menu("undo")
    user.until(lambda: canvas.drawing)
    QTest.mouseRelease(canvas, LEFT, pos=point)
    assert user.scenario == before
