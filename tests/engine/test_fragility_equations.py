"""Medians and dispersions from an IDA (Eq. 8 and 13), and where limit states lie."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy import stats

from spo2frag_app import InputError, LimitState
from spo2frag_app.engine.fragility.comparison import (
    ComparedCurve,
    Comparison,
    measure_notices,
    medians_apart,
)
from spo2frag_app.engine.fragility.estimates import (
    MATERIAL_CROSSING,
    AddedVariability,
    crossing_notices,
    estimate_fragility,
    median_capacities,
)
from spo2frag_app.engine.fragility.limit_states import Threshold, threshold_on, thresholds
from spo2frag_app.engine.ida.drift import DriftProfile
from spo2frag_app.engine.ida.fractiles import Scatter
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.pushover.backbone import Backbone
from spo2frag_app.engine.pushover.fits import Fit
from tests.engine.by_hand import fragility_of, pushover

COLLAPSE = Threshold("Collapse", math.inf)


@dataclass
class PowerLaw:
    """Sa = 5 sqrt(drift), flat at 2 g from a drift of 0.16."""

    below: object = lambda drift: np.full_like(drift, 0.3)
    above: object = lambda drift: np.full_like(drift, 0.75)
    sample_size = 30
    end_drift = 0.16

    def scatter(self, drift):
        drift = np.minimum(drift, self.end_drift)
        return Scatter(5 * np.sqrt(drift), self.below(drift), self.above(drift))


def estimated(*states, ida=None, added=None, symmetric=False):
    return estimate_fragility(
        ida or PowerLaw(), states, added or AddedVariability(), symmetric, IntensityMeasure(1)
    )


def test_added_variability_widens_each_side_by_root_sum_of_squares():
    """0.24 and 0.32 add 0.4, which takes 0.3 to 0.5 below and 0.75 to 0.85 above."""
    added = AddedVariability(0.24, (0.0,), (0.32,))
    fragility = estimated(Threshold("a", 0.04), COLLAPSE, added=added)
    curve = fragility.curves[0]
    assert (curve.median, curve.beta, curve.record_beta) == pytest.approx((1, 0.5, 0.3))
    assert (curve.yield_beta, curve.model_beta, curve.threshold_beta) == pytest.approx(
        (0.24, 0.32, 0)
    )
    assert estimated(COLLAPSE, added=added, symmetric=True).curves[0].beta == pytest.approx(0.675)
    median = 5 * np.sqrt(np.minimum(fragility.drift, 0.16))
    assert fragility.fractiles == pytest.approx(np.outer(np.exp([-0.5, 0, 0.85]), median))


def test_the_fractiles_are_drawn_from_near_the_origin_to_a_little_past_collapse():
    drift = estimated(COLLAPSE).drift / 0.16
    assert 0 < drift[0] < 0.01
    assert 1.1 < drift[-1] < 1.5
    assert np.diff(drift).max() < 0.05


def test_eq_13_in_closed_form():
    """eta goes as ln(drift)/2, so Var[eta] = 0.4². With beta² = 9 drift, E[beta²] is lognormal."""
    ida = PowerLaw(below=lambda drift: 3 * np.sqrt(drift))
    (curve,) = estimated(Threshold("a", 0.0016, 0.8), ida=ida).curves
    mean_square = 9 * 0.0016 * math.exp(0.8**2 / 2)
    assert (curve.median, curve.threshold_beta) == pytest.approx((0.2, 0.4), rel=1e-4)
    assert curve.beta == pytest.approx(math.sqrt(mean_square + 0.16), rel=1e-4)


def test_a_widened_fractile_is_held_level_where_it_would_fall():
    """beta_U jumps from 0 to 1 at 0.5 g and back at 1.5 g, far faster than the median rises."""
    added = AddedVariability(0, (0.5, 0.51, 1.5, 1.51), (0, 1, 1, 0))
    states = (Threshold("a", (0.51 / 5) ** 2), Threshold("b", (1.5 / 5) ** 2))
    low, median, high = estimated(*states, added=added).fractiles
    before, after = (median > 0.3) & (median < 0.51), median > 1.5
    assert low[before] == pytest.approx(0.51 * math.exp(-math.hypot(0.3, 1)))
    assert high[after] == pytest.approx(1.5 * math.exp(math.hypot(0.75, 1)))


def test_a_fall_in_the_records_own_fractiles_is_kept():
    def bump(drift):
        return np.where((drift > 0.04) & (drift < 0.09), 0.9, 0.2)

    fragility = estimated(COLLAPSE, ida=PowerLaw(bump, bump))
    low, median, high = fragility.fractiles
    assert np.log(median / low) == pytest.approx(bump(fragility.drift))
    assert np.log(high / median) == pytest.approx(bump(fragility.drift))


def test_only_a_threshold_past_the_end_is_named_as_beyond_it():
    states = (Threshold("Far", 0.2), Threshold("Near", 0.04))
    assert median_capacities(PowerLaw(), (*states, COLLAPSE)) == pytest.approx([2, 1, 2])
    for last, words in (((COLLAPSE,), "beyond collapse"), ((), "end of the pushover")):
        (text,) = estimated(*states, *last).warnings
        assert all(part in text for part in ("'Far'", words, "16%"))


def test_crossing_curves_are_named_with_the_largest_excess_and_its_place():
    """Phi(ln(Sa/0.22)/0.5) - Phi(ln(Sa/0.2)/0.3) is largest where the two densities are equal."""
    sa = np.geomspace(0.05, 0.2, 2000)
    excess = stats.lognorm.cdf(sa, 0.5, scale=0.22) - stats.lognorm.cdf(sa, 0.3, scale=0.2)
    (text,) = estimated(Threshold("b", 0.044**2, 0.8), Threshold("a", 0.04**2)).warnings
    assert all(
        part in text
        for part in ("'a' and 'b'", f"{excess.max():.0%}", f"{sa[excess.argmax()]:.2g} g")
    )
    assert not estimated(Threshold("a", 0.01), Threshold("b", 0.04)).warnings


def test_every_material_crossing_is_named_and_no_other():
    (curve,) = estimated(Threshold("a", 0.01)).curves
    sa, rng, named = np.geomspace(0.01, 100, 4000), np.random.default_rng(0), 0
    for median, mild, grave in rng.uniform([0.9, 0.1, 0.1], [2.5, 0.8, 0.8], (150, 3)):
        excess = (stats.lognorm.cdf(sa, grave, scale=median) - stats.lognorm.cdf(sa, mild)).max()
        pair = [replace(curve, median=1, beta=mild), replace(curve, median=median, beta=grave)]
        named += len(notices := crossing_notices(pair))
        assert bool(notices) == (excess > MATERIAL_CROSSING)
    assert 20 < named < 130


CURVE = pushover([0, 0.05, 0.2, 0.4], [0, 1000, 1200, 400])
BACKBONE = Backbone(0.05, 1000, 0.2 / 3, 4, 0.2, 0, 8)
FIT = Fit(CURVE, BACKBONE, 0, True, ())
PROFILE = DriftProfile("storey", "", np.array([0, 0.4]), np.array([0, 0.08]), 6.0)


@pytest.mark.parametrize(
    ("basis", "value"),
    [("drift", 0.055), ("ductility", 5.5), ("strength_loss", 0.25), ("displacement", 0.275)],
)
def test_a_threshold_goes_to_each_basis_and_back(basis, value):
    """At 0.275 m the curve carries 900 kN of its 1200."""
    assert threshold_on(basis, 0.055, FIT, PROFILE) == pytest.approx(value)
    placed, _ = thresholds((LimitState("a", value, basis),), FIT, PROFILE)
    assert placed.drift == pytest.approx(0.055)


def test_no_strength_is_lost_before_the_peak():
    assert threshold_on("strength_loss", 0.005, FIT, PROFILE) == 0


def test_collapse_comes_last_under_a_free_name_and_colours_default_to_places():
    states = (LimitState("a", 0.01, colour=5), LimitState(" collapse", 0.02))
    placed = thresholds(states, FIT, PROFILE)
    assert [(t.colour, t.is_collapse) for t in placed] == [(5, False), (1, False), (None, True)]
    assert placed[-1].name == "Side-sway collapse"


def test_limit_states_are_counted_and_a_nameless_one_is_pointed_at():
    many = tuple(LimitState(str(number), 0.01) for number in range(21))
    assert len(thresholds(many[:20], FIT, PROFILE)) == 21
    with pytest.raises(InputError, match="at most 20"):
        thresholds(many, FIT, PROFILE)
    with pytest.raises(InputError, match="state 4 has no name"):
        thresholds((*many[:3], LimitState(" ", 0.01)), FIT, PROFILE)
    with pytest.raises(InputError, match="no limit state"):
        thresholds((), Fit(CURVE, BACKBONE, 0, False, ()), PROFILE)


@pytest.mark.parametrize(
    ("median", "beta"),
    [(0, 0.3), (-1, 0.3), (math.inf, 0.3), (1, -0.1), (1, math.inf), (math.nan, 0.3)],
)
def test_a_compared_curve_needs_a_median_and_a_beta(median, beta):
    assert ComparedCurve("a step", 0.5, 0).beta == 0
    with pytest.raises(InputError):
        ComparedCurve("a", median, beta)


@pytest.mark.parametrize(("period", "count"), [(1.88, 1), (1.92, 0), (2.08, 0), (2.12, 1), (4, 1)])
def test_periods_over_five_percent_apart_are_different_measures(period, count):
    assert len(measure_notices((Comparison("other", period, ()),), IntensityMeasure(2.0))) == count


def test_the_methods_gap_is_named_for_the_states_over_a_fifth_apart():
    dynamic = fragility_of(("low", 0.4, 0.3), ("near", 0.8, 0.3), ("high", 2, 0.3))
    predicted = fragility_of(("low", 0.3, 0.3), ("near", 0.92, 0.3), ("high", 2.6, 0.3))
    assert "low (-25%), high (+30%)" in medians_apart(predicted, dynamic)
    assert not medians_apart(dynamic, dynamic)
