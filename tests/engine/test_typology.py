from dataclasses import replace

import numpy as np
import pytest

from spo2frag_app import Building, InputError, Project, analyse
from spo2frag_app.engine.motions.code_spectra import SpectrumSettings, elastic_spectrum
from spo2frag_app.engine.performance import points as performance
from spo2frag_app.engine.performance.capacity import CapacitySpectrum
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.side_tabs import assess
from spo2frag_app.engine.typology.capacity import class_capacity, hazus_ellipse
from spo2frag_app.engine.typology.classification import classify
from spo2frag_app.engine.typology.damage import class_damage
from spo2frag_app.engine.typology.library import copy_as_custom, library, published_classes
from spo2frag_app.engine.typology.settings import ClassRules, TypologySettings
from spo2frag_app.files.inventory import read_inventory
from tests.frames import frame_project

G = 9.80665
# Table IV of the Tizi-Ouzou paper: median Sd in cm and beta, from slight to complete.
TABLE_IV = """
RCF3L 2.286 0.81 4.572 0.84 13.716 0.86 36.576 0.81
RCF3M 3.810 0.68 7.620 0.67 22.860 0.68 60.960 0.81
RCF3H 5.486 0.66 10.973 0.64 32.918 0.67 87.782 0.70
RCF2L 2.286 0.89 3.962 0.90 10.668 0.90 27.432 0.89
RCF2M 3.81 0.70 6.604 0.70 17.780 0.70 45.720 0.89
RCF2H 5.486 0.66 9.500 0.66 25.603 0.76 65.837 0.91
RCF1L 2.286 0.95 3.658 0.91 9.144 0.85 22.860 0.97
RCF1M 3.810 0.70 6.096 0.74 15.240 0.86 38.100 0.98
RCF1H 5.486 0.70 8.788 0.81 21.946 0.89 54.864 0.98
RCF0L 1.829 0.98 2.921 0.94 7.315 0.90 18.288 0.97
RCF0M 3.048 0.73 4.877 0.77 12.192 0.83 30.480 0.98
RCF0H 4.3942 0.71 7.0104 0.80 17.5514 0.94 43.8912 1.01
"""


@pytest.mark.parametrize("row", TABLE_IV.strip().splitlines())
def test_table_iv(row):
    name, *values = row.split()
    curves = library().find(name).sd
    assert np.column_stack(
        [np.multiply(curves.medians, 100), curves.betas]
    ).ravel() == pytest.approx(np.array(values, float))


def test_the_library_has_every_hazus_type_and_no_forbidden_level():
    assert len({known.hazus_type for known in published_classes() if known.pga}) == 36
    with pytest.raises(InputError, match="no URML at high code"):
        library().find("URML:high")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("RCF3L", [0.9137, 0.6879, 0.2122, 0.0197]),
        ("RCF2M", [0.9743, 0.8775, 0.4003, 0.1039]),
        ("RCF1L", [0.8009, 0.6425, 0.2461, 0.0610]),
    ],
)
def test_the_probabilities_at_the_papers_points(name, expected):
    building = library().find(name)
    assert building.sd.exceedance(building.published_sd) == pytest.approx(expected, abs=5e-5)


def test_an_own_class_follows_eq_2():
    own = replace(
        copy_as_custom(library().find("RCF3L"), "Mine"),
        drift_ratios=(0.005, 0.01, 0.03, 0.08),
        modal_height=0.75,
        roof_height=6.096,
    )
    assert library((own,)).find("mine").sd.medians == pytest.approx(
        [0.02286, 0.04572, 0.13716, 0.36576]
    )


@pytest.mark.parametrize(("ca", "cv", "millimetres"), [(0.40, 0.40, 85.6), (0.44, 0.64, 150.4)])
def test_both_atc40_checks(ca, cv, millimetres):
    capacity = CapacitySpectrum(
        "",
        np.array([0, 48.77, 71.37, 96.01, 199.14]) / 1000,
        np.array([0, 2.49, 3.03, 3.39, 3.73]) / G,
    )
    point = performance.capacity_spectrum_point(
        capacity,
        elastic_spectrum(SpectrumSettings(ca=ca, cv=cv)),
        performance.atc40_reduction(capacity, "C"),
    )
    assert 1000 * point.sd == pytest.approx(millimetres, rel=0.01)


def test_the_hazus_ellipse():
    inches, expected = np.array([1, 2, 5]), [0.40313, 0.51532, 0.67965]
    assert hazus_ellipse(inches, 0.39, 0.25, 9.39, 0.749) == pytest.approx(expected, abs=1e-5)
    assert class_capacity(library().find("C1L:high")).sa_at(0.0254 * inches) == pytest.approx(
        expected, rel=1e-3
    )


def test_the_hazus_point_solves_its_equations():
    settings = TypologySettings(
        spectrum=SpectrumSettings("hazus", sa_short=1.5, sa_one_second=0.8), method="hazus"
    )
    point = class_damage(library().find("C1L:high"), settings).point
    d, a = point.sd / 0.0254, point.sa
    damping = 7 + 100 * 0.6 * 4 * a * (d - a * 0.39 / 0.25) / (2 * np.pi * d * a)
    demand = min(
        1.5 * (3.21 - 0.68 * np.log(damping)) / 2.12,
        0.8 / point.period * (2.31 - 0.41 * np.log(damping)) / 1.65,
    )
    assert (100 * point.damping, a) == pytest.approx((damping, demand), rel=1e-4)


