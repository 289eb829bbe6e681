"""Variability at yield (Eq. 7) and of the model (Eq. 12)."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from spo2frag_app import InputError
from spo2frag_app.engine.fragility.limit_states import Threshold
from spo2frag_app.engine.fragility.variability import (
    BackboneDispersions,
    monte_carlo,
    yield_variability,
)
from spo2frag_app.engine.ida.drift import DriftProfile
from spo2frag_app.engine.ida.fitted_range import within_range
from spo2frag_app.engine.ida.spo2ida import Spo2ida
from spo2frag_app.engine.progress import unwatched
from spo2frag_app.engine.pushover.backbone import Backbone
from spo2frag_app.engine.pushover.oscillator import Oscillator
from tests.engine.by_hand import oscillator_of, pushover, roof_at, two_storeys

FIXED = BackboneDispersions(0, 0, 0, 0, 0, 0, 0)
# From 1.035 to 1.111 s the suite's spectrum falls from 0.1903 to 0.1780 g, as T^-k.
K = 0.066818 / 0.070859
PERIOD = 1.072


def test_eq_7_by_hand_for_a_curve_that_is_straight_to_yield():
    """rho = 0.4009/0.1903 = 2.10667 and sqrt(Tsec/T1) = 1.2: 0.04 + 0.04 x 2.10667 x 0.68."""
    oscillator = oscillator_of(1.035, t1=1.035 / 1.44, t2=0.3055)
    curve = pushover(*oscillator.backbone.outline())
    found = yield_variability(curve, oscillator, 0.1, "pinching")
    assert (found.curvature, found.total) == pytest.approx((0, 0.097301), abs=1e-6)


def test_eq_7_by_hand_for_a_curve_that_bends_before_nominal_yield():
    """Up to nominal yield it is elastic-plastic, with T = 1.612 s and a ductility of 2.03466.

    There the original MATLAB program gives ln(r84/r16)/2 = 0.21368 (GEM RMTK's test results).
    It carries 1000 kN at 4.01733 times the first bend, so Tsec/T1 = sqrt(4.01733 x 0.8), whose
    root is 1.33893, and beta_yT2 = 0.04 + 0.04 (2.6 - 2.14229) = 0.058308.
    """
    bend = roof_at(1.612, 800)
    curve = pushover(bend * np.array([0, 1, 2.03466, 6]), [0, 800, 800, 1200])
    backbone = Backbone(2.03466 * bend, 1000, 0.1, 3, 0, 0, 3)
    found = yield_variability(curve, Oscillator(backbone, two_storeys(1.612)), 0.1, "pinching")
    assert found.higher_modes == pytest.approx(0.058308, abs=1e-6)
    assert (found.curvature, found.total) == pytest.approx((0.21368, 0.22149), abs=2e-3)


def drawn(oscillator, roof, higher_modes=False, draws=4500, progress=unwatched, **dispersions):
    profile = DriftProfile("roof", "", np.array([0, 6.0]), np.array([0, 1.0]), 6.0)
    states = (Threshold("a", roof / 6),)
    varied = replace(FIXED, **dispersions)
    return monte_carlo(
        progress, oscillator, profile, states, varied, draws, "pinching", higher_modes, 1
    )


def test_eq_12_in_closed_form_for_an_elastic_state():
    """Sa(T) = omega² d goes as Fy/dy, and the nominal Sa(T*) as that times T^k.

    T goes as sqrt(dy/Fy), so beta_U = (1 - k/2) sqrt(0.006² + 0.008²). 4500 draws fix it to 1%.
    """
    found = drawn(oscillator_of(PERIOD), 0.05, yield_displacement=0.006, yield_shear=0.008)
    assert found.betas == pytest.approx([(1 - K / 2) * 0.01], rel=0.03)
    assert (found.draws, found.outside, found.notices) == (4500, 0, ())


def test_eq_12_in_closed_form_with_higher_modes():
    """By Eq. 6, roof/dy* = R (1.2 + a R²), so R goes as dy^-e, e = (1.2 + a R²)/(1.2 + 3 a R²).

    The same draws with and without higher modes then scatter as e - k/2 to 1 - k/2.
    """
    oscillator, ratio = oscillator_of(PERIOD, t2=0.3055), 0.8
    rho = 0.4009 / (0.1903 * (PERIOD / 1.035) ** -K)
    added = (200 / 150 - 1.2) * (rho - 1) * 0.5 * ratio**2
    roof = ratio * (1.2 + added) * roof_at(PERIOD, 1000) / 1.2
    on, off = (
        drawn(oscillator, roof, m, 200, yield_displacement=0.005).betas[0] for m in (True, False)
    )
    exponent = (1.2 + added) / (1.2 + 3 * added)
    assert on / off == pytest.approx((exponent - K / 2) / (1 - K / 2), rel=0.005)


SHAPE = {
    "hardening": 0.2,
    "capping_ductility": 3.0,
    "softening": 0.5,
    "residual": 0.4,
    "fracture_ductility": 12.0,
}


def scatter_at_collapse(shape, names, beta):
    """By quadrature over one lognormal factor, with no random draw."""
    factor = np.exp(beta * stats.norm.ppf((np.arange(1000) + 0.5) / 1000))
    varied = {**shape, **{name: shape[name] * factor for name in names}}
    return np.log(
        Spo2ida(within_range(PERIOD, **varied).used, "pinching").collapse_ratios()[1]
    ).std()


@pytest.mark.parametrize("name", SHAPE)
def test_eq_12_at_collapse_meets_quadrature_for_each_value_of_the_backbone(name):
    found = drawn(oscillator_of(PERIOD, shape=SHAPE.values()), math.inf, **{name: 0.15})
    assert found.betas == pytest.approx([scatter_at_collapse(SHAPE, [name], 0.15)], rel=0.04)


@pytest.mark.parametrize("fracture", [3, 2.5])
def test_a_backbone_with_no_softening_gains_none_from_a_draw(fracture):
    shape = {**SHAPE, "softening": 2.0, "residual": 0.0, "fracture_ductility": fracture}
    found = drawn(
        oscillator_of(PERIOD, shape=shape.values()),
        math.inf,
        capping_ductility=0.5,
        fracture_ductility=0.15,
    )
    expected = scatter_at_collapse(shape, ["capping_ductility", "fracture_ductility"], 0.15)
    assert found.betas == pytest.approx([expected], rel=0.04)


def test_half_of_the_draws_about_an_edge_of_the_range_are_counted_as_outside():
    shares = []
    oscillator = oscillator_of(PERIOD, shape={**SHAPE, "softening": 4.0}.values())
    found = drawn(oscillator, 0.05, progress=shares.append, softening=0.2)
    assert found.outside == pytest.approx(2250, abs=100)  # three binomial deviations
    assert str(found.outside) in found.warnings[0]
    assert shares == sorted(shares)
    assert 0 <= shares[0] < 0.5 < shares[-1] <= 1


@pytest.mark.parametrize("dispersion", [-0.1, 1.1])
def test_a_dispersion_out_of_range_is_refused_by_name(dispersion):
    with pytest.raises(InputError, match="yield shear"):
        drawn(oscillator_of(PERIOD), 0.05, yield_shear=dispersion)
