from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.files.test_storeys import DEFINITIONS, HEIGHTS, MASSES, SUMMARY


def paste(user, text, cell="Height of storey 1"):
    QApplication.clipboard().setText(text.replace("|", "\t"))
    user.qtbot.keyClick(user.find(cell), Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    user.wait()


def open_curve(user, header=""):
    path = user.folder / "curve.csv"
    path.write_text(f"{header}0,0\n20,30\n40,60\n150,70\n300,30\n")
    user.menu("Import pushover", path)


def test_two_tables_pasted_in_turn_and_then_plain_columns(user):
    open_curve(user, "Roof (mm),Shear (tonf)\n")
    user.step("Dynamic properties")
    paste(user, SUMMARY)
    paste(user, DEFINITIONS, "Mass of storey 2")
    paste(user, DEFINITIONS)
    assert "masses from" in user.project.building.notes[0]
    building = user.project.building
    assert (building.masses, building.heights, len(building.notes)) == (MASSES, HEIGHTS, 2)
    paste(user, "80|3.2\n50|2.8", "Mass of storey 2")
    building = user.project.building
    assert (building.masses, building.heights, building.notes) == ((100, 80, 50), (4, 3.2, 2.8), ())


def test_a_doubt_is_asked_and_cancel_changes_nothing(example):
    example.step("Dynamic properties")
    before = example.project
    QApplication.clipboard().setText("Mass\tHeight (m)\n60\t3\n90\t3.5\n100\t4")
    example.answers += ["The roof", None]
    example.click("Paste storeys")
    assert (example.project, len(example.questions)) == (before, 2)
    example.answers += ["The roof", "t"]
    example.click("Paste storeys")
    assert (example.project.building.masses, example.project.building.heights) == (MASSES, HEIGHTS)


def test_the_files_own_units(user):
    open_curve(user, "Roof (mm),Shear (tonf)\n")
    user.menu("The file's units (tonf, mm)")
    assert user.project.units == "tonf-mm"
    user.menu("cm")
    assert user.project.units == "tonf-cm"


def test_a_file_opened_in_us_units_stays_in_kip_and_in(user):
    user.menu("US units")
    open_curve(user)
    assert user.find("Force unit").currentText() == "not stated: kip assumed"
    user.menu("SI units")
    assert user.project.pushover.units == ("kip", "in")
