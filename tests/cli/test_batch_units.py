"""A batch table's cells in other units give the results of their twins in the options' own."""

from pathlib import Path

import pytest

from spo2frag_app.engine.errors import InputError
from spo2frag_app.jobs.batch.runner import run_row
from spo2frag_app.jobs.batch.table import read_batch
from spo2frag_app.jobs.batch.units import in_option_units


@pytest.fixture
def read(tmp_path):
    def options(header, cell, separator=","):
        rows = (["name", "file", *header.split("|")], ["A", "a.csv", *cell.split("|")])
        path = Path(tmp_path, "t.csv")
        path.write_text("\n".join(map(separator.join, rows)), encoding="utf-8")
        (row,) = read_batch(path, {})
        return vars(row.arguments())

    return options


@pytest.mark.parametrize(
    ("header", "cell", "plain_header", "plain_cell"),
    [
        ("damping (%)", "5", "damping", "0.05"),
        ("Damping [%]", "2.5", "damping", "0.025"),
        ("damping %", "5", "damping", "0.05"),
        ("damping (%)", "5%", "damping", "0.05"),
        ("damping (%)", "0.2 %", "damping", "0.002"),
        ("damping", "5%", "damping", "0.05"),
        ("damping (%)", "0.05", "damping", "0.05"),  # a spreadsheet's 5%, and release 1's reading
        ("mass ratio (%)", "80", "mass ratio", "0.8"),
        ("secant (%)", "60", "secant", "0.6"),
        ("loss ratios (%)", "2 10;50% 100", "loss ratios", "0.02 0.1 0.5 1"),
        ("limits (%)", "DS 1=0.25; DS 2 = 2~0.3", "limit", "DS 1=0.0025; DS 2=0.02~0.3"),
        ("limit (%)", "Yield=ductility:1; B=2", "limit", "Yield=ductility:1; B=0.02"),
        ("heights (ft)", "10 12.5", "heights", "3.048 3.81"),
        ("Heights [MM]", "3500;3000", "heights (m)", "3.5 3"),
        ("masses (kg)", "95000 8e4", "masses (t)", "95 80"),
        ("masses (kip)", "100", "masses", "45.359237"),
        ("equivalent mass (kip)", "1000", "equivalent mass", "453.59237"),
    ],
)
def test_a_stated_unit_is_converted(read, header, cell, plain_header, plain_cell):
    assert read(header, cell) == read(plain_header, plain_cell)


def test_units_go_with_decimal_commas(read):
    stated = read("heights (ft)|damping (%)", "10 12,5|2,5", ";")
    assert stated == read("heights|damping", "3.048 3.81|0.025")


@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        ("damping", "5", r"head the column 'damping \(%\)'"),
        ("limit", "A=0.5; B=2", "If 2% is meant"),
        ("limit (%)", "A=0.1; B=0.25", "could be 0.25% or 25%"),
        ("heights (kip)", "3", "cannot be in kip"),
        ("t1 (ft)", "1", "cannot be in ft"),
        ("heights (yd)", "3", "is no option"),
        ("heights (ft)", "10 high", "not a number"),
        ("masses (kg)", "95.000 80.000", "95000"),
        ("masses (kg)", "95 000 80 000", "not clear where each number ends"),
        ("heights (mm)", "3 050", "not clear where each number ends"),
    ],
)
def test_a_unit_is_never_guessed(read, header, cell, words):
    with pytest.raises(InputError, match=words):
        read(header, cell)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_long_lists_and_short_rows_do_not_hide_the_separator(tmp_path, separator):
    tower = ["Tower", "a.csv", " ".join(["950"] * 20), " ".join(["3.25"] * 20)]
    rows = (["name", "file", "masses", "heights", "t1", "t2"], tower, [*tower, "2"])
    (tmp_path / "t.csv").write_text("\n".join(map(separator.join, rows)))
    for row in read_batch(tmp_path / "t.csv", {}):
        assert vars(row.arguments())["set:building.masses"] == (950,) * 20


def test_a_fault_names_the_column_and_not_the_option(tmp_path):
    (tmp_path / "t.csv").write_text("name,file,example,damping (%)\nA,,rc6,50\nB,,rc6,low\n")
    high, word = (run_row(row)["error"] for row in read_batch(tmp_path / "t.csv", {}))
    assert high.startswith("Damping is 50 %") and high.endswith("(column damping)")
    assert word == "Under damping, 'low' is not a number."


def test_ratios_under_a_percent_header_keep_their_meaning_of_release_1():
    assert in_option_units("damping", "%", ["0.05"]) == ["0.05"]
    assert in_option_units("limit", "%", ["A=0.005", "B=0.02"]) == ["A=0.005", "B=0.02"]
