import io
import random
import struct
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spo2frag_app import ImportOptions, InputError, read_pushover
from spo2frag_app.engine.pushover.cleaning import clean, usable_curve
from spo2frag_app.files.pushover.reader import PushoverSource, read_source
from spo2frag_app.files.sheets import decoding, workbook
from tests.frames import DATA

MM = [0, 10.5, 21, 42.5, 80, 125.25, 160, 210]
KN = [0, 500.5, 1001, 1450.25, 1600, 1650.5, 1400, 900]
POINTS = list(zip(MM, KN, strict=True))


def lines(form="{},{}", points=POINTS):
    return "".join(
        f"{form.format(x, y, n=n, half=x / 2, less=-y)}\n" for n, (x, y) in enumerate(points)
    )


def read(*contents, **options):
    files = [(f"file{n}", c) if not isinstance(c, tuple) else c for n, c in enumerate(contents)]
    source = PushoverSource(
        tuple((name, c if isinstance(c, bytes) else c.encode()) for name, c in files),
        options.get("decimal"),
    )
    return read_source(source, ImportOptions(**options))


def in_si(reading):
    return usable_curve(clean(reading.curve), reading.curve.length_scale, reading.curve.shear_scale)


def assert_is_the_curve(reading, storeys=1):
    curve = in_si(reading)
    assert curve.floor_count == storeys
    assert np.column_stack([1000 * curve.roof, curve.shear]) == pytest.approx(
        np.array(POINTS), rel=1e-5
    )


def book(**sheets):
    document = openpyxl.Workbook()
    document.remove(document.active)
    for name, rows in sheets.items():
        sheet = document.create_sheet(name)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


HEADER = "Displacement (mm),Base shear (kN)\n"
TABLE = [("Displacement (mm)", "Base shear (kN)"), *POINTS]
ORDINARY = {
    "italian": "Spostamento [mm];Taglio alla base [kN]\n" + lines("{};{}").replace(".", ","),
    "french": (
        "Déplacement (mm)\tEffort tranchant (kN)\n"
        + lines("{}\t{:,.2f}").replace(",", "\u00a0").replace(".", ",")
    ).encode("cp1252"),
    "spanish": ("Cortante basal (kN)|Desplazamiento (mm)\n" + lines("{1}|{0}")).encode("utf-16"),
    "portuguese": ("Passo,Deslocamento (mm),Força (kN)\n" + lines("{n},{},{}")).encode("mac_roman"),
    "centre of mass": "Displacement at centre of mass (X, mm);Cortante (en kN)\n" + lines("{};{}"),
    "increments": "Displacement increment (mm),Total displacement (mm),ShearKN\n"
    + lines("{n},{},{}"),
    "noise across the push": "Ux (mm),VX (kN),Uy (mm),VY (kN)\n" + lines("0.{n},1.{n},{},{}"),
    "symbols": "Δ [mm]  Vb [kN]\n" + lines("{}  {}"),
    "camel": "RoofDisp_mm,BaseShear_kN\n" + lines(),
    "spaced unit": "Roof Disp Mm,Base Shear K N\n" + lines(),
    "words in aligned header": "# Roof displacement (mm) Base shear (kN)\n" + lines("{} {}"),
    "aligned decimal commas": "d(mm) V(kN)\n" + lines("{} {}").replace(".", ","),
    "fortran": "d(mm) V(kN)\n" + lines("{:.6E} {:.6E}").replace("E", "D"),
    "quoted grouping": HEADER + lines('{},"{:,.2f}"'),
    "units in preamble": "Frame A\nUnits: kN, mm\nDisplacement,Shear\n" + lines(),
    "title and units row": ("Pushover: shear vs displacement,\n,\nDisplacement,Force\nmm,kN\n")
    + lines(),
    "wrapped header": '"Displacement\n(mm)","Shear\n(kN)"\n' + lines(),
    "blank rows and column": "Displacement (mm),,Shear (kN)\n" + lines("{},,{}\n"),
    "comment inside": HEADER + lines(points=POINTS[:4]) + "# restart\n" + lines(points=POINTS[4:]),
    "paged": HEADER + lines(points=POINTS[:4]) + "\n" + HEADER + lines(points=POINTS[4:]),
    "labelled sums": "Step," + HEADER + lines("{n},{},{}") + "Max,210,1650.5\nAverage,81,1062\n",
    "bare sum": HEADER + lines() + f"{sum(MM)},{sum(KN)}\n",
    "peak after a gap": HEADER + lines() + "\n210,1650.5\n",
    "bilinear below": HEADER + lines() + "\nBilinear,\n0,0\n33,1600\n210,1600\n",
    "sums beside": "Displacement (mm),Base shear (kN),,Drift (%),V/W\n"
    + lines("{0},{1},,{half},0.{n}"),
    "converted beside": "Displacement (mm),Displacement (cm),Base shear (kN)\n"
    + lines("{0},{half},{1}"),
    "across the rows": "Displacement (mm),"
    + ",".join(map(str, MM))
    + "\nShear (kN),"
    + ",".join(map(str, KN)),
    "whole lines quoted": "".join(f'"{line}"\n' for line in (HEADER + lines()).splitlines()),
    "sap2000": 'TABLE:  "Pushover Curve - PUSH"\n'
    "LoadCase\tStep\tDisplacement\tBaseForce\tAtoB\nText\tUnitless\tmm\tKN\tUnitless\n"
    + lines("PUSH\t{n}\t{}\t{}\t12"),
    "later sheet": book(
        Notes=[["Storey", "Mass"], [1, 90], [2, 80], [3, 70]],
        Curve=[[], [None, "Title"], *[(None, *row) for row in TABLE]],
    ),
    "numbers as text": book(
        S=[TABLE[0], *[(str(x).replace(".", ","), f" {y} ".replace(".", ",")) for x, y in POINTS]]
    ),
    "idealisation first": book(
        S=[("Yield displ. (mm)", "Yield shear (kN)"), (33, 1600), (210, 1600), (), *TABLE]
    ),
}


