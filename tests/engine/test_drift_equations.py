"""From ductility to drift (Eq. 4 to 6), and the damping correction (Eq. 9 and 10)."""

import math
from dataclasses import replace

import numpy as np
import pytest

from spo2frag_app import InputError
from spo2frag_app.engine.ida.drift import (
    DriftProfile,
    DriftSettings,
    drift_profile,
    effective_gamma,
)
from spo2frag_app.engine.ida.fitted_range import overshoot_notices, plateau_notices, within_range
from spo2frag_app.engine.ida.predicted import (
    NormalisedIda,
    PredictedIda,
    damping_correction,
    damping_factor,
    predicted_ida,
)
from spo2frag_app.engine.pushover.building import DynamicProperties
from spo2frag_app.engine.pushover.curve import PushoverCurve
from tests.engine.by_hand import G, levels, oscillator_of, roof_at

ROOF_ONLY = PushoverCurve(np.array([[0], [0.1], [0.5]]), np.array([0, 900, 1000.0]))


def test_eq_6_by_hand():
    """The suite's table has 0.4009 g at T2 and 0.1903 g at T*, so rho = 2.10667.

    (sum(m)/m* - Gamma)(rho - 1) = (200/150 - 1.2) 1.10667 = 0.147556, and s = sqrt(1.44) = 1.2.
    So w = R² (1 - 0.6) up to yield, 0.96 - 0.7 from collapse, and 0.33 half way between.
    """
    oscillator = oscillator_of(1.035, t1=1.035 / 1.44, t2=0.3055)
    gamma = effective_gamma(oscillator, np.array([0, 0.6, 1, 3.5, 6, 9]), 6.0, True)
    weights = np.array([0, 0.36 * 0.4, 0.4, 0.33, 0.26, 0.26])
    assert gamma == pytest.approx(1.2 + 0.147556 * weights, abs=1e-6)


@pytest.mark.parametrize(
    ("period", "t1", "t2", "at_yield"),
    [
        (2.12, 2.12, 0.3055, 1.2 + 2 / 15 * 2 * 0.5),  # rho = 0.4009/0.08921 is kept to 3
        (0.3055, 0.3055, 0.02, 1.2),  # rho = 0.1949/0.4009 is kept to 1
        (1.035, 2.0, 0.3055, 1.2 + 0.147556 * 0.5),  # s = 0.72 is kept to 1
        (1.035, 0.35, 0.3055, 1.2 + 0.147556 * 0.25),  # s = 1.72 is kept to 1.5
        (1.035, 1.035, None, 1.2),
    ],
)
def test_eq_6_keeps_rho_and_s_within_their_bounds(period, t1, t2, at_yield):
    gamma = effective_gamma(oscillator_of(period, t1, t2), np.array([1.0]), 6.0, True)
    assert gamma == pytest.approx([at_yield], abs=1e-6)


def test_higher_modes_never_lower_gamma_and_can_be_turned_off():
    oscillator = oscillator_of(1.035, t2=0.3055)
    typed = replace(oscillator, properties=replace(oscillator.properties, gamma=1.5))
    assert effective_gamma(typed, np.array([1.0]), 6.0, True) == [1.5]
    assert effective_gamma(oscillator, np.array([1.0]), 6.0, False) == [1.2]


def test_eq_4_takes_ductility_to_drift_and_strength_ratio_to_sa():
    oscillator = oscillator_of(1.035, t1=1.035 / 1.44, t2=0.3055)
    ratios = np.array([[0, 1, 2, 3], [0, 1, 3.5, 6], [0, 1, 6, 9.0]])
    normalised = NormalisedIda(np.array([0, 1, 4, 10.0]), ratios, ())
    profile = DriftProfile("storey", "", np.array([0, 1.0]), np.array([0, 0.25]), 6.0)
    ida = predicted_ida(oscillator, normalised, profile, True)
    gamma = 1.2 + 0.147556 * np.array([0, 0.4, 0.33, 0.26])
    drift = 0.25 * gamma * [0, 1, 4, 10] * roof_at(1.035, 1000) / 1.2
    assert ida.drift[1] == pytest.approx(drift)
    assert ida.end_drift == pytest.approx(drift[-1])
    assert ida.sa == pytest.approx(ratios * 1000 / 1.2 / 150 / G)


