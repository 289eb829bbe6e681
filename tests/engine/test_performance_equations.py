"""Effective damping, performance points and stocks of buildings, worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from spo2frag_app import InputError, Project
from spo2frag_app.engine.motions.code_spectra import SpectrumSettings, elastic_spectrum
from spo2frag_app.engine.performance import points as performance
from spo2frag_app.engine.performance.capacity import CapacitySpectrum, pushover_capacity
from spo2frag_app.engine.progress import unwatched
from spo2frag_app.engine.side_tabs import assess
from spo2frag_app.engine.typology.classification import check_rules, classify
from spo2frag_app.engine.typology.damage import damage_on_curve
from spo2frag_app.engine.typology.library import copy_as_custom, library
from spo2frag_app.engine.typology.settings import ClassRules, Inventory, TypologySettings
from spo2frag_app.engine.typology.stock import assess_stock
from tests.engine.by_hand import G, pushover, two_storeys


def capacity_of(sd, sa):
    return CapacitySpectrum("", np.array(sd, float), np.array(sa, float))


PLASTIC = capacity_of([0, 0.02, 0.5], [0, 0.3, 0.3])


@pytest.mark.parametrize(
    ("behaviour", "x", "kappa"),
    [
        ("A", 0.25, 1.0),  # beta0 = 15.9, up to 16.25
        ("A", 0.26, 0.9974),  # 1.13 - 0.51 x 0.26
        ("A", 0.75, 0.7475),
        ("B", 0.39, 0.67),  # beta0 = 24.8, up to 25
        ("B", 0.40, 0.6666),  # 0.845 - 0.446 x 0.40
        ("B", 0.75, 0.5105),
        ("C", 0.25, 0.33),
        ("C", 0.75, 0.33),
    ],
)
def test_atc40s_kappa_by_hand(behaviour, x, kappa):
    """On an elastic-plastic curve, x = (ay dp - dy ap)/(ap dp) = 1 - dy/dp."""
    damping, _, _ = performance.atc40_reduction(PLASTIC, behaviour)(np.array([0.02 / (1 - x)]))
    assert damping == pytest.approx([5 + kappa * 63.7 * x])


def test_atc40s_reduction_of_a_hardening_curve_by_hand():
    """At (0.05, 0.36), x = (0.3 x 0.05 - 0.02 x 0.36)/0.018 = 0.43333 and kappa = 0.65173.

    beta_eff = 5 + 0.65173 x 27.603 = 22.990, whose log is 3.13506.
    """
    reduction = performance.atc40_reduction(capacity_of([0, 0.02, 0.12], [0, 0.3, 0.5]), "B")
    expected = [22.990, (3.21 - 2.13184) / 2.12, (2.31 - 1.28537) / 1.65]
    assert np.ravel(reduction(np.array([0.05]))) == pytest.approx(expected, rel=1e-4)
    assert reduction(np.array([0.01]))[0] == pytest.approx([5])


@pytest.mark.parametrize(
    ("behaviour", "least"), [("A", (0.33, 0.5)), ("B", (0.44, 0.56)), ("C", (0.56, 0.67))]
)
def test_atc40s_reduction_stops_at_its_least_factors(behaviour, least):
    _, *factors = performance.atc40_reduction(PLASTIC, behaviour)(np.array([0.2]))
    assert np.ravel(factors) == pytest.approx(least)


def test_a_curve_that_has_lost_its_strength_damps_no_more_than_a_rigid_plastic_one():
    reduction = performance.atc40_reduction(capacity_of([0, 0.02, 0.2], [0, 0.3, 0.03]), "C")
    assert reduction(np.array([0.2]))[0] == pytest.approx([5 + 0.33 * 63.7])


def test_the_point_of_an_elastic_plastic_curve_in_closed_form():
    """At dp = 0.04, type C has beta_eff = 15.5105 and SRV = 0.71876. CV is chosen to meet it."""
    period = 2 * math.pi * math.sqrt(0.04 / (0.3 * G))
    spectrum = elastic_spectrum(SpectrumSettings(code="atc40", ca=0.4, cv=0.3 * period / 0.71876))
    point = performance.capacity_spectrum_point(
        PLASTIC, spectrum, performance.atc40_reduction(PLASTIC, "C")
    )
    assert (point.sd, point.sa, point.period, point.damping) == pytest.approx(
        (0.04, 0.3, period, 0.155105), rel=1e-4
    )
    assert np.interp(0.04, *point.demand) == pytest.approx(0.3, rel=1e-3)


@pytest.mark.parametrize(
    ("magnitude", "typed", "elastic", "kappa"),
    [
        (5, None, 7, 0.9),
        (5.5, None, 7, 0.9),
        (5.6, 0.1, 10, 0.6),
        (7.4, None, 7, 0.6),
        (7.5, None, 7, 0.4),
        (8, None, 7, 0.4),
    ],
)
def test_hazus_takes_kappa_by_the_duration_of_shaking(magnitude, typed, elastic, kappa):
    spectrum = SpectrumSettings("hazus", sa_short=1.5, sa_one_second=0.8, magnitude=magnitude)
    settings = TypologySettings(spectrum=spectrum, method="hazus", elastic_damping=typed)
    point = damage_on_curve(library().find("C1L:high"), PLASTIC, settings).point
    area = 4 * 0.3 * (point.sd - 0.02)
    assert 100 * point.damping == pytest.approx(
        elastic + 100 * kappa * area / (2 * math.pi * point.sd * 0.3)
    )


def test_a_pushover_is_scaled_by_gamma_and_the_modal_weight():
    capacity = pushover_capacity(pushover([0, 0.012, 0.06, 0.3], [0, 180, 540, 900]), two_storeys())
    assert (*capacity.sd, *capacity.sa * G) == pytest.approx((0, 0.01, 0.05, 0.25, 0, 1, 3, 5))
    assert capacity.stiffness * G == pytest.approx(100)
    assert capacity.area_to(np.array([0.15])) * G == pytest.approx([0.005 + 0.08 + 0.35])


def n2(period, strength, sd=(0, 1, 50), sa=(0, 1, 1)):
    """Under a plateau of 2.5 x 0.25 x 1.2 = 0.75 g to TC = 0.5 s. The curve is over yield."""
    yield_sd = strength * G * (period / (2 * math.pi)) ** 2
    capacity = capacity_of(np.multiply(sd, yield_sd), np.multiply(sa, strength))
    spectrum = elastic_spectrum(SpectrumSettings("ec8", ag=0.25, ec8_type="1", ec8_ground="B"))
    return performance.n2_point(capacity, spectrum), yield_sd


@pytest.mark.parametrize(
    ("period", "strength", "ductility"),
    [
        (0.3, 0.3, 3.5),  # qu = 2.5, and 1 + 1.5 x 0.5/0.3
        (0.3, 0.5, 1 + 0.5 * 0.5 / 0.3),
        (0.3, 1.0, 0.75),  # elastic
        (0.75, 0.2, 2.5),  # Se = 0.5 g, and equal displacements
    ],
)
def test_n2_by_hand_and_its_demand_passes_through_the_point(period, strength, ductility):
    point, yield_sd = n2(period, strength)
    sa = strength * min(ductility, 1)
    assert (point.sd / yield_sd, point.sa, point.period) == pytest.approx((ductility, sa, period))
    assert max(point.ductility, 1) == pytest.approx(max(ductility, 1))
    assert np.interp(point.sd, *point.demand) == pytest.approx(sa, rel=1e-3)


def test_n2_idealises_a_rounded_curve_by_equal_areas():
    """The area to the peak is 0.4 x 5/18 + 1.4 x 7/9 = 1.2, so dy = 2 (1.8 - 1.2) = 1.2."""
    point, yield_sd = n2(0.75, 0.2, sd=(0, 0.4, 1.8, 50), sa=(0, 5 / 9, 1, 1))
    # Against dy = 1, the period and the displacement both grow by sqrt(1.2).
    assert (point.period, point.sd / yield_sd) == pytest.approx((0.75 * 1.2**0.5, 2.5 * 1.2**0.5))


def test_n2_has_no_point_past_the_end_of_the_curve():
    assert n2(0.75, 0.2, sd=(0, 1, 2.4))[0].sd is None
    assert n2(0.75, 0.2, sd=(0, 1, 2.6))[0].sd
    assert n2(0.75, 0.2, sd=(0, 1, 2, 4), sa=(0, 1, 1, 0))[0].sd is None  # 80% at 2.4
    assert n2(0.75, 0.2, sd=(0, 1, 2.45, 5), sa=(0, 1, 1, 0))[0].sd


def test_a_copied_class_has_hazuss_own_drift_ratios_and_curves():
    original = library().find("C1L:moderate")
    own = copy_as_custom(original, "Mine")
    assert own.drift_ratios == (0.005, 0.00867, 0.0233, 0.06)  # 0.9, 1.56, 4.2 and 10.8 in of 180
    assert (own.betas, original.pga.medians) == ((0.89, 0.9, 0.9, 0.89), (0.16, 0.23, 0.41, 0.77))
    for change, words in (
        ({"name": " "}, "name"),
        ({"name": "rcf 2m"}, "name"),
        ({"drift_ratios": (0.01, 0.005, 0.02, 0.06)}, "must rise"),
    ):
        with pytest.raises(InputError, match=words):
            library((replace(own, **change),))


@pytest.mark.parametrize(
    ("name", "words"),
    [("C1L", "lacks a design level"), ("RCF3LL", "Try RCF3L"), ("?", "Try RCF2M")],
)
def test_an_unknown_class_is_refused_with_a_way_on(name, words):
    with pytest.raises(InputError, match=words):
        library().find(name)


@pytest.mark.parametrize(
    ("system", "storeys", "year", "words"),
    [
        ("RC frame", 0, 2000, "no number of storeys"),
        ("RC frame", 2.5, 2000, "no number of storeys"),
        ("RC frame", 201, 2000, "no number of storeys"),
        ("RC frame", math.nan, 2000, "storeys is missing"),
        ("RC frame", 2, math.nan, "year is missing"),
        ("RC frame", 2, 95, "year"),
        (" ", 2, 2000, "Neither"),
    ],
)
def test_a_building_that_cannot_be_classified_is_told_why(system, storeys, year, words):
    with pytest.raises(InputError, match=words):
        classify(system, storeys, year, ClassRules())


def test_a_system_may_be_given_by_its_hazus_description_or_full_code():
    assert (
        classify("Concrete moment frame", 200, 2010, ClassRules(frames_as_hazus=True)) == "C1H:high"
    )
    assert classify("c1h", 2, 2010, ClassRules()) == "C1H:high"


def test_year_bands_must_not_fall():
    for bands in ((1990, 1980, 2000), (1980, 2000, 1990)):
        with pytest.raises(InputError, match="must not fall"):
            check_rules(ClassRules(bands))


def inventory_of(*rows):
    """From (class, count, occupancy, value)."""
    names, counts, occupancies, values = zip(*rows, strict=True)
    blank, missing = ("",) * len(rows), np.full(len(rows), np.nan)
    places = np.arange(2.0, len(rows) + 2)
    return Inventory(
        "town",
        places,
        blank,
        names,
        blank,
        occupancies,
        missing,
        missing,
        np.array(counts, float),
        np.array(values, float),
        blank,
    )


TOWN = inventory_of(
    ("RCF1L", 10, "res 3f", 200),
    ("RCF1L", 5, "COM4", 1000),
    ("RCF1L", 3, "shed", 50),
    ("RCF1L", 2, "RES1", math.nan),
    ("RCF3L", 7, "RES1", 100),
    ("tent", 4, "RES1", 10),
)


def test_a_stock_is_priced_where_it_has_an_occupancy_and_a_value():
    stock = assess_stock(unwatched, TOWN, TypologySettings(method="typed", typed_sd=0.051))
    states = -np.diff([0.8009, 0.6425, 0.2461, 0.0610, 0])  # the paper's, for RCF1L
    costs = 20 * np.array([0.3, 1.4, 6.9, 13.8]) + 50 * np.array([0.4, 1.9, 9.6, 19.2])
    share = stock.shares[0]
    assert (share.count, share.value, stock.unclassified_count) == (20, 7000, 4)
    assert (share.repair_cost, share.collapses) == pytest.approx(
        (states @ costs, 20 * 0.061 * 0.13), rel=1e-3
    )
    for words in ("shed.", "leaves out 2 rows", "1 of 6 rows", "typed Sd"):
        assert any(words in text for text in stock.warnings), words


def test_a_stock_with_no_performance_point_is_completely_damaged():
    settings = TypologySettings(spectrum=SpectrumSettings("atc40", ca=9, cv=15), method="atc40")
    stock = assess_stock(unwatched, TOWN, settings)
    assert stock.collapses == pytest.approx(27 * 0.13)
    assert stock.shares[1].repair_cost == pytest.approx(700 * 0.234)


def test_with_no_class_chosen_the_commonest_is_shown_and_not_laid_over_itself():
    settings = TypologySettings(
        selected=None, overlaid=("RCF1L", "RCF2M"), method="typed", typed_sd=0.05, inventory=TOWN
    )
    found = assess(Project(typology=settings))
    assert (found.damage.building.name, [c.name for c in found.overlaid]) == ("RCF1L", ["RCF2M"])
    assert found.spectrum is None
    for inventory, words in ((None, "Choose"), (inventory_of(("tent", 1, "", 1)), "Row 2")):
        with pytest.raises(InputError, match=words):
            assess(Project(typology=replace(settings, inventory=inventory)))


@pytest.mark.parametrize(("sd", "crossed"), [(0.01, True), (0.1, False)])
def test_a_class_whose_curves_cross_at_the_point_is_remarked(sd, crossed):
    own = replace(copy_as_custom(library().find("RCF3L"), "Mine"), betas=(0.1, 1.5, 0.8, 0.8))
    settings = TypologySettings(selected="Mine", custom=(own,), method="typed", typed_sd=sd)
    assert any("cross" in text for text in assess(Project(typology=settings)).warnings) == crossed


def test_every_copied_class_keeps_its_medians_to_three_figures():
    for original in library().classes.values():
        own = copy_as_custom(original, "Mine")
        drifts = np.divide(original.sd.medians, own.modal_height * own.roof_height)
        assert own.drift_ratios == pytest.approx(drifts, rel=0.005)
        assert own.drift_ratios == tuple(float(f"{drift:.3g}") for drift in own.drift_ratios)


def test_a_large_stock_reports_its_progress_now_and_then():
    shares = []
    town = inventory_of(*[("RCF1L", 1, "", 1)] * 25_000)
    stock = assess_stock(shares.append, town, TypologySettings(method="typed", typed_sd=0.05))
    assert stock.buildings.sum() == pytest.approx(25_000)
    assert 1 < len(shares) < 100
    assert 0.5 < max(shares) <= 1
