"""The networks' formats. The fixtures are our own, written to each format's layout."""

import io
import random
import zipfile

import numpy as np
import pytest

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.records import RecordOptions, RecordQuestion, read_records
from tests.frames import DATA

GAL = 980.665
TIMES = 0.01 * np.arange(203)
# In gal, and strong enough to fill a field, so that values run together.
NORTH, EAST, UP = (
    peak * np.sin(pace * TIMES) * np.sin(np.pi * TIMES / 2.02)
    for peak, pace in ((400, 11), (300, 17), (200, 29))
)


def block(values, per_line, form):
    lines = (values[start : start + per_line] for start in range(0, len(values), per_line))
    return "".join("".join(format(value, form) for value in line) + "\n" for line in lines)


def csmip_2(label, values):
    def part(what, unit, scale):
        return (
            f"   203 points of {what} data equally spaced at  .010 sec, in {unit}. (8f10.5)\n"
            + block(scale * values, 8, "10.5f")
        )

    return (
        f"Corrected accelerogram   1-A   Chan  1: {label}   from\nUncorrected Accelerogram Data\n"
        f"Peak acceleration = {np.abs(values).max():.3f} cm/sec/sec\n    1  100    1\n"
        f"{part('accel', 'cm/sec2', 1)}{part('veloc', 'cm/sec', 0.1)}/&  End of data\n"
    )


def csmip_1(label, values):
    return (
        f"Uncorrected Accelerogram Data\nChan  1: {label}\n    1  100    1\n"
        "   203 Accelerogram points at 100 pts/sec in units of g .   Format: (8f9.6)\n"
        f"{block(values / GAL, 8, '9.6f')}/&  End of data\n"
    )


def cosmos(azimuth, values, what="acceleration"):
    integers, reals = np.full(100, -999), np.full(100, -999.0)
    integers[53], reals[33], reals[61] = azimuth, 0.02, 10
    return (
        f"Corrected {what}   (Format v01.20 with 13 text lines)\nSta Chan   1:{azimuth} Deg\n"
        " 100 Integer-header values follow on 10 lines, Format= "
        f"(10I8)\n{block(integers, 10, '8d')} 100 Real-header values follow on 20 lines, Format= "
        f"(5F15.6)\n{block(reals, 5, '15.6f')}     203 {what} pts, approx 2 secs, "
        f"units=cm/sec2(04),Format=(8F10.5)\n{block(values, 8, '10.5f')}End-of-data\n"
    )


def geonet(label, values, opening="Corrected"):
    text = [f"{opening} accelerogram 1 GNS Science", *["-"] * 8, "Number of points  203"]
    text += ["Data at 0.010 sec intervals", "-", f"Component {label}", "-", "-", "-"]
    more = block(values, 10, "8.2f") if opening == "Corrected" else ""
    return "\n".join([*text, *["       1"] * 10, block(10 * values, 10, "8.2f") + more])


def knet(direction, values):
    text = ["Origin Time       2000/01/01 00:00:00", *["-"] * 9, "Sampling Freq(Hz) 100Hz"]
    text += ["Duration Time(s)  2", f"Dir.              {direction}"]
    text += ["Scale Factor      2000(gal)/8000000", "Max. Acc. (gal)   0", "-", "Memo."]
    return "\n".join([*text, block(np.round(4000 * values).astype(int) - 50_000, 8, "9d")])


def columns(header, *series, form="10.3f"):
    return header + block(np.column_stack(series).ravel(), len(series), form)


def three(write, *labels):
    return "".join(map(write, labels, (NORTH, UP, EAST)))


