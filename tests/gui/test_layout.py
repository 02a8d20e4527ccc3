import random
import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetricsF, QTextCursor
from PySide6.QtWidgets import QApplication

from core.decisions.comparison import compare
from core.scenario import edits
from core.storage.examples import example
from gui.decisions.charts import outcome_charts
from gui.desktop import fonts
from gui.exports import paper, pdf
from gui.plots.axis import linear_axis
from gui.plots.chart import Chart, Label, Line
from gui.plots.export import save_figure
from gui.plots.labels import place_labels
from gui.plots.painting import Figure
from gui.shell.self_check import SelfCheck
from gui.widgets.long_text import ZERO_WIDTH_SPACE, abridged, breakable
from gui.widgets.table import Table, TableView
from tests.gui.screen_faults import faults_of
from tests.gui.tour import await_quiet

LONG = "Ampliación de la prueba y el tratamiento inmediato en las provincias de la costa, con apoyo desde 2027"
UNBROKEN = "Plan_nacional_de_respuesta_al_VIH_2027_2030_version_final_revisada"


def with_long_names(scenario):
    scenario = edits.rename_strategy(edits.rename_strategy(scenario, 0, LONG), 1, UNBROKEN)
    return scenario.replace(comparison=scenario.comparison.replace(prices=dict.fromkeys(scenario.priced_items, 900)))


def assert_clear(placed, plot):
    assert all(plot.contains(each.area) for each in placed)
    assert not any(one.area.intersects(other.area) for one, other in combinations(placed, 2))
    assert not any(one.area.adjusted(-6, -6, 6, 6).contains(other.point) for one in placed for other in placed)


def test_the_self_check_misses_a_font_or_a_sign(user, tmp_path, monkeypatch):
    def problem():
        return next(SelfCheck(user.window, tmp_path).results())[1]

    assert problem() == ""
    monkeypatch.setattr("gui.shell.self_check.SIGNS", "\U0010fffd")
    assert "a sign is missing" in problem()
    monkeypatch.setattr(fonts, "load", lambda: {fonts.SYMBOLS})
    assert "only ['DejaVu Sans']" in problem()


def test_saved_figures_name_the_font_and_whole_strategies(tmp_path):
    charts = outcome_charts(compare(with_long_names(example("treatment-delay", "five_strategies"))))
    save_figure(charts, tmp_path / "a.svg")
    drawing = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert {each.get("font-family") for each in drawing.iter()} == {None, "Noto Sans, DejaVu Sans, sans-serif"}
    text = "".join(drawing.itertext()).replace(ZERO_WIDTH_SPACE, "")
    assert LONG in text
    assert UNBROKEN in text
    assert not any(one.intersects(other) for (_, one), (_, other) in combinations(Figure(charts).legend, 2))


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_note_never_covers_the_cost_table_while_prices_are_entered(user, language):
    user.window.set_language(language)
    user.window.resize(1280, 650)
    tab = user.open(example("prep", "prep_switch")).show_tab("compare")
    tab.setCurrentIndex(1)
    await_quiet(user.window)
    table, notices = tab.costs.table, tab.costs.notices
    for (field, _), price in zip(tab.prices.prices.values(), ("60", "300", "5"), strict=False):
        user.type(field, price)
        for _ in range(4):
            # The page may be painted before any turn of the event loop.
            assert table.geometry().bottom() < notices.y()
            QApplication.processEvents()
        await_quiet(user.window)
        assert notices.isVisible()
        assert table.verticalHeader().length() <= table.viewport().height()


def test_long_names_are_whole_in_the_headline_the_list_and_the_tables(user):
    user.window.resize(1280, 650)
    bench = user.open(with_long_names(example("prep", "prep_switch")))
    for position, name in enumerate((LONG, UNBROKEN)):
        user.session.document.select(position)
        await_quiet(user.window)
        heading, tree = bench.simulation.headline.name, bench.strategies.list
        assert heading.text() == name
        assert heading.fontMetrics().horizontalAdvance(name) <= heading.width() * (
            heading.height() // heading.fontMetrics().height()
        )
        row = tree.visualItemRect(tree.topLevelItem(position))
        lines = row.height() // tree.fontMetrics().height()
        assert tree.fontMetrics().horizontalAdvance(name) <= lines * (row.width() - 40)
        assert list(faults_of(user.window)) == []
    for page in (0, 1):
        bench.show_tab("compare").setCurrentIndex(page)
        await_quiet(user.window)
        assert list(faults_of(user.window)) == []


def test_a_table_makes_room_for_a_wider_name_of_the_same_length(qtbot):
    view = TableView("table", most_rows=2)
    qtbot.addWidget(view)
    view.resize(300, 100)
    view.show()
    for word in ("iiii ", "WWWW "):
        view.set_table(Table(["Name", "Value"], [[word * 8, "1"]]))
    assert view.wordWrap()
    assert view.rowHeight(0) >= view.sizeHintForRow(0) > 1.5 * view.fontMetrics().height()


