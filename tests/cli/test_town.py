"""A town from its own points and pushovers."""

import csv
import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from spo2frag_app import load_project, save_project
from spo2frag_app.engine.typology.settings import TypologySettings
from spo2frag_app.jobs.examples import PAPER_INVENTORY

FRAME = Path(__file__).parents[1] / "data" / "frames" / "rc3_soft" / "pushover.csv"
PAPER = {  # Sd in m, and the probability of reaching each state
    "RCF3L": (0.069, [0.9137, 0.6879, 0.2122, 0.0197]),
    "RCF2M": (0.149, [0.9743, 0.8775, 0.4003, 0.1039]),
    "RCF1L": (0.051, [0.8009, 0.6425, 0.2461, 0.0610]),
}
DEMAND = ("--ca", 0.2, "--cv", 0.25)
STOREYS = ("--masses", "120,115,90", "--heights", "3.8,3,3")


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def town(file):
    return file(
        "town.csv",
        "class,count,District,lon,lat\nRCF3L,100,=1+1,4.05,36.7\nRCF2M,10,007,4.06,36.8\n"
        "RCF1L,1,007,,\nigloo,5,007,4.07,36.9\n",
    )


def by_name(found):
    return {each["name"]: each for each in found["classes"]}


@pytest.mark.parametrize(
    "table",
    [
        "class,Sd (m)\nRCF3L,0.069\nRCF2M,0.149\nRCF1L,0.051\n",
        "Typology;Sd [cm]\nrcf3l;6,9\nRCF2M;14,9\nRCF1L;5,1\n",
        "class,Sd\n-,mm\nRCF3L,69\nRCF2M,149\nRCF1L,51\n",
        "class,Sd (m),file,masses,heights\nRCF3L,0.069,,,\nRCF2M,paper,,,\nRCF1L,0.051,,,\n",
    ],
)
def test_the_papers_points_through_an_inventory(cli, file, town, table):
    found = cli("typology", town, "--classes", file("classes.csv", table))
    total = 0
    for (name, (sd, reached)), count in zip(PAPER.items(), (100, 10, 1), strict=True):
        assert by_name(found)[name]["sd_m"] == pytest.approx(sd)
        assert by_name(found)[name]["exceedance"] == pytest.approx(reached, abs=1e-4)
        total -= count * np.diff([1, *reached, 0])
    assert found["buildings_by_state"] == pytest.approx(total, abs=0.02)
    assert (found["buildings"], found["buildings_unclassified"]) == (116, 5)


def test_table_iii_and_the_frames_that_have_no_point(cli):
    found = cli("typology", PAPER_INVENTORY, "--paper-points", *DEMAND)
    point = by_name(found)["RCF2M"]
    keys = ("base_shear_kn", "roof_displacement_m", "sa_g", "sd_m")
    assert [point[key] for key in keys] == pytest.approx([83.749 * 9.81, 0.188, 0.064, 0.149], 1e-3)
    assert [by_name(found)[f"RCF0{height}"]["sd_m"] for height in "LMH"] == [None] * 3
    assert found["buildings_without_point"] == 240 + 70 + 10
    assert any("no performance point on its own pushovers" in text for text in found["warnings"])
    assert any("same earthquake" in text for text in found["warnings"])
    on_hazus = cli("typology", PAPER_INVENTORY, *DEMAND)
    assert any("find a performance point for RCF0H" in text for text in on_hazus["warnings"])


def test_the_stock_by_system_height_and_material(cli):
    found = cli("typology", PAPER_INVENTORY, *DEMAND)
    system, height, material = (
        {group["name"]: pytest.approx(group["buildings"]) for group in found[f"by_{trait}"]}
        for trait in ("system", "height", "material")
    )
    rest = {"Masonry": 110, "Steel": 12, "Not classified": 8}
    assert system == {"RC frames": 760, "RC walls, dual": 110, **rest}
    assert material == {"Concrete": 870, **rest}
    assert height == {"Low-rise": 622, "Mid-rise": 315, "High-rise": 55, "Not classified": 8}


@pytest.mark.parametrize("method", ["atc40", "n2"])
@pytest.mark.parametrize("roof_only", [False, True])
def test_a_class_gets_the_point_of_the_first_tab(cli, file, town, tmp_path, method, roof_only):
    rows = list(csv.reader(FRAME.read_text().splitlines()))
    assert "shear" in rows[0][-1].lower()
    curve = file("own curve.csv", "\n".join(",".join(r[-2:] if roof_only else r) for r in rows))
    saved, demand = tmp_path / "first.spo2frag", (*DEMAND, "--method", method)
    gamma = cli("run", curve, *STOREYS, "--system", "infilled_frame", "--save", saved)["gamma"]
    settings = TypologySettings("RCF1L", capacity="pushover")
    save_project(replace(load_project(saved), typology=settings), saved)
    first = cli("typology", saved, *demand)
    table = file(
        "classes.csv",
        "class,file,masses,heights,system\nRCF1L,own curve.csv,120 115 90,3.8;3;3,infilled_frame\n",
    )
    classes = by_name(cli("typology", town, "--classes", table, *demand))
    own = classes["RCF1L"]
    assert (own["sd_m"], own["exceedance"]) == (first["sd_m"], first["exceedance"])
    assert own["assessed_on"] == "the pushover of own curve.csv"
    assert "HAZUS" in classes["RCF2M"]["assessed_on"]
    assert own["roof_displacement_m"] == pytest.approx(gamma * own["sd_m"])
    roof, shear = np.array(rows[1:], float)[:, -2:].T
    on_curve = np.interp(own["roof_displacement_m"], roof, shear)
    assert own["base_shear_kn"] == pytest.approx(on_curve, rel=0.01)


