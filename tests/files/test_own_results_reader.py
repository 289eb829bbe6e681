"""The same analyses give the same fit however they are laid out, and doubt brings a question."""

import contextlib

import numpy as np
import openpyxl
import pytest

from spo2frag_app import analyse
from spo2frag_app.engine.cases import with_own_results
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Project
from spo2frag_app.files.own_results.reader import read_own_results
from tests import own_data
from tests.own_data import (
    BAKER,
    LAST,
    LEVELS,
    SLOPES,
    STRIPES,
    lognormal,
    long_ida,
    wide_ida,
    written,
)

NAMES = [f"GM{n + 1}" for n in range(len(SLOPES))]
CAPACITIES = [0.62, 0.71, 0.8, 0.93, 1.05, 1.1, 1.24, 1.4, 1.77, 2.3]


def curves(found):
    return np.array([(state["median_g"], state["beta"]) for state in found["limit_states"]])


def paired(rows):
    return [[cell for drift in row[1:] for cell in (row[0], drift)] for row in rows]


IDAS = {
    "long": ("record,Sa (g),max drift", long_ida()),
    "reordered": ("MIDR [%],GM,Sa(T1) [g]", [(d, r, s) for r, s, d in long_ida("inf", 100)][::-1]),
    "italian": ("Accelerogramma,Sa (g),Drift di interpiano (%)", long_ida("collasso", 100)),
    "spanish": ("Registro,Intensidad (g),Deriva máxima", long_ida("NaN")),
    "stand-in": ("record,Sa (g),IDR", long_ida("999")),
    "metric": ("record,Sa (m/s²),IDR", [(r, s * 9.80665, d) for r, s, d in long_ida()]),
    "row of units": ("record,Sa,IDR\n,g,", long_ida()),
    "units in cells": ("record,Sa,IDR", [(r, f"{s} g", d) for r, s, d in long_ida()]),
    "no names": ("Sa (g),IDR", [row[1:] for row in long_ida()]),
    "flagged": (
        "run,record,Sa (g),IDR,collapsed",
        [(n, *row, "no" if row[2] else "yes") for n, row in enumerate(long_ida(""))],
    ),
    "wide": (",".join(["Sa (g)", *NAMES]), wide_ida()),
    "wide, titled": ("Peak storey drift (%)\n" + ",".join(["Sa (g)", *NAMES]), wide_ida("C", 100)),
    "wide, numbered": (",".join(["Sa (g)", *map(str, range(1, 13))]), wide_ida()),
    "pairs": (",".join(f"Sa {n} (g),drift {n}" for n in NAMES), paired(wide_ida("inf"))),
    "levels across": (
        ",".join(["record", *(f"{level}g" for level in LEVELS)]),
        list(zip(NAMES, *(row[1:] for row in wide_ida()), strict=True)),
    ),
    "bare levels across": (
        ",".join(["record", *map(str, LEVELS)]),
        list(zip(NAMES, *(row[1:] for row in wide_ida()), strict=True)),
    ),
}
IDA_ANSWER = np.array([lognormal(0.008 / SLOPES), lognormal(LAST + 0.05)])


@pytest.mark.parametrize("layout", IDAS)
def test_ida_layouts(cli, tmp_path, layout):
    found = cli("fit", written(tmp_path, *IDAS[layout]), "--limit", "A=0.008")
    assert found["own_results"]["kind"] == "ida"
    assert curves(found) == pytest.approx(IDA_ANSWER, 1e-4)


def test_curves_that_just_end_are_asked_about(cli, refusal, tmp_path):
    path = written(tmp_path, ",".join(["Sa (g)", *(f"drift {n}" for n in NAMES)]), wide_ida(""))
    assert "--unmarked" in refusal("fit", path, "--limit", "A=0.03")
    found = cli("fit", path, "--limit", "A=0.008", "--unmarked", "collapse")
    assert curves(found) == pytest.approx(IDA_ANSWER, 1e-4)
    found = cli("fit", path, "--limit", "A=0.008")
    assert curves(found) == pytest.approx(IDA_ANSWER[:1], 1e-4)
    assert any("no collapse state" in text for text in found["warnings"])


