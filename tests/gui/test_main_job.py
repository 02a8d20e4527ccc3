import json
import subprocess
import sys
from xml.etree import ElementTree

from PySide6.QtGui import QImage

from gui.desktop import style
from tests.gui.user import curves, on_phases
from tests.helpers import ROOT


def command(*words):
    return json.loads(subprocess.run([sys.executable, ROOT / "main.py", *words, "--json"], capture_output=True).stdout)


def colours(image):
    return {image.pixelColor(x, y).name() for x in range(0, image.width(), 2) for y in range(image.height())}


def test_open_drag_compare_analyse_save_quit_and_reopen(user, bench, tmp_path):
    peaks = [max(curves(bench)[4])]
    for _ in user.drag(bench.parameters.reveal("beta").slider, 15, 30):
        user.settle()
        peaks.append(max(curves(bench)[4]))
    assert peaks[0] < peaks[1] < peaks[2]
    drawn = colours(bench.simulation.plots.views[0].canvas.grab().toImage())
    assert {style.strategy_color(place) for place in range(5)} <= drawn
    comparison, infected = bench.simulation.comparison.table.as_text(), curves(bench)
    assert len(comparison.splitlines()) == 6

    user.run_analysis()
    ranking = user.read_page("answer").table.table.as_text()
    assert "****" in ranking
    path = tmp_path / "Ecuador.horizonte"
    user.menu("save", path)
    assert user.window.close()

    user.start()
    user.click(user.window.start_page.recent[0])
    user.settle()
    bench = user.window.workbench
    bench.show_tab("simulation")
    assert (bench.simulation.comparison.table.as_text(), curves(bench)) == (comparison, infected)
    assert user.read_page("answer").table.table.as_text() == ranking
    assert bench.show_tab("sensitivity").notices.texts() == [on_phases()]
    assert [len(user.read_page(key).charts) for key in ("inputs", "outcomes", "scatter", "answer")] == [9, 4, 9, 1]
    user.answers += [tmp_path / "bars.png", tmp_path / "bars.svg"]
    user.click(bench.show_tab("sensitivity").save)
    user.click(bench.show_tab("sensitivity").save)
    assert style.RAISES in colours(QImage(str(tmp_path / "bars.png")).scaledToWidth(400))
    assert "Transmission rate" in "".join(ElementTree.parse(tmp_path / "bars.svg").getroot().itertext())

    assert [each["series"]["infected"] for each in command("run", path)["strategies"]] == infected
    kept = user.scenario.analyses[0].strategies[2].outputs["rc"].indices["beta"]
    assert command("sensitivity", path)["strategies"][2]["indices"]["rc"]["beta"].items() <= kept.model_dump().items()
