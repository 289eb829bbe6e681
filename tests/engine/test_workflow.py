import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from spo2frag_app import Building, InputError, LimitState, Project, analyse
from spo2frag_app.engine.analysis import analyse_partly
from spo2frag_app.engine.fragility import bootstrap
from spo2frag_app.engine.fragility.comparison import Comparison
from spo2frag_app.engine.fragility.lognormal import state_probabilities
from spo2frag_app.engine.fragility.variability import BackboneDispersions
from spo2frag_app.engine.pushover.completion import CompletionSettings
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.values import with_value_at
from tests.frames import frame_project

G = 9.80665
ROOF, SHEAR = np.array([0, 0.05, 0.2, 0.35, 0.6]), np.array([0, 1000, 1150, 400, 400.0])
# Two equal storeys and a linear shape: m* = 150 t, Gamma = 1.2 and H = 6 m.
SIMPLE = Project(
    pushover=ImportedCurve(ROOF[:, None], SHEAR, "kN", "m"),
    building=Building((100, 100), (3, 3)),
    completion=CompletionSettings(add_floors=False),
    plateau="paper",
)
PERIOD = 2 * math.pi * math.sqrt(150 * 0.05 / 1000)


def changed(project, **changes):
    for path, value in changes.items():
        project = with_value_at(project, path.replace("__", "."), value)
    return project


def curves(project, **changes):
    return analyse(changed(project, **changes)).fragility.curves


@pytest.fixture(scope="module")
def rc6():
    return frame_project("rc6")


def test_the_oscillator_by_hand():
    oscillator = analyse(SIMPLE).oscillator
    assert (oscillator.properties.gamma, oscillator.properties.mass_ratio) == pytest.approx(
        (1.2, 0.9)
    )
    assert (oscillator.period, oscillator.yield_sa) == pytest.approx(
        (PERIOD, 1000 / 180 / G), rel=1e-4
    )


def test_the_estimated_period_is_the_frames_own(rc6):
    assert analyse(changed(rc6, building__t1=None)).oscillator.properties.t1 == pytest.approx(
        1.2094, rel=0.005
    )


def test_an_elastic_threshold_has_the_closed_form_median_and_no_scatter():
    first = curves(SIMPLE, variability__at_yield=False)[0]
    assert first.median == pytest.approx(
        0.005 * 6 / 1.2 * (2 * math.pi / PERIOD) ** 2 / G, rel=1e-4
    )
    assert first.beta == pytest.approx(0, abs=1e-12)
    assert list(first.probability(first.median * np.array([0, 0.999, 1.001]))) == [0, 0, 1]


def test_the_variability_at_yield_of_a_straight_curve_is_eq_7():
    assert curves(SIMPLE)[0].beta == pytest.approx(0.04 + 0.04 * (2.6 - 1.6), rel=1e-3)


@pytest.mark.parametrize(
    "curve",
    [
        ImportedCurve(ROOF[:, None] / 1.2, SHEAR / 180 / G, "g", "m"),
        ImportedCurve(ROOF[:, None] / 0.06, SHEAR / 200 / G, "V/W", "drift%"),
        ImportedCurve(ROOF[:, None] / 0.0254, SHEAR / 4.4482216, "kip", "in"),
    ],
)
def test_other_axes_and_units_give_the_same_fragility(curve):
    assert [c.median for c in curves(SIMPLE, pushover=curve)] == pytest.approx(
        [c.median for c in curves(SIMPLE)], rel=1e-3
    )


def test_storey_drift_is_read_off_the_storeys_at_that_roof_displacement():
    soft = ImportedCurve(np.column_stack([[0, 0.025, 0.175, 0.325, 0.575], ROOF]), SHEAR, "kN", "m")
    profile = analyse(changed(SIMPLE, pushover=soft)).profile
    assert profile.drift_at([0.05, 0.2, 1.2]) == pytest.approx(
        [0.025 / 3, 0.175 / 3, 2 * 0.575 / 3]
    )


