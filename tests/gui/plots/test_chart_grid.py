import numpy as np
import shiboken6

from gui.plots.chart import Line
from gui.plots.curves import curves_chart
from gui.plots.view import ChartGrid, ChartView


def test_a_chart_that_appears_resizes_no_other(qtbot, monkeypatch):
    """Resizing them repaints them all at once, which stalls the window."""
    resized, x = [], np.arange(3.0)
    monkeypatch.setattr(ChartView, "resizeEvent", lambda view, _event: resized.append(view))
    grid = ChartGrid(columns=3, row_height=190)
    qtbot.addWidget(grid)
    grid.resize(900, 400)
    grid.show()
    charts = [curves_chart("Title", "x", "y", [Line(x, x, "red")])] * 9
    # As when an analysis is run again.
    for shown in (charts, [], charts):
        grid.set_charts(shown)
        qtbot.waitUntil(lambda: grid.is_drawn, timeout=60_000)
    assert resized == grid.views
    assert all(view.isVisible() and view.height() == 190 for view in grid.views)


def test_a_view_that_was_not_yet_placed_goes_with_its_grid(qtbot):
    grid, x = ChartGrid(columns=1, row_height=190), np.arange(3.0)
    grid.set_charts([curves_chart("Title", "x", "y", [Line(x, x, "red")])])
    grid._draw_next()
    (view,) = grid.views
    assert view.parent() is None
    shiboken6.delete(grid)
    qtbot.waitUntil(lambda: not shiboken6.isValid(view))