def test_the_n2_example():
    building = Building((87, 86, 86, 83), (3,) * 4, shape_kind="typed", shape=(0.28, 0.52, 0.76, 1))
    curve = ImportedCurve(
        1.336 * np.array([[0], [0.061], [0.4]]), 1.336 * np.array([0, 830, 830]), "kN", "m"
    )
    # Ground C has TC = 0.6 s and S = 1.15.
    spectrum = SpectrumSettings("ec8", ag=0.6 / 1.15, ec8_ground="C")
    point = assess(
        Project(
            pushover=curve,
            building=building,
            typology=TypologySettings(spectrum=spectrum, method="n2", capacity="pushover"),
        )
    ).damage.point
    assert (point.period, 1.336 * point.sd) == pytest.approx((0.794, 0.237), rel=0.003)


def test_n2_lengthens_the_displacement_at_short_periods():
    capacity = CapacitySpectrum(
        "", np.array([0, 0.25 * G * (0.25 / 2 / np.pi) ** 2, 1]), np.array([0, 0.25, 0.25])
    )
    assert performance.n2_point(
        capacity, elastic_spectrum(SpectrumSettings("ec8"))
    ).ductility == pytest.approx(1 + (3 - 1) * 0.5 / 0.25)


@pytest.mark.parametrize("method", ["atc40", "hazus", "n2"])
def test_every_class_converges_or_has_no_point(method):
    outcomes = set()
    for building in published_classes():
        sds = []
        for level in (0.002, 0.1, 0.6, 2, 15):
            settings = TypologySettings(
                spectrum=SpectrumSettings("hazus", sa_short=level, sa_one_second=0.5 * level),
                method=method,
            )
            point = class_damage(building, settings).point
            sds.append(point.sd or 1e9)
            outcomes.add(point.sd is None)
            if point.sd and method != "n2" and point.period < performance.DRAWN_PERIODS[-1]:
                assert np.interp(
                    point.period, performance.DRAWN_PERIODS, point.demand[1]
                ) == pytest.approx(point.sa, rel=0.01)
        assert sds == sorted(sds), building.name
    assert outcomes == ({False} if method == "hazus" else {True, False})


@pytest.mark.parametrize(
    ("system", "storeys", "year", "name"),
    [
        ("RC frame", 3, 1980, "RCF0L"),
        ("Portiques en béton armé", 4, 1981, "RCF1M"),
        ("rcf", 7, 1999, "RCF2M"),
        ("RC frames", 8, 2003, "RCF2H"),
        ("concrete frame", 1, 2004, "RCF3L"),
        ("masonry", 2, 1950, "URML:pre"),
        ("Muratura", 3, 1990, "URMM:low"),
        ("RC frames & walls", 9, 2010, "C2H:high"),
        ("W2", 2, 2010, "W2:high"),
    ],
)
def test_classification(system, storeys, year, name):
    assert classify(system, storeys, year, ClassRules()) == name


def test_the_year_bands_can_be_another_countrys():
    assert (
        classify("RC frame", 5, 1980, ClassRules((1941, 1961, 1975), frames_as_hazus=True))
        == "C1M:high"
    )


@pytest.fixture
def inventory(tmp_path):
    path = tmp_path / "town.csv"
    path.write_text(
        "Survey of 2020\n\nid;class;system;storeys;year;count;occupancy;value\n"
        "a;RCF2M;;;;100;RES3;1000\nb;;RC frame;5;2000;100;;\n\nc;;adobe;1;1900;7;;\n"
        "d;;masonry;2;2015;2;;\ne;;RC frame;two;2000;1;;\nTotal;;;;;210;;\n"
    )
    return read_inventory(path)


def test_a_stock_by_hand(inventory):
    stock = assess(
        Project(typology=TypologySettings(method="typed", typed_sd=0.149, inventory=inventory))
    ).stock
    states = -np.diff([1, 0.9743, 0.8775, 0.4003, 0.1039, 0])
    assert stock.buildings == pytest.approx([*200 * states, 0], abs=0.02)
    assert stock.shares[0].collapses == pytest.approx(200 * 0.1039 * 0.10, rel=1e-3)
    assert stock.shares[0].repair_cost == pytest.approx(
        1e5 * states[1:] @ [0.003, 0.014, 0.069, 0.138], rel=1e-3
    )
    reasons = {row.place: row.reason for row in stock.unclassified}
    assert [
        "'adobe'" in reasons[7],
        "no URML at high code" in reasons[8],
        "D9 holds 'two'" in reasons[9],
    ] == [True] * 3


def test_buildings_with_no_performance_point_stay_in_the_totals(inventory):
    stock = assess(
        Project(
            typology=TypologySettings(spectrum=SpectrumSettings(ca=3, cv=5), inventory=inventory)
        )
    ).stock
    assert (*stock.buildings, stock.unclassified_count) == (0, 0, 0, 0, 0, 200, 10)
    assert "demand exceeds capacity" in stock.warnings[-1]


def test_the_building_is_compared_in_elastic_sd():
    project = replace(frame_project("rc6"), typology=TypologySettings(compare_building=True))
    building, first = assess(project).building, analyse(project).fragility.curves[0]
    assert building.median(first) == pytest.approx(
        first.median * G * (1.2094 / 2 / np.pi) ** 2, rel=1e-3
    )


def test_one_column_may_hold_systems_and_the_users_own_classes(tmp_path):
    path = tmp_path / "town.csv"
    path.write_text("type,storeys,year\nStone house,2,1950\nRC frame,2,2010\n")
    own = copy_as_custom(library().find("RCF1L"), "Stone house")
    settings = TypologySettings(custom=(own,), inventory=read_inventory(path))
    stock = assess(Project(typology=settings)).stock
    assert [share.damage.building.name for share in stock.shares] == ["RCF3L", "Stone house"]