@pytest.mark.parametrize("kind", ORDINARY)
def test_an_ordinary_file_gives_the_same_curve(kind):
    reading = read(ORDINARY[kind])
    assert_is_the_curve(reading)
    assert len(reading.names) == 1


@pytest.mark.parametrize(
    ("text", "storeys"),
    [
        (lines(), 1),
        (lines("{1} {0}"), 1),
        (lines("{n}\t{}\t{}"), 1),
        (lines("{half},{0},{1}"), 2),
        (lines("{1},{0},{half}"), 2),
        (f"{MM}\n{KN}".replace("[", "").replace("]", ""), 1),
    ],
)
def test_without_headers_the_shapes_decide_and_the_guess_is_reported(text, storeys):
    reading = read(text, length_unit="mm")
    assert_is_the_curve(reading, storeys)
    assert "guessed" in reading.curve.warnings[0]
    assert "kN was assumed" in reading.curve.unit_warnings[0]


@pytest.mark.parametrize(
    "header",
    [
        "Roof (mm),Floor 1 (mm),Shear (kN)",
        "Node 7 disp (mm),Node 9 disp (mm),V (kN)",
        "Piano 2 (mm),Piano 1 (mm),Taglio (kN)",
    ],
)
def test_storeys_go_from_the_ground_up_whatever_their_order(header):
    assert_is_the_curve(read(f"{header}\n{lines('{0},{half},{1}')}"), 2)


@pytest.mark.parametrize(
    ("unit", "size"),
    [
        ("N", 1e-3),
        ("MN", 1e3),
        ("kgf", 9.80665e-3),
        ("Tonf", 9.80665),
        ("lbs", 4.448222e-3),
        ("kips", 4.448222),
    ],
)
def test_force_units(unit, size):
    assert in_si(read(f"d (ft),V ({unit})\n{lines()}")).peak_shear == pytest.approx(1650.5 * size)


@pytest.mark.parametrize("suffix", ["xls", "ods", "xlsm"])
def test_workbooks_saved_by_libreoffice_with_formulas(suffix):
    assert_is_the_curve(read_pushover(DATA / "workbooks" / f"curve.{suffix}"))


def test_a_binary_workbook():
    def record(kind, body=b""):
        return (
            (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7]))
            + bytes([len(body)])
            + body
        )

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    cells = b""
    for row, values in enumerate(TABLE):
        cells += record(0, struct.pack("<I", row) + bytes(21))
        for column, value in enumerate(values):
            place = struct.pack("<II", column, 0)
            cells += (
                record(5, place + struct.pack("<d", value))
                if row
                else record(6, place + wide(value))
            )
    parts = {
        "xl/_rels/workbook.bin.rels": '<Relationships><Relationship Id="r1" Type="'
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"
        '" Target="worksheets/sheet1.bin"/></Relationships>',
        "xl/workbook.bin": record(156, struct.pack("<II", 0, 1) + wide("r1") + wide("Push"))
        + record(144)
        + record(132),
        "xl/worksheets/sheet1.bin": record(148, struct.pack("<4I", 0, 8, 0, 1))
        + record(145)
        + cells
        + record(146),
    }
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    assert_is_the_curve(read(buffer.getvalue()))


