"""The codes' formulas, against other programs, the decree's own figures and hand arithmetic."""

import csv
from pathlib import Path

import numpy as np
import pytest

from spo2frag_app.engine.motions.code_spectra import SpectrumSettings, elastic_spectrum
from spo2frag_app.engine.performance import asce41
from spo2frag_app.engine.performance.bilinear import asce41_curves, ec8_yield, ntc_bilinear
from spo2frag_app.engine.performance.capacity import spectral_displacement
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.verdict.settings import VerdictSettings
from spo2frag_app.engine.verdict.sismabonus import Sismabonus, mean_annual_loss

STATES = ("SLO", "SLD", "SLV", "SLC")


def rows(name):
    with (Path(__file__).parents[1] / "data" / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))


def curve(*points):
    roof, shear = np.transpose([(0, 0), *points])
    return PushoverCurve(roof[:, None], shear)


def test_the_ntc_spectrum_is_that_of_another_program():
    for row in rows("ntc2018_spectrum_values"):
        settings = SpectrumSettings(
            code="ntc2018",
            ag=float(row["ag_g"]),
            f0=float(row["f0"]),
            tc_star=float(row["tc_star_s"]),
            ntc_soil=row["soil"],
            ntc_topography=row["topography"],
        )
        found = elastic_spectrum(settings).sa(float(row["period_s"]))
        assert found == pytest.approx(float(row["se_g"]), rel=5e-5), row


def test_ntc_return_periods_follow_the_reference_period():
    assert VerdictSettings().ntc_years(0.81) == pytest.approx(30.1072, rel=1e-5)
    assert round(VerdictSettings(use_class="III").ntc_years(0.1)) == 712
    shortest = VerdictSettings(nominal_life=10, use_class="I")
    assert shortest.ntc_years(0.1) == pytest.approx(474.561 * 35 / 50, rel=1e-5)


@pytest.mark.parametrize("row", rows("sismabonus_pam_values"), ids=lambda row: row["case"])
def test_pam_is_that_of_the_decree(row):
    pam = mean_annual_loss({state: float(row[f"tr_{state.lower()}"]) for state in STATES})
    assert 100 * pam == pytest.approx(float(row["pam_percent_recomputed"]), rel=1e-5)
    assert 100 * pam == pytest.approx(float(row["pam_percent_source"]), abs=0.005)


def test_pam_fills_in_and_orders_the_rates():
    whole = {"SLO": 50 / 1.67, "SLD": 50, "SLV": 475, "SLC": 475 / 0.49}
    assert mean_annual_loss({"SLD": 50, "SLV": 475}) == pytest.approx(mean_annual_loss(whole))
    # Everything at 100 years: a triangle up to 7%, and all of the building at 1/100.
    late = dict(zip(STATES, (300, 200, 100, 100), strict=True))
    assert mean_annual_loss(late) == pytest.approx(0.07 * 0.09 / 2 + 0.01)
    assert mean_annual_loss(dict.fromkeys(STATES, 2)) == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("pam", "index", "classes"),
    [
        (0.0113, 1.0, ("B", "A", "B")),
        (0.012925, 0.75, ("B", "B", "B")),
        (0.005, 1.01, ("A+", "A+", "A+")),
        (0.004, 0.45, ("A+", "C", "C")),
        (0.076, 0.15, ("G", "F", "G")),
        (0.035, 0.8, ("D", "A", "D")),
        (0.02, 0.001, ("C", "F", "F")),
    ],
)
def test_the_class_is_the_worse_of_two(pam, index, classes):
    rating = Sismabonus(pam, index)
    assert (rating.pam_class, rating.safety_class, rating.risk_class) == classes


@pytest.mark.parametrize("row", rows("asce41_hand_values"), ids=lambda row: row["te_s"])
def test_asce41_coefficients_are_those_worked_by_hand(row):
    value = {name: np.float64(text) for name, text in row.items()}
    c1 = asce41.c1(value["mu_strength"], value["te_s"], value["a"])
    c2 = asce41.c2(value["mu_strength"], value["te_s"])
    target = value["c0"] * c1 * c2 * spectral_displacement(value["te_s"], value["sa_g"])
    assert [c1, c2, target] == pytest.approx([value["c1"], value["c2"], value["target_m"]], 1e-5)


def test_asce41_limits_the_strength_ratio():
    assert asce41.strength_ratio_limit(0.5, 3, -0.054) == pytest.approx(6.418, abs=5e-4)


def test_asce41_finds_a_bilinear_curve_again_and_balances_a_cracked_one():
    hardening = asce41_curves(curve((0.02, 800), (0.1, 1000)))
    assert hardening.at(0.06) == pytest.approx((800, 40_000), rel=1e-3)
    # Cracked at 300 kN. Its area to the peak is 0.75 + 19.25 + 54 = 74 kN m.
    shear, stiffness = asce41_curves(curve((0.005, 300), (0.04, 800), (0.1, 1000))).at(0.1)
    yielding = shear / stiffness
    assert 0.6 * yielding == pytest.approx(0.005 + (0.6 * shear - 300) * 0.035 / 500, rel=1e-3)
    area = shear * yielding / 2 + (shear + 1000) / 2 * (0.1 - yielding)
    assert area == pytest.approx(74, rel=1e-3)


def test_the_elastic_plastic_curves_have_the_pushovers_area():
    pushover = curve((0.02, 800), (0.1, 1000), (0.2, 700))
    assert ec8_yield(pushover) == pytest.approx(2 * (0.1 - 80 / 1000))
    # To 850 kN at 0.15 m the area is 126.25 kN m, and 0.6 of the peak is on the first branch.
    fitted = ntc_bilinear(pushover)
    yielding, end = fitted.roof[1:]
    assert (end, fitted.shear[1] / yielding) == pytest.approx((0.15, 40_000))
    assert fitted.shear[1] * (end - yielding / 2) == pytest.approx(126.25)
