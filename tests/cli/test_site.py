"""A hazard as it is published, at any period, and fragility in other intensity measures."""

import csv
import json
import math
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest

from benchmarks.measures import measure_errors
from spo2frag_app import InputError
from spo2frag_app.engine.fragility.site import site_curves
from spo2frag_app.engine.motions.measure import intensities, measure_named
from spo2frag_app.files.hazard.reader import read_hazards
from spo2frag_app.files.records import read_records
from tests.cli.test_notices import FAULTS, texts
from tests.frames import DATA

LEVELS = (0.002 * 2.0 ** np.arange(13)).tolist()
PERIODS = (0.5, 1.0, 2.0)
RC6 = ("run", "--example", "rc6")
DYNAMIC = (*RC6, "--method", "dynamic")


def rate(sa, period):
    """Sa falls as 1/T, and the rate as Sa to the power 2.5."""
    return 1e-5 * (sa * period) ** -2.5


def poe(sa, period):
    return -math.expm1(-rate(sa, period))


def lines(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows) + "\n"


def openquake(period):
    return f"#,\"investigation_time=1.0, imt='SA({period})'\"\n" + lines(
        ["lon", "lat", *(f"poe-{x}" for x in LEVELS)], [1, 2, *(poe(x, period) for x in LEVELS)]
    )


def nrml(period):
    return (
        '<?xml version="1.0"?><nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="g">'
        f'<hazardCurves IMT="SA" saPeriod="{period}" investigationTime="1.0">'
        f"<IMLs>{' '.join(map(str, LEVELS))}</IMLs><hazardCurve><gml:Point><gml:pos>1 2</gml:pos>"
        f"</gml:Point><poEs>{' '.join(str(poe(x, period)) for x in LEVELS)}</poEs></hazardCurve>"
        "</hazardCurves></nrml>"
    )


def nshmp(period, share=1.0):
    return lines(
        ["name", "lon", "lat", *LEVELS], ["A", 1, 2, *(share * rate(x, period) for x in LEVELS)]
    )


def usgs(period):
    about = {"imt": {"value": f"SA{period}".replace(".", "P")}, "xvalues": LEVELS}
    data = [
        {"component": name, "yvalues": [share * rate(x, period) for x in LEVELS]}
        for name, share in (("Grid", 0.3), ("Total", 1), ("Fault", 0.7))
    ]
    return {"metadata": about | {"ylabel": "Annual Frequency of Exceedence"}, "data": data}


def opensha(period):
    data = "".join(f"{x}\t{poe(x, period)}\n" for x in LEVELS)
    return f"DATASET #1\nIMT = SA; SA Period = {period}\nDuration = 1.0\nX, Y Data:\n{data}\n"


YEARS = (1, 10, 100, 475, 2475, 100_000)


def uniform(years, period):
    return (1e-5 * years) ** 0.4 / period


LAYOUTS = {
    "openquake": {f"hazard_curve-mean-SA({t}).csv": openquake(t) for t in PERIODS}
    | {"quantile_curve-0.1-SA(1.0).csv": openquake(1.0), "README.txt": "Words."},
    "nrml": {f"curve{n}.xml": nrml(t) for n, t in enumerate(PERIODS)},
    "nshmp": {f"SA{t}/curves.csv".replace(".", "P", 1): nshmp(t) for t in PERIODS}
    | {"SA1P0/source/curves-FAULT.csv": nshmp(1.0, 0.2)},
    "usgs": {"a.json": json.dumps({"response": [usgs(t) for t in PERIODS]})},
    "opensha": {"a.txt": "".join(map(opensha, PERIODS))},
    "wide": {
        "a.csv": lines(
            ["Sa (g)", *(f"Annual rate SA({t})" for t in PERIODS)],
            *([x, *(rate(x, t) for t in PERIODS)] for x in LEVELS),
        )
    },
    "long": {
        "a.csv": lines(
            ["Period (s)", "Sa (g)", "Annual rate"],
            *([t, x, rate(x, t)] for t in PERIODS for x in LEVELS),
        )
    },
    "pairs": {
        "a.csv": lines(
            [h for t in PERIODS for h in (f"SA({t})", "Annual rate")],
            *([v for t in PERIODS for v in (x, rate(x, t))] for x in LEVELS),
        )
    },
    "spectra down": {
        "a.csv": lines(
            ["Period (s)", *(f"{y} years" for y in YEARS)],
            *([t, *(uniform(y, t) for y in YEARS)] for t in PERIODS),
        )
    },
    "spectra across": {
        "a.csv": lines(
            ["Return period", *(f"SA({t})" for t in PERIODS)],
            *([y, *(uniform(y, t) for t in PERIODS)] for y in YEARS),
        )
    },
}


