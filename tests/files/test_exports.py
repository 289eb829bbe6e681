import csv
import errno
import io
import json
import math
import os
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pypdf
import pytest

from spo2frag_app import InputError, LimitState, __version__, analyse, load_project
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.report_setup import ReportSetup
from spo2frag_app.files.atomic import write_atomically
from spo2frag_app.files.exports.greyscale import pens
from spo2frag_app.files.exports.risk_engines import nrml_bytes, pelicun_bytes
from spo2frag_app.jobs.exports import content
from spo2frag_app.jobs.findings import find
from spo2frag_app.views.colours import INK
from spo2frag_app.views.summaries import FragilityFunction
from spo2frag_app.views.tabs import WORKFLOW
from spo2frag_app.views.workflow import workflow_sections
from tests.files.test_project_file import VERSION_1
from tests.frames import DATA, frame_project

NAMES = ("=1+1", "<b>&", "$x^{$ \x07é", "_hidden")
EXAMPLE = FragilityFunction(
    "RC-frame_4", IntensityMeasure(0.8), (("slight", 0.3, 0.4), ("collapse", 1.0, 0.5))
)


def findings_of(project):
    return find(project, WORKFLOW)


@pytest.fixture(scope="module")
def hostile():
    states = tuple(LimitState(name, 0.005 * number) for number, name in enumerate(NAMES, 1))
    return findings_of(replace(frame_project("rc6"), name="<i>A & B", limit_states=states))


def pdf_text(content):
    return " ".join(
        " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages).split()
    )


def test_the_workbook_has_a_sheet_for_each_step_with_real_numbers_and_no_formula(hostile):
    book = openpyxl.load_workbook(io.BytesIO(content(hostile, "a.xlsx")))
    assert book.sheetnames[:4] == ["Results", "Pushover", "Completing the curve", "Multilinear fit"]
    sheet = book["Results"]
    assert (sheet["A2"].value, sheet["C1"].value) == ("=1+1", "Median Sa (g)")
    assert sheet["C2"].value == pytest.approx(hostile.found.fragility.curves[0].median, rel=1e-14)
    assert {cell.data_type for sheet in book for row in sheet for cell in row if cell.value} == {
        "s",
        "n",
    }


def test_csv_and_json_hold_the_same_numbers_and_inert_names(hostile):
    rows = list(csv.DictReader(io.StringIO(content(hostile, "a.csv").decode("utf-8-sig"))))
    states = json.loads(content(hostile, "a.json"))["limit_states"]
    assert [float(row["Median Sa (g)"]) for row in rows] == [state["median_g"] for state in states]
    assert (rows[0]["Limit state"], states[0]["name"]) == ("'=1+1", "=1+1")


def test_figures_show_names_as_typed(hostile):
    texts = {element.text for element in ElementTree.fromstring(content(hostile, "a.svg")).iter()}
    assert {"=1+1", "<b>&", "$x^{$  é", "_hidden"} <= texts
    assert "Storey drift (%)" in pdf_text(content(hostile, "a.ida.pdf"))
    assert content(hostile, "a.png").startswith(b"\x89PNG")


def test_the_report_shows_names_as_typed(hostile):
    text = pdf_text(content(hostile, "a.pdf"))
    assert all(name in text for name in ("<i>A & B", "=1+1", "<b>&"))


def test_the_report_covers_the_other_tabs_only_if_they_are_chosen():
    project = load_project(VERSION_1)
    assert "IM* study" not in pdf_text(content(findings_of(project), "a.pdf"))
    findings = findings_of(replace(project, report=ReportSetup(tabs=("study", "typology"))))
    text = pdf_text(content(findings, "a.pdf"))
    wanted = [
        __version__,
        "Random seed: 7",
        "Source: rc6.csv",
        "Annual rates",
        "IM* study",
        "Inventory",
        "References",
        *findings.found.warnings,
    ]
    assert [words for words in wanted if words not in text] == []
    assert f"{findings.found.fragility.curves[-1].median:.4g}" in text


def test_nrml_has_the_structure_and_moments_of_the_verified_example():
    ours, example = (
        ElementTree.fromstring(nrml_bytes("example", [EXAMPLE])),
        ElementTree.parse(DATA / "example_fragility_nrml05.xml"),
    )
    for mine, theirs in zip(ours.iter(), example.iter(), strict=True):
        assert (mine.tag, mine.keys()) == (theirs.tag, theirs.keys())
        for key, text in theirs.items():
            assert (
                (float(mine.get(key)) == pytest.approx(float(text), abs=1e-6))
                if key in ("mean", "stddev")
                else mine.get(key) == text
            )


def test_nrml_names_are_made_legal_and_distinct(hostile):
    root = ElementTree.fromstring(content(hostile, "a.xml"))
    assert root.find(".//{*}limitStates").text == "1_1 b x_e hidden Collapse"
    twins = FragilityFunction("a b", IntensityMeasure(1), (("崩", 0.3, 0.4), ("壊", 1, 0.4)))
    assert b"state state_2" in nrml_bytes("t", [twins])
    last = root.findall(".//{*}params")[-1]
    mean, deviation = float(last.get("mean")), float(last.get("stddev"))
    assert mean**2 / math.hypot(mean, deviation) == pytest.approx(
        hostile.found.fragility.curves[-1].median
    )


def test_the_pelicun_table_is_the_verified_example():
    expected = (DATA / "example_fragility_pelicun.csv").read_text().splitlines()
    assert pelicun_bytes(replace(EXAMPLE, name="RC-frame4")).decode().splitlines() == expected


def test_a_step_is_refused_by_risk_engine_formats():
    with pytest.raises(InputError, match="β of 0"):
        FragilityFunction("a", 1, (("s", 0.3, 0.0),))


@pytest.mark.parametrize(
    ("call", "code", "words"),
    [
        ("fsync", errno.ENOSPC, "disk is full"),
        ("replace", errno.EACCES, "another program has the file open"),
        ("fsync", errno.EROFS, "read-only"),
    ],
)
def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch, call, code, words):
    path = tmp_path / "results.csv"
    path.write_bytes(b"old")

    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, call, fail)
    with pytest.raises(InputError, match=words):
        write_atomically(path, b"new")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [
        ("results.csv", b"old")
    ]


@pytest.mark.parametrize("has_masses", [True, False])
@pytest.mark.parametrize(
    ("method", "claim"),
    [
        ("spo2ida", "Higher modes raise"),
        ("dynamic", "modes 2 and 3 of a shear building"),
        ("dynamic", "added at every time step"),
        ("dynamic", "P-Delta is kept out"),
    ],
)
def test_the_report_claims_nothing_that_missing_masses_ruled_out(method, claim, has_masses):
    project = replace(frame_project("rc6"), method=method)
    if not has_masses:
        building = replace(project.building, masses=(), gamma=1.3, equivalent_mass=360)
        project = replace(project, building=building)
    sections = workflow_sections(project, analyse(project))
    assert any(claim in text for s in sections for text in s.paragraphs) == has_masses


def test_in_greyscale_no_other_line_is_solid_beside_one_in_ink():
    assert pens(["#0072B2"], True)["#0072B2"].dashes == "solid"
    assert pens([INK, "#0072B2"], True)["#0072B2"].dashes != "solid"