def test_the_p58_profile_by_hand():
    lower, upper = math.exp(-2.58 * 0.5 + 2.30 * 0.25), math.exp(-2.58 + 2.30)
    profile = analyse(changed(SIMPLE, drift__measure="storey")).profile
    assert profile.distortion_at(np.array([0.1])) == pytest.approx(2 * upper / (lower + upper))


def test_higher_modes_raise_gamma_by_eq_6():
    results = analyse(changed(SIMPLE, building__t1=PERIOD, building__t2=0.2))
    gamma = results.predicted.effective_gamma
    at_yield = np.interp(1, results.normalised.ductility, gamma)
    assert at_yield > 1.2 == pytest.approx(gamma[0])
    assert (gamma[-1] - 1.2) / (at_yield - 1.2) == pytest.approx((0.8 - 0.7) / (1 - 0.5), rel=1e-3)


def test_every_basis_names_the_same_point():
    states = (
        LimitState("a", 0.275 / 6),
        LimitState("b", 5.5, "ductility"),
        LimitState("c", 375 / 1150, "strength_loss"),
        LimitState("d", 0.275, "displacement"),
    )
    medians = [curve.median for curve in curves(SIMPLE, limit_states=states)[:4]]
    assert medians == pytest.approx([medians[0]] * 4, rel=1e-3)


def test_a_threshold_beyond_collapse_takes_its_values_with_a_warning():
    results = analyse(changed(SIMPLE, limit_states=(LimitState("Far", 0.29),)))
    far, collapse = results.fragility.curves
    assert (far.median, far.beta) == pytest.approx((collapse.median, collapse.beta))
    assert any("'Far' lies beyond collapse" in text for text in results.warnings)


def test_a_random_threshold_in_the_elastic_range_adds_its_own_dispersion():
    (fixed, _), (random, _) = (
        curves(SIMPLE, limit_states=(LimitState("a", 0.001, dispersion=d),)) for d in (0, 0.3)
    )
    assert (random.median, random.beta) == pytest.approx(
        (fixed.median, math.hypot(fixed.beta, 0.3)), rel=1e-3
    )


def test_typed_model_uncertainty_scales_below_its_state_and_holds_above(rc6):
    plain = curves(rc6)
    widened = curves(
        rc6,
        variability__model="typed",
        variability__model_beta=0.35,
        variability__model_state="2.0%",
    )
    for before, after in zip(plain, widened, strict=True):
        added = 0.35 * min(before.median / plain[2].median, 1)
        assert (after.median, after.beta) == pytest.approx(
            (before.median, math.hypot(before.beta, added))
        )


def test_monte_carlo_agrees_with_a_first_order_estimate():
    """Only the fracture varies, so states before it have no scatter, and collapse has some."""
    alone = BackboneDispersions(0, 0, 0, 0, 0, 0, 0.1)
    drawn = curves(SIMPLE, variability__model="monte_carlo", variability__dispersions=alone)
    lower, upper = (
        curves(SIMPLE, fit__overrides__fracture_ductility=12 * math.exp(z))[-1].median
        for z in (-0.1, 0.1)
    )
    assert drawn[1].model_beta == pytest.approx(0, abs=1e-9)
    assert drawn[-1].model_beta == pytest.approx(math.log(upper / lower) / 2, rel=0.1)


def test_monte_carlo_follows_the_seed(rc6):
    drawn = changed(rc6, variability__model="monte_carlo")
    assert curves(drawn) == curves(drawn, name="another") != curves(drawn, seed=2)


def test_damping_lowers_collapse_in_full_and_the_elastic_range_not_at_all():
    plain, light = curves(SIMPLE), curves(SIMPLE, building__damping=0.02)
    factor = 1 - (0.07 * math.log(0.02) + 0.2) / (PERIOD**0.38 * 0.25**-0.26 * 4**-0.44)
    assert plain[-1].median / light[-1].median == pytest.approx(factor, rel=1e-3)
    assert light[0].median == pytest.approx(plain[0].median)


