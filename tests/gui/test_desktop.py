"""What any desktop program has: a toolbar, recent files, keys, and a memory of its layout."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog

Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier


def focus(user, name):
    with user.qtbot.waitActive(user.window):
        user.window.activateWindow()
    user.find(name).setFocus()


def press(user, key, modifier=Qt.KeyboardModifier.NoModifier):
    user.qtbot.keyClick(QApplication.focusWidget(), key, modifier)
    user.wait()


def test_the_toolbar_saves_and_undoes_and_the_start_page_offers_the_project(example, tmp_path):
    example.type("Threshold of limit state 1", "0.3")
    example.click("Save", tmp_path / "Blocks A & B")
    example.click("Undo")
    assert example.project.limit_states[0].threshold == 0.005
    example.click("New")
    assert example.clipped() == []
    example.click("Blocks A & B")
    assert example.project.limit_states[0].threshold == 0.003


def test_the_picker_offers_every_view_once_in_short_groups(example):
    pane = example.tab.panes[0]
    pane.chooser.showPopup()
    pane.chooser.menu.hide()
    top = pane.chooser.menu.actions()
    groups = [action.menu().actions() if action.menu() else [action] for action in top]
    entries = {action.text(): action for group in groups for action in group}
    assert list(entries) == [view.label for view in example.tab.about.views]
    assert max(map(len, [top, *groups])) <= 12
    assert [label for label, action in entries.items() if action.isChecked()] == ["Pushover"]
    entries["Backbone values"].trigger()
    assert pane.content.title == "Backbone"


def test_a_chosen_view_is_kept_for_its_step_until_the_panes_are_reset(example):
    example.show("Elevation", 0)
    example.step("Multilinear fit")
    assert example.tab.panes[0].view.label == "Pushover"
    example.window.close()
    example.window = example.start()
    example.click("Six-storey concrete frame")
    assert example.tab.panes[0].view.label == "Elevation"
    example.menu("Reset the panes")
    assert example.tab.panes[0].view.label == "Pushover"


def test_shortcuts_work_from_a_field_that_is_being_typed_in(example, tmp_path):
    focus(example, "Name of limit state 1")
    example.qtbot.keyClicks(QApplication.focusWidget(), "Just ")
    press(example, Key.Key_Z, CTRL)
    assert example.project.limit_states[0].name == "Fully operational"
    press(example, Key.Key_Y, CTRL)
    assert "Just " in example.project.limit_states[0].name
    example.files.append(tmp_path / "book.xlsx")
    press(example, Key.Key_E, CTRL)
    assert (tmp_path / "book.xlsx").exists()
    press(example, Key.Key_PageDown, CTRL)
    assert example.tab.toolbox.current.title == "Extra variability"


def test_undo_is_the_project_s_in_a_search_box_and_in_the_help(user):
    user.menu("Typologies")
    before = user.project
    for row in (0, 1):
        user.find("Building classes").setCurrentRow(row)
    focus(user, "Search the classes")
    press(user, Key.Key_Z, CTRL)
    user.menu("Help on this step")
    with user.qtbot.waitActive(user.window.help):
        user.window.help.activateWindow()
    press(user, Key.Key_Z, CTRL)
    assert user.project == before


@pytest.mark.parametrize("enter", [Key.Key_Return, Key.Key_Enter])
def test_enter_presses_a_button_goes_down_a_column_and_into_a_panel(user, enter):
    focus(user, "Six-storey concrete frame")
    press(user, enter)
    user.step("Dynamic properties")
    focus(user, "Mass of storey 1")
    for mass in ("101", "102"):
        QApplication.focusWidget().selectAll()
        user.qtbot.keyClicks(QApplication.focusWidget(), mass)
        press(user, enter)
    assert user.project.building.masses[:3] == (101, 102, 95)
    focus(user, "Steps")
    press(user, enter)
    assert user.tab.toolbox.panel.isAncestorOf(QApplication.focusWidget())


def test_a_dialog_s_buttons_take_enter_and_its_file_choosers_belong_to_it(example, monkeypatch):
    owners = []
    monkeypatch.setattr(
        QFileDialog, "getSaveFileName", lambda owner, *_: (owners.append(owner) or "", "")
    )
    example.menu("Batch of buildings")
    with example.qtbot.waitActive(dialog := example.window.batch):
        dialog.activateWindow()
    example.find("Results file…").setFocus()
    press(example, Key.Key_Return)
    assert owners == [dialog]


def test_cells_are_pasted_on_the_start_page(user):
    QApplication.clipboard().setText("Roof (m)\tShear (kN)\n0\t0\n0.02\t500\n0.1\t600\n0.2\t300")
    focus(user, "Open a project…")
    press(user, Key.Key_V, CTRL)
    assert user.project.pushover.shear.max() == 600
