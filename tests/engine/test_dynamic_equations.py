"""The dynamic method's model and statistics, against hand values and closed forms."""

import math
from dataclasses import astuple, replace

import numpy as np
import pytest

from spo2frag_app import InputError
from spo2frag_app.engine.ida.dynamic import DynamicIda, dynamic_ida, run_ida
from spo2frag_app.engine.ida.dynamic_model import DynamicModel, dynamic_model
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.motions.nonlinear import HystereticOscillator
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.progress import unwatched
from spo2frag_app.engine.pushover.curve import PushoverCurve
from tests.engine.by_hand import G, levels, pushover, roof_at, two_storeys

SOFT_STOREY = PushoverCurve(
    np.array([[0, 0], [0.025, 0.05], [0.32, 0.4]]), np.array([0, 900, 810.0])
)


def model_of(curve, properties=None, hysteresis="peak_oriented", p_delta=True):
    return dynamic_model(curve, properties or two_storeys(), hysteresis, p_delta)


def test_the_oscillator_follows_the_shape_as_a_storey_softens():
    """At yield L = 7.5 and Q = 0.3125; at the end L = 72 and Q = 26.24. d = Q/L, f = V Q/L²."""
    oscillator = model_of(SOFT_STOREY).oscillator
    assert oscillator.displacement[-2:] == pytest.approx([0.3125 / 7.5, 26.24 / 72])
    assert oscillator.force[-2:] == pytest.approx([900 * 0.3125 / 7.5**2, 810 * 26.24 / 72**2])
    assert oscillator.responses[-1] == pytest.approx([0.32 / 3, 0.08 / 3, 0.4 / 6])
    assert list(oscillator.inertial) == [0, 0, 0]


def test_p_delta_is_that_of_the_weight_above_each_storey_in_the_last_shape():
    expected = G * (200 * 0.32**2 + 100 * 0.08**2) / 3 / 26.24
    assert model_of(SOFT_STOREY).oscillator.geometric_stiffness == pytest.approx(expected)
    assert model_of(SOFT_STOREY, p_delta=False).oscillator.geometric_stiffness == 0


def test_the_chosen_hysteresis_reaches_the_oscillator():
    assert model_of(SOFT_STOREY, hysteresis="pinching").oscillator.pinching
    assert not model_of(SOFT_STOREY).oscillator.pinching


def test_with_no_masses_the_shape_gives_the_storeys_and_higher_modes_are_missed():
    roof_only = PushoverCurve(SOFT_STOREY.floors[:, 1:], SOFT_STOREY.shear)
    model = model_of(roof_only, replace(two_storeys(), masses=(), shape=(0.7, 1.0)))
    assert (model.oscillator.displacement[-1], model.oscillator.force[-1]) == pytest.approx(
        (0.4 / 1.2, 810 / 180)
    )
    assert model.oscillator.responses[-1] == pytest.approx([0.28 / 3, 0.12 / 3, 0.4 / 6])
    assert (model.mode_responses.shape, levels(model.notices)) == ((0, 3), ["unsafe"])
    single = model_of(roof_only, replace(two_storeys(), masses=(), heights=(3.0,), shape=(1.0,)))
    assert (single.mode_responses.shape, single.notices) == ((0, 2), ())


def test_noise_below_a_tenth_of_the_peak_does_not_set_the_period():
    curve = pushover([0, 0.0001, 0.005, 0.05, 0.3], [0, 30, 100, 1000, 1000])
    period = 2 * math.pi * math.sqrt(150 * 0.05 / 1000)
    assert model_of(curve, p_delta=False).oscillator.period == pytest.approx(period)


def test_a_long_curve_is_thinned_to_a_few_points_that_reproduce_it():
    roof = np.linspace(0, 0.4, 2001)
    shear = np.minimum(20_000 * roof, 1000 + 300 * np.sin(9 * (roof - 0.05)))
    oscillator = model_of(pushover(roof, shear)).oscillator
    assert len(oscillator.force) < 70
    assert 180 * np.interp(roof / 1.2, oscillator.displacement, oscillator.force) == pytest.approx(
        shear, abs=5e-4 * 1300
    )