BOTH = {
    "a.V2": three(csmip_2, "360 Deg", "Up", " 90 Deg"),
    "a.V1": three(csmip_1, "360 Deg", "Up", " 90 Deg"),
    "a.V2c": three(cosmos, 360, 400, 90) + cosmos(90, UP, "velocity"),
    "a.V2A": three(geonet, "N10E", "Up", "S80E"),
    "a.V1A": three(lambda *both: geonet(*both, "Uncorrected"), "N10E", "Up", "S80E"),
    "afad.txt": columns(
        "SAMPLING INTERVAL (sec) : 0.01\nPGA (gal) : 1\nN-S  E-W  U-D\n", NORTH, EAST, UP
    ),
    "cwb.txt": columns(
        "#Unit: gal\n#DataSequence: Time U(+); N(+); E(+)\n", TIMES, UP, NORTH, EAST, form="8.3f"
    ),
    "xyz.txt": columns("Unit: gal\nSample rate: 100 Hz\nacc_x  acc_y  acc_z\n", NORTH, EAST, UP),
}
ONE = {
    "a.NS": knet("N-S", NORTH),
    "a.NS2": knet("4", NORTH),
    "five.txt": "dt = 10 ms, unit: gal\n" + block(NORTH, 5, "14.5e"),
    "seven.txt": "Unit: gal\n203 0.01\n" + block(NORTH, 7, "8.3f"),
    "glued.txt": "dt = 0.01, unit: gal\n" + block(NORTH, 8, "07.2f"),
    "one.txt": "Unit: gal\n203 0.01\n" + block(NORTH, 1, "9.3f"),
    "two.txt": "Unit: gal\n203 0.01\n" + columns("", TIMES, NORTH),
    "pairs.txt": "Unit: gal\n" + block(np.column_stack([TIMES, NORTH]).ravel(), 6, "10.3f"),
    "motion.txt": columns("Time  Acc (gal)  Vel (cm/s)  Disp (cm)\n", TIMES, NORTH, EAST, UP),
}


