import csv
import math

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QInputDialog

from spo2frag_app.views.content import Table
from tests.frames import DATA

FILE = DATA / "frames" / "rc3_soft" / "pushover.csv"


def medians(user):
    return [row[2] for row in user.show("Results").table.table.rows]


def test_from_an_empty_window_to_an_exported_table_with_the_command_lines_numbers(
    user, cli, tmp_path
):
    user.click("Open a pushover file…", FILE)
    user.click("Go to Dynamic properties")
    for storey, (mass, height) in enumerate((("120", "3,8"), ("115", "3.0"), ("90", "3")), 1):
        user.type(f"Mass of storey {storey}", mass)
        user.type(f"Height of storey {storey}", height)
    user.type("T2", "0.269")
    user.type("Damping", "3")
    user.menu("Results table", tmp_path / "window.csv")
    user.menu("Workbook", tmp_path / "window")

    expected = cli(
        "run",
        FILE,
        "--masses",
        "120,115,90",
        "--heights",
        "3.8,3,3",
        "--t2",
        0.269,
        "--damping",
        0.03,
    )["limit_states"]
    with (tmp_path / "window.csv").open(encoding="utf-8-sig") as file:
        exported = [
            (row["Limit state"], float(row["Median Sa (g)"]), float(row["β"]))
            for row in csv.DictReader(file)
        ]
    assert exported == [(state["name"], state["median_g"], state["beta"]) for state in expected]
    assert medians(user) == [state["median_g"] for state in expected]
    assert openpyxl.load_workbook(tmp_path / "window.xlsx")["Results"]["C2"].value == pytest.approx(
        expected[0]["median_g"]
    )


@pytest.mark.parametrize(
    ("step", "field", "text", "words"),
    [
        ("Limit states", "Threshold of limit state 2", "abc", "is not a number"),
        ("Dynamic properties", "Mass of storey 2", "-95", "is -95 t"),
    ],
)
def test_bad_input_stays_in_its_field_and_clears_the_results(example, step, field, text, words):
    before = medians(example)
    example.step(step)
    example.type(field, text)
    assert words in example.banner
    assert words in example.find(field).complaint
    assert [isinstance(example.tab.panes[index].content, str) for index in (1, 3)] == [True, True]
    example.step("Risk")
    example.step(step)
    assert example.find(field).text() == text
    example.menu("Undo")
    assert medians(example) == before


def test_typing_needs_no_enter_and_is_one_step_of_undo(example, qtbot):
    before, field = example.project, example.find("Threshold of limit state 1")
    field.selectAll()
    for text, value in (("0.4", 0.004), ("5", 0.0045)):
        qtbot.keyClicks(field, text)
        qtbot.waitUntil(lambda value=value: example.project.limit_states[0].threshold == value)
    example.menu("Undo")
    assert (example.project, field.text()) == (before, "0.5")
    example.menu("Redo")
    assert field.text() == "0.45"


def test_dragging_a_threshold_moves_it_and_is_one_step_of_undo(example):
    before = example.project
    example.drag(2, (4, 1.0), (7, 1.0))
    assert example.project.limit_states[3].threshold == pytest.approx(0.07, abs=0.002)
    example.menu("Undo")
    assert example.project == before


def test_dragging_a_corner_overrides_the_fit(example):
    example.step("Multilinear fit")
    corners = example.tab.computation.value.fit.backbone.corners()
    example.drag(0, corners["capping"], (0.65, 1100))
    moved = example.tab.computation.value.fit.backbone.corners()
    assert moved["capping"] == pytest.approx((0.65, 1100), rel=0.02)
    assert moved["yield"] == pytest.approx(corners["yield"])
    example.click("Back to the fitted values")
    assert example.tab.computation.value.fit.backbone.corners() == corners


def test_limit_states_are_added_renamed_rebased_and_removed_with_their_colours(example):
    before, colours = medians(example), example.show("Results").table.table.colours
    example.choose("Basis of limit state 3", "ductility")
    assert medians(example) == pytest.approx(before, rel=1e-3)
    example.click("Remove limit state 1")
    example.click("Add state")
    example.type("Name of limit state 4", "<b>&")
    table = example.show("Results").table.table
    assert (table.rows[3][0], table.colours[:3]) == ("<b>&", colours[1:4])


def test_us_units_change_what_is_shown_and_nothing_else(example):
    before = medians(example)
    example.step("Dynamic properties")
    example.menu("US units")
    assert (example.find("Mass of storey 1").text(), example.find("Height of storey 1").text()) == (
        "209.439",
        "11.4829",
    )
    assert example.tab.panes[0].content.y.label == "Height (ft)"
    assert example.show("Pushover", 0).content.y.label == "Base shear (kip)"
    assert medians(example) == before
    example.type("Height of storey 1", "10")
    assert example.project.building.heights[0] == 3.048


def test_axes_never_rescale_their_numbers(example):
    pane = example.show("Pushover", 0)
    example.show("Fragility curves", 0)
    example.show("Drift conversion", 0)
    assert {pane.plot.getAxis(side).autoSIPrefixScale for side in ("left", "bottom")} == {1}


