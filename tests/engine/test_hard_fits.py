"""Curves that crack early, have two humps, hold a shelf, or end with strength left."""

from dataclasses import astuple

import numpy as np
import pytest
from scipy.optimize import minimize, rosen

from spo2frag_app import analyse
from spo2frag_app.engine.pushover.backbone import FitSettings
from spo2frag_app.engine.pushover.fits import fit_backbone
from spo2frag_app.engine.pushover.landmarks import automatic_secant, flexibility
from spo2frag_app.engine.simplex import minimise
from tests.engine.test_fits import through
from tests.frames import DATA, frame_project

FAULTS = DATA / "faults"
SCHEMES = ("quadrilinear", "bilinear", "elastoplastic")


def levels(fit, words):
    return [notice.level for notice in fit.notices if words in notice.text]


@pytest.mark.parametrize("scheme", SCHEMES[1:])
def test_a_fit_that_stops_short_of_the_curve_says_what_is_left(scheme):
    fit = fit_backbone(through((1, 90), (4, 100), (8, 0)), FitSettings(scheme))
    assert levels(fit, "still has 80%") == ["check"]


def test_a_truncation_or_a_sheer_drop_is_only_noted():
    cut = fit_backbone(through((1, 90), (4, 100), (8, 0)), FitSettings(truncation=5))
    assert levels(cut, "75% of the strength left") == ["note"]
    sheer = fit_backbone(through((1, 90), (4, 100), (8, 70), (8.001, 0)), FitSettings())
    assert levels(sheer, "still has 70%") == ["note"]


def test_a_second_hump_passing_the_first_moves_no_median(cli):
    building = ("--masses", "100,100,100", "--heights", "3,3,3", "--limit", "SD=loss:0.2")
    lower, higher = (cli("run", FAULTS / f"humps_{n}.csv", *building) for n in ("0.995", "1.005"))
    for one, other in zip(lower["limit_states"], higher["limit_states"], strict=True):
        assert one["median_g"] == pytest.approx(other["median_g"], rel=0.02)
    assert all("two humps" in " ".join(run["warnings"]) for run in (lower, higher))


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("valley", [[(3, 70)], [(3, 88)], [(3, 50), (10, 50)]])
@pytest.mark.parametrize("falls", [True, False])
def test_no_fit_jumps_as_a_second_hump_passes_the_first(scheme, valley, falls):
    def fitted(second):
        end = [(25, 0)] if falls else []
        return fit_backbone(
            through((1, 80), (2, 100), *valley, (12, second), *end), FitSettings(scheme)
        )

    lower, higher = fitted(99.9), fitted(100.1)
    assert lower.collapses == higher.collapses
    assert np.array(lower.backbone.outline()) == pytest.approx(
        np.array(higher.backbone.outline()), rel=0.03, abs=1e-3
    )
    assert levels(lower, "two humps") == levels(higher, "two humps") == ["check"]


def test_a_loss_counts_where_it_first_occurs_but_not_at_cracking():
    curve = through((0.2, 40), (0.3, 25), (2, 100), (3, 60), (10, 120), (20, 0))
    assert curve.roof_losing(0.2) == pytest.approx(2.5)
    assert curve.roof_losing(0.5) == pytest.approx(15)
    assert [curve.loss_at(roof) for roof in (0.3, 1, 2.5, 15)] == pytest.approx([0, 0, 0.2, 0.5])


@pytest.mark.parametrize("name", ["cracking_column", "cracking_wall"])
def test_yield_lies_well_past_cracking(name):
    curve = through(*np.loadtxt(FAULTS / f"{name}.csv", delimiter=",", skiprows=2))
    fit = fit_backbone(curve, FitSettings())
    assert fit.secant == 0.6
    assert fit.backbone.yield_shear > 0.6 * curve.peak_shear
    assert levels(fit, "raised from 10% to 60%") == ["note"]

    typed = fit_backbone(curve, FitSettings(secant=0.1))
    assert typed.backbone.yield_shear / typed.backbone.yield_displacement == pytest.approx(
        curve.shear[1] / curve.roof[1], rel=0.01
    )
    assert levels(typed, "misses the knee") == ["check"]
    assert not levels(fit_backbone(curve, FitSettings(secant=0.6)), "secant")


def test_a_lone_knee_is_yield_and_one_before_a_second_is_cracking():
    assert automatic_secant(through((1, 50), (20, 100))) == 0.1
    assert automatic_secant(through((1, 45), (7, 95), (40, 100))) == 0.6


def test_the_elastic_slope_varies_continuously_with_the_cracking():
    curves = [through((1, 30), (roof, 95), (30, 100)) for roof in np.linspace(3.2, 12, 400)]
    secants = [automatic_secant(curve) for curve in curves]
    assert (secants[0], secants[-1]) == (0.1, 0.6)
    assert np.abs(np.diff(np.log(list(map(flexibility, curves, secants))))).max() < 0.03


@pytest.mark.parametrize("frame", ["steel4", "rc6", "rc3_soft"])
def test_ordinary_frames_keep_the_usual_secant_and_bring_no_notice(frame):
    fit = analyse(frame_project(frame)).fit
    assert (fit.secant, fit.notices) == (0.1, ())


@pytest.mark.parametrize("shelf", [35, 50, 65])
def test_the_fit_follows_an_infilled_frame_down_to_its_shelf(shelf):
    curve = through((1, 80), (3, 100), (4, shelf), (12, shelf), (42, 0))
    fit = fit_backbone(curve, FitSettings())
    corners = fit.backbone.corners()
    assert corners["residual"] == pytest.approx((4, shelf), rel=0.02)
    assert corners["end"][0] == pytest.approx(18)
    assert fit.collapses


@pytest.mark.parametrize("truth", [(0.09, 8.86, 3.08, 0.88, 32), (0, 1.55, 0.03, 0.87, 14)])
def test_backbones_on_which_one_search_stalls_are_recovered(truth):
    hardening, capping, softening, residual, end = truth
    peak = 1 + hardening * (capping - 1)
    foot = capping + (peak - residual) / softening
    curve = through((1, 1), (capping, peak), (foot, residual), (end, residual))
    found = astuple(fit_backbone(curve, FitSettings(secant=0.1)).backbone)
    assert found == pytest.approx((1, 1, *truth), rel=0.02, abs=1e-3)


def test_the_simplex_takes_the_steps_of_scipy():
    start = np.array([-1.2, 1.0, 0.5])
    options = {
        "initial_simplex": [start, *(start + 0.2 * np.eye(3))],
        "xatol": 0.01,
        "fatol": 0.001,
    }
    expected = minimize(rosen, start, method="Nelder-Mead", options=options)
    assert minimise(rosen, start.tolist(), 0.2, 0.01).point == pytest.approx(expected.x, rel=1e-8)
