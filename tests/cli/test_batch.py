import csv
import os
import shutil
from xml.etree import ElementTree

import pytest

from spo2frag_app.engine.progress import Interrupted
from spo2frag_app.jobs.batch.runner import BatchJob, run_batch
from tests.frames import DATA

TABLE = """Town hall survey
name,file,masses,heights,t2,limit,method,notes
Soft one,my curves/soft.csv,120 115 90,3.8;3;3,0.269,Light damage=0.004; Heavy=0.02,,first
Lost,nowhere.csv,1,3,,,,
=Heavy,my curves/soft.csv,150 150 150,3.8 3 3,,Light damage=0.004 Heavy=0.02,,
Negative,my curves/soft.csv,1 -2 3,3 3 3,,,,
Commas,my curves/soft.csv,"95,80","3,3",,,,
Shaken,my curves/soft.csv,120 115 90,3.8 3 3,,,dynamic,
"""
LIMITS = ("--limit", "Light damage=0.004", "--limit", "Heavy=0.02")


@pytest.fixture
def table(tmp_path):
    (tmp_path / "my curves").mkdir()
    shutil.copy(DATA / "frames" / "rc3_soft" / "pushover.csv", tmp_path / "my curves" / "soft.csv")
    (tmp_path / "town.csv").write_text(TABLE)
    return tmp_path / "town.csv"


def rows_of(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def assert_equals_single_runs(cli, out):
    common = (
        "run",
        out.parent / "my curves" / "soft.csv",
        "--masses",
        "120,115,90",
        "--heights",
        "3.8,3,3",
    )
    for name, options in (
        ("Soft one", ("--t2", 0.269, *LIMITS)),
        ("Shaken", ("--method", "dynamic")),
    ):
        single = [
            (s["name"], s["median_g"], s["beta"]) for s in cli(*common, *options)["limit_states"]
        ]
        assert [
            (r["limit_state"], float(r["median_g"]), float(r["beta"]))
            for r in rows_of(out)
            if r["name"] == name
        ] == single


@pytest.mark.parametrize("workers", [1, 3])
def test_a_batch_equals_single_runs_and_reports_bad_rows(cli, table, workers):
    out, nrml = table.with_name("out.csv"), table.with_name("out.xml")
    found = cli("batch", table, "--out", out, "--nrml", nrml, "--workers", workers)
    assert (found["buildings"], found["failed"]) == (6, 3)
    assert_equals_single_runs(cli, out)
    faults = {row["name"]: row["error"] for row in rows_of(out) if row["error"]}
    assert [
        "no file" in faults["Lost"],
        "storey 2 is -2 t" in faults["Negative"],
        "not commas" in faults["Commas"],
    ] == [True] * 3
    assert [f.get("id") for f in ElementTree.parse(nrml).findall(".//{*}fragilityFunction")] == [
        "Soft_one",
        "Heavy",
    ]
    assert "Shaken" in found["warnings"][-1]


def test_an_interrupted_batch_resumes_but_not_for_a_changed_row(cli, table):
    job = BatchJob(table=table, out=table.with_name("out.csv"), workers=1)

    def stop(share):
        if share >= 0.5:
            raise Interrupted

    with pytest.raises(Interrupted):
        run_batch(job, stop)
    finished = len(job.journal.read_text().splitlines())
    with job.journal.open("a") as journal:
        journal.write('0123 {"cut": "sho')
    table.write_text(TABLE.replace("150 150 150", "160 150 150"))
    assert run_batch(job).resumed == finished - 1 >= 2
    assert_equals_single_runs(cli, job.out)
    assert not job.journal.exists()


def test_a_dask_cluster_gives_the_same(cli, table):
    with pytest.importorskip("distributed").LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address=None,
    ) as cluster:
        cli(
            "batch",
            table,
            "--out",
            table.with_name("out.csv"),
            "--scheduler",
            cluster.scheduler_address,
        )
    assert_equals_single_runs(cli, table.with_name("out.csv"))


def test_an_unknown_column_stops_the_batch_before_it_starts(refusal, table):
    table.write_text(TABLE.replace("t2", "dampnig"))
    assert "'dampnig' is no option" in refusal("batch", table, "--out", table.with_name("out.csv"))


def test_a_file_that_has_changed_is_read_again(cli, tmp_path):
    """Rows that name one file share its reading."""
    peaks = []
    for stamp, peak in enumerate((600, 700)):
        (path := tmp_path / "curve.csv").write_text(f"d (m),V (kN)\n0,0\n0.1,500\n0.2,{peak}\n")
        os.utime(path, (1e9 + stamp, 1e9 + stamp))
        peaks.append(cli("inspect", path)["peak_base_shear_kn"])
    assert peaks == [600, 700]