@pytest.mark.parametrize(
    "text",
    [
        "Displacement (mm),,Base shear (kN)\nFloor 1,Floor 2,\n" + lines("{half},{0},{1}"),
        "Displacement (mm),,Base shear (kN)\n1,2,\n" + lines("{half},{0},{1}"),
        "Story1 U1 (mm),Story2 U1 (mm),V (kN)\n" + lines("{half},{0},{1}"),
        "RDC (mm),Étage 1 (mm),V (kN)\n" + lines("{half},{0},{1}"),
        "Disp z=3.5 (mm),Disp z=6.5 (mm),V (kN)\n" + lines("{half},{0},{1}"),
        "Storey 1 disp (mm),Storey 1 shear (kN),Storey 2 disp (mm),Storey 2 shear (kN)\n"
        + lines("{half},{1},{0},{half}"),
        "d1 (mm),d2 (mm),F1 (kN),F2 (kN)\n"
        + "".join(f"{x / 2},{x},{y / 4},{3 * y / 4}\n" for x, y in POINTS),
        "Step,Storey,Displacement (mm),Shear (kN)\n" + lines("{n},2,{0},{half}\n{n},1,{half},{1}"),
    ],
    ids=lambda text: text[:40],
)
def test_floors_under_any_heading(text):
    assert_is_the_curve(read(text), 2)


def test_normalised_axes_are_recognised():
    spectrum, ratios = (
        read(f"Sd (cm),Sa (g)\n{lines()}").curve,
        read(f"Roof drift (%),V/W\n{lines()}").curve,
    )
    assert (spectrum.shear_kind, spectrum.length_unit, ratios.shear_kind, ratios.length_unit) == (
        "acceleration",
        "cm",
        "weight ratio",
        "drift%",
    )


HALVED = [(x, y / 2) for x, y in POINTS]
SEVERAL = {
    "sheets": (book(X=[TABLE[0], *HALVED], Y=TABLE), ("X", "Y")),
    "cases": (
        "Load Case," + HEADER + lines("Push X,{},{}", HALVED) + "\n" + lines("Push Y,{},{}"),
        ("Push X", "Push Y"),
    ),
    "numbered ids": ("id," + HEADER + lines("7,{},{}", HALVED) + lines("8,{},{}"), ("7", "8")),
    "side by side": (
        "X,,Y,\n" + HEADER.strip() + "," + HEADER + lines("{0},{half},{0},{1}"),
        ("X", "Y"),
    ),
    "shared displacement": (
        "d (mm),Shear X (kN),Shear Y (kN)\n" + lines("{0},{half},{1}"),
        ("Shear X (kN)", "Shear Y (kN)"),
    ),
    "stacked": (HEADER + lines(points=HALVED) + lines(), ("1", "2")),
    "one to a row": (
        ",".join(["id", *(f"d{n}_mm" for n in range(1, 8)), *(f"V{n}_kN" for n in range(1, 8))])
        + "\nA,1,2,3,,,,,5,6,7,,,,\n"
        + ",".join(map(str, ["B", *MM[1:], *KN[1:]])),
        ("A", "B"),
    ),
}


@pytest.mark.parametrize("kind", SEVERAL)
def test_several_curves_are_listed_and_the_first_is_taken_with_a_word(kind):
    content, names = SEVERAL[kind]
    first = read(content)
    assert (first.names, first.name) == (names, names[0])
    assert f"the first, '{names[0]}', was taken" in first.curve.warnings[0]
    assert_is_the_curve(read(content, curve=names[1].lower()))


