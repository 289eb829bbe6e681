"""A roof-only curve that stops early: its completion, a second opinion, and the method's error."""

import math

import numpy as np
import pytest

from spo2frag_app import analyse, load_project
from spo2frag_app.engine.fragility.hazard import HazardPoint
from spo2frag_app.engine.values import with_values_at
from spo2frag_app.views import pushover
from spo2frag_app.views.figure import Line
from tests.cli.test_notices import FAULTS, texts
from tests.files.test_project_file import VERSION_1
from tests.frames import frame_project, stopped_roof, true_fragility

STEEL = (FAULTS / "steel4_stops_79.csv", "--masses", "320,315,315,300", "--heights", "4.6,4,4,4")


def collapse(found):
    return found["limit_states"][-1]["median_g"]


def ending_with(tmp_path, left):
    path = tmp_path / "curve.csv"
    path.write_text(f"roof (m),shear (kN)\n0,0\n0.05,900\n0.2,1000\n0.35,{10 * left}\n")
    return path, "--masses", 200, "--heights", 9, "--limit", "A=0.01"


@pytest.mark.parametrize(("left", "level"), [(95, "check"), (55, "check"), (30, "note")])
def test_a_curve_that_ends_with_strength_left_states_the_share(cli, tmp_path, left, level):
    assert f"ends with {left}%" in texts(cli("run", *ending_with(tmp_path, left)), level)


def test_a_curve_pushed_until_its_strength_is_gone_raises_no_doubt(cli, tmp_path):
    assert not texts(cli("run", *ending_with(tmp_path, 0)), "check")


def test_each_answer_to_why_the_curve_ends_gives_the_others_collapse_median(cli):
    failing, stopped = cli("run", *STEEL), cli("run", *STEEL, "--curve-end", "stopped")
    assert "ends with 79%" in texts(failing, "check")
    assert f"{collapse(stopped):.3g} g" in texts(failing, "check")
    assert f"{collapse(failing):.3g} g" in texts(stopped, "check")
    # The whole curve gives 1.69 g.
    assert (collapse(failing), collapse(stopped)) == pytest.approx((1.18, 1.69), rel=0.06)


def test_a_curve_that_never_falls_collapses_only_if_said_to_fail_there(cli, tmp_path):
    rising = ending_with(tmp_path, 105)
    assert len(cli("run", *rising)["limit_states"]) == 1
    assert len(cli("run", *rising, "--curve-end", "failure")["limit_states"]) == 2
    assert "cannot be continued" in texts(cli("run", *rising, "--curve-end", "stopped"), "check")


def test_thresholds_are_storey_drifts_from_the_roof_alone(cli, refusal):
    base = (
        FAULTS / "base.csv",
        "--masses",
        "100,100,100",
        "--heights",
        "3,3,3",
        "--limit",
        "A=0.02",
    )
    storey, soft = cli("run", *base), cli("run", *base, "--soft-storey", 1)
    roof = cli("run", *base, "--drift", "roof")
    assert storey["drift_measure"] == "storey"
    medians = [found["limit_states"][0]["median_g"] for found in (soft, storey, roof)]
    assert medians[0] < medians[1] < medians[2]
    assert "at most 3" in refusal("run", *base, "--soft-storey", 4)


def test_what_was_added_is_drawn_in_another_stroke():
    whole = frame_project("rc6")
    curve = stopped_roof(whole.pushover, "moment_frame")
    project = with_values_at(whole, {"pushover": curve, "completion.curve_end": "stopped"})
    results = analyse(project)
    lines = {
        line.label: line
        for line in pushover.backbone_figure(project, results).items
        if isinstance(line, Line)
    }
    assert lines["Pushover"].x[-1] == lines["Added end (assumed)"].x[0] == curve.floors[-1, 0]
    assert lines["Added end (assumed)"].stroke == "dashed"
    assert {line.stroke for line in pushover.storey_drift_figure(project, results).items} == {
        "dashed"
    }


def test_a_second_opinion_is_the_dynamic_method_and_names_the_states_far_from_it(cli):
    plain, asked = (
        cli("run", "--example", "steel4"),
        cli("run", "--example", "steel4", "--second-opinion"),
    )
    dynamic = cli("run", "--example", "steel4", "--method", "dynamic")
    assert plain["second_opinion"] is None and asked["limit_states"] == plain["limit_states"]
    assert collapse(asked["second_opinion"]) == collapse(dynamic)
    assert "Fully operational (+" in texts(asked, "unsafe")
    assert "Life safety" not in texts(asked, "unsafe")


def test_deterioration_lowers_collapse_and_needs_the_dynamic_method(cli, refusal):
    dynamic = ("run", "--example", "rc6", "--method", "dynamic")
    assert collapse(cli(*dynamic, "--deterioration", 25)) < 0.95 * collapse(cli(*dynamic))
    assert "dynamic method" in refusal("run", "--example", "rc6", "--deterioration", 25)


def test_the_range_holds_a_truth_that_the_interval_misses(cli):
    found = cli("run", "--example", "steel4")
    state, truth = found["limit_states"][1], true_fragility("steel4", found["period_s"])[0][1]
    assert state["median_range_g"][0] < truth < state["median_interval_g"][0]
    assert math.prod(state["median_range_g"]) == pytest.approx(state["median_g"] ** 2)


def test_the_methods_error_raises_a_rate_as_in_the_closed_form():
    points = (HazardPoint(1, 0.01), HazardPoint(1e9, 10))  # a rate of 1e-6 Sa^-3
    project = with_values_at(frame_project("rc6"), {"risk.points": points})
    plain, carried = analyse(project), analyse(with_values_at(project, {"risk.method_error": True}))
    curve, before, after = plain.fragility.curves[2], plain.risk.states[2], carried.risk.states[2]
    spread = curve.beta**2 + curve.method_error**2
    assert after.annual_rate == pytest.approx(
        1e-6 * curve.median**-3 * np.exp(4.5 * spread), rel=0.005
    )
    assert after.interval[0] < before.interval[0] < before.interval[1] < after.interval[1]


def test_a_project_of_release_1_keeps_its_own_rules():
    old = load_project(VERSION_1)
    assert (old.plateau, old.dynamic.mechanics, old.completion.add_floors) == (
        "paper",
        "basic",
        False,
    )
    assert (old.fit.secant, old.building.shape_kind) == (0.1, "linear")
