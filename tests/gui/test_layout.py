"""Nothing is cut, covered or out of reach. `test_window.py` walks every panel and view."""

from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject, QPointF, QRect, QSettings, Qt
from PySide6.QtGui import QGuiApplication, QScreen
from PySide6.QtWidgets import QDialog, QPushButton, QScrollArea

from spo2frag_app import load_project
from spo2frag_app.engine.fragility.limit_states import LimitState
from spo2frag_app.files.resources import RESOURCES
from spo2frag_app.gui.main_window import MainWindow
from spo2frag_app.gui.placement import fitted, keep_on_screen
from spo2frag_app.gui.widgets.folded_table import folded
from spo2frag_app.gui.widgets.guide_names import GAP, clearest_top
from spo2frag_app.gui.widgets.toolbox import MESSAGES_HEIGHT
from tests.files.test_project_file import VERSION_1


@pytest.mark.parametrize(
    "desktop",
    [QRect(0, 0, 1280, 672), QRect(0, 0, 960, 492), QRect(-1920, 40, 1920, 1040)],
    ids=["150%", "200%", "to the left"],
)
def test_a_window_from_a_monitor_that_has_gone_fits_with_its_title_bar(desktop):
    place = fitted(QRect(2500, -300, 2400, 1300), desktop)
    assert desktop.contains(place.adjusted(0, -31, 0, 0))
    assert place.width() > 0.95 * desktop.width()


def test_a_window_that_fits_is_left_where_it_is():
    assert fitted(QRect(100, 90, 900, 500), QRect(0, 0, 1920, 1040)) == QRect(100, 90, 900, 500)


def test_the_window_opens_on_its_screen_and_comes_back_to_it(qtbot, tmp_path):
    settings = QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat)
    desktop = QGuiApplication.primaryScreen().availableGeometry()
    qtbot.addWidget(window := MainWindow(settings, tmp_path))
    assert desktop.contains(window.geometry())
    window.setGeometry(9000, 50, 700, 600)
    settings.setValue("geometry", window.saveGeometry())
    qtbot.addWidget(later := MainWindow(settings, tmp_path))
    keep_on_screen(window)
    for each in (window, later):
        assert desktop.contains(each.geometry())
        assert (each.width(), each.height()) == (700, 600)


def test_the_check_sees_cut_and_covered_text(example):
    example.find("Add state").setFixedWidth(30)
    example.find("Threshold of limit state 1").setFixedHeight(12)
    QPushButton("Over", example.find("Help").parent()).show()
    faults = "\n".join(example.clipped())
    for fault in ("cuts: Add state", "limit state 1 cuts: 0.5", "is covered by"):
        assert fault in faults


def test_added_storeys_and_a_complaint_get_their_room(example):
    example.step("Dynamic properties")
    for _ in range(4):
        example.click("Add storey")
    example.type("Height of storey 2", "3000")
    assert example.clipped() == []


def test_text_that_grows_gets_its_room(user):
    user.menu("Typologies")
    user.type("Search the classes", "masonry")
    user.find("Building classes").setCurrentRow(1)
    assert user.clipped() == []
    user.step("Inventory")
    user.click("Illustrative example")
    assert user.clipped() == []


def test_the_sheet_preview_takes_no_room_once_it_is_hidden(user, tmp_path):
    (tmp_path / "curve.csv").write_text("Roof (m),Shear (kN)\n0,0\n0.02,500\n0.1,600\n0.2,300\n")
    user.click("Open a pushover file…", tmp_path / "curve.csv")
    assert (user.tab.preview.isVisible(), user.clipped()) == (True, [])
    user.step("Multilinear fit")
    assert (user.tab.preview.isVisible(), user.clipped()) == (False, [])
    upper, _, lower, _ = user.tab.panes
    assert upper.height() + lower.height() > user.tab.grid.height() - 10


def test_a_wide_table_is_folded_with_every_column_shown_once(example):
    assert folded([100, 50, 50, 50, 300, 20], 200) == [[0, 1, 2], [0, 3], [0, 4], [0, 5]]
    pane = example.show("Results", 2)
    assert example.clipped() == []
    parts = [part for part in pane.table.parts if part.isVisible()]
    columns = range(1, len(pane.content.headers))
    assert len(parts) > 1
    assert [c for part in parts for c in columns if not part.isColumnHidden(c)] == list(columns)

    pane.enlarged.trigger()
    assert example.clipped() == []
    assert pane.size() == example.tab.grid.size()
    assert sum(part.isVisible() for part in pane.table.parts) == 1
    example.step("Risk")
    assert all(each.isVisible() for each in example.tab.panes)


def test_legends_stand_clear_of_their_plots_however_long(example):
    name = "A state with a name that is long in any font"
    states = tuple(LimitState(f"{name} {n}", 0.002 * n) for n in range(1, 16))
    example.window.store.set({"limit_states": states})
    assert example.clipped() == []
    for pane in example.tab.panes[:3]:
        area = pane.plot.getViewBox().sceneBoundingRect()
        assert 0 < pane.plot.legend.geometry().bottom() < area.top()
        assert area.height() > 0.4 * pane.plot.height()
    assert example.tab.panes[1].plot.legend.entries[-1][0].endswith("more")


