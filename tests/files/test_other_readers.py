import math
import random

import numpy as np
import pytest

from spo2frag_app import InputError
from spo2frag_app.files.inventory import read_inventory
from spo2frag_app.files.records import RecordOptions, read_records
from spo2frag_app.files.sheets.numbers import readings, typed_number
from spo2frag_app.files.sheets.text import text_sheet
from spo2frag_app.files.study_inputs import read_modal_data, read_samples, read_spectrum
from tests.files.hazards import read_hazard
from tests.files.test_pushover_reader import damaged

WAVE = [round(0.3 * math.sin(n), 4) for n in range(40)]
GAL = [980.665 * value for value in WAVE]


def wrapped(values, form, across):
    return "".join(form.format(v) + "\n" * (n % across == across - 1) for n, v in enumerate(values))


PEER = (
    "PEER STRONG MOTION DATABASE RECORD\nA made-up event\nACCELERATION TIME HISTORY IN UNITS OF G\n"
)
RECORDS = {
    "west2.AT2": PEER + "NPTS=   40, DT=   .0200 SEC,\n" + wrapped(WAVE, "{:15.7E}", 5),
    "west1.AT2": PEER + "40    0.0200    NPTS, DT\n" + wrapped(WAVE, "{:15.7E}", 5),
    "old.at2": PEER + "NPTS=   40, dt=  .02000\n" + wrapped(WAVE, "{: .7E}", 5),
    "esm.ASC": (
        "EVENT_NAME: NONE\nSAMPLING_INTERVAL_S: 0.020000\nNDATA: 40\nUNITS: cm/s^2\nUSER5: \n"
    )
    + wrapped(GAL, "{:.6f}", 1),
    "usgs.smc": "2 CORRECTED ACCELEROGRAM\n"
    + "*\n" * 10
    + wrapped([0] * 15 + [1, 40] + [0] * 31, "{:10}", 8)
    + wrapped([1.7e38, 50] + [0] * 48, "{:15.7E}", 5)
    + "|remark\n"
    + wrapped(GAL, "{: .3E}", 8),
    "two.csv": "# Made up\nTime (s);Acceleration (m/s²)\n"
    + "".join(f"{0.02 * n:.2f};{9.80665 * v:.6f}\n" for n, v in enumerate(WAVE)).replace(".", ","),
    "one.txt": "dt = 0.02 s\nunits: gal\n" + wrapped(GAL, "{:.5f}", 1),
}
HAZARDS = {
    "oq.csv": (
        '#,,,,"investigation_time=50.0, '
        "imt='SA(0.8)'\"\n"
        "lon,lat,depth,poe-0.1,poe-0.5\n14,41,0,0.4,0.01\n15,41,0,0.5,0.02\n"
    ),
    "usgs_SA0P8.csv": "name,lon,lat,0.1,0.5\nA town,14,41,0.4,0.01\nB town,15,41,0.5,0.02\n",
    "old_SA0P8.csv": "# investigation_time=50\nlon,lat,0.1,0.5\n14,41,0.4,0.01\n",
    "percent.csv": "Sa(0.8) (%g),Annual rate 16%,Mean annual rate (%)\n10,0.1,40\n50,0.001,1\n",
    "poe.csv": "PoE in 50 years (%);Sa(0.8) (g)\n40;0,1\n1;0,5\n",
    "periods.csv": "Sa(T=0.8 s) [m/s2],Return period (years)\n0.980665,2.5\n4.903325,100\n",
}
SAMPLES = "Study 3\nRecord,Name,PGA (g),Drift A,Drift B\n" + "".join(
    f"{n},gm{n},0.{n},{n}.5,{n * n}.5\n" for n in range(1, 8)
)
MODES = (
    "Mode,Period (s),Damping (%),Gamma X,Gamma Y,Roof\n1,0.8,4,1.2,0.1,1\n2,0.3,5,-0.3,0.2,0.9\n"
)
SPECTRUM = "Sa (m/s2)\tT (s)\n1.96133\t0\n4.903325\t0.4\n0.980665\t2\n"
INVENTORY = (
    "Sistema,Piani,Anno di costruzione,Valore\n"
    'muratura,2,1950,"€ 100,000.00"\ntelaio in ca,4,1990,\n'
)


@pytest.fixture
def file(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.5D+02", 150),
        ("−0,25", -0.25),
        ("1 234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1.234.567", 1234567),
        ("2.5-101", 2.5e-101),
        ("(1.5)", -1.5),
        ("2.5%", 0.025),
    ],
)
def test_numbers_with_one_reading(text, value):
    assert set(readings(text).values()) == {value}


@pytest.mark.parametrize("text", ["", "-", "1.2.3", "12 kN", "2024-01-05", "1_000", "12,34,5"])
def test_what_is_no_number(text):
    assert readings(text) == {}
    assert math.isnan(typed_number(text))


def test_a_typed_mark_is_always_decimal():
    assert [typed_number(text) for text in ("0,35", "0.35", "1,250", "1.250", "2500")] == [
        0.35,
        0.35,
        1.25,
        1.25,
        2500,
    ]


@pytest.mark.parametrize("name", RECORDS)
def test_each_kind_of_record(file, name):
    (record,), notes = read_records([file(name, RECORDS[name])])
    assert (record.time_step, notes) == (pytest.approx(0.02), ())
    assert record.acceleration == pytest.approx(WAVE, abs=1e-4)


def test_a_missing_time_step_or_unit_is_asked_for(file):
    path = file("bare.txt", wrapped(GAL, "{:.4f}", 1).replace(".", ","))
    for options, wanted in (
        (RecordOptions(), "--record-dt"),
        (RecordOptions(0.02), "--record-unit"),
    ):
        with pytest.raises(InputError) as raised:
            read_records([path], options)
        assert raised.value.option == wanted
    assert read_records([path], RecordOptions(0.02, "cm/s2"))[0][0].acceleration == pytest.approx(
        WAVE, abs=1e-6
    )