def written(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


@pytest.mark.parametrize("layout", LAYOUTS)
def test_rates_between_periods_meet_the_closed_form(cli, tmp_path, layout):
    found = cli(*RC6, "--hazard", written(tmp_path, LAYOUTS[layout]))
    assert "interpolated between Sa(1 s, 5%) and Sa(2 s, 5%)" in texts(found, "note")
    for state in found["limit_states"]:
        exact = rate(state["median_g"], found["period_s"]) * math.exp(
            (2.5 * state["beta"]) ** 2 / 2
        )
        assert state["annual_rate"] == pytest.approx(exact, rel=0.02)


def test_a_workbook_may_have_a_sheet_for_each_period(tmp_path):
    book = openpyxl.Workbook()
    for period in PERIODS:
        sheet = book.create_sheet(f"SA({period})")
        for row in [("Level (g)", "Annual rate"), *((x, rate(x, period)) for x in LEVELS)]:
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    assert [m.period for m in site_curves(read_hazards([tmp_path / "a.xlsx"]))] == list(PERIODS)


def test_spectra_may_be_headed_by_probabilities(tmp_path):
    text = "T (s),10% in 50 years,2% in 50 years\n0,0.2,0.4\n1,0.25,0.5\n"
    pga = next(iter(site_curves(read_hazards([written(tmp_path, {"a.csv": text})])).values()))
    assert (1 / pga.rate, pga.sa) == (
        pytest.approx([474.6, 2474.9], abs=0.1),
        pytest.approx([0.2, 0.4]),
    )


def test_a_hazard_is_not_extrapolated_and_offers_its_own_measure(cli, tmp_path):
    short = {name: text for name, text in LAYOUTS["nrml"].items() if "2" not in name}
    hazard = ("--hazard", written(tmp_path, short))
    found = cli(*RC6, *hazard)
    assert found["limit_states"][0]["annual_rate"] is None
    assert "--im sa:1" in texts(found, "unsafe")
    state = cli(*RC6, *hazard, "--im", "sa:1")["limit_states"][2]
    exact = rate(state["median_g"], 1) * math.exp((2.5 * state["beta"]) ** 2 / 2)
    assert state["annual_rate"] == pytest.approx(exact, rel=0.005)


@pytest.mark.parametrize(
    ("imt", "im", "has_rates"),
    [
        ("AvgSA", "avgsa", False),
        ("AvgSA(1.2)", "avgsa:0.2-3", False),
        ("AvgSA(1.2)", "avgsa:0.2-1.5@1.2", True),
    ],
)
def test_an_average_hazard_must_have_the_same_definition(cli, tmp_path, imt, im, has_rates):
    written(tmp_path, {"a.csv": openquake(1.2).replace("SA(1.2)", imt)})
    state = cli(*DYNAMIC, "--im", im, "--hazard", tmp_path)["limit_states"][0]
    assert (state["annual_rate"] is not None) == has_rates


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a.csv": openquake(1.0), "b.xml": nrml(1.0)}, "two curves in SA"),
        (
            {"a.csv": openquake(1.0), "b.csv": "Sa,Annual rate\n0.1,0.01\n1,0.0001\n"},
            "does not name",
        ),
        ({"a.xml": nrml(1.0)[:-20]}, "damaged NRML"),
        ({"a.json": "{}"}, "USGS"),
        ({"a.pdf": "x"}, "no hazard curve"),
    ],
)
def test_a_doubtful_set_is_refused_with_its_cause(tmp_path, files, words):
    with pytest.raises(InputError, match=words):
        read_hazards([written(tmp_path, files)])