def test_log_axes_move_the_thresholds_too(example):
    pane = example.tab.panes[2]
    next(
        action for action in pane.menu.actions() if action.text() == "Logarithmic x axis"
    ).trigger()
    lines = [
        graphic.value()
        for (_, handle), graphic in pane.plot.graphics.items()
        if str(handle).startswith("drift")
    ]
    assert lines == pytest.approx([math.log10(drift) for drift in (0.5, 1, 2, 4)])


def test_the_wheel_changes_no_choice(example):
    box, before = example.find("Basis of limit state 1"), example.project
    wheel = QWheelEvent(
        QPointF(),
        QPointF(),
        QPoint(),
        QPoint(0, -120),
        Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(box, wheel)
    assert example.project is before


def test_pasted_cells_become_the_curve_and_the_storeys(user, qtbot):
    QApplication.clipboard().setText(
        "d (mm)\tV (kN)\n-10\t-500\n-50\t-900\n-200\t-950\n-300\t-200\n"
    )
    user.click("Paste cells")
    user.click("Make the push positive")
    assert "back on: direction" in user.banner
    user.click("Make the push positive")
    user.step("Dynamic properties")
    QApplication.clipboard().setText("100\t3,5\n90\t3\n80\t3\n")
    qtbot.keyClick(user.find("Mass of storey 1"), Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert (user.project.building.masses, user.project.building.heights) == (
        (100, 90, 80),
        (3.5, 3, 3),
    )
    assert len(medians(user)) == 5


def test_a_doubtful_file_is_asked_about_and_answered_in_the_preview(user, tmp_path):
    (path := tmp_path / "raw.txt").write_text("0 0 0\n50 10 500\n3 20 1001\n-90 80 1600\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    user.window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.NoButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    user.wait()
    assert "neither headers nor values" in user.banner
    preview = user.tab.preview
    for column, role in ((1, "The roof displacement"), (2, "The base shear")):
        preview.grid.horizontalHeader().sectionClicked.emit(column)
        preview.menu.hide()
        next(action for action in preview.menu.actions() if action.text() == role).trigger()
        user.wait()
    user.choose("Length unit", "mm")
    assert user.tab.computation.value.curve.roof_at_peak == 0.08
    user.type("Range", "1:3")
    assert user.tab.computation.value.curve.roof_at_peak == 0.02


def test_a_file_that_cannot_be_opened_costs_nothing(example, tmp_path):
    before = example.project
    (tmp_path / "picture.xlsx").write_bytes(b"\x89PNG\r\n" + bytes(50))
    example.menu("Import pushover", tmp_path / "picture.xlsx")
    assert "PNG picture" in example.window.notice.text.text()
    assert example.project is before


def test_the_dynamic_method_can_be_cancelled_and_run_again(example):
    example.step("Dynamic properties")
    example.type("Damping", "4.21")
    example.step("SPO2IDA or dynamic")
    example.find("Method").setCurrentIndex(1)
    assert example.tab.panes[1].content == "Analysing…"
    example.click("Cancel")
    assert example.tab.panes[1].content == "Cancelled."
    example.click("Run again")
    assert isinstance(example.show("Both methods").content, Table)
    example.step("Limit states")
    example.window.store.set({"limit_states.0.threshold": 0.006})
    assert example.tab.computation.state == "done"


def test_records_are_asked_for_their_time_step(example, tmp_path, monkeypatch):
    (tmp_path / "records").mkdir()
    for number in range(1, 4):
        (tmp_path / "records" / f"{number}.txt").write_text(
            "\n".join(f"{0.2 * math.sin(number * n / 9):.4f}" for n in range(400))
        )
    monkeypatch.setattr(QInputDialog, "getText", lambda *_: ("0,02", True))
    example.step("SPO2IDA or dynamic")
    example.choose("Method", "Dynamic")
    example.click("Add folder…", tmp_path / "records")
    assert [row[:3] for row in example.show("Records").content.rows] == [
        (name, 0.02, 400) for name in "123"
    ]


def test_risk_asks_what_a_hazard_file_holds(example, tmp_path):
    (tmp_path / "h.txt").write_text("0.01 0.9\n0.2 0.1\n3 0.0001\n")
    example.step("Risk")
    example.click("Open hazard curves…", tmp_path / "h.txt")
    assert "Say which" in example.banner
    example.choose("Its values are", "Probabilities")
    example.type("Probability in", "50")
    assert example.tab.panes[3].content.title == "Annual rates"


def test_an_export_keeps_the_zoom(example):
    pane = example.tab.panes[1]
    pane.plot.getViewBox().setRange(xRange=(0.2, 0.9), padding=0)
    pane.plot.getViewBox().sigRangeChangedManually.emit([True, True])
    assert (pane.plot.as_zoomed(pane.content).x.low, pane.plot.as_zoomed(pane.content).x.high) == (
        0.2,
        0.9,
    )


def test_a_pane_copies_and_exports_what_it_shows(example, tmp_path):
    figure, table = example.tab.panes[1], example.tab.panes[3]
    table.copy()
    assert QApplication.clipboard().text().startswith("Limit state\tStorey drift (%)")
    figure.copy()
    assert QApplication.clipboard().image().width() == 1300
    for name, start in (("a.png", b"\x89PNG"), ("a.svg", b"<?xml"), ("a.pdf", b"%PDF")):
        figure.export()
        example.click("Save…", tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