def test_etabs_long_tables_are_joined_on_case_and_step():
    steps = list(enumerate(POINTS))[::-1]
    forces = [
        ("Story", "Output Case", "Step Number", "Location", "P", "VX", "VY"),
        (None, None, None, None, "kN", "kN", "kN"),
    ]
    forces += [
        (s, "Push Y", n, end, p, 0.1, -y * p / 900 * (1 if end == "Bottom" else 0.9))
        for s, p in (("Top", 400), ("First", 900))
        for n, (_, y) in steps
        for end in ("Top", "Bottom")
    ]
    sways = [
        ("Story", "Label", "Output Case", "Step Number", "Ux", "Uy"),
        (None, None, None, None, "mm", "mm"),
    ]
    sways += [
        (s, "1", "Push Y", n, 0.2, share * (x - 3))
        for s, share in (("Top", 1), ("First", 0.5), ("Base", 0))
        for n, (x, _) in steps[::-1]
    ]
    reading = read(
        book(
            Forces=[("TABLE: Story Forces",), *forces, ("Top", "Dead", None, "Top", 1, 0, 0)],
            Joints=sways,
        )
    )
    assert reading.names == ("Push Y",)
    assert_is_the_curve(reading, 2)


def test_rmtk_rows_bring_the_building_too():
    text = (
        "Vb-droof,TRUE\nPeriods [s],0.8\nGround heights [m],4\nRegular heights [m],3\nGamma "
        "participation factors,1.25\nEffective modal masses [ton],500\nNumber storeys,3\n"
    )
    reading = read(f"{text}Vb1 [kN],{str(KN)[1:-1]}\ndroof1 [mm],{str(MM)[1:-1]}\n")
    assert_is_the_curve(reading)
    assert (reading.building.heights, reading.building.t1, reading.building.equivalent_mass) == (
        (4, 3, 3),
        0.8,
        400,
    )


def recorder(row, points=POINTS):
    return "".join(" ".join(map(str, row(x, y))) + "\n" for x, y in points)


@pytest.mark.parametrize("reactions_timed", [True, False])
@pytest.mark.parametrize("sways_timed", [True, False])
@pytest.mark.parametrize(
    ("sways", "reactions", "storeys"),
    [
        (lambda x: [x], lambda y: [-y], 1),
        (lambda x: [0, 0.4 * x, 0.4 * x, x, x], lambda y: [-0.9 * y, -0.05 * y, -0.05 * y], 2),
        (lambda x: [x, 0.999 * x], lambda y: [-0.5 * y, -0.5 * y], 1),
        (lambda x: [0.4 * x, x], lambda y: [-0.3 * y, -0.72 * y, 0.02 * y], 2),
        (
            lambda x: [x, 0.3 * x, -0.001 * x],
            lambda y: [-0.4 * y, 900 - y, 2 * y, -0.6 * y, 900 + y, 3 * y],
            1,
        ),
    ],
)
def test_opensees_pairs(sways, reactions, storeys, sways_timed, reactions_timed):
    displacement = ("disp.out", recorder(lambda x, y: [y / 7] * sways_timed + sways(x)))
    reaction = ("b.out", recorder(lambda x, y: [y / 7] * reactions_timed + reactions(y)))
    assert_is_the_curve(read(reaction, displacement, length_unit="mm"), storeys)


@pytest.mark.parametrize("longer", [[(0, 0.001), (0, 0.002), *POINTS], [*POINTS, (260, 500)]])
def test_recorders_of_unequal_length_are_matched(longer):
    reading = read(
        recorder(lambda x, y: [y / 7, x]),
        recorder(lambda x, y: [y / 7, -y], longer),
        length_unit="mm",
    )
    assert_is_the_curve(reading)
    assert any("more rows" in text for text in reading.curve.warnings)


def test_the_users_choices_overrule_the_reader():
    text = "Displacement (m),A,B,C\n" + lines("{n},{0},{less},{1}") + "9,999,0,999\n"
    assert_is_the_curve(
        read(
            text,
            displacement_columns=("2",),
            shear_columns=("D",),
            cell_range="A2:D9",
            length_unit="mm",
        )
    )


