"""Storey tables. All are of one made-up building, in layouts recalled from ETABS and SAP2000."""

import json

import openpyxl
import pytest

from spo2frag_app.cli.main import main
from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.storey_levels import Doubt
from spo2frag_app.files.storeys import pasted_sheet, read_storeys

MASSES, HEIGHTS = (100, 90, 60), (4, 3.5, 3)
DEFINITIONS = """TABLE:  Story Definitions
Tower|Name|Height|Master Story|Similar To|Splice Story|Splice Height|Color
||mm||||mm|
T1|Story3|3000|Yes|None|No|0|Blue
T1|Story2|3500|No|Story3|No|0|Green
T1|Story1|4000|No|Story3|No|0|Cyan
"""
SUMMARY = """TABLE:  Mass Summary by Story
Story|UX|UY|UZ
|kg|kg|kg
Story3|60000|60000|0
Story2|90000|90000|0
Story1|100000|100000|0
Base|4500.5|4500.5|0
"""
CENTERS = """Story|Diaphragm|Mass X|Mass Y|XCM|YCM|Cum Mass X|Cumulative Y|XCCM|XCR
||kN-s²/m|kN-s²/m|m|m|kN-s²/m|kN-s²/m|m|m
Story3|D1|60|60|9|6|60|60|9|9
Story2|D1|90|90|9|6|150|150|9|9
Story1|D1|70|70|9|6|220|220|9|9
Story1|D2|30|30|29|6|30|30|29|29
"""
STORY_DATA = """Name|Height m|Elevation m|Master Story
Story3|3|10.5|Yes
Story2|3.5|7.5|No
Story1|4|4|No
Base|0|0|No
"""
GROUPS = """TABLE:  Groups 3 - Masses and Weights
GroupName|SelfMass|SelfWeight|TotalMassX|TotalMassY|TotalMassZ
Text|KN-s2/m|KN|KN-s2/m|KN-s2/m|KN-s2/m
ALL|120|1177|250|250|10
FLOOR1|50|490|100|100|5
FLOOR2|40|392|90|90|3
ROOF|30|294|60|60|2
"""
MODES = "Case|Mode|Period|UX|UY\nModal|1|0.5|0.8|0\nModal|2|0.2|0.1|0\n"
OWN = "Storey|Mass (t)|Height (m)\n"


def read(text, units="SI", **answers):
    given = {f"--storey-{key.replace('_', '-')}": value for key, value in answers.items()}
    return read_storeys([pasted_sheet(text.replace("|", "\t"))], given, units)


def assert_right(storeys):
    assert storeys.masses == pytest.approx(MASSES, rel=1e-4)
    assert storeys.heights == pytest.approx(HEIGHTS, rel=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        SUMMARY + "\n" + DEFINITIONS,
        DEFINITIONS + CENTERS,
        STORY_DATA + MODES + SUMMARY + CENTERS,
        GROUPS + STORY_DATA,
        OWN + "1|100|4\n2|90|3.5\n3|60|3\nTotal|250|10.5\nChecked by A. N. Other",
        OWN + "Level 3|60|3\nLevel 2|90|3,5\nLevel 1|100|4\n|250|10,5",
        OWN + "Story2|90|3.5\nStory1|100|4\nStory3|60|3",
        OWN + "Ground|100|4\nFirst|90|3.5\nSecond|60|3",
        OWN + "B2|100|4\nB1|90|3.5\nRoof|60|3",
        "Level (m)|Seismic weight (kN)\n10.5|588.4\n7.5|882.6\n4|980.67",
        "Floor|Elev. (m)|W (tonf)\nBase|98|\nA|102|100\nB|105.5|90\nC|108.5|60",
        "Level|Height (ft)|Weight (kips)\nRoof|9.8425|132.28\n3rd|11.483|198.42\n2nd|13.123|220.46",
        "|Mass (t)|Weight (kN/m2)|Height\nRoof|60|6|3\nSecond|90|9|3.5\nFirst|100|10|4",
        "|||Cumulative\nStorey|h (m)|m (t)|Mass (t)\n3|3|60|60\n2|3.5|90|150\n1|4|100|250",
        "Piano;Massa [t];Quota [m]\n3;60;10,5\n2;90;7,5\n1;100;4\n0;12;0",
    ],
)
def test_a_table_as_it_comes(text):
    assert_right(read(text))