def test_the_two_estimators_follow_the_fractiles():
    results = analyse(changed(SIMPLE, variability__at_yield=False))
    low, median, high = results.normalised.ratios[:, -1]
    assert results.fragility.curves[-1].beta == pytest.approx(math.log(median / low))
    assert curves(SIMPLE, variability__at_yield=False, fragility__estimator="symmetric")[
        -1
    ].beta == pytest.approx(math.log(high / low) / 2)


def test_intervals_and_bands_follow_sampling_theory():
    curve = curves(SIMPLE)[-1]
    assert np.log(
        np.divide(bootstrap.median_interval(curve, 30), curve.median)
    ) / curve.beta == pytest.approx([-0.3102, 0.3102], abs=1e-4)
    assert np.divide(bootstrap.beta_interval(curve, 30), curve.beta) == pytest.approx(
        [0.8255, 1.2797], abs=1e-4
    )
    # One sigma above the median, a resample's score is a noncentral t over root n.
    expected = stats.norm.cdf(stats.nct.ppf([0.05, 0.95], 29, math.sqrt(30)) / math.sqrt(30))
    assert np.ravel(
        bootstrap.band(curve, np.array([curve.median * math.exp(curve.beta)]), 30, 1)
    ) == pytest.approx(expected, abs=0.01)


def test_crossing_curves_are_reported_and_give_no_negative_probability():
    assert state_probabilities(np.array([0.3, 0.5, 0.1])) == pytest.approx([0.5, 0, 0.4, 0.1])
    states = (LimitState("Tight", 0.005), LimitState("Loose", 0.006, dispersion=0.8))
    assert any(
        "'Tight' and 'Loose' cross" in text
        for text in analyse(changed(SIMPLE, limit_states=states)).warnings
    )


@pytest.mark.parametrize(
    ("changes", "step", "words"),
    [
        (
            {"building__masses": (100, -5)},
            "building",
            "mass of storey 2 is -5 t. Give a number above 0",
        ),
        ({"building__masses": (100,)}, "building", "2 storey heights but 1"),
        ({"building__t2": 3.0}, "building", "not shorter than T1"),
        ({"limit_states": (LimitState("a", math.nan),)}, "limits", "'a' is not a number"),
        ({"limit_states": (LimitState("a", 0.01), LimitState("A", 0.02))}, "limits", "Rename one"),
        ({"limit_states": (LimitState("a", 0.9, "strength_loss"),)}, "limits", "never loses 90%"),
        ({"fit__secant": 0.9}, "fit", "at most 60 %"),
    ],
)
def test_bad_input_stops_at_its_step_and_leaves_no_result(changes, step, words):
    results = analyse_partly(changed(SIMPLE, **changes))
    assert (results.stopped_at, results.fragility) == (step, None)
    assert words in str(results.problem)
    with pytest.raises(InputError):
        analyse(changed(SIMPLE, **changes))


@pytest.mark.parametrize(
    ("curve", "words"),
    [
        (ImportedCurve(ROOF[:, None] * 1000, SHEAR), "may be in mm"),
        (ImportedCurve(ROOF[:, None], SHEAR * 1000), "may be in N"),
        (ImportedCurve(ROOF[:, None], SHEAR / 2000), "V/W, or Sa in g"),
    ],
)
def test_an_implausible_curve_names_the_likely_unit(curve, words):
    assert any(
        "Likely units mistake" in text and words in text
        for text in analyse(replace(SIMPLE, pushover=curve)).warnings
    )


def test_comparing_different_periods_is_warned_of(rc6):
    other = analyse(rc6)
    compared = (Comparison.of("rc6", other.oscillator.period, other.fragility),)
    assert any(
        "different intensity measures" in text
        for text in analyse(replace(SIMPLE, comparisons=compared)).warnings
    )
    assert not any(
        "different intensity" in text
        for text in analyse(replace(rc6, comparisons=compared)).warnings
    )