RUNS = own_data.stripe_runs()
STRIPE_TABLES = {
    "plain": ("IM (g),analyses,exceedances", STRIPES),
    "baker": ("num_collapse,num_gms,IM", [row[::-1] for row in STRIPES]),
    "numbered": (
        "Stripe,Sa (g),No. of records,Collapses",
        [(n, *r) for n, r in enumerate(STRIPES, 1)],
    ),
    "survivals": ("Sa (g),collapsed,not collapsed", [(s, z, n - z) for s, n, z in STRIPES]),
    "letters": ("im,n,z", STRIPES),
    "records": ("Sa (g),records,collapses", STRIPES),
    "french": ("Intensité (g),Nombre d'analyses,Dépassements", STRIPES),
    "german": ("Intensität [g],Anzahl Analysen,Überschreitungen", STRIPES),
    "totals": ("Tower A\n\nPGA (g),N,No. of collapses", [*STRIPES, ("Total", 162, 70)]),
    "shares": ("Sa (g),n,fraction collapsed", [(s, n, round(z / n, 3)) for s, n, z in STRIPES]),
    "both": ("Sa (g),n,DS2,P", [(s, n, z, round(z / n, 3)) for s, n, z in STRIPES]),
    "across": ("", zip(("Sa (g)", "analyses", "collapses"), *STRIPES, strict=True)),
    "outcomes": ("Sa (g),collapsed", [(s, int(float(d) > 0.02)) for _, s, d in RUNS]),
}


@pytest.mark.parametrize("layout", STRIPE_TABLES)
def test_stripe_layouts(cli, tmp_path, layout):
    assert curves(cli("fit", written(tmp_path, *STRIPE_TABLES[layout])))[0] == pytest.approx(
        BAKER, 1e-4
    )


@pytest.mark.parametrize("first", [0, 1])
def test_stripes_with_a_row_for_each_analysis(cli, tmp_path, first):
    rows = [(r, s, "collapse" if s > 1 and float(d) > 0.04 else d)[first:] for r, s, d in RUNS]
    path = written(tmp_path, ",".join(["record", "Sa (g)", "drift"][first:]), rows)
    found = cli("fit", path, "--limit", "A=0.02")
    assert curves(found)[0] == pytest.approx(BAKER, 1e-4)
    assert [state["name"] for state in found["limit_states"]] == ["A", "Collapse"]


def test_several_states_in_columns_or_in_rows(cli, tmp_path):
    wide = written(tmp_path, "Sa (g),n,Collapse,Life safety", [(*r, r[2] + 8) for r in STRIPES])
    rows = [("Collapse", *r) for r in STRIPES] + [
        ("Life safety", s, n, z + 8) for s, n, z in STRIPES
    ]
    long = written(tmp_path, "Limit state,Sa (g),n,exceedances", rows, "long.csv")
    for found in (cli("fit", wide), cli("fit", long)):
        assert [state["name"] for state in found["limit_states"]] == ["Life safety", "Collapse"]
        assert curves(found)[1] == pytest.approx(BAKER, 1e-4)
        assert curves(found)[0, 0] < 0.95 * BAKER[0]


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("", zip(CAPACITIES)),
        ("", [CAPACITIES]),
        ("Sa (g)", zip(CAPACITIES)),
        ("record,Sa_collapse_g,scale factor", [(n, c, 2.5 + n) for n, c in enumerate(CAPACITIES)]),
        ("record,Sa (cm/s2)", [(f"R{n}", 980.665 * c) for n, c in enumerate(CAPACITIES)]),
        ("GM,Collapse (g)", [*enumerate(CAPACITIES), ("Median", 1.075), ("beta", 0.4)]),
        ("Collapse (g)", [*zip(CAPACITIES), (), (np.mean(CAPACITIES),)]),
    ],
)
def test_capacity_layouts(cli, tmp_path, header, rows):
    found = cli("fit", written(tmp_path, header, rows))
    assert curves(found) == pytest.approx(np.array([lognormal(CAPACITIES)]))


