"""No output replaces an input, and 1,050 is never guessed at."""

import argparse
from pathlib import Path

import pytest

from spo2frag_app import InputError
from spo2frag_app.cli.main import main
from spo2frag_app.jobs.batch.table import read_batch
from spo2frag_app.jobs.options.words import number, numbers

CURVE = "Roof displacement (m),Base shear (kN)\n0,0\n0.02,400\n0.04,800\n0.12,900\n0.3,300\n"
RUN = "run a.csv --masses 100 --heights 3"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("records").mkdir()
    for name in ("a.csv", "b.csv", "records/r.csv", "j.csv.partial"):
        Path(name).write_text(CURVE)
    Path("hard.csv").hardlink_to("a.csv")
    for name in ("p", "q"):
        assert main(f"{RUN} --save {name}.spo2frag".split()) == 0


def refused(command, capsys):
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    assert main(command.split()) == 2, command
    assert "overwritten" in capsys.readouterr().err, command
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == before


def test_a_run_spares_its_inputs(capsys):
    refused(f"{RUN} --export records/../a.csv", capsys)
    refused(f"{RUN} --export hard.csv", capsys)
    refused(f"{RUN} --compare q.spo2frag --save q.spo2frag", capsys)
    refused("run p.spo2frag --export a.csv", capsys)
    refused("typology p.spo2frag --sd 0.02 --export a.csv", capsys)
    assert main(["run", "p.spo2frag", "--save", "p.spo2frag", "--export", "b.csv"]) == 0


def test_a_batch_spares_every_file_of_every_row(capsys):
    for rows, out in [
        ("A,a.csv,100,3,,,b.csv\nB,b.csv,100,3,,,", "out.csv"),
        ("A,a.csv,100,3,,,table.csv", "out.csv"),
        ("A,a.csv,heavy,3,,,", "a.csv"),
        ("A,a.csv,100,3,records,,", "records/r.csv"),
        ("A,j.csv.partial,100,3,,,", "j.csv"),
        ("A,p.spo2frag,,,,p.spo2frag,\nB,p.spo2frag,,,,,", "out.csv"),
        ("A,p.spo2frag,,,,,", "a.csv"),
    ]:
        Path("table.csv").write_text(f"name,file,masses,heights,records,save,export\n{rows}\n")
        refused(f"batch table.csv --out {out}", capsys)


def test_options_ask_about_thousands():
    with pytest.raises(argparse.ArgumentTypeError, match=r"1050 or 1\.05"):
        number("1,050")
    for text in ("1,050,1,050", "1,200,1,200", "1 050 980", "1,200;980", "980 1,200", "1,050.5"):
        with pytest.raises(argparse.ArgumentTypeError, match="not clear"):
            numbers(text)
    assert [number(text) for text in ("1.050", "0,350", "1,050.5")] == [1.05, 0.35, 1050.5]
    for text in ("120,115,0.5", "120, 115, 0.5", "120 115 0.5", "120;115;0.5"):
        assert numbers(text) == (120, 115, 0.5)


def test_batch_cells_follow_the_table_s_mark_or_ask():
    def arguments(cells):
        Path("table.csv").write_text(f"name;file;masses;heights;t1;limit\nA;a.csv;{cells}\n")
        return vars(next(read_batch(Path("table.csv"), {})).arguments())

    assert arguments("90 80;3,5 3;1,050;A=0,01")["set:building.t1"] == 1.05
    for cells in ("90 80;3 3;1,050;", "1.050 980;3,5 3;;", "90 80;3 3;;A=roof:1,050"):
        with pytest.raises(InputError, match=r"1050 or 1\.05"):
            arguments(cells)
