import csv

import pytest

from spo2frag_app.files.resources import RESOURCES
from spo2frag_app.jobs.batch.runner import run_row
from spo2frag_app.jobs.batch.table import read_batch
from spo2frag_app.jobs.batch.template import batch_template
from spo2frag_app.jobs.exports import export_item

LIMITS = ("--limit", "Light=0.005", "--limit", "Heavy=0.02")


@pytest.mark.parametrize(
    ("system", "name", "header"), [("SI", "t.csv", "masses (t)"), ("US", "t.xlsx", "masses (kip)")]
)
def test_the_template_gives_the_examples_own_results(cli, tmp_path, system, name, header):
    template = batch_template(system)
    assert header in template.headers
    export_item(template, tmp_path / name)
    for example, row in zip(("steel4", "rc6"), read_batch(tmp_path / name, {}), strict=True):
        expected = cli("run", "--example", example, *LIMITS)["limit_states"]
        found = run_row(row)["limit_states"]
        assert [s["median_g"] for s in found] == pytest.approx(
            [s["median_g"] for s in expected], rel=1e-4
        )


def test_the_template_is_filled_in_and_run_and_its_results_are_shown(user, cli, tmp_path):
    user.menu("Batch")
    user.click("Save a template…", tmp_path / "town.csv")
    with (tmp_path / "town.csv").open("a", encoding="utf-8", newline="") as file:
        masses, heights = "95 95 95 95 95 80", "3.5 3 3 3 3 3"
        csv.writer(file).writerows(
            [
                ["Shed", "missing.csv", "10", "3"],
                ["Heavy", RESOURCES / "rc6.csv", masses, heights, 0.3],
            ]
        )
    user.click("Results file…", tmp_path / "out.csv")
    user.click("Run")
    table = user.find("Batch results").table
    shown = [dict(zip(table.headers, row, strict=True)) for row in table.rows]
    expected = cli("run", "--example", "rc6", *LIMITS)["limit_states"]
    medians = [row["Median (g)"] for row in shown if row["Building"].startswith("Six")]
    assert medians == pytest.approx([state["median_g"] for state in expected])
    standing = {row["Building"]: row["Standing"] for row in shown}
    assert (standing["Shed"], standing["Heavy"]) == ("Failed", "Unsafe")
    assert standing["Four-storey steel frame (example)"] == "Unsafe"  # by its second opinion
    log = user.find("Failures and notices").toPlainText()
    assert "Row 4, Shed" in log and "Row 5, Heavy (unsafe)" in log

    user.click("Table of buildings…", tmp_path / "other.csv")
    assert not user.find("Batch results").table.rows
    user.click("Close")
    assert not user.window.batch.isVisible()