def test_capacities_of_several_states_keep_their_drifts(cli, tmp_path):
    rows = [(n, c / 4, c / 2, c) for n, c in enumerate(CAPACITIES)]
    found = cli("fit", written(tmp_path, "record,idr_0.01,Sa at 2% drift (g),collapse", rows))
    assert [state["drift"] for state in found["limit_states"]] == [0.01, 0.02, None]
    assert curves(found)[:, 0] == pytest.approx(lognormal(CAPACITIES)[0] * np.array([0.25, 0.5, 1]))


def test_every_way_to_mark_a_standing_record(cli, refusal, tmp_path):
    stopped = cli("fit", written(tmp_path, "Capacity (g)", zip(CAPACITIES)), "--stopped-at", 1.3)
    for header, mark in (
        ("censored", "01"),
        ("observed", "10"),
        ("note", ("", "no collapse")),
        ("collapsed", ("yes", "")),
        ("collapsed", ("TRUE", "FALSE")),
        ("Crollo", ("sì", "no")),
    ):
        rows = [(n, min(c, 1.3), mark[c > 1.3]) for n, c in enumerate(CAPACITIES)]
        found = cli("fit", written(tmp_path, f"record,Sa (g),{header}", rows))
        assert curves(found) == pytest.approx(curves(stopped))
    for word in ("", "no collapse", "inf"):
        rows = [(n, c if c < 1.3 else word) for n, c in enumerate(CAPACITIES)]
        path = written(tmp_path, "record,Collapse Sa (g)", rows)
        assert "--stopped-at" in refusal("fit", path)
        assert curves(cli("fit", path, "--stopped-at", 1.3)) == pytest.approx(curves(stopped))


SA, DRIFT = own_data.cloud()


@pytest.mark.parametrize(
    ("header", "columns", "option", "answer"),
    [
        ("Sa (g),drift", (SA, 10 * DRIFT), "--demand-unit", None),
        ("Sa (g),EDP", (SA, 100 * DRIFT), "--demand-unit", "%"),
        ("Sa (g),drift (%)", (SA, DRIFT), "--demand-unit", "ratio"),
        ("Sa,drift", (980.665 * SA, DRIFT), "--im-unit", "cm/s2"),
        ("PGA (g),Sa(1.0) (g),drift", (SA / 2, SA, DRIFT), "--column", "2=intensity"),
        (
            "Sa (g),roof drift,storey drift",
            (SA, DRIFT / 2, DRIFT),
            "--column",
            "storey drift=demand",
        ),
        ("Sa (g),x", (SA, DRIFT), "--column", "x=demand"),
        ("PGV (cm/s),drift", (SA, DRIFT), "--column", None),
        ("Sa (g),drift", (np.repeat(np.sort(SA)[::3], 3), DRIFT), "--kind", None),
    ],
)
def test_doubt_brings_a_question(cli, refusal, tmp_path, header, columns, option, answer):
    clean = written(tmp_path, "Sa (g),drift", zip(SA, DRIFT, strict=True), "clean.csv")
    path = written(tmp_path, header, zip(*columns, strict=True))
    assert f"(option {option}" in refusal("fit", path, "--limit", "A=0.01")
    if answer:
        found = cli("fit", path, "--limit", "A=0.01", option, answer)
        assert curves(found) == pytest.approx(curves(cli("fit", clean, "--limit", "A=0.01")))


def test_percent_signs_are_not_applied_twice(cli, tmp_path):
    clean = written(tmp_path, "Sa (g),drift", zip(SA, DRIFT, strict=True), "clean.csv")
    path = written(
        tmp_path,
        "Sa (g),drift (%)",
        [(s, f"{100 * d:.4f}%") for s, d in zip(SA, DRIFT, strict=True)],
    )
    assert curves(cli("fit", path)) == pytest.approx(curves(cli("fit", clean)))


