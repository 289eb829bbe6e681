"""Inventories and records that say an ordinary thing in another way give their twin's result."""

import math

import pytest

DEMAND = ("--ca", "0.2", "--cv", "0.3")


@pytest.fixture
def file(tmp_path):
    def write(text, name="a.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("whole", "structure"),
    [
        ("MUR/LWAL+DNO/H:2/RSH1+RMN+RC+RC1/FC", "MUR/LWAL+DNO/H:2"),
        ("MUR/LWAL/H:2/RM+RM1/FM", "MUR/LWAL/H:2"),
        ("W/LWAL/H:1/RC", "W/LWAL/H:1"),
        ("CR/LFINF(MUR+CBH)+DUH/H:5", "CR/LFINF+DUH/H:5"),
    ],
)
def test_roofs_floors_and_infills_do_not_decide_the_class(cli, file, whole, structure):
    found = cli("typology", file(f"taxonomy,number\n{whole},1\n{structure},1"), *DEMAND)
    assert [each["buildings"] for each in found["classes"]] == [2]


@pytest.mark.parametrize(
    ("head", "row", "header", "cell"),
    [
        ("system,storeys,year", "RC frame,3,1990", "Taxonomy", "A1"),
        ("system,storeys,year", "RC frame,3,1990", "Code level", "1"),
        ("class", "C1L:low", "taxonomy", "CR/LFM+CDL/H:2"),
    ],
)
def test_a_further_column_changes_no_inventory_of_release_1(cli, file, head, row, header, cell):
    head, row = f"{head},count,occupancy,value", f"{row},10,RES1,100"
    plain = cli("typology", file(f"{head}\n{row}"), *DEMAND)
    more = cli("typology", file(f"{head},{header}\n{row},{cell}"), *DEMAND)
    assert plain["repair_cost"] > 0
    assert (more["classes"], more["repair_cost"]) == (plain["classes"], plain["repair_cost"])


def test_a_count_under_an_unknown_header_is_pointed_out(cli, file):
    found = cli("typology", file("class,Anzahl\nRCF2M,500\nRCF1L,300"), *DEMAND)
    assert "If 'Anzahl' does" in " ".join(found["warnings"])


def test_a_table_of_classes_may_have_units_in_cells_and_a_pushover_column(cli, refusal, file):
    typed = file("class,Sd\nRCF2M,149 mm", "k.csv")
    assert cli("typology", "RCF2M", "--classes", typed)["sd_m"] == pytest.approx(0.149)
    assert "point of its own" in refusal("typology", "RCF2M", "--classes", typed, "--sd", "0.01")
    file("Roof (m),Base shear (kN)\n0,0\n0.01,200\n0.02,400\n0.2,420\n0.4,0")
    table = "class,{},masses,heights\nRCF2M,a.csv,100,4"
    points = [
        cli("typology", "RCF2M", "--classes", file(table.format(header), "k.csv"), *DEMAND)["sd_m"]
        for header in ("file", "pushover")
    ]
    assert points[0] == points[1] != cli("typology", "RCF2M", *DEMAND)["sd_m"]
    unknown = file("class,Sd (m),analysis,masses\nRCF2M,,a.csv,100", "k.csv")
    assert "no column headed file" in refusal("typology", "RCF2M", "--classes", unknown, *DEMAND)


def record(header, step=None, peak=0.25):
    rows = [f"{peak * math.sin(math.pi * n / 10):.6f}" for n in range(200)]
    if step:
        rows = [f"{n * step:g},{row}" for n, row in enumerate(rows)]
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    "text",
    [
        record("Time (s),Acc (0.001 g)", 0.01, 250),
        record("Time (s),Acc (mg)", 0.01, 250),
        record("Time (s),Acc (%g)", 0.01, 25),
        record("Time (ms),Acc (g)", 10),
        record("Time step (ms): 10\nUnits: mg", peak=250),
        record("Units: g\nComponent: N-S\nMax vertical acceleration: 12\ndt=0.01"),
    ],
    ids=lambda text: text[:24],
)
def test_a_record_in_a_scaled_unit_is_the_same_record(cli, file, text):
    (found,) = cli("records", file(text))["records"]
    assert (found["pga_g"], found["time_step_s"]) == pytest.approx((0.25, 0.01))


@pytest.mark.parametrize("line", ["Channel 3: UP", "Component: 3 (vertical)"])
def test_a_numbered_vertical_channel_is_left_out(cli, file, line):
    assert cli("records", file(record(f"Units: g\n{line}\ndt=0.01")))["records"] == []


def test_a_factor_that_may_or_may_not_be_applied_is_refused(refusal, file):
    text = record("Scale factor: 0.1\nUnits: g\ndt=0.01")
    assert "states a factor" in refusal("records", file(text))
