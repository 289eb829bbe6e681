"""Hazards and records that were once misread. The files in data/faults are our own."""

import pytest

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.hazard import curve_from_table
from spo2frag_app.engine.motions.record import record_notices
from spo2frag_app.files.records import RecordOptions, RecordQuestion, read_records
from tests.files.hazards import read_hazard
from tests.files.test_other_readers import RECORDS
from tests.frames import DATA

FAULTS = DATA / "faults"
RC6 = ("run", "--example", "rc6")
VALUES = (FAULTS / "record_npts_first.txt").read_text().split("\n", 2)[2]


def written(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


def test_the_total_is_taken_where_sources_are_listed_apart(cli):
    hazard = ("--hazard", FAULTS / "hazard_by_source.csv")
    for site, rate in (((), 8.198e-4), (("--site", "Rate faults"), 4.099e-5)):
        rates = {s["name"]: s["annual_rate"] for s in cli(*RC6, *hazard, *site)["limit_states"]}
        assert rates["Life safety"] == pytest.approx(rate, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "rates", "level"),
    [
        ("Sa,Rate A,Rate B,Total\n0.1,0.1,0.3,0.4\n1,0.01,0.02,0.03", [0.4, 0.03], "note"),
        ("Sa,Rate A,Rate B,Rate C\n0.1,0.1,0.4,0.3\n1,0.01,0.03,0.02", [0.4, 0.03], "note"),
        ("source,lon,lat,0.1,1\nGrid,1,2,0.1,0.01\nTotal,1,2,0.4,0.03", [0.4, 0.03], "note"),
        ("Sa,Rate faults,Rate background\n0.1,0.1,0.3\n1,0.01,0.02", [0.4, 0.03], "check"),
        ("Sa,Rate near fault,Rate far from fault\n0.1,0.3,0.1\n1,0.02,0.01", [0.3, 0.02], "check"),
        ("Sa,Rate Rome,Milan\n0.1,0.3,0.1\n1,0.02,0.01", [0.3, 0.02], "check"),
    ],
)
def test_the_choice_among_curves_is_always_told(tmp_path, text, rates, level):
    curve = curve_from_table(read_hazard(written(tmp_path, "SA1P0.csv", text)))
    assert curve.rate == pytest.approx(rates)
    assert [notice.level for notice in curve.notices] == [level]


@pytest.mark.parametrize(
    ("header", "withheld"),
    [
        ("Sa(0.2 s)", True),
        ("PGA (g)", True),
        ("Peak ground acceleration", True),
        ("Sa_avg(1.2)", True),
        ("Spectral acceleration at 0.3 s", True),
        ("Sa(1.2 s)", False),
        ("Sa (5% damping)", False),
    ],
)
def test_rates_and_losses_are_withheld_for_another_measure(cli, tmp_path, header, withheld):
    text = f"{header},Annual rate\n0.001,1\n0.3,0.001\n9,1e-7\n"
    found = cli(*RC6, "--hazard", written(tmp_path, "h.csv", text))
    numbers = [found["annual_loss_ratio"], *(s["annual_rate"] for s in found["limit_states"])]
    assert {number is None for number in numbers} == {withheld}
    told = [n["level"] for n in found["notices"] if "withheld" in n["text"]]
    assert told == (["unsafe"] if withheld else [])


def test_the_workbook_says_why_there_are_no_rates(cli, tmp_path):
    from openpyxl import load_workbook

    hazard = written(tmp_path, "h.csv", "PGA,Annual rate\n0.001,1\n9,1e-7\n")
    cli(*RC6, "--hazard", hazard, "--export", tmp_path / "a.xlsx")
    text = str([list(sheet.values) for sheet in load_workbook(tmp_path / "a.xlsx")])
    assert "rates and losses are withheld" in text
    assert "1/year" not in text


@pytest.mark.parametrize(
    "header", ["1\n0.02\n", "400\n0.02\n", "0.02\n400\n", "1\n400\n0.02\n", "0.02\n"]
)
def test_a_count_or_step_above_the_values_is_no_sample(tmp_path, header):
    (record,), notes = read_records([written(tmp_path, "r.txt", header + VALUES)])
    assert (record.acceleration.size, record.time_step) == (400, 0.02)
    assert record.pga == pytest.approx(0.25, rel=1e-3)
    assert any("above the values" in text for text in notes)


def test_a_count_alone_leaves_the_step_to_be_asked_for(tmp_path):
    path = written(tmp_path, "r.txt", "400\n" + VALUES)
    with pytest.raises(RecordQuestion, match="time step"):
        read_records([path])
    assert read_records([path], RecordOptions(0.02))[0][0].acceleration.size == 400


@pytest.mark.parametrize("header", ["500\n0.02\n", "399\n", "7.98\n0.02\n"])
def test_a_header_that_fits_nothing_is_refused(tmp_path, header):
    with pytest.raises(InputError, match="looks like a header"):
        read_records([written(tmp_path, "r.txt", header + VALUES)], RecordOptions(0.02, "cm/s2"))


def test_a_peak_that_is_unlikely_in_g_asks_for_the_unit():
    paths = [FAULTS / "record_ms2.txt"]
    with pytest.raises(RecordQuestion, match=r"peak of 2\.45"):
        read_records(paths)
    assert read_records(paths, RecordOptions(unit="m/s2"))[0][0].pga == pytest.approx(0.25, 1e-3)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("b.smc", RECORDS["usgs.smc"].replace("*", "station = Here component=    up", 1)),
        ("b.AT2", RECORDS["west2.AT2"].replace("event", "event, 1/1/2000, Here, UP")),
        ("b.ASC", "STREAM: HNZ\n" + RECORDS["esm.ASC"]),
        ("b.txt", "Component: vertical\n" + RECORDS["one.txt"]),
        ("b.csv", RECORDS["two.csv"].replace("Acceleration", "Acceleration UD")),
        *((f"{stem}.AT2", RECORDS["west2.AT2"]) for stem in ("GIL-UP", "E12DWN", "CHY101-V")),
    ],
    ids=lambda value: value[:9],
)
def test_vertical_components_are_left_out_with_a_note(tmp_path, name, text):
    written(tmp_path, "Upland090.AT2", RECORDS["west2.AT2"])
    vertical = written(tmp_path, name, text)
    records, notes = read_records([tmp_path])
    assert [record.name for record in records] == ["Upland090"]
    assert [(n.level, name in n.text) for n in record_notices(notes)] == [("note", True)]
    with pytest.raises(InputError, match="no horizontal record"):
        read_records([vertical])