def profile_of(curve, heights, shape, measure="storey", p58=False, system="moment_frame"):
    properties = DynamicProperties((), tuple(heights), tuple(shape), 1.3, 100.0, 1.0, None, 0.05)
    return drift_profile(curve, properties, DriftSettings(measure=measure, system=system), p58)


def test_roof_drift_is_over_the_whole_height_and_an_assumed_shape_gives_the_worst_storey():
    roof = profile_of(ROOF_ONLY, (4, 3), (0.4, 1), "roof")
    storey = profile_of(ROOF_ONLY, (4, 3), (0.4, 1))
    assert roof.drift_at([0.35, 1.4]) == pytest.approx([0.05, 0.2])
    assert storey.drift_at([0.35, 1.4]) == pytest.approx([0.6 * 0.35 / 3, 0.6 * 1.4 / 3])
    assert storey.roof_at(0.07) == pytest.approx(0.35)
    assert (len(roof.notices), len(storey.notices)) == (0, 1)


def test_storey_drift_follows_the_worst_storey_and_never_falls():
    floors = np.array([[0, 0], [0.04, 0.1], [0.07, 0.11], [0.4, 0.5]])
    profile = profile_of(PushoverCurve(floors, np.array([0, 9, 10, 8.0])), (4, 3), (0.4, 1))
    assert profile.drift_at([0.1, 0.11, 0.5]) == pytest.approx([0.06 / 3, 0.06 / 3, 0.4 / 4])


@pytest.mark.parametrize(
    ("storeys", "system", "a3", "a4", "a5"),
    [
        (9, "wall", -2.56, 1.39, 0),
        (10, "wall", -4.58, 6.88, -3.24),
        (15, "moment_frame", -1.37, 1.71, -0.57),
        (16, "braced_frame", -3.78, 6.43, -3.42),
    ],
)
def test_the_p58_profile_of_a_linear_shape_is_its_largest_factor_over_the_mean(
    storeys, system, a3, a4, a5
):
    z = np.arange(1, storeys + 1) / storeys
    factors = np.exp(np.polyval([a5, a4, a3, 0], z))
    profile = profile_of(ROOF_ONLY, [3.5] * storeys, z, p58=True, system=system)
    assert profile.distortion_at(np.array([0.2])) == pytest.approx(factors.max() / factors.mean())
    assert any("P-58" in text for text in profile.warnings) == (storeys == 16)


def test_eq_9_by_hand():
    # 0.07 ln 0.02 + 0.20 = -0.073842, over 1.250277 x 1.519610 x 0.543367 = 1.032362.
    assert damping_factor(0.02, 1.8, 0.2, 4) == pytest.approx(1 + 0.073842 / 1.032362, abs=1e-5)
    # 0.07 ln 0.10 + 0.20 = 0.038819, over 0.768438 x 1.197479 x 0.737135 = 0.678303.
    assert damping_factor(0.10, 0.5, 0.5, 2) == pytest.approx(1 - 0.038819 / 0.678303, abs=1e-5)


def test_the_correction_needs_another_damping_a_softening_branch_and_the_users_consent():
    light = oscillator_of(1.8, damping=0.02)
    unsoftened = oscillator_of(1.8, damping=0.02, shape=(0.05, 4.0, 0.0, 0.0, 4.0))
    assert damping_correction(light, True)[0] == pytest.approx(1.0715, abs=1e-4)
    assert "has 2%" in damping_correction(light, True)[1][0].text
    assert damping_correction(oscillator_of(1.8), True) == (1, ())
    for oscillator, wanted, reason in ((light, False, "off"), (unsoftened, True, "softening")):
        factor, (notice,) = damping_correction(oscillator, wanted)
        assert factor == 1
        assert reason in notice.text


