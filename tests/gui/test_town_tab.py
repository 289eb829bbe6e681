from pathlib import Path

import pytest

from spo2frag_app import load_project
from spo2frag_app.gui.column_dialog import ColumnDialog

FRAME = Path(__file__).parents[1] / "data" / "frames" / "rc3_soft" / "pushover.csv"


@pytest.fixture
def town(user):
    user.menu("Typologies")
    user.step("Inventory")
    return user


def rows(user, view):
    return {row[0]: row[1:] for row in user.show(view).content.rows}


def test_one_click_gives_the_papers_town(town):
    town.click("The paper's points")
    points = rows(town, "Performance points by class")
    assert points["RCF1H"][1:] == (0.120, 0.163, 0.099, "the paper's point")
    assert points["RCF0L"][3] == "No point"
    assert "illustrative; 8 of 1,000 not classified" in town.tab.panes[2].content.title
    town.step("Groups and map")
    town.choose("Group by", "Roof")
    assert rows(town, "Damage by a column")["sloping roof"][0] == pytest.approx(240)


def test_a_class_is_given_an_sd_and_then_a_pushover(town, cli, tmp_path):
    town.click("Illustrative example")
    town.step("Each class's capacity")
    town.choose("Class", "RCF1L")
    town.choose("Assessed on", "A typed Sd")
    town.type("Sd", "0.051")
    assert rows(town, "Damage by class")["RCF1L"][7] == pytest.approx(260 * 0.061, rel=1e-3)
    town.choose("Assessed on", "A pushover file")
    town.click("Open its pushover…", FRAME)
    assert town.banner.startswith("RCF1L: ")
    for storey, (mass, height) in enumerate(((120, 3.8), (115, 3), (90, 3)), 1):
        town.type(f"Mass of storey {storey}", str(mass))
        town.type(f"Height of storey {storey}", str(height))
    table = tmp_path / "classes.csv"
    table.write_text(f"class,file,masses,heights\nRCF1L,{FRAME},120 115 90,3.8 3 3\n")
    spectrum = town.project.typology.spectrum
    found = cli("typology", "RCF1L", "--classes", table, "--ca", spectrum.ca, "--cv", spectrum.cv)
    assert rows(town, "Performance points by class")["RCF1L"][3] == found["sd_m"]
    table.write_text("class,Sd (m)\nRCF1L,0.02\n")
    town.click("Open a table of classes…", table)
    assert rows(town, "Performance points by class")["RCF1L"][3] == 0.02


def test_a_rule_classifies_what_was_left(town):
    town.click("Illustrative example")
    town.step("Mapping to classes")
    town.choose("Change", "adobe")
    town.type("What rule 1 gives", "URM")
    assert rows(town, "Mapping to classes")["adobe"] == ("URML:pre", 9, "yours")
    town.click("Remove rule 1")
    assert rows(town, "Expected buildings")["Not classified"][0] == 9


def test_unknown_headers_are_chosen_in_a_dialog(town, tmp_path):
    (tmp_path / "t.csv").write_text("Bauart,Geschosse,Baujahr,Ort\nRC frame,5,2000,Ulm\n")
    town.click("Open inventory…", tmp_path / "t.csv")
    assert not town.find("Read the inventory").isEnabled()
    town.choose("Structural system", "Bauart")
    town.choose("Storeys", "Geschosse")
    town.choose("Year built", "Baujahr")
    town.click("Read the inventory")
    assert not town.visible(ColumnDialog)
    assert rows(town, "Damage by class")["RCF2M"][0] == 1


def test_the_recovery_copy_holds_the_town(town, qtbot):
    town.click("The paper's points")
    autosave = town.window.documents.autosave
    qtbot.waitUntil(autosave.copy.exists, timeout=20_000)
    assert load_project(autosave.copy) == town.project
