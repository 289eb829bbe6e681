"""Wrong numbers that the IM* and Typologies tabs once gave."""

import math
from dataclasses import replace

import numpy as np
import pytest

from spo2frag_app.engine.imstar.settings import MotionSettings, StudySettings
from spo2frag_app.engine.motions.code_spectra import SpectrumSettings, elastic_spectrum
from spo2frag_app.engine.performance.capacity import CapacitySpectrum
from spo2frag_app.engine.performance.points import n2_point
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.side_tabs import assess, run_study
from spo2frag_app.engine.typology.settings import TypologySettings
from spo2frag_app.files.project_file import load_project
from spo2frag_app.views.study import study_sections
from spo2frag_app.views.typology_report import typology_sections
from tests.frames import DATA, frame_project

FAULTS = DATA / "faults"
G = 9.80665


@pytest.mark.parametrize("name", ["samples_neg.csv", "samples_signed.csv"])
def test_signed_demands_count_by_their_size(cli, name):
    found, twin = (
        cli("imstar", FAULTS / file, "--im", "PGA", "--limit", 0.02)
        for file in (name, "samples_pos.csv")
    )
    assert found["measures"] == twin["measures"]
    assert found["measures"][0]["fit_after"]["beta"] == pytest.approx(0.065, abs=1e-3)
    assert any("sizes were used" in text for text in found["warnings"])


@pytest.mark.parametrize(("structure", "both"), [("oscillator", False), ("building", True)])
def test_the_report_claims_two_components_only_where_both_act(structure, both):
    motions = MotionSettings("calibrated", count=10, two_components=True)
    project = Project(study=StudySettings(structure, motions))
    study = run_study(project)
    assert ("two-component" in study_sections(project, study)[0].paragraphs[0]) == both
    assert {notice.level for notice in study.notices} == {"note"}


def test_n2_leaves_an_elastic_building_elastic(cli):
    demand = ("--ag", 0.05, "--ec8-type", 1, "--ec8-ground", "B")
    # On the plateau Sa is 2.5 x 1.2 x 0.05 g, and the class yields at 0.39 in and 0.25 g.
    assert cli("typology", "RCF3L", "--method", "n2", *demand)["sd_m"] == pytest.approx(
        0.15 / 0.25 * 0.39 * 0.0254, rel=5e-3
    )


def test_n2_agrees_with_its_own_idealisation_on_a_hardening_curve():
    capacity = CapacitySpectrum("", np.array([0, 0.04, 0.44]), np.array([0, 0.1, 0.3]))
    sd = 0.44
    for _ in range(50):  # Annex B by hand, past TC: Sa = 0.375 g s / T
        strength = 0.1 + 0.5 * (sd - 0.04)
        area = 0.002 + (sd - 0.04) * (0.1 + strength) / 2
        period = 2 * math.pi * math.sqrt(2 * (sd - area / strength) / (strength * G))
        sd = 0.375 * G * period / (2 * math.pi) ** 2
    point = n2_point(capacity, elastic_spectrum(SpectrumSettings("ec8")))
    assert (point.sd, point.period) == pytest.approx((sd, period), rel=1e-5)


@pytest.mark.parametrize(("sa", "collapses"), [(0.69, 64), (0.70, 65.5)])
def test_the_hazus_plateau_has_no_end(cli, tmp_path, sa, collapses):
    (path := tmp_path / "town.csv").write_text("class,count\nC1L:low,1000\n")
    demand = ("--magnitude", 7, "--sa-one-second", sa, "--sa-short", 2 * sa)
    found = cli("typology", path, "--method", "hazus", *demand)
    assert found["collapses"] == pytest.approx(collapses, abs=0.5)
    assert sum(found["buildings_by_state"]) == pytest.approx(1000)


def test_a_class_has_one_answer_which_names_its_capacity_curve(cli):
    path, curve = FAULTS / "own_capacity.spo2frag", "the pushover of the first tab"
    found = cli("typology", path)
    (share,) = found["classes"]
    for key in ("sd_m", "exceedance", "capacity_curve"):
        assert share[key] == found[key]
    assert found["capacity_curve"] == curve
    project = load_project(path)
    for section in typology_sections(project, assess(project)):
        assert any(curve in row for table in section.tables for row in table.rows)
        assert "HAZUS capacity curve" not in " ".join(section.paragraphs)


@pytest.mark.parametrize(
    ("name", "use", "level", "reason"),
    [
        ("RCF2M", {"capacity": "pushover"}, "check", "Confirm"),
        ("URMM:low", {"capacity": "pushover"}, "unsafe", "unreinforced masonry"),
        ("RCF2L", {"capacity": "pushover"}, "unsafe", "for 1-3 storeys"),
        ("RCF2H", {"compare_building": True}, "check", "for 8+ storeys"),
        ("RCF2M", {"compare_building": True}, "note", "compared"),
    ],
)
def test_the_class_that_scores_a_building_is_named(name, use, level, reason):
    project = replace(frame_project("rc6"), typology=TypologySettings(name, **use))
    (notice,) = (n for n in assess(project).notices if f"damage curves of {name}" in n.text)
    assert (notice.level, reason in notice.text) == (level, True)
