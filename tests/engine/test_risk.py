import math
from dataclasses import replace

import numpy as np
import pytest

from spo2frag_app import InputError, analyse
from spo2frag_app.engine.fragility.hazard import (
    HazardPoint,
    HazardTable,
    curve_from_points,
    curve_from_table,
)
from spo2frag_app.engine.fragility.risk import RiskSettings, annual_rate
from tests.frames import frame_project

K0, K = 1e-4, 2.5
LEVELS = np.geomspace(0.005, 8, 25)


def power_law(levels=LEVELS, **stated):
    return HazardTable("law", levels, K0 * levels[None] ** -K, ("",), "SA(1.2)", "rate", **stated)


def exact_rate(median, beta):
    return K0 * median**-K * math.exp((K * beta) ** 2 / 2)


def risk_of(table):
    return analyse(replace(frame_project("rc6"), risk=RiskSettings(table))).risk


@pytest.mark.parametrize(("median", "beta"), [(0.3, 0.0), (0.3, 0.2), (1.0, 0.5), (4.0, 0.7)])
def test_rates_meet_the_closed_form(median, beta):
    assert annual_rate(curve_from_table(power_law()), median, beta) == pytest.approx(
        exact_rate(median, beta), rel=0.005
    )


def test_the_loss_is_the_rates_times_the_steps_in_loss():
    project = frame_project("rc6")
    states = tuple(
        replace(state, loss_ratio=0.1 * n) for n, state in enumerate(project.limit_states, 1)
    )
    risk = analyse(replace(project, limit_states=states, risk=RiskSettings(power_law()))).risk
    rates = [exact_rate(state.curve.median, state.curve.beta) for state in risk.states]
    assert risk.annual_loss == pytest.approx(0.1 * sum(rates[:-1]) + 0.5 * rates[-1], rel=0.005)
    assert risk.states[0].life_probability == pytest.approx(1 - math.exp(-50 * rates[0]), rel=0.005)
    assert np.trapezoid(risk.contributions, np.log(risk.bin_sa)) == pytest.approx(1, abs=0.02)
    assert risk.warnings == ()


def test_the_interval_is_that_of_resampled_closed_forms():
    state = risk_of(power_law()).states[-1]
    samples = np.random.default_rng(5).normal(
        math.log(state.curve.median), state.curve.beta, (20_000, 30)
    )
    rates = K0 * np.exp(-K * samples.mean(axis=1) + (K * samples.std(axis=1, ddof=1)) ** 2 / 2)
    assert state.interval == pytest.approx(np.quantile(rates, [0.05, 0.95]), rel=0.05)


def test_probabilities_become_rates_though_they_reach_one_and_zero():
    table = HazardTable(
        "p",
        np.array([0.01, 0.1, 0.5, 3]),
        np.array([[1, 0.5, 0.1, 0]]),
        ("",),
        "SA(1.2)",
        "probability",
        50,
    )
    curve = curve_from_table(table)
    assert 1 / curve.rate == pytest.approx([72.1, 474.6], rel=1e-3)
    assert curve.rate_at(np.log([3.1])) == 0
    assert "probability of 1" in curve.warnings[0]


def test_a_hazard_cut_short_at_either_end_is_warned_of():
    assert "starts at 0.2 g" in risk_of(power_law(np.geomspace(0.2, 8, 9))).warnings[0]
    assert "ends at 0.4 g" in risk_of(power_law(np.geomspace(0.005, 0.4, 9))).warnings[0]


def test_another_intensity_measure_gives_no_rates():
    assert risk_of(replace(power_law(), measure="PGA")) is None


def test_a_hazard_that_rises_is_refused():
    with pytest.raises(InputError, match="must be rarer"):
        curve_from_points((HazardPoint(475, 0.5), HazardPoint(2475, 0.3)))
