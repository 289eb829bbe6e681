"""What OpenQuake and pelicun would refuse, and a cluster that goes away."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.tables import published_column
from spo2frag_app.files.exports.risk_engines import nrml_bytes, pelicun_bytes
from spo2frag_app.jobs.batch.output import write_nrml
from spo2frag_app.jobs.batch.runner import BatchJob, run_batch
from spo2frag_app.views.summaries import FragilityFunction
from tests.frames import DATA

CURVE = DATA / "frames" / "rc3_soft" / "pushover.csv"


def suite_sa(periods):
    known, sa = (
        np.log(published_column("suite_spectra", name))
        for name in ("period_s", "firm_soil_30_geomean_g")
    )
    return np.exp(np.interp(np.log(periods), known, sa))


@pytest.mark.parametrize(("count", "exact"), [(30, True), (400, False)])
def test_a_large_batch_shares_its_periods(tmp_path, count, exact):
    periods = np.geomspace(0.1, 4, count).round(3)
    outcomes = [
        {
            "name": f"B{n}",
            "measure": {"im": f"sa:{period}"},
            "limit_states": [{"name": "A", "median_g": sa, "beta": 0.4, "drift": 0.01}],
        }
        for n, (period, sa) in enumerate(zip(periods.tolist(), suite_sa(periods), strict=True))
    ]
    notices = write_nrml(tmp_path / "a.xml", "town", outcomes)
    root = ElementTree.parse(tmp_path / "a.xml")
    written = [float(e.get("imt")[3:-1]) for e in root.findall(".//{*}imls")]
    medians = [float(e.get("mean")) / math.exp(0.08) for e in root.findall(".//{*}params")]
    assert len(set(written)) < 70
    assert written == pytest.approx(periods, rel=0 if exact else 0.035)
    # Each building fails under the suite's mean motion, at whichever period that is measured.
    assert medians == pytest.approx(suite_sa(written), rel=1e-6)
    assert ["converted" in notice.text for notice in notices] == ([] if exact else [True])


def test_a_state_does_not_take_the_name_of_an_openquake_column():
    states = (("no damage", 0.1, 0.4), ("taxonomy", 0.2, 0.4), ("Heavy", 0.3, 0.4))
    root = ElementTree.fromstring(
        nrml_bytes("t", [FragilityFunction("a", IntensityMeasure(1), states)])
    )
    assert root.find(".//{*}limitStates").text == "state_no_damage state_taxonomy Heavy"


@pytest.mark.parametrize("name", ["101", "1.5", "1-2", "1e5", "NA", "None", "True", "nan"])
def test_a_pelicun_id_is_always_text(name):
    row = (
        pelicun_bytes(FragilityFunction(name, IntensityMeasure(1), (("A", 0.3, 0.4),)))
        .decode()
        .splitlines()[1]
    )
    assert row.startswith(f"building.{name.replace('-', '.')},")


def test_only_the_double_extension_chooses_pelicun(cli, tmp_path):
    for name, chosen in (("for_pelicun.csv", False), ("a.Pelicun.csv", True)):
        cli("run", "--example", "rc6", "--export", tmp_path / name)
        assert (b"Demand-Type" in (tmp_path / name).read_bytes()) == chosen


def test_a_batch_withholds_rates_and_marks_the_building(cli, tmp_path):
    (tmp_path / "h.csv").write_text("PGA,Annual rate\n0.001,1\n9,1e-7\n")
    (table := tmp_path / "t.csv").write_text(
        f"name,file,masses,heights,hazard\nA,{CURVE},120 115 90,3.8 3 3,h.csv\n"
    )
    found = cli("batch", table, "--out", tmp_path / "out.csv")
    assert [notice["level"] for notice in found["notices"]] == ["unsafe"]
    last = (tmp_path / "out.csv").read_text(encoding="utf-8").splitlines()[-1]
    assert last.split(",")[4] == ""
    assert "withheld" in last


def test_losing_the_scheduler_says_how_to_resume(tmp_path):
    rows = "".join(f"B{n},{CURVE},{100 + n / 10} 115 90,3.8 3 3\n" for n in range(300))
    (table := tmp_path / "t.csv").write_text(f"name,file,masses,heights\n{rows}")
    out = tmp_path / "out.csv"
    with pytest.importorskip("distributed").LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address=None,
    ) as cluster:

        def lose(share):
            if share:
                cluster.close()

        with pytest.raises(InputError, match="again to resume"):
            run_batch(BatchJob(table=table, out=out, scheduler=cluster.scheduler_address), lose)
    report = run_batch(BatchJob(table=table, out=out, workers=1))
    assert (report.buildings, report.failures) == (300, ())
    assert report.resumed