@pytest.mark.parametrize("damping", [0.005, 0.2])
def test_a_correction_beyond_twofold_is_refused(damping):
    """The divisor is 0.1^0.38 x 4^-0.26 x 8^-0.44 = 0.116, so C is 2.5 and 0.25."""
    with pytest.raises(InputError, match="damping correction"):
        damping_correction(oscillator_of(0.1, damping=damping, shape=(0, 8, 4, 0, 9)), True)


def test_the_shift_of_eq_10_grows_linearly_in_r_and_leaves_the_scatter():
    """Sa_y = 0.4 g, so R = 0.5, 1, 2, 3 and 5 are 0, 0, 1/4, 1/2 and all of the way to collapse."""
    sa = np.outer([0.8, 1, 1.5], [0, 2.0])
    ida = PredictedIda(np.tile([0, 0.1], (3, 1)), sa, np.ones(2), 0.4, 1.2)
    scatter = ida.scatter(np.array([0.01, 0.02, 0.04, 0.06, np.inf]))
    assert scatter.median == pytest.approx([0.2, 0.4, 0.8 / 1.046635, 1.2 / 1.095445, 2 / 1.2])
    assert scatter.below == pytest.approx([math.log(1.25)] * 5)
    assert scatter.above == pytest.approx([math.log(1.5)] * 5)


def test_a_correction_larger_than_the_reserve_leaves_no_state_above_collapse():
    ida = PredictedIda(np.tile([0, 0.11], (3, 1)), np.tile([0, 1.1], (3, 1)), np.ones(2), 1.0, 1.25)
    assert ida.scatter(np.array([0.05, 0.1, np.inf])).median == pytest.approx([0.5, 0.88, 0.88])


INSIDE = {
    "period": 1,
    "hardening": 0.1,
    "capping_ductility": 3,
    "softening": 0.3,
    "residual": 0.5,
    "fracture_ductility": 90,
}


@pytest.mark.parametrize(
    ("name", "given", "used", "effect"),
    [
        ("period", 0.05, 0.1, "overstate"),
        ("period", 5, 4, "understate"),
        ("hardening", -0.1, 0, "overstate"),
        ("hardening", 0.95, 0.9, "understate"),
        ("capping_ductility", 0.5, 1, "overstate"),
        ("capping_ductility", 11, 9, "understate"),
        ("softening", 0.01, 0.02, "understate"),
        ("softening", 6, 4, "overstate"),
        ("residual", -0.1, 0, "overstate"),
        ("residual", 1.1, 0.95, "understate"),
    ],
)
def test_each_edge_of_the_fitted_range(name, given, used, effect):
    ranged = within_range(**{**INSIDE, name: given})
    assert getattr(ranged.used, name) == pytest.approx([used])
    assert ranged.count_outside == 1
    (notice,) = ranged.notices()
    assert effect in notice.text


@pytest.mark.parametrize(("fracture", "outside"), [(5.95, 0), (6.05, 1)])
def test_a_residual_is_out_of_range_only_where_the_backbone_reaches_it(fracture, outside):
    """From a peak of 1 + 0.2 x 3 = 1.6, a slope of 0.3 reaches 1.0 at a ductility of 4 + 2."""
    assert within_range(1, 0.2, 4, 0.3, 1.0, fracture).count_outside == outside


def test_a_hardening_backbone_cut_back_to_the_range_meets_its_plateau_where_it_did():
    """It met it at 14 + (1.65 - 0.4)/0.5 = 16.5. Now it falls from 1.4 at a ductility of 9."""
    assert within_range(1, 0.05, 14, 0.5, 0.4, 30).used.softening == pytest.approx([1 / 7.5])


def test_an_overshoot_is_unsafe_from_one_and_a_half_times_the_ductility():
    assert levels(overshoot_notices(np.array([2.1, 8]), np.array([3.2, 8]))) == ["unsafe"]
    assert not overshoot_notices(np.array([2.0, 8]), np.array([3.2, 11.9]))


@pytest.mark.parametrize(("residual", "count"), [(0, 0), (0.2, 1)])
def test_a_long_low_plateau_is_doubted_and_no_plateau_is_not(residual, count):
    assert len(plateau_notices(within_range(1, 0.02, 3, 1, residual, 30).used, "pinching")) == count