@pytest.fixture
def read(tmp_path):
    def read(name, content, **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_records([path], RecordOptions(**options))

    return read


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("name", [*BOTH, *ONE])
def test_each_format_gives_its_horizontal_accelerations(read, name, ending):
    records, notes = read(name, (BOTH | ONE)[name].replace("\n", ending))
    expected = [NORTH, EAST] if name in BOTH else [NORTH]
    if ".NS" in name:
        expected = [NORTH - NORTH.mean()]
    assert [record.time_step for record in records] == pytest.approx([0.01] * len(expected))
    for record, values in zip(records, expected, strict=True):
        assert GAL * record.acceleration == pytest.approx(values, abs=0.006)
    assert len({record.name for record in records}) == len(records)
    assert [note[:8] for note in notes if "count above" not in note] == (
        ["Left out"] if name in BOTH else []
    )


@pytest.mark.parametrize("direction", ["U-D", "3", "6"])
def test_a_vertical_of_k_net_is_left_out(read, direction):
    with pytest.raises(InputError, match="no horizontal"):
        read("a.dat", knet(direction, UP))


def test_the_command_lists_no_record_for_a_vertical(cli, tmp_path):
    (tmp_path / "a.UD").write_text(knet("U-D", UP))
    found = cli("records", tmp_path / "a.UD")
    assert (found["records"], found["warnings"][0][:8]) == ([], "Left out")


def test_a_borehole_and_a_peak_that_the_header_denies_are_reported(read):
    _, notes = read("a.EW1", knet("2", EAST).replace("(gal)   0", "(gal)   150"))
    assert "borehole" in notes[0]
    assert "header says 150" in notes[1]


@pytest.mark.parametrize("series", [(NORTH, UP, EAST), (NORTH, NORTH, NORTH), (TIMES, UP, EAST)])
def test_columns_with_no_names_are_asked_about(read, series):
    text = columns("dt = 0.01, unit: gal\n", *series)
    with pytest.raises(RecordQuestion, match="which are horizontal"):
        read("a.txt", text)
    (record,), _ = read("a.txt", text, columns=("C",))
    assert GAL * record.acceleration == pytest.approx(series[2], abs=1e-3)


@pytest.mark.parametrize("name", ["a.V2", "a.V1", "a.V2c", "a.V2A", "a.NS", "seven.txt"])
def test_a_file_that_is_cut_short_is_refused(read, name):
    lines = (BOTH | ONE)[name].splitlines()
    with pytest.raises(InputError, match="header"):
        read(name, "\n".join(lines[: 45 if name == "a.V2c" else 28]))


def zipped():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("a.V2", BOTH["a.V2"])
    return buffer.getvalue()


UNREAD = {
    "miniSEED": b"000001D STA    HNENZ\x07\xe2\0\x01" + bytes(500),
    "SAC file": bytes(304) + b"\6\0\0\0" + bytes(132) + b"-12345  " * 24,
    "SAC text": "0.01 -1 1 -12345.00 -12345.00\n" + block(NORTH, 5, "14.5e"),
    "HDF5": b"\x89HDF\r\n\x1a\n" + bytes(100),
    "zip": zipped(),
    "velocities": cosmos(90, EAST, "velocity"),
    "perhaps velocities": "Velocity in cm/s\n" + block(NORTH, 5, "14.5e"),
    "another block": f"{block(NORTH, 5, '14.5e')}# Velocity\n{block(EAST, 5, '14.5e')}",
}


@pytest.mark.parametrize("kind", UNREAD)
def test_what_is_not_read_is_named(read, kind):
    with pytest.raises(InputError, match=kind):
        read("a.dat", UNREAD[kind], time_step=0.01, unit="gal")


def test_five_values_to_a_line(cli):
    path = DATA / "faults" / "record_five_per_line.txt"
    (record,) = cli("records", path, "--record-dt", "0.02")["records"]
    assert (record["points"], record["time_step_s"]) == (400, 0.02)
    assert record["pga_g"] == pytest.approx(0.25, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "peaks", "step", "points"),
    [
        ("CE58667.V2", [27.114, 26.411], 0.01, 7500),
        ("20180212_211557_WPWS_20.V2A", [4.16], 0.02, 5800),
        ("AOM0011801241951.EW", [4.078], 0.01, 10200),
        ("20170720223109_0921.txt", [13.20, 12.164], 0.01, 28683),
        ("chichi_TAP010.txt", [85.95, 114.97], 0.005, 28800),
    ],
)
def test_the_networks_own_files(shared, cli, name, peaks, step, points):
    found = cli("records", shared / "samples" / "network_records" / name)
    records = found["records"]
    assert len(records) == (1 if name.endswith("EW") else 2)
    assert [GAL * r["pga_g"] for r in records[: len(peaks)]] == pytest.approx(peaks, rel=2e-4)
    assert {(r["time_step_s"], r["points"]) for r in records} == {(step, points)}
    assert {notice["level"] for notice in found["notices"]} <= {"note"}


def test_a_cosmos_file_of_a_network(shared, read):
    text = (shared / "samples" / "network_records" / "AKBMR.BNZ.acc.V2c").read_text()
    with pytest.raises(InputError, match="no horizontal"):
        read("a.V2c", text)
    (record,), _ = read("a.V2c", text.replace("BNZ", "BNE"))
    assert (record.time_step, record.acceleration.size) == (0.005, 42000)
    assert GAL * record.pga == pytest.approx(6.852, rel=1e-4)


@pytest.mark.parametrize("name", [*BOTH, *ONE])
def test_a_damaged_file_raises_only_the_input_error(read, name):
    chance, refused = random.Random(name), 0
    for _ in range(40):
        text = (BOTH | ONE)[name]
        for _ in range(3):
            at = int(len(text) * chance.random() ** 3)
            junk = chance.choice(["", "\n", "0", "-", "x", "1e999", " ", "9" * 30, "nan"])
            text = text[:at] + junk + text[at + chance.choice([0, 1, 5, 80, 9999]) :]
        try:
            read(name, text)
        except InputError:
            refused += 1
    assert refused