@pytest.mark.parametrize(
    ("unit", "tonnes"),
    [("tonf-s²/m", 9.80665), ("kip-s²/in", 175.127), ("lb-s²/ft", 0.0145939), ("lb", 4.53592e-4)],
)
def test_units_of_mass(unit, tonnes):
    assert read(f"Story|UX\n|{unit}\nStory1|1").masses == pytest.approx((tonnes,), rel=1e-5)


def test_it_says_what_was_understood():
    note = read("Story|Weight (kN)|Elevation (m)\nRoof|500|6\nFirst|600|3\nBase|10|0").note
    for words in ("reversed", "weights in kN", "elevations were turned", "base row was left out"):
        assert words in note


@pytest.mark.parametrize(
    ("text", "key", "answer"),
    [
        ("Mass (t)|Height (m)\n60|3\n90|3.5\n100|4", "first", "roof"),
        (OWN + "Roof|60|3\n1|90|3.5\n2|100|4", "first", "roof"),
        (OWN + "1|100|4\n2|90|7.5\n3|60|10.5", "levels", "elevations"),
        ("Storey|Mass|Height (m)\n1|1e5|4\n2|9e4|3.5\n3|6e4|3", "mass_unit", "kg"),
        ("Storey|Mass (t)|Height\n1|100|400\n2|90|350\n3|60|300", "length_unit", "cm"),
        (DEFINITIONS + SUMMARY.replace("Story3|60000", "Story3|50000"), "masses", "2"),
        (DEFINITIONS + CENTERS.replace("²", "Â²"), "mass_unit", "t"),
        (DEFINITIONS + SUMMARY.replace("Base", "Ground"), "lowest", "base"),
    ],
)
def test_a_doubt_is_a_question(text, key, answer):
    with pytest.raises(Doubt) as doubt:
        read(text)
    assert answer in doubt.value.answers.values()
    assert_right(read(text, **{key: answer}))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (OWN + "1|1,050|4\n2|900|3", "decimal mark"),
        (OWN + "1|100|4\n2||3\n3|60|3", "B3 is empty"),
        (OWN + "1|100|4\n2|90|3\nRoof||", "B4 is empty"),
        (OWN + "1|100|\n2|90|3\n3|60|3", "C2 is empty"),
        (OWN + "1|100|4\n1|90|3", "name of its own"),
        (DEFINITIONS + SUMMARY.replace("Story2|90000|90000|0\n", ""), "Story2"),
        ("Storey|Elevation (m)\n1|104\n2|107", "row for the base"),
        ("Storey|Mass (kg x 1000)\n1|100\n2|90", "multiplier"),
        ("Story2|90|3\nStory1|100|4", "headers"),
        ("Story|UX (mm)\nStory2|90\nStory1|50", "headers"),
    ],
)
def test_a_fault_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_run_and_a_batch_take_a_workbook(tmp_path, capsys):
    book = openpyxl.Workbook()
    for text in (DEFINITIONS, MODES, SUMMARY):
        sheet = book.create_sheet()
        for line in text.splitlines():
            sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split("|")])
    book.save(tmp_path / "model.xlsx")
    curve = tmp_path / "curve.csv"
    curve.write_text("Roof (m),Shear (kN)\n0,0\n0.02,300\n0.04,600\n0.15,700\n0.3,300\n")
    found = []
    for given in (
        ["--masses=100,90,60", "--heights=4,3.5,3"],
        [f"--storeys={tmp_path}/model.xlsx"],
    ):
        assert main(["run", str(curve), *given, "--json"]) == 0
        found.append(json.loads(capsys.readouterr().out))
    assert found[0]["limit_states"] == found[1]["limit_states"]
    assert any("order was reversed" in text for text in found[1]["warnings"])
    (tmp_path / "batch.csv").write_text("name,file,storeys\nA,curve.csv,model.xlsx\n")
    assert main(["batch", str(tmp_path / "batch.csv"), "--out", str(tmp_path / "out.csv")]) == 0
    assert f"{found[0]['period_s']:.6f}"[:5] in (tmp_path / "out.csv").read_text("utf-8-sig")
