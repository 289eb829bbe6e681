from tests.cli.test_cases import curve


def test_cases_are_made_in_a_click_opened_renamed_and_removed(user, tmp_path):
    user.click("Open a pushover file…", curve(tmp_path / "a.csv", 1, 0.8))
    user.window.store.set({"building.masses": (300.0,), "building.heights": (9.0,)})
    user.click("Make a case of each curve")
    user.choose("Open case", "Y")
    assert user.project.pushover.shear.max() == 0.8 * 880

    user.step("Cases")
    user.type("Name of case 2", "Across")
    user.click("Add from a file…", curve(tmp_path / "b.csv", 1.5))
    user.step("Cases")
    assert [row[0] for row in user.tab.panes[3].content.rows] == ["X", "Across", "b"]
    user.click("Remove case 1")
    assert [case.name for case in user.project.cases] == ["Across", "b"]
    assert user.project.pushover.shear.max() == 1.5 * 880


def test_a_reopened_project_still_offers_its_files_other_curves(user, tmp_path):
    source = curve(tmp_path / "a.csv", 1, 0.8)
    user.click("Open a pushover file…", source)
    user.menu("Save as", tmp_path / "kept.spo2frag")
    source.unlink()
    user.menu("New project")
    user.menu("Open project", tmp_path / "kept.spo2frag")
    user.step("Pushover import")
    user.choose("Curve", "Y")
    assert user.project.pushover.shear.max() == 0.8 * 880
