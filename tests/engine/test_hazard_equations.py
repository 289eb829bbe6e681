"""Hazard curves, and the rates and losses that follow from them (Eq. 1)."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from spo2frag_app import InputError, LimitState
from spo2frag_app.engine.fragility.hazard import (
    HazardCurve,
    HazardPoint,
    HazardTable,
    curve_from_points,
    curve_from_table,
)
from spo2frag_app.engine.fragility.limit_states import DEFAULT_LIMIT_STATES, Threshold
from spo2frag_app.engine.fragility.risk import RiskSettings, annual_rate, assess_risk, return_period
from spo2frag_app.engine.fragility.site import hazard_in
from spo2frag_app.engine.motions.measure import IntensityMeasure
from tests.engine.by_hand import fragility_of


def table_of(*values, sa=(0.1, 0.2, 0.4, 0.8), measure="SA(2.0)", kind="rate", **stated):
    sites = ("Naples", "Rome")[: len(values)]
    return HazardTable(
        "site.csv", np.array(sa), np.array(values, float), sites, measure, kind, **stated
    )


RATES = (1e-2, 4e-3, 1e-3, 1.25e-4)


@pytest.mark.parametrize(
    ("period", "same"),
    [(0.5, False), (1.7, False), (1.9, True), (2.1, True), (2.3, False), (4, False)],
)
def test_a_hazard_at_another_period_is_unsafe(period, same):
    found = hazard_in((table_of(RATES, measure=f"SA({period})"),), IntensityMeasure(2.0))
    assert getattr(found, "level", None) == (None if same else "unsafe")


def test_the_hazard_is_log_log_between_points_held_below_them_and_continued_above():
    curve = curve_from_table(table_of(RATES))
    rates = curve.rate_at(np.log([0.01, math.sqrt(0.08), 1.6]))
    assert rates == pytest.approx([1e-2, 2e-3, 1.25e-4 / 8])


def test_a_flat_tail_falls_at_least_as_one_over_sa():
    curve = curve_from_table(table_of((1e-2, 4e-3, 1e-3, 1e-3)))
    assert curve.rate_at(np.log([3.2])) == pytest.approx([2.5e-4])


def test_there_is_no_hazard_from_the_first_zero_on():
    curve = curve_from_table(table_of((1e-2, 2.5e-3, 0, 0)))
    assert curve.rate_at(np.log([0.25, 0.4, 0.5])) == pytest.approx([1.6e-3, 0, 0])


def test_typed_points_come_in_any_order():
    curve = curve_from_points((HazardPoint(2500, 0.6), HazardPoint(50, 0.1), HazardPoint(400, 0.3)))
    assert (*curve.sa, *curve.rate) == pytest.approx((0.1, 0.3, 0.6, 0.02, 0.0025, 0.0004))
    for half in (HazardPoint(400), HazardPoint(sa=0.3)):
        with pytest.raises(InputError, match="point 2"):
            curve_from_points((HazardPoint(50, 0.1), half))


def test_the_chosen_site_is_used_and_an_unchosen_one_is_remarked():
    table = table_of(RATES, np.multiply(RATES, 2))
    first, second = curve_from_table(table), curve_from_table(replace(table, site=1))
    assert (first.rate[0], second.rate[0]) == (0.01, 0.02)
    assert ("Naples" in first.description, "Rome" in second.description) == (True, True)
    assert (len(first.notices), len(second.notices)) == (1, 0)
    assert "Naples" not in curve_from_table(table_of(RATES)).description


def test_a_wobble_in_the_last_printed_digit_is_no_rise():
    curve = curve_from_table(table_of((1e-2, 1.000001e-2, 1e-3, 1e-4)))
    assert list(curve.rate) == [1e-2, 1e-2, 1e-3, 1e-4]


@pytest.mark.parametrize(
    ("values", "stated", "words"),
    [
        ((1e-2, 1e-3, 1.001e-3, 1e-4), {}, "at 0.4 g"),
        ((1e-2, 1e-3, 1e-4, 2e-4), {}, "at 0.8 g"),
        (RATES, {"sa": (0.1, 0.2, 0.2, 0.8)}, "at 0.2 g"),
        (RATES, {"sa": (0, 0.2, 0.4, 0.8)}, "not above zero"),
        ((1e-2, 1e-3, 1e-4, -1e-5), {}, "negative"),
        ((1e-2, 0, 0, 0), {}, "two points"),
        ((1e-2,) * 4, {}, "two points"),
        (RATES, {"kind": None}, "Say which"),
        (RATES, {"kind": "probability"}, "years"),
        ((1.5, 0.5, 0.1, 0.01), {"kind": "probability", "years": 50}, "above 1"),
        (RATES[:3], {}, "each site and level"),
        ((*RATES, 0), {}, "each site and level"),
        (RATES, {"site": 1}, "each site and level"),
        (RATES, {"site": 2}, "each site and level"),
        (RATES, {"site": -1}, "each site and level"),
    ],
)
def test_a_table_that_is_no_hazard_curve_is_refused(values, stated, words):
    with pytest.raises(InputError, match=words):
        curve_from_table(table_of(values, **stated))


def power_law(first=0.002, last=30.0, **stated):
    sa = np.geomspace(first, last, 8)
    return HazardCurve("", sa, 1e-4 * sa**-2.5, **stated)


def exact_rate(median, beta):
    return 1e-4 * median**-2.5 * math.exp((2.5 * beta) ** 2 / 2)


def risk_of(hazard, *curves, ratios=(0.2, 0.7)):
    states = tuple(
        LimitState(c[0], 0.01, loss_ratio=r) for c, r in zip(curves, ratios, strict=False)
    )
    fragility = fragility_of(*curves)
    if curves[-1][0] == "Collapse":
        collapse = replace(fragility.curves[-1], threshold=Threshold("Collapse", math.inf))
        fragility = replace(fragility, curves=(*fragility.curves[:-1], collapse))
    return assess_risk(fragility, hazard, states, RiskSettings(life=30), 1)


def test_rates_return_periods_and_losses_in_closed_form():
    risk = risk_of(power_law(), ("a", 0.3, 0.4), ("b", 0.9, 0.4), ("Collapse", 2, 0.4))
    a, b, c = (exact_rate(median, 0.4) for median in (0.3, 0.9, 2))
    assert [state.return_period for state in risk.states] == pytest.approx([1 / a, 1 / b, 1 / c])
    assert risk.states[0].life_probability == pytest.approx(1 - math.exp(-30 * a))
    assert risk.annual_loss == pytest.approx(0.2 * a + 0.5 * b + 0.3 * c, rel=1e-3)
    reached = stats.lognorm.cdf(risk.sa[:, None], 0.4, scale=[0.3, 0.9, 2])
    assert risk.vulnerability == pytest.approx(reached @ [0.2, 0.5, 0.3], abs=1e-9)
    assert return_period(0) is None


def test_the_loss_counts_shaking_beyond_the_last_level():
    risk = risk_of(power_law(last=0.5), ("a", 1, 0.1))
    assert risk.annual_loss == pytest.approx(0.2 * exact_rate(1, 0.1), rel=2e-3)
    assert risk.sa[-1] == pytest.approx(math.exp(3 * 0.1), rel=0.015)


def test_above_a_step_each_intensity_contributes_as_the_hazard_falls():
    """The share per unit of ln Sa is k (Sa/step)^-k, times sinh(kh)/kh over a bin 2h wide."""
    sa = np.exp(0.8 * np.arange(-2, 3))
    risk = risk_of(HazardCurve("", sa, 1e-4 * sa**-2.5), ("a", 0.999 * sa[0], 0))
    centres = -1.4 + 0.4 * np.arange(8)
    assert np.log(risk.bin_sa[:8]) == pytest.approx(centres)
    expected = 2.5 * np.exp(-2.5 * (centres + 1.6)) * math.sinh(0.5) / 0.5
    assert risk.contributions[0, :8] == pytest.approx(expected, rel=0.005)


def test_the_rate_from_stronger_shaking_alone_in_closed_form():
    """By parts, it is P(s) lambda(s) and the mean hazard at the capacities above s."""
    score = math.log(0.8 / 0.6) / 0.4
    above = exact_rate(0.6, 0.4) * stats.norm.sf(score + 2.5 * 0.4)
    expected = stats.norm.cdf(score) * exact_rate(0.8, 0) + above
    assert annual_rate(power_law(), 0.6, 0.4, from_sa=0.8) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("first", "last", "words"),
    [
        (0.002, 3.5, None),  # 3.5^-2.5/1.65 = 2.6% of the rate comes from above
        (0.002, 2.2, "ends at"),  # and here 8.4%
        (0.25, 30, None),  # Phi(-3.47) x 0.25^-2.5/1.65 = 0.5% is at the first level
        (0.4, 30, "starts at"),  # and here Phi(-2.29) x 0.4^-2.5/1.65 = 6.6%
    ],
)
def test_an_end_of_the_hazard_is_remarked_from_a_twentieth_of_the_rate(first, last, words):
    warnings = risk_of(power_law(first, last), ("a", 1, 0.4)).warnings
    assert [words in text for text in warnings] == ([True] if words else [])


def test_loss_ratios_that_are_missing_falling_or_the_defaults():
    def risk(*ratios):
        curves = [(f"state {n}", 0.2 * n + 0.2, 0.3) for n in range(len(ratios))]
        return risk_of(power_law(), *curves, ratios=ratios)

    assert (risk(0.2, None).annual_loss, risk(0.2, None).vulnerability) == (None, None)
    assert not risk(0, 0.5, 0.5).warnings
    assert "lower loss ratio" in risk(0.5, 0.4).warnings[0]
    fragility = fragility_of(*((state.name, 0.5, 0.3) for state in DEFAULT_LIMIT_STATES))
    defaults = assess_risk(fragility, power_law(), DEFAULT_LIMIT_STATES, RiskSettings(), 1)
    assert "illustrative" in defaults.warnings[0]


def test_levels_that_are_certain_to_be_exceeded_are_counted_and_left_out():
    curve = curve_from_table(table_of((1, 1, 0.1, 0.02), kind="probability", years=50))
    assert 1 / curve.rate == pytest.approx([474.56, 2474.9], rel=1e-4)
    assert "2 levels" in curve.warnings[0]


def test_a_hazard_may_start_flat():
    assert curve_from_table(table_of((1e-2, 1e-2, 1e-3, 1e-4))).rate.size == 4
