from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spo2frag_app import ImportOptions, InputError, analyse, read_pushover
from spo2frag_app.engine.pushover.backbone import Backbone, BackboneOverrides, FitSettings
from spo2frag_app.engine.pushover.cleaning import clean, usable_curve
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.fits import fit_backbone, misfit
from tests.frames import FRAMES, frame_project


def through(*points):
    roof, shear = np.array([(0, 0), *points], float).T
    grid = np.union1d(roof, np.linspace(0, roof[-1], 300))
    return PushoverCurve(grid[:, None], np.interp(grid, roof, shear))


QUADRILINEAR = through((0.05, 1000), (0.2, 1150), (0.35, 400), (0.6, 400))


@pytest.mark.parametrize(
    ("scheme", "curve", "expected"),
    [
        ("quadrilinear", QUADRILINEAR, (0.05, 1000, 0.05, 4, 0.25, 0.4, 12)),
        (
            "quadrilinear",
            through((0.05, 1000), (0.2, 1150), (0.43, 0)),
            (0.05, 1000, 0.05, 4, 0.25, 0, 8.6),
        ),
        ("quadrilinear", through((0.05, 1000), (0.3, 1500)), (0.05, 1000, 0.1, 6, 0, 0, 6)),
        ("bilinear", through((0.05, 1000), (0.3, 1500)), (0.05, 1000, 0.1, 6, 0, 0, 6)),
        ("elastoplastic", through((0.05, 1000), (0.3, 1000)), (0.05, 1000, 0, 6, 0, 0, 6)),
    ],
)
def test_each_fit_recovers_its_backbone(scheme, curve, expected):
    fit = fit_backbone(curve, FitSettings(scheme))
    assert tuple(asdict(fit.backbone).values()) == pytest.approx(expected, rel=2e-3, abs=2e-4)
    assert fit.misfit < 1e-3


@settings(max_examples=25)
@given(
    st.floats(0, 0.3), st.floats(1.5, 8), st.floats(0.1, 2), st.floats(0.1, 0.8), st.floats(1.2, 2)
)
def test_any_quadrilinear_is_recovered(hardening, capping, softening, residual, stretch):
    peak = 1 + hardening * (capping - 1)
    foot = capping + (peak - residual) / softening
    fit = fit_backbone(
        through((1, 1), (capping, peak), (foot, residual), (stretch * foot, residual)),
        FitSettings(),
    )
    assert fit.misfit < 0.005
    assert fit.backbone.residual == pytest.approx(residual, rel=0.03)


def test_the_code_fit_has_equal_areas_and_ends_at_four_fifths_of_the_peak():
    fit = fit_backbone(QUADRILINEAR, FitSettings("elastoplastic"))
    end = 0.2 + 0.2 * 1150 / 5000
    area = 25 + 0.15 * 1075 + (end - 0.2) * 0.9 * 1150
    assert fit.backbone.corners()["end"] == pytest.approx((end, 1150))
    assert fit.backbone.yield_displacement == pytest.approx(2 * (end - area / 1150))
    assert fit.collapses


def test_misfit_is_the_area_between_over_the_area_under():
    # The two cross at a third of the way along the second branch, between grid points.
    curve = PushoverCurve(np.array([[0], [1], [4.0]]), np.array([0, 0.9, 1.2]))
    assert misfit(curve, Backbone(1, 1, 0, 4, 0, 0, 4)) == pytest.approx((0.05 + 0.05 + 0.2) / 3.6)


def test_truncation_adds_collapse_to_a_curve_that_never_softens():
    curve = through((0.05, 1000), (0.3, 1500))
    assert not fit_backbone(curve, FitSettings()).collapses
    cut = fit_backbone(curve, FitSettings(truncation=0.2))
    assert cut.collapses
    assert cut.backbone.fracture_ductility == pytest.approx(4, rel=1e-3)


def test_overrides_replace_only_their_own_values_and_are_checked():
    fit = fit_backbone(QUADRILINEAR, FitSettings(overrides=BackboneOverrides(residual=0.2)))
    assert (fit.backbone.residual, fit.backbone.capping_ductility) == pytest.approx(
        (0.2, 4), rel=1e-3
    )
    with pytest.raises(InputError, match="not below the capping"):
        fit_backbone(QUADRILINEAR, FitSettings(overrides=BackboneOverrides(residual=2)))
    with pytest.raises(InputError, match="yield shear"):
        fit_backbone(QUADRILINEAR, FitSettings("user", overrides=BackboneOverrides(0.05)))


def test_a_typed_fracture_cannot_pass_a_truncation_and_an_early_one_is_collapse():
    cut = fit_backbone(
        QUADRILINEAR, FitSettings(truncation=0.1, overrides=BackboneOverrides(fracture_ductility=7))
    )
    assert cut.backbone.corners()["end"][0] == pytest.approx(0.1)
    assert "past the truncation" in cut.warnings[0]
    assert fit_backbone(
        through((0.05, 1000), (0.3, 1500)),
        FitSettings(overrides=BackboneOverrides(fracture_ductility=3)),
    ).collapses
    assert fit_backbone(through((0.02, 300), (0.0201, 0)), FitSettings()).collapses


def test_the_yield_point_holds_still_as_a_truncation_crosses_the_first_loss_of_strength():
    curve = analyse(frame_project("rc6")).curve
    strengths = [
        fit_backbone(curve, FitSettings(truncation=roof)).backbone.yield_shear
        for roof in np.arange(0.46, 0.53, 0.005)
    ]
    assert min(strengths) > 0.9 * max(strengths)


def test_dragging_one_corner_leaves_the_others():
    backbone = Backbone(0.05, 1000, 0.05, 4, 0.25, 0.4, 12)
    moved = backbone.with_corner("capping", 0.25, 1100).corners()
    assert np.array(list(moved.values())) == pytest.approx(
        np.array([(0.05, 1000), (0.25, 1100), (0.35, 400), (0.6, 400)])
    )


@given(
    st.sampled_from(["yield", "capping", "residual", "end"]),
    st.floats(-1, 2),
    st.floats(-500, 5000),
)
def test_any_drag_leaves_a_valid_backbone(corner, roof, shear):
    dragged = (
        Backbone(0.05, 1000, 0.05, 4, 0.25, 0.4, 12).with_corner(corner, roof, shear).checked()
    )
    assert (np.diff(dragged.outline()[0]) >= 0).all()


@pytest.mark.parametrize("frame", FRAMES)
def test_the_frames_are_fitted_within_four_percent(frame):
    assert analyse(frame_project(frame)).fit.misfit <= 0.04


def test_real_curves_get_sensible_backbones(shared):
    folder = shared / "samples" / "pushover"
    many = folder / "infilled_160_backbones.csv"
    readings = [
        read_pushover(many, options=ImportOptions(curve=name)) for name in read_pushover(many).names
    ]
    assert len(readings) == 160
    for reading in [*readings, read_pushover(folder / "rc4_stepped_drops.csv")]:
        curve = usable_curve(clean(reading.curve), 1, 1)
        fit = fit_backbone(curve, FitSettings())
        assert fit.misfit < 0.1, reading.name
        assert fit.backbone.outline()[1].max() == pytest.approx(curve.peak_shear, rel=0.021)