def test_thresholds_are_named_and_no_name_covers_another(example):
    assert example.clipped() == []
    plot = example.tab.panes[2].plot
    texts = plot.guide_names.texts
    assert [text.text() for text in texts] == [s.name for s in example.project.limit_states]
    areas = [text.sceneBoundingRect().adjusted(3, 0, -1, 0) for text in texts]
    assert not any(a.intersects(b) for a, b in combinations(areas, 2))
    assert all(map(plot.getViewBox().sceneBoundingRect().contains, areas))
    for text, state in zip(texts, example.project.limit_states, strict=True):
        line = plot.getViewBox().mapViewToScene(QPointF(100 * state.threshold, 0)).x()
        assert text.sceneBoundingRect().center().x() == pytest.approx(line, abs=12)
    example.drag(2, (4, 0.2), (8, 0.2))
    line = plot.getViewBox().mapViewToScene(QPointF(8, 0)).x()
    assert texts[-1].sceneBoundingRect().center().x() == pytest.approx(line, abs=14)


def test_a_name_slides_into_the_gap_between_curves():
    assert clearest_top(np.empty((0, 2)), 50, 200) == GAP + 150
    assert clearest_top(np.array([[170, 180]]), 50, 200) == GAP
    assert 60 <= clearest_top(np.array([[20, 60], [120, 180], [np.nan, np.nan]]), 50, 200) <= 70


def test_an_edit_paints_each_plot_once(example):
    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                painted.append(watched)
            return False

    example.window.store.set({"second_opinion": False})  # which would change the legends
    assert example.clipped() == []
    painted, watcher = [], Watcher()
    for pane in example.tab.panes[:3]:
        pane.plot.viewport().installEventFilter(watcher)
    example.window.store.set({"building.masses.0": 96})
    assert example.clipped() == []
    assert len(painted) == len(set(painted)) == 3


def test_a_drag_leaves_no_ghosts(example, qtbot):
    """What is on the screen, in the middle of a drag, is what a fresh painting gives."""
    assert example.clipped() == []
    plot = example.tab.panes[0].plot  # the IDA plot's own line follows
    roof = plot.figure.items[-1].x
    start, *path = (
        plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(roof + x, 300)))
        for x in (0, 0.1, 0.2, 0.3)
    )
    qtbot.mouseMove(plot.viewport(), start)
    qtbot.wait(20)
    qtbot.mousePress(plot.viewport(), Qt.MouseButton.LeftButton, pos=start)
    for point in path:
        qtbot.wait(20)
        qtbot.mouseMove(plot.viewport(), point)
    assert (example.clipped(), plot.dragging) == ([], True)
    grid, window = example.tab.grid, example.window
    area = QRect(grid.mapTo(window, grid.rect().topLeft()), grid.size())
    shown = window.screen().grabWindow(window.winId()).toImage().copy(area)
    fresh = window.grab().toImage().copy(area)
    qtbot.mouseRelease(plot.viewport(), Qt.MouseButton.LeftButton, pos=path[-1])
    assert shown.convertToFormat(fresh.format()) == fresh


def choose_columns(user):
    user.menu("Typologies")
    user.step("Inventory")
    user.click("Choose columns…", RESOURCES / "inventory_illustrative.csv")


DIALOGS = {
    "report": lambda user: user.menu("Report set-up"),
    "batch": lambda user: user.menu("Batch of buildings"),
    "help": lambda user: user.menu("Help on this step"),
    "figure": lambda user: user.tab.panes[0].export(),
    "columns": choose_columns,
}


@pytest.mark.parametrize("open_it", DIALOGS.values(), ids=DIALOGS)
def test_a_dialog_cuts_nothing_and_fits_a_laptop_at_200_percent(example, monkeypatch, open_it):
    desktop = QRect(0, 0, 960, 492)
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _: desktop)
    open_it(example)
    assert example.clipped() == []  # it is among the window's children
    (dialog,) = example.visible(QDialog)
    assert desktop.contains(dialog.rect().adjusted(0, 0, 16, 40))


def test_a_narrow_window_puts_its_panes_one_under_another(example):
    def columns():
        assert example.clipped() == []
        return len({pane.x() for pane in example.tab.panes})

    upper = example.tab.grid.pairs[0]
    upper.moveSplitter(500, 1)
    example.window.resize(944, 452)
    assert columns() == 1
    example.window.resize(1280, 680)
    assert (columns(), upper.sizes()[0]) == (3, pytest.approx(500, abs=2))


def test_the_sheet_preview_shows_a_long_header_with_its_unit(user, tmp_path):
    header = "Displacement of the control node (mm)"
    for name, top in (("a.csv", f"A title\n{header},Shear (kN)"), ("b.csv", "d (m),V (kN)")):
        (tmp_path / name).write_text(f"{top}\n0,0\n20,500\n100,600\n200,300\n")
        user.window.open_paths([tmp_path / name])
        user.wait()
        grid = user.tab.preview.grid
        cell = QRect(0, 0, grid.columnWidth(0), 0)
        needed = grid.fontMetrics().boundingRect(cell, Qt.TextFlag.TextWordWrap, header).height()
        assert (grid.rowHeight(1) >= needed) == (header in top)


def test_messages_take_the_room_that_their_panel_leaves(user):
    def scrolls():
        assert user.clipped() == []
        toolbox = user.tab.toolbox
        areas = (toolbox.findChild(QScrollArea), toolbox.messages)
        return [area.verticalScrollBar().maximum() > 0 for area in areas]

    user.window.resize(1280, 800)
    user.window.store.open(load_project(VERSION_1))
    user.menu("Typologies")
    user.wait()
    user.tab.setSizes([0, 1280])  # at its narrowest, the text is long in any font
    user.step("Each class's capacity")
    assert scrolls() == [False, False]
    assert user.tab.toolbox.messages.height() > MESSAGES_HEIGHT
    user.menu("Reset the panes")
    user.window.resize(1280, 560)
    user.step("Classification")
    assert scrolls() == [True, True]
    assert user.tab.toolbox.messages.height() <= MESSAGES_HEIGHT