@pytest.mark.parametrize("most_rows", [0, 6])
def test_a_table_on_show_takes_any_shape_after_any_other(qtbot, most_rows):
    """Qt resizes it in the middle of the change, as headings and scroll bars come and go."""
    view, chance = TableView("table", text_columns=2, most_rows=most_rows), random.Random(1)
    qtbot.addWidget(view)
    view.resize(400, 150)
    view.show()
    for _ in range(200):
        columns, rows = chance.choice([0, 2, 5]), chance.choice([0, 2, 40])
        headers = [chance.choice(["Year", "A heading of many words", UNBROKEN]) for _ in range(columns)]
        view.set_table(Table(headers, [[chance.choice(["1", LONG])] * columns] * rows))
        assert [view.horizontalHeaderItem(place).text()[0] for place in range(columns)] == [each[0] for each in headers]
        assert (view.columnCount(), view.rowCount()) == (columns, rows)
        if chance.random() < 0.5:
            qtbot.wait(1)


def test_only_overlong_words_are_broken_or_cut():
    assert breakable(LONG) == LONG
    assert breakable(UNBROKEN).replace(ZERO_WIDTH_SPACE, "") == UNBROKEN
    assert max(map(len, breakable("x" * 200).split(ZERO_WIDTH_SPACE))) == 12
    assert abridged(UNBROKEN, 34) == "Plan_nacional_de…n_final_revisada"


def test_the_trade_off_and_the_frontier_name_every_point(user):
    user.window.resize(1280, 650)
    scenario = example("treatment-delay", "five_strategies")
    prices = scenario.comparison.replace(prices=dict.fromkeys(scenario.priced_items, 900))
    tab = user.open(scenario.replace(comparison=prices)).show_tab("compare")
    for page, view in enumerate((tab.outcomes, tab.costs)):
        tab.setCurrentIndex(page)
        await_quiet(user.window)
        canvas = view.plots.views[1].canvas
        assert [each.text.replace("\n", " ") for each in canvas.placed_labels()] == list(tab.compared.names)
        assert_clear(canvas.placed_labels(), canvas.plot_area())


@pytest.mark.parametrize("seed", range(12))
def test_labels_keep_clear_however_points_crowd(seed):
    random, axis, plot = np.random.default_rng(seed), linear_axis("", 0, 1), QRectF(40, 10, 360, 200)
    count = (2, 7, 28)[seed % 3]
    # Rounding puts points on each other and in the corners.
    points = random.random((count, 2)).round(seed % 2)
    labels = tuple(Label(x, y, random.choice([LONG, UNBROKEN, "PrEP"]).item(), "#000000") for x, y in points)
    placed = place_labels(Chart("", axis, axis, (), None, None, labels=labels), plot, QFont())
    assert len(placed) >= min(count, 7)
    assert_clear(placed, plot)
    assert all(QFontMetricsF(QFont()).size(0, each.text).width() <= each.area.width() for each in placed)


def test_bars_skip_the_whisker_of_a_strategy_with_no_interval(monkeypatch):
    compared = compare(example("treatment-delay", "five_strategies"))
    ends = np.tile([-0.5, 0.5], (5, 2, 1))
    ends[2] = np.nan
    monkeypatch.setattr(type(compared), "intervals", {compared.effect: ends})
    chart = outcome_charts(compared)[0]
    (whiskers,) = (mark for mark in chart.marks if isinstance(mark, Line))
    assert whiskers.y[::3].tolist() == [0, -2, -3]
    assert np.isfinite([chart.x.low, chart.x.high]).all()


@pytest.mark.parametrize("seed", range(8))
def test_no_row_of_a_pdf_is_split_between_pages(seed, monkeypatch):
    random, pages, documents = np.random.default_rng(seed), paper.Pages(), []
    for count in (40, 3, 8, 30):
        pages.heading("Heading")
        pages.table(["A", "B"], [[f"row {row}", "word " * random.integers(1, 150)] for row in range(count)], 2)
    break_pages = pdf._break_pages
    monkeypatch.setattr(pdf, "_break_pages", lambda document: (break_pages(document), documents.append(document)))
    assert re.search(rb"/FontName /(\w+\+)?NotoSans", pdf.write_pdf(paper.Paper("", "", [pages])))
    (document,), rows = documents, {}
    for block in map(document.findBlockByNumber, range(document.blockCount())):
        if block.text() and (table := QTextCursor(block).currentTable()):
            top, layout = document.documentLayout().blockBoundingRect(block).top(), block.layout()
            middles = (top + layout.lineAt(line).rect().center().y() for line in range(layout.lineCount()))
            row = (table.firstPosition(), table.cellAt(block.position()).row())
            rows.setdefault(row, set()).update(middle // pdf.HEIGHT for middle in middles)
    assert len(rows) == 81 + 4
    assert all(len(on) == 1 for on in rows.values())
    assert set.union(*rows.values()) == set(range(document.pageCount()))


def test_a_wide_pdf_table_leaves_the_names_room_and_breaks_no_number():
    number = "5\u202f739\u202f635\u202f263"
    shares = paper.Grid(["Strategy", *["Against the one before (USD)"] * 7], [[LONG, *[number] * 7]], 1, 10).shares()
    needed = QFontMetricsF(fonts.for_print(10)).horizontalAdvance(number) + 2 * pdf.CELL_PADDING
    assert shares[0] > 0.2
    assert min(shares) * pdf.WIDTH > needed
