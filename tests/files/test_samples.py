"""Other people's files, read in place, against the readings listed beside them."""

import csv

import numpy as np
import pytest

from spo2frag_app.files.records import RecordOptions, read_records
from tests.files.hazards import read_hazard
from tests.frames import frame_project

# File, options, points, peak shear (kN), roof displacement at it (m), storeys, floor mass (t).
PUSHOVERS = [
    ("etabs_base_shear_vs_monitored_displ.xlsx", [], 16, 144.1133 * 9.80665, 0.131932, 4, 100),
    (
        "etabs22_story_forces_joint_displ_4cases.xlsx",
        [],
        11,
        6827.1491,
        0.260777 + 0.030421,
        9,
        600,
    ),
    ("infilled_extended_spo2ida_v2.xlsx", [], 500, 3612.1361, 0.081545, 6, 200),
    ("rmtk_Vb-dfloor.csv", [], 2566, 2093.9, 0.2146378, 7, 300),
    ("rmtk_two_curves_first_mode.csv", [], 151, 0.54418085, 0.039, 1, 0.1),
    ("infilled_160_backbones.csv", [], 5, 1134.4538, 0.018415, 2, 150),
    ("rc4_stepped_drops.csv", [], 496, 1208.1453, 0.22625, 4, 100),
    ("opensees_portal_3dof", ["--force-unit", "N"], 101, 20714.67, 0.3, 1, 1800),
    ("opensees_timber_5storey", [], 889, 1279.219, 0.4, 5, 60),
    (
        "opensees_steel3_diverged",
        ["--force-unit", "kip", "--length-unit", "in"],
        1838,
        1637.1769 * 4.448222,
        24.2111 * 0.0254,
        3,
        500,
    ),
]


def fragility_of(cli, words, storeys, mass):
    states = cli(
        "run",
        *words,
        "--masses",
        ",".join([str(mass)] * storeys),
        "--heights",
        ",".join(["3.5"] * storeys),
    )["limit_states"]
    medians = [state["median_g"] for state in states]
    assert medians == sorted(medians)
    assert medians[0] > 0


@pytest.mark.parametrize(
    ("name", "options", "points", "peak", "roof", "storeys", "mass"),
    PUSHOVERS,
    ids=[row[0] for row in PUSHOVERS],
)
def test_each_pushover_gives_its_reading_and_fragility(
    shared, cli, name, options, points, peak, roof, storeys, mass
):
    path = shared / "samples" / "pushover" / name
    words = [*(sorted(path.iterdir()) if path.is_dir() else [path]), *options]
    found = cli("inspect", *words)
    assert found["points"] == points
    # The cyclic sample's listed peak is in a later cycle than its envelope's.
    assert (found["peak_base_shear_kn"], found["roof_displacement_at_peak_m"]) == pytest.approx(
        (peak, roof), rel=1e-3 if "timber" in name else 2e-6
    )
    fragility_of(cli, words, storeys, mass)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        (
            "adrs_sd_sa_period_units_row.txt",
            [],
            {"points": 12, "peak_sa_g": 0.406507, "sd_at_peak_m": 0.067417},
        ),
        (
            "vmtk_sd_sa_4points.csv",
            ["--force-unit", "g"],
            {"points": 4, "peak_sa_g": 0.10134376, "sd_at_peak_m": 0.03495},
        ),
        (
            "4story_steel.csv",
            ["--force-unit", "V/W", "--length-unit", "drift"],
            {"points": 136, "peak_shear_over_weight": 0.20180575, "drift_at_peak": 0.017136886},
        ),
    ],
)
def test_normalised_curves_give_their_reading_and_fragility(shared, cli, name, options, expected):
    words = [shared / "samples" / "pushover" / name, *options]
    found = cli("inspect", *words)
    assert {key: found[key] for key in expected} == pytest.approx(expected)
    assert found["peak_base_shear_kn"] is None
    fragility_of(cli, words, 4, 100)


@pytest.mark.parametrize(
    ("case", "peak"),
    [("Push Modal Y", 6228.4375), ("Push Uniform X", 11468.838), ("Push Uniform Y", 10087.079)],
)
def test_the_other_etabs_cases(shared, cli, case, peak):
    assert cli("inspect", shared / "samples" / "pushover" / PUSHOVERS[1][0], "--curve", case)[
        "peak_base_shear_kn"
    ] == pytest.approx(peak)


@pytest.mark.parametrize(
    "sample", [row for row in PUSHOVERS if row[0].startswith("opensees")], ids=lambda row: row[0]
)
@pytest.mark.parametrize("timed", [(1, 1), (1, 0), (0, 1), (0, 0)])
@pytest.mark.parametrize("sign", [1, -1])
def test_recorders_need_no_names_time_or_direction(shared, cli, tmp_path, sample, timed, sign):
    name, options, _, peak, roof, *_ = sample
    for index, path in enumerate(sorted((shared / "samples" / "pushover" / name).iterdir())):
        rows = np.loadtxt(path)
        rows[:, 1:] *= sign
        np.savetxt(tmp_path / f"{index}.txt", rows[:, 1 - timed[index] :], "%.6g")
    found = cli("inspect", tmp_path / "0.txt", tmp_path / "1.txt", *options)
    assert (found["peak_base_shear_kn"], found["roof_displacement_at_peak_m"]) == pytest.approx(
        (peak, roof), rel=1e-3
    )


def test_each_record_gives_its_reading(shared):
    with (shared / "samples" / "records.tsv").open() as file:
        listed = {
            row["file"]: (float(row["dt"]), int(row["npts"]), float(row["PGA_g"]))
            for row in csv.DictReader(file, delimiter="\t")
        }
    listed |= {
        f"records/IT.NRC..HG{axis}.D.EMSC-20160824_0000006.ACC.MP.ASC": (0.005, 8000, pga)
        for axis, pga in (("E", 0.360), ("N", 0.374))
    }
    for name, expected in listed.items():
        (record,), _ = read_records([shared / "samples" / name], RecordOptions(time_step=0.005))
        assert (record.time_step, record.acceleration.size, record.pga) == pytest.approx(
            expected, rel=1e-3
        ), name


@pytest.mark.parametrize(
    ("name", "shape", "kind", "first", "options"),
    [
        ("openquake323_SA1.0.csv", (1, 80), "probability", (0.001, 0.9888227), []),
        (
            "usgs_nshmp_SA1P0_sites.csv",
            (7, 20),
            "rate",
            (0.0025, 0.002852808),
            ["--site", "oakland ca"],
        ),
        ("two_column_rate_Sa1s.txt", (1, 20), "rate", (0.0025, 1.17), []),
        ("two_column_poe_SA1.0.out", (1, 29), None, (0.001, 0.9990279), ["--hazard-years", "50"]),
    ],
)
def test_each_hazard_loads_and_gives_rates(shared, cli, name, shape, kind, first, options):
    path = shared / "samples" / "hazard" / name
    table = read_hazard(path)
    assert (table.values.shape, table.kind, table.measure) == (shape, kind, "SA(1.0)")
    assert (table.levels[0], table.values[0, 0]) == pytest.approx(first)
    # With 68% of the frame's masses, T* is 1 s.
    masses = ",".join(f"{0.68 * mass:g}" for mass in frame_project("rc6").building.masses)
    run = cli("run", "--example", "rc6", "--masses", masses, "--hazard", path, *options)
    rates = [state["annual_rate"] for state in run["limit_states"]]
    assert rates == sorted(rates, reverse=True)
    assert 0 < rates[-1] < rates[0] < 1
