"""Inputs that gave a wrong number with no warning, and what is now said about each."""

from dataclasses import replace

import pytest

from spo2frag_app import LimitState, analyse
from spo2frag_app.jobs.examples import example_project
from tests.frames import DATA

FAULTS = DATA / "faults"
BASE = (FAULTS / "base.csv", "--masses", "100,100,100", "--heights", "3,3,3", "--limit", "A=0.01")
SOFT = (DATA / "frames" / "rc3_soft" / "pushover.csv", "--heights", "3.8,3,3")


def texts(found, level):
    return " ".join(notice["text"] for notice in found["notices"] if notice["level"] == level)


def test_every_notice_has_a_level_and_a_step_and_is_also_a_warning(cli):
    found = cli("run", "--example", "steel4")
    assert found["warnings"] == [notice["text"] for notice in found["notices"]]
    assert {(n["level"], n["step"]) for n in found["notices"]} == {
        ("note", "ida"),
        ("check", "limits"),
    }


# Equal masses on a straight line: Gamma = 2/(14/9) = 1.286, m* = 200 t, and 85.7% takes part.
@pytest.mark.parametrize(
    ("option", "value", "words"),
    [
        ("--gamma", 0.857, ("1.286", "mass ratio")),
        ("--gamma", 2.5, ("1.286", "1 at the roof")),
        ("--equivalent-mass", 257, ("200", "effective modal mass")),
        ("--equivalent-mass", 300, ("200", "total mass")),
        ("--mass-ratio", 0.3, ("0.857",)),
    ],
)
def test_a_modal_value_mistaken_for_another_is_named(cli, option, value, words):
    said = texts(cli("run", *BASE, "--shape", "linear", option, value), "unsafe")
    assert all(word in said for word in words)


def test_a_gamma_near_the_estimate_is_accepted(cli):
    assert "Gamma" not in " ".join(cli("run", *BASE, "--gamma", 1.33)["warnings"])


def test_a_gamma_below_one_is_doubted_without_masses_too(cli):
    found = cli("run", BASE[0], "--heights", "3,3,3", "--gamma", 0.857, "--equivalent-mass", 200)
    assert "mass ratio" in texts(found, "unsafe")


def test_weights_typed_as_masses_show_in_the_period(cli):
    said = texts(cli("run", *SOFT, "--masses", "1177,1128,883"), "unsafe")
    assert all(word in said for word in ("2.33 s", "9.8 m", "kN", "0.74 s"))
    assert not texts(cli("run", *SOFT, "--masses", "120,115,90"), "unsafe")


def test_elevations_typed_as_heights_are_doubted(cli):
    found = cli("run", BASE[0], "--masses", "100,100,100", "--heights", "3,6,9")
    assert "elevations" in texts(found, "unsafe")


def test_a_second_period_of_the_other_direction_is_doubted(cli):
    assert "other direction" in texts(cli("run", "--example", "rc6", "--t2", 1.1), "check")


def test_a_tall_building_is_outside_the_papers_higher_mode_terms(cli):
    storeys = ("--masses", ",".join(["500"] * 20), "--heights", ",".join(["3.5"] * 20))
    said = texts(cli("run", FAULTS / "tall20.csv", *storeys, "--t2", 0.966), "unsafe")
    assert "2 to 8 storeys" in said and "0.25 to 2 s" in said


def test_capacity_that_rests_on_a_plateau_is_unsafe(cli):
    building = (FAULTS / "plateau_30_20.csv", "--masses", 100, "--heights", 12)
    paper = cli("run", *building, "--plateau", "paper")
    assert "plateau" in texts(paper, "unsafe")
    assert paper["limit_states"][-1]["median_g"] == pytest.approx(2.09, abs=0.01)
    # Release 1's dynamic method gave 1.01 g.
    assert cli("run", *building)["limit_states"][-1]["median_g"] == pytest.approx(1.01, rel=0.15)


def test_typed_model_uncertainty_says_where_it_holds_and_can_hold_everywhere(cli):
    plain = cli("run", "--example", "rc6")
    assert "only from 'Collapse'" in texts(
        cli("run", "--example", "rc6", "--beta-u", 0.35), "check"
    )
    found = cli("run", "--example", "rc6", "--beta-u", 0.35, "--beta-u-everywhere")
    for before, after in zip(plain["limit_states"], found["limit_states"], strict=True):
        assert after["beta"] == pytest.approx((before["beta"] ** 2 + 0.35**2) ** 0.5, rel=0.01)


def test_the_collapse_median_does_not_jump_at_five_percent_damping(cli):
    stiff = (BASE[0], "--masses", 11.4, "--heights", 3)  # T* = 0.15 s
    below, at, above = (
        cli("run", *stiff, "--damping", damping)["limit_states"][-1]["median_g"]
        for damping in (0.0499, 0.05, 0.0501)
    )
    assert at * 0.998 < below < at < above < at * 1.002


def test_the_notice_of_default_thresholds_lasts_as_long_as_any_of_them():
    project = example_project("rc6")

    def said(*states):
        return " ".join(analyse(replace(project, limit_states=states)).warnings_of("limits"))

    own, defaults = LimitState("Own", 0.03, colour=4), project.limit_states
    assert "generic defaults" in said(*defaults, own)
    assert "of Life safety are" in said(replace(defaults[0], threshold=0.004), defaults[2])
    assert not said(own, replace(defaults[2], threshold=0.025))


def test_only_a_check_can_be_acknowledged():
    project = example_project("steel4")
    results = analyse(replace(project, acknowledged=analyse(project).warnings))
    assert {(n.level, n.acknowledged) for n in results.notices} == {
        ("note", False),
        ("check", True),
    }