def test_a_folder_passes_over_what_is_no_record_but_not_a_broken_one(file, tmp_path):
    for name, content in (
        ("a.AT2", RECORDS["west2.AT2"]),
        ("index.csv", "1,2\n3,4\n5,6"),
        ("notes.txt", "From the archive."),
        ("a.VT2", PEER),
    ):
        file(name, content)
    records, (note,) = read_records([tmp_path])
    assert [record.name for record in records] == ["a"]
    assert "a.VT2, index.csv, notes.txt" in note
    file("b.AT2", RECORDS["west2.AT2"][:-76])
    with pytest.raises(InputError, match="has 35 values, but its header says 40"):
        read_records([tmp_path])


def test_uneven_times_are_refused(file):
    with pytest.raises(InputError, match="equal steps"):
        read_records([file("r.txt", "".join(f"{0.01 * n**1.3} {v}\n" for n, v in enumerate(WAVE)))])


@pytest.mark.parametrize(
    ("name", "kind", "years", "sites"),
    [
        ("oq.csv", "probability", 50, 2),
        ("usgs_SA0P8.csv", "rate", None, 2),
        ("poe.csv", "probability", 50, 1),
        ("old_SA0P8.csv", "probability", 50, 1),
        ("percent.csv", "rate", None, 2),
        ("periods.csv", "rate", None, 1),
    ],
)
def test_each_kind_of_hazard(file, name, kind, years, sites):
    table = read_hazard(file(name, HAZARDS[name]))
    assert (table.kind, table.years, len(table.sites), table.measure) == (
        kind,
        years,
        sites,
        "SA(0.8)",
    )
    assert [*table.levels, *table.values[0]] == pytest.approx([0.1, 0.5, 0.4, 0.01])


def test_samples_leave_out_names_and_numbering(file):
    samples = read_samples(file("s.csv", SAMPLES), "pga")
    assert (samples.names, samples.intensity, list(samples.values[1])) == (
        ("PGA (g)", "Drift A", "Drift B"),
        0,
        [0.2, 2.5, 4.5],
    )


@pytest.mark.parametrize(("old", "cell"), [(",3.5,", "D5"), (",1.5,", "D3"), (",7.5,", "D9")])
def test_an_empty_cell_among_the_samples_is_named(file, old, cell):
    with pytest.raises(InputError, match=f"cell {cell} is empty"):
        read_samples(file("s.csv", SAMPLES.replace(old, ",,")), "pga")


def test_modes_and_spectra(file):
    modes, spectrum = read_modal_data(file("m.csv", MODES)), read_spectrum(file("s.txt", SPECTRUM))
    assert (modes.names, list(modes.damping), modes.participation.tolist()) == (
        ("Roof",),
        [0.04, 0.05],
        [[1.2, -0.3], [0.1, 0.2]],
    )
    assert np.array([spectrum.periods, spectrum.sa]) == pytest.approx(
        np.array([[0, 0.4, 2], [0.2, 0.5, 0.1]])
    )


def test_an_inventory_in_another_language_with_a_row_for_each_building(file):
    inventory = read_inventory(file("i.csv", INVENTORY))
    assert (inventory.systems, list(inventory.counts), inventory.values[0]) == (
        ("muratura", "telaio in ca"),
        [1, 1],
        1e5,
    )


@pytest.mark.parametrize(("numbers", "counts"), [((101, 102), [1, 1]), ((30, 10), [30, 10])])
def test_a_column_headed_number_is_an_id_only_where_it_counts_up(file, numbers, counts):
    inventory = read_inventory(file("i.csv", "Number,Class\n{},RCF2M\n{},RCF1L\n".format(*numbers)))
    assert list(inventory.counts) == counts
    assert "'Number' was taken as" in inventory.notes[0]


def test_an_inventory_with_tabs_spaces_and_a_row_of_units(file):
    rows = "".join(f"Flats of {year}\tRC frame\t4\t{year}\n" for year in range(1990, 1999))
    inventory = read_inventory(file("i.txt", f"id\tsystem\tstoreys\tyear\n-\t-\t-\t-\n{rows}"))
    assert inventory.systems == ("RC frame",) * 9


def test_velocities_are_not_taken_for_accelerations(file):
    with pytest.raises(InputError, match="velocities"):
        read_records(
            [file("v.csv", RECORDS["two.csv"].replace("Acceleration (m/s²)", "Velocity (m/s)"))]
        )


def test_damaged_files_raise_only_input_errors(file):
    cases = [(lambda path: read_records([path]), text) for text in RECORDS.values()] + [
        (read_hazard, text) for text in HAZARDS.values()
    ]
    cases += [
        (read_samples, SAMPLES),
        (read_modal_data, MODES),
        (read_spectrum, SPECTRUM),
        (read_inventory, INVENTORY),
    ]
    rng, refused = random.Random(0), 0
    for reader, text in cases * 40:
        try:
            reader(file("damaged", damaged(text, rng)))
        except InputError:
            refused += 1
    assert 0 < refused < 40 * len(cases)


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_plain_rows_under_a_header_keep_their_text_and_their_numbers(separator):
    lines = [f"{row:04}{separator}{row / 8}" for row in range(300)]
    sheet = text_sheet("\n".join([f"id{separator}value", *lines]), "rows.csv")
    assert sheet.column_texts(range(1, 301), 0) == [f"{row:04}" for row in range(300)]
    assert sheet.values[1:].tolist() == [[row, row / 8] for row in range(300)]
