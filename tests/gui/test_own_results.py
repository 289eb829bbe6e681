import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests import own_data
from tests.own_data import SLOPES, lognormal, long_ida, written


def status(user, title):
    return user.tab.toolbox.steps.findItems(title, Qt.MatchFlag.MatchRecursive)[0].text(1)


def visit_everything(user):
    for panels in user.tab.groups.values():
        for panel in panels:
            user.step(panel.title)
    for view in user.tab.about.views:
        user.show(view.label)


def test_starting_from_own_results_and_answering_a_question(user, tmp_path):
    sa, drift = own_data.cloud()
    path = written(tmp_path, "PGA (g),EDP", zip(sa, 100 * drift, strict=True))
    user.click("Open your own results…", path)
    assert "no unit" in user.banner
    assert status(user, "Multilinear fit") == "not used"
    user.choose("Demand", "Drift, in %")
    slope, intercept = np.polyfit(np.log(sa), np.log(drift), 1)
    median = user.tab.computation.value.fragility.curves[1].median
    assert median == pytest.approx(np.exp((np.log(0.01) - intercept) / slope))
    user.type("Cap", "2")
    assert user.project.own_results.cap == pytest.approx(0.02)
    visit_everything(user)
    user.step("Own results")
    user.click("Remove")
    assert user.tab is None and user.project.method == "spo2ida"


def test_over_the_prediction_then_as_a_case(example, tmp_path):
    user = example
    user.step("Own results")
    user.click("Open your own results…", written(tmp_path, "record,Sa (g),drift", long_ida()))
    assert user.tab.computation.value.overlay is None
    user.choose("Intensity measure", "Sa at T*")
    found = user.tab.computation.value
    assert found.overlay.pairs[0].own.median == pytest.approx(lognormal(0.005 / SLOPES)[0], 1e-4)
    assert found.overlay.pairs[0].predicted == found.fragility.curves[0]
    user.click("Make them a case of their own")
    own = user.tab.computation.value.fragility
    assert own.measure.period == pytest.approx(found.period)
    assert own.curves[0].median == found.overlay.pairs[0].own.median
    visit_everything(user)


def test_a_pushover_opened_after_own_results_is_used(user, tmp_path):
    user.click("Open your own results…", written(tmp_path, "record,Sa (g),drift", long_ida()))
    curve = written(
        tmp_path, "Roof (m),Shear (kN)", [(0, 0), (0.05, 500), (0.2, 550), (0.4, 100)], "p.csv"
    )
    user.menu("Import pushover", curve)
    assert user.project.own_results and user.tab.computation.value.fit
