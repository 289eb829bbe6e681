import pytest
from PySide6.QtCore import Qt

from spo2frag_app.views.figure import Figure
from tests.frames import DATA


def test_a_preset_is_one_click_and_can_be_undone(user, tmp_path):
    user.menu("IM* study")
    user.click("Oscillator preset")
    assert user.tab.panes[3].content.rows[0][2:5] == pytest.approx((1, 1, 1))
    user.menu("Every figure", tmp_path)
    assert len(list((tmp_path / "figures-1").iterdir())) == 3 * 7
    user.menu("Undo")
    assert all(isinstance(pane.content, str) for pane in user.tab.panes)


def test_samples_with_a_constant_column_can_leave_it_out(user, tmp_path):
    (tmp_path / "s.csv").write_text("A,B,PGA\n1,7,0.3\n2,7,0.1\n3,7,0.2\n4,7,0.5\n5,7,0.4\n")
    user.menu("IM* study")
    user.choose("Structure", "Your own samples")
    user.click("Open samples…", tmp_path / "s.csv")
    assert "'B' is the same in every sample" in user.banner
    user.step("Demands and limit")
    user.click("B")
    assert user.show("Correlations").content.rows == (
        ("A", pytest.approx(0.6), pytest.approx(1), "yes"),
    )


def test_classes_are_searched_overlaid_and_assessed_at_the_papers_point(user):
    user.menu("Typologies")
    user.type("Search the classes", "unreinforced masonry")
    classes = user.find("Building classes")
    classes.item(0).setCheckState(Qt.CheckState.Checked)
    assert isinstance(user.show("Fragility in equivalent PGA").content, Figure)
    user.type("Plot up to", "2,5")
    assert user.tab.panes[1].content.x.high == 2.5
    user.step("Performance point")
    user.choose("Paper's points", "RCF3L")
    assert [row[1] for row in user.tab.panes[3].content.rows[1:5]] == pytest.approx(
        [91.37, 68.79, 21.22, 1.97], abs=0.01
    )


def test_a_class_is_found_copied_and_edited(user):
    user.menu("Typologies")
    user.step("Classification")
    user.type("Year built", "1985")
    user.click("Assess this class")
    assert user.project.typology.selected == "RCF1M"
    user.step("Your own classes")
    user.click("New class from the selected one")
    user.type("Name of the class", "Ours")
    user.type("Roof height", "20")
    user.type("Drift at slight damage", "0.2")
    assert user.tab.panes[2].content.rows[0][:3] == (
        "Ours",
        "Slight",
        pytest.approx(0.002 * 0.75 * 20),
    )


def test_an_inventory_keeps_buildings_with_no_point_in_its_total(user):
    user.menu("Typologies")
    user.step("Demand")
    user.type("CA", "0.6")
    user.type("CV", "1")
    user.step("Inventory")
    user.click("Illustrative example")
    totals = {row[0]: row[1] for row in user.show("Expected buildings").content.rows}
    assert totals["No performance point: demand exceeds capacity"] > 0
    assert totals["All buildings"] == pytest.approx(1350)


def test_a_batch_runs_from_the_window(user, tmp_path):
    curve = DATA / "frames" / "rc3_soft" / "pushover.csv"
    (tmp_path / "t.csv").write_text(
        f"name,file,masses,heights\nA,{curve},120 115 90,3.8 3 3\nB,{curve},1,3\n"
    )
    user.menu("Batch")
    user.click("Table of buildings…", tmp_path / "t.csv")
    user.click("Results file…", tmp_path / "out.csv")
    user.click("Run")
    assert user.find("Batch status").text() == "1 of 2 buildings done; 1 failed."
    assert "Row 3, B" in user.find("Failures and notices").toPlainText()
    assert (tmp_path / "out.csv").exists()