@pytest.mark.parametrize("row", [0, 1, 30, 59])
def test_a_bad_cell_is_named(refusal, tmp_path, row):
    rows = [[s, d] for s, d in zip(SA, DRIFT, strict=True)]
    rows[row][1] = "oops"
    assert f"row {row + 2}: 'drift' is 'oops'" in refusal(
        "fit", written(tmp_path, "Sa (g),drift", rows)
    )


def test_several_sheets_are_asked_about(cli, refusal, tmp_path):
    book = openpyxl.Workbook()
    for sheet, more in ((book.active, 5), (book.create_sheet("Y"), 0)):
        for row in [("Sa (g)", "n", "collapses"), *((s, n, z + more) for s, n, z in STRIPES)]:
            sheet.append(row)
    book.save(path := tmp_path / "both.xlsx")
    assert "--sheet" in refusal("fit", path)
    assert curves(cli("fit", path, "--sheet", "Y"))[0] == pytest.approx(BAKER, 1e-4)


def test_a_damaged_file_gives_a_fit_or_a_message(tmp_path):
    rng = np.random.default_rng(0)
    tables = [IDAS["flagged"], IDAS["wide"], IDAS["levels across"], STRIPE_TABLES["totals"]]
    texts = [written(tmp_path, *table).read_text() for table in tables]
    texts.append(written(tmp_path, "Sa (g),drift", zip(SA, DRIFT, strict=True)).read_text())
    texts.append(
        written(
            tmp_path, "case,Collapse (g)", [(n % 2, c) for n, c in enumerate(CAPACITIES)]
        ).read_text()
    )
    junk = ["", ",", "\n", "-", "0", "nan", ">", "collapse", "1e99", "%", '"', "\n\n", "1e-99"]
    fitted = 0
    for trial in range(120):
        text = texts[trial % len(texts)]
        for _ in range(rng.integers(1, 4)):
            at = rng.integers(len(text) + 1)
            text = text[:at] + rng.choice(junk) + text[at + rng.choice([0, 1, 5, 40, 9999]) :]
        (path := tmp_path / "damaged.csv").write_text(text)
        with contextlib.suppress(InputError):
            found = analyse(with_own_results(Project(), read_own_results(path))).fragility.curves
            assert all(curve.median > 0 and 0 < curve.beta < 10 for curve in found)
            fitted += 1
    assert 10 < fitted < 120


def test_a_sorted_clouds_storeys_are_not_taken_for_records(refusal, tmp_path):
    rows = sorted((s, d, 0.8 * d, 0.6 * d) for s, d in zip(SA, DRIFT, strict=True))
    assert "--kind" in refusal("fit", written(tmp_path, "Sa (g),IDR 1,IDR 2,IDR 3", rows))


def test_intensities_that_lost_their_demands_are_not_calmly_capacities(cli, refusal, tmp_path):
    path = written(tmp_path, "record,Sa (g)", [row[:2] for row in long_ida()])
    assert "--column" in refusal("fit", path)
    found = cli("fit", written(tmp_path, "Sa (g)", zip(SA)))
    assert any(
        "taken as a capacity" in n["text"] for n in found["notices"] if n["level"] == "check"
    )


def test_a_flag_that_is_not_understood_is_pointed_out(cli, tmp_path):
    rows = [(min(c, 1.3), int(c > 1.3)) for c in CAPACITIES]
    found = cli("fit", written(tmp_path, "Collapse (g),d", rows))
    assert any("'d' is not used" in n["text"] for n in found["notices"] if n["level"] == "check")


def test_a_cloud_with_rounded_intensities_is_still_one(cli, tmp_path):
    sa, drift = own_data.cloud(300)
    found = cli("fit", written(tmp_path, "Sa (g),IDR", zip(sa.round(2), drift, strict=True)))
    assert found["own_results"]["kind"] == "cloud"