def test_the_hazard_files_that_release_1_refused():
    two, stray, yearly = (
        read_hazards([FAULTS / f"hazard_{name}"])
        for name in ("two_sets.txt", "stray_cr.csv", "yearly.csv")
    )
    assert [(table.measure, table.years) for table in two] == [("SA(0.5)", 1), ("SA(1.2)", 1)]
    assert stray[0].levels.tolist() == [0.01, 0.05, 0.2, 0.8, 2]
    assert (yearly[0].kind, yearly[0].years) == ("probability", 1)


def test_the_published_samples(shared, cli):
    folder = shared / "samples" / "hazard"
    (pga,) = read_hazards([folder / "openquake_nrml_pga.xml"])
    assert (pga.measure, pga.years, pga.values[0, 0]) == (
        "PGA",
        50,
        pytest.approx(0.99856, abs=1e-5),
    )
    assert len(read_hazards([folder / "usgs_service_charleston.json"])) == 4
    zealand = (*RC6, "--hazard", folder / "openquake_nz_periods", "--site")
    wellington, auckland = (cli(*zealand, n)["limit_states"][2]["annual_rate"] for n in (1, 2))
    assert wellington > 20 * auckland


def test_average_sa_meets_the_reference_values(shared):
    records = {r.name: r for r in read_records([shared / "records" / "p695"])[0]}
    with (DATA / "avgsa_p695_values.csv").open() as file:
        for row in csv.DictReader(file):
            chosen = (
                (records[row["record"]],) if row["record"] in records else tuple(records.values())
            )
            for name, column in (
                ("avgsa", "gem_10_linear_0.2_1.5"),
                ("avgsa:0.2-3", "nafeh_10_linear_0.2_3"),
            ):
                found = intensities(chosen, measure_named(name, float(row["period_s"])))
                assert np.exp(np.log(found).mean()) == pytest.approx(float(row[column]), rel=0.02)


def test_other_measures_are_as_close_to_the_truth_as_sa_at_t_star(shared):
    errors = measure_errors(("steel4", "rc6", "rc3_soft"))
    for median, beta in errors.values():
        assert median <= errors["sa"][0] + 0.02 and beta <= 0.05


def test_average_sa_cuts_the_dispersion_at_collapse_and_needs_records(cli, refusal):
    own, average = (
        cli(*DYNAMIC, "--im", im)["limit_states"][-1]["beta"] for im in ("sa", "avgsa:0.2-3")
    )
    assert average < 0.6 * own
    assert "dynamic method" in refusal(*RC6, "--im", "avgsa")
    assert "no intensity measure" in refusal(*RC6, "--im", "pgv")


def test_spo2ida_is_converted_by_the_suites_ratio_and_says_so(cli):
    own, pga = cli(*RC6), cli(*RC6, "--im", "pga")
    with (DATA.parents[1] / "spo2frag_app/engine/data/suite_spectra.csv").open() as file:
        periods, sa = np.loadtxt(file, delimiter=",", skiprows=1, usecols=(0, 1)).T
    ratio = sa[0] / np.interp(own["period_s"], periods, sa)
    for before, after in zip(own["limit_states"], pga["limit_states"], strict=True):
        assert after["median_g"] == pytest.approx(before["median_g"] * ratio, rel=0.01)
        assert after["beta"] > before["beta"]
    assert "our own rule" in texts(pga, "check")


@pytest.mark.parametrize(
    ("im", "imt"),
    [("pga", "PGA"), ("sa:0.5", "SA(0.5)"), ("avgsa", "AvgSA(1.209)"), ("avgsa:0.2-3", "AvgSA")],
)
def test_exports_name_their_measure(cli, tmp_path, im, imt):
    found = cli(
        *DYNAMIC, "--im", im, "--export", tmp_path / "a.xml", "--export", tmp_path / "a.csv"
    )
    assert ElementTree.parse(tmp_path / "a.xml").find(".//{*}imls").get("imt") == imt
    assert found["measure"]["name"] in (tmp_path / "a.csv").read_text(encoding="utf-8-sig")