@pytest.mark.parametrize(
    ("content", "option", "answer"),
    [
        ("d (mm);V (kN)\n0;0\n10;500\n20;1,001\n80;1,600\n", "--decimal", {"decimal": "."}),
        (
            "0,0,0\n5,10,500\n3,20,1001\n-9,80,1600\n".replace("5,10", "50,10"),
            "--displacement-columns",
            {"displacement_columns": ("B",), "shear_columns": ("C",)},
        ),
        ("d (mm),V (kN x 1000)\n0,0\n10,0.5\n80,1.6\n", "--force-unit", {"force_unit": "MN"}),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(content, option, answer):
    with pytest.raises(InputError) as raised:
        read(content)
    assert option in raised.value.option
    assert in_si(read(content, **answer)).peak_shear == 1600


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\x89PNG\r\n\x1a\n" + bytes(200), "PNG picture"),
        (workbook.OLE + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (book(S=TABLE)[:900], "damaged"),
        (
            book(Push=[TABLE[0], *[(x, f"=A{n}*2") for n, x in enumerate(MM, 2)]]),
            "sheet 'Push', cell B2 is a formula with no stored value",
        ),
        (book(Push=[*TABLE[:4], (30, "n/a"), *TABLE[4:]]), "sheet 'Push', cell B5 holds 'n/a'"),
        (book(Push=[*TABLE[:4], (30, "#DIV/0!"), *TABLE[4:]]), "cell B5 holds '#DIV/0!'"),
        (HEADER + lines().replace("80,1600", "80,"), "cell B6 is empty"),
        (HEADER + lines().replace("80,1600", "n/a,n/a"), "cell A6 holds 'n/a'"),
        (HEADER + lines().replace("80,1600", "80,nan"), "cell B6 holds 'nan'"),
        (
            "Floor 1 (mm),Floor 2 (mm),V (kN)\n" + lines("{half} kN,{0},{1}"),
            "cell A2 holds '0.0 kN'",
        ),
        ("Floor 1 (mm),Floor 2 (mm)\n" + lines("{half},{0}"), "no table of displacement and shear"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "workbook",
)
def test_a_faulty_file_is_refused_with_its_cause(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_an_empty_or_missing_file_is_named(tmp_path):
    (tmp_path / "a.xlsx").touch()
    for name, words in (("a.xlsx", "is empty"), ("b.csv", "There is no file"), ("", "is a folder")):
        with pytest.raises(InputError, match=words):
            read_pushover(tmp_path / name)


def test_each_limit_is_a_clear_refusal(tmp_path, monkeypatch):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(decoding.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 500 MB"):
        read_pushover(tmp_path / "big.csv")
    sparse = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book(S=TABLE))) as old, zipfile.ZipFile(sparse, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'r="B9"', b'r="XFD1048576"'))
    with pytest.raises(InputError, match="past the limit of 50,000,000 cells"):
        read(sparse.getvalue())
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to over"):
        read(book(S=TABLE))


@given(
    st.lists(st.tuples(st.floats(1e-3, 1e3), st.floats(1e-2, 1e6)), min_size=3, max_size=30),
    st.sampled_from(
        [(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("  ", "."), ("|", ",")]
    ),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_any_curve_survives_any_way_of_saving(steps, marks, encoding, line_end):
    roof, shear = np.cumsum([step for step, _ in steps]).tolist(), [force for _, force in steps]
    rows = [
        ("Déplacement (m)", "Effort (kN)"),
        *(
            (f"{x:.12e}".replace(".", marks[1]), f"{y:.12e}".replace(".", marks[1]))
            for x, y in zip(roof, shear, strict=True)
        ),
    ]
    curve = read(line_end.join(map(marks[0].join, rows)).encode(encoding)).curve
    assert (list(curve.floors[:, 0]), list(curve.shear)) == (
        pytest.approx(roof),
        pytest.approx(shear),
    )


def damaged(content, rng):
    data = bytearray(content if isinstance(content, bytes) else content.encode())
    for _ in range(rng.randint(1, 6)):
        start = rng.randrange(len(data) + 1)
        data[start : start + rng.choice([0, 1, 1, 9, 60])] = rng.choice(
            [
                b"",
                b"\n",
                b",",
                b";",
                b'"',
                b"-",
                b"0",
                b" ",
                b"e308",
                b"nan",
                b"\t",
                rng.randbytes(2),
            ]
        )
    return bytes(data)


def test_a_damaged_file_raises_only_input_errors():
    rng, refused = random.Random(0), 0
    contents = [
        *ORDINARY.values(),
        *(content for content, _ in SEVERAL.values()),
        lines("{half} {0} {1}"),
        lines(),
    ]
    for attempt in range(800):
        files = (
            [damaged(lines("{1} {0}"), rng), damaged(lines("{1} {less} {less}"), rng)]
            if attempt % 5 == 0
            else [damaged(rng.choice(contents), rng)]
        )
        try:
            assert in_si(read(*files)).peak_shear > 0
        except InputError:
            refused += 1
    assert 0 < refused < 800
