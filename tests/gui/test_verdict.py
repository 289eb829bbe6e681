import pytest

from tests.cli.test_verdict import SITE, hazard, n2, write


def test_from_a_curve_and_a_hazard_to_a_verdict_by_mouse(user, tmp_path):
    points = [(0.01, 0.5), (0.02, 1), (0.06, 1), (0.0999, 1), (0.1004, 0.0)]
    user.click("Open a pushover file…", write(tmp_path / "a.csv", points))
    user.window.store.set({"building.masses": (100.0,), "building.heights": (5.0,)})
    user.step("Risk")
    user.click("Open hazard curves…", hazard(tmp_path / "h.csv", SITE))
    user.step("Code verdict")
    user.choose("Limit states", "EN 1998-3")
    user.choose("Shaking", "The site's hazard")
    row = user.tab.panes[3].content.rows[1]
    assert row[:4] == ("Significant Damage", "met", 475, pytest.approx(n2(0.3, 0.3), rel=2e-3))

    user.step("Limit states")
    user.choose("Basis of limit state 2", "roof m")
    assert user.project.limit_states[1].threshold == pytest.approx(0.075, rel=1e-3)
    user.type("Threshold of limit state 2", "0.01")
    user.step("Code verdict")
    assert user.tab.panes[3].content.rows[1][1] == "NOT met"
    user.step("Limit states")
    user.choose("Basis of limit state 2", "× rule")
    user.step("Code verdict")
    assert user.tab.panes[3].content.rows[1] == row