def test_a_class_takes_a_named_case(cli, file, tmp_path):
    saved = tmp_path / "cases.spo2frag"
    cli("run", FRAME, *STOREYS, "--case", "Light", "--save", saved)
    heavy = ("--masses", "180,170,140", "--heights", "3.8,3,3")
    cli("run", FRAME, *heavy, "--case", "Heavy", "--add-to", saved)
    save_project(replace(load_project(saved), typology=TypologySettings("RCF1L")), saved)
    shutil.copy(FRAME, tmp_path / "frame.csv")
    for case, masses in (("Light", "120 115 90"), ("Heavy", "180 170 140")):
        tables = (
            f"class,case\nRCF1L,{case}\n",
            f"class,file,masses,heights\nRCF1L,frame.csv,{masses},3.8 3 3\n",
        )
        of_case, of_file = (
            cli("typology", saved, "--classes", file("c.csv", text), *DEMAND) for text in tables
        )
        assert of_case["sd_m"] == of_file["sd_m"]
        assert f"'{case}'" in of_case["assessed_on"]


def test_a_project_keeps_its_classes_and_spares_their_files(cli, refusal, file, town, tmp_path):
    curve = Path(shutil.copy(FRAME, tmp_path / "frame.csv"))
    table = file("classes.csv", "class,file,masses,heights\nRCF2M,frame.csv,120 115 90,3.8 3 3\n")
    rules = file("rules.csv", "taxonomy,class\nigloo,W1:pre\n")
    words, saved = (town, "--classes", table, "--mapping", rules, *DEMAND), tmp_path / "a.spo2frag"
    found = cli("typology", *words, "--save", saved)
    assert found["buildings_unclassified"] == 0
    assert any("not of that class" in n["text"] for n in found["notices"] if n["level"] == "unsafe")
    for source in (curve, table, rules):
        assert "overwritten" in refusal("typology", *words, "--export", source)
        assert "overwritten" in refusal("typology", saved, "--export", source)
    curve.unlink()
    assert cli("typology", saved) == found


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        ("class,Sd (m)\nRCF3L,0.069\nRCF2M,0.149\n", "of RCF1L, or give a demand"),
        ("class,Sd (m)\nRCF3L,0.069\nrcf3l,0.1\n", "row 3: RCF3L is given twice"),
        ("class,Sd (m)\nRCF9L,0.069\n", "'RCF9L' is no building class"),
        ("class,Sd (m)\nRCF3L,big\n", "cell B2 holds 'big'"),
        ("class,Sd (m)\nRCF3L,-1\n", "RCF3L: Sd is -1"),
        ("class,Sd (m)\nRCF3H,paper\n", "did not assess"),
        ("class,Sd (m),file\nRCF3L,0.1,a.csv\n", "only one"),
        ("class,file,masses\nRCF3L,,120\n", "no file"),
        ("class,file,hazard\nRCF3L,a.csv,b.csv\n", "'hazard' has no use"),
        ("class,colour\nRCF3L,red\n", "no table of classes"),
    ],
)
def test_a_faulty_table_of_classes_is_refused(refusal, file, town, table, reason):
    assert reason in refusal("typology", town, "--classes", file("classes.csv", table))


def test_groups_and_geojson_keep_text_and_the_unclassified(cli, refusal, town, tmp_path):
    path = tmp_path / "town.geojson"
    found = cli("typology", town, "--sd", 0.069, "--group-by", "district", "--export", path)
    groups = [(g["name"], g["buildings"], g["buildings_unclassified"]) for g in found["groups"]]
    assert groups == [("=1+1", pytest.approx(100), 0), ("007", pytest.approx(16), 5)]
    assert found["groups"][0]["buildings_by_state"][-1] == pytest.approx(1.97, abs=0.01)
    written = json.loads(path.read_text())
    first, second, unplaced, igloo = written["features"]
    assert first["geometry"] == {"type": "Point", "coordinates": [4.05, 36.7]}
    assert first["properties"]["buildings_complete"] == pytest.approx(1.97, abs=0.01)
    assert (second["properties"]["District"], unplaced["geometry"]) == ("007", None)
    assert igloo["properties"]["class (inventory)"] == "igloo"
    assert igloo["properties"]["buildings_unclassified"] == written["buildings_unclassified"] == 5
    assert "There are class, count" in refusal("typology", town, "--sd", 0.1, "--group-by", "x")
    assert "longitudes" in refusal("typology", "RCF2M", "--sd", 0.1, "--export", path)