@pytest.mark.parametrize("period", [0.019, 20.5])
def test_a_period_out_of_range_is_refused(period):
    curve = pushover(roof_at(period, 1000) * np.array([0, 1, 4]), [0, 1000, 1000])
    with pytest.raises(InputError, match=r"0\.02 to 20 s"):
        model_of(curve, p_delta=False)


def test_a_floor_that_moves_against_the_roof_is_refused():
    floors = np.array([[0, 0], [0.025, 0.05], [-0.5, 0.4]])
    with pytest.raises(InputError, match="against the roof"):
        model_of(PushoverCurve(floors, SOFT_STOREY.shear))


def test_a_higher_modes_steady_acceleration_follows_its_transmissibility():
    """The first mode takes 0.3 of the ground's motion and this one 0.5, which leaves 0.2."""
    oscillator = HystereticOscillator(
        np.array([0, 1.0]), np.array([0, 40.0]), np.zeros((2, 1)), np.array([0.3 / G]), 0.2
    )
    model = DynamicModel(
        oscillator, np.array([0.4]), np.array([[0.5]]), np.array([np.inf]), (), accelerations=True
    )
    ground = np.exp(2j * np.pi * 0.002 * np.arange(3000) / 0.5)
    histories, _, responses = astuple(model.prepared(ground.imag, 0.002).higher_modes)
    added = (histories.T @ responses)[2500:3000, 0]
    ratio = 0.4 / 0.5
    passed = (1 + 0.4j * ratio) / (1 - ratio**2 + 0.4j * ratio)
    assert added == pytest.approx(((0.5 * passed + 0.2) * ground[2500:]).imag, abs=1e-3)


def test_a_brittle_oscillator_collapses_at_its_strength_under_any_record():
    """It is elastic to its end, so every point has Sa = omega² d, and the last 6 m/s²."""
    responses = np.outer([0, 1, 2], [0.01, 0.03, 0.02])
    oscillator = HystereticOscillator(
        np.array([0, 0.05, 0.1]), np.array([0, 3.0, 5.997]), responses, np.zeros(3), 0.05
    )
    model = DynamicModel(oscillator, np.empty(0), np.empty((0, 3)), np.empty(0), ())
    noise = np.random.default_rng(3).normal(0, 0.1, (3, 1000)) * np.hanning(1000)
    records = tuple(Record(str(n), 0.005, motion) for n, motion in enumerate(noise))
    curves = run_ida(unwatched, model, records)
    for measure, end in (("storey", 0.06), ("roof", 0.04)):
        ida = dynamic_ida(curves, records, IntensityMeasure(oscillator.period), measure)
        assert ida.end_drift == pytest.approx(end)
        assert G * ida.capacities(np.array([end / 4, 0.9 * end, np.inf])) == pytest.approx(
            np.tile([1.5, 5.4, 6], (3, 1)), rel=0.003
        )
        for drift, sa in zip(ida.drift, ida.sa, strict=True):
            assert drift[1] == pytest.approx(
                0.45 * end, rel=0.003
            )  # nine tenths of the elastic limit
            assert 1 < (sa[2:] / sa[1:-1]).min() < (sa[2:] / sa[1:-1]).max() < 1.1


def test_the_median_is_the_geometric_mean_and_beta_the_sample_deviation():
    """Capacities of 1, 2 and 4 have logs ln 2 apart."""
    drift = tuple(np.array([0, end]) for end in (0.05, 0.06, 0.2))
    ida = DynamicIda(drift, tuple(np.array([0, sa]) for sa in (1.0, 2.0, 4.0)))
    scatter = ida.scatter(np.array([np.inf]))
    assert (*scatter.median, *scatter.below, *scatter.above) == pytest.approx(
        (2, math.log(2), math.log(2))
    )
    assert (ida.end_drift, ida.sample_size) == (0.06, 3)


@pytest.mark.parametrize(("records", "count"), [(19, 1), (20, 0), (44, 0)])
def test_fewer_than_twenty_records_are_remarked(records, count):
    curves = (np.array([0, 1.0]),) * records
    assert len(DynamicIda(curves, curves).notices) == count
