import subprocess
import sys

import numpy as np
import pytest

from spo2frag_app.cli.main import COMMANDS, main
from spo2frag_app.jobs.examples import EXAMPLE_INVENTORY, INVENTORY_TEMPLATE
from tests.frames import DATA

FILE = DATA / "frames" / "rc3_soft" / "pushover.csv"
RUN = ("run", FILE, "--masses", "120,115,90", "--heights", "3.8,3,3")
BACKBONE = (
    "--hardening",
    0,
    "--capping",
    2.24,
    "--softening",
    0.15,
    "--residual",
    0.043,
    "--fracture",
    9,
)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert f"spo2frag {command}" in capsys.readouterr().out


def test_help_loads_nothing_heavy():
    code = (
        "import sys, spo2frag_app.cli.main; print(sorted({'numpy', 'PySide6'} & set(sys.modules)))"
    )
    assert (
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, check=True
        ).stdout
        == "[]\n"
    )


def test_inspect(cli):
    rows = np.loadtxt(FILE, delimiter=",", skiprows=1)
    found = cli("inspect", FILE)
    assert (found["points"], found["storeys"], found["curves"]) == (len(rows), 3, ["pushover.csv"])
    assert [found["roof_displacement_at_peak_m"], found["peak_base_shear_kn"]] == list(
        rows[rows[:, 3].argmax(), 2:]
    )
    assert cli("inspect", FILE, "--force-unit", "mn")["warnings"] == [
        "The file's unit of force is kN; MN was used, as you chose."
    ]


def test_spo2ida_gives_the_matlab_figures_and_warns_out_of_range(cli):
    found = cli("spo2ida", "--period", 1.612, *BACKBONE, "--ductility", "2.03466,9")
    assert np.multiply(found["r50"], 0.125184) == pytest.approx([0.26298, 0.75877], rel=1e-3)
    assert found["warnings"] == []
    assert (
        "outside SPO2IDA's range"
        in cli("spo2ida", "--period", 6, *BACKBONE, "--ductility", 2)["warnings"][0]
    )


def test_run_lists_the_states_with_collapse_last(cli):
    found = cli(
        *RUN, "--limit", "=1+1=0.02", "--limit", "Yield=ductility:1~0.2", "--limit", "Light=0.5%"
    )
    assert [state["name"] for state in found["limit_states"]] == [
        "=1+1",
        "Yield",
        "Light",
        "Collapse",
    ]
    assert found["limit_states"][2]["drift"] == 0.005
    assert found["limit_states"][0]["annual_rate"] is None
    assert found["period_s"] == pytest.approx(0.744, rel=0.01)


def test_a_saved_project_runs_to_the_same_numbers_without_its_files(cli, tmp_path):
    source = tmp_path / "curve.csv"
    source.write_bytes(FILE.read_bytes())
    options = (
        "--beta-u",
        "monte-carlo",
        "--vary",
        "softening=0.5",
        "--return-periods",
        "50=0.05,475=0.3,2475=0.6",
        "--backbone",
        "residual=0.1",
    )
    first = cli("run", source, *RUN[2:], *options, "--save", tmp_path / "a.spo2frag")
    source.unlink()
    assert cli("run", tmp_path / "a.spo2frag") == first
    assert first["limit_states"][0]["annual_rate"] > 0


def test_the_dynamic_method_takes_a_folder_of_records(cli, tmp_path):
    for number in range(4):
        np.savetxt(tmp_path / f"r{number}.txt", np.random.default_rng(number).normal(0, 0.1, 900))
    found = cli(*RUN, "--method", "dynamic", "--records", tmp_path, "--record-dt", 0.02)
    assert found["method"] == "dynamic"
    assert any("4 records fix the dispersion poorly" in text for text in found["warnings"])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((*RUN, "--masses", "-5,115,90"), "mass of storey 1 is -5 t"),
        (
            (*RUN, "--masses", "1,2", "--heights", "3,3"),
            "displacements for 3 storeys, but 2 heights",
        ),
        ((*RUN, "--limit", "LS=abc"), "threshold of 'LS', 'abc' is not a number"),
        ((*RUN, "--damping", 5), "Damping is 500 %"),
        ((*RUN, "--t1", "nan"), "not a number"),
        ((*RUN, "--export", "a.odt"), "no known extension"),
        ((*RUN, "--export", FILE), "would be overwritten"),
        ((*RUN, "--records", DATA), "--method dynamic"),
        (("run", FILE), "--masses and --heights"),
        (("inspect", FILE, "--force-unit", "stone"), "'stone' is no unit"),
        (("inspect", FILE, "--curve", "Z"), "There are 'pushover.csv'"),
        (("spo2ida", "--period", -1, *BACKBONE, "--ductility", 2), "period is -1 s"),
        (("typology", "RCF9M", "--sd", 0.1), "no building class"),
        (("typology", "C1M", "--sd", 0.1), "lacks a design level"),
        (("typology", "RCF2M"), "Give --ca and --cv, another spectrum, or --sd"),
        (("typology", "RCF2M", "--ag", 0.3), "--ec8-type and --ec8-ground"),
        (("typology", INVENTORY_TEMPLATE, "--sd", 0.1), "has no inventory"),
        (("imstar", FILE), "--im"),
        (("frobnicate",), "invalid choice"),
    ],
)
def test_a_fault_exits_2_with_one_message(refusal, words, message):
    printed = refusal(*words)
    assert message in printed
    assert printed.count("\n") == 1


def test_an_ambiguous_hazard_names_the_option(refusal, cli, tmp_path):
    (hazard := tmp_path / "h.txt").write_text("0.01 0.9\n0.2 0.1\n3 0.0001\n")
    assert "--hazard-years" in refusal(*RUN, "--hazard", hazard)
    rates = [
        cli(*RUN, "--hazard", hazard, "--hazard-years", years)["limit_states"][0]["annual_rate"]
        for years in (1, 50)
    ]
    assert rates[0] == pytest.approx(50 * rates[1])


def test_imstar_on_samples(cli, tmp_path):
    (path := tmp_path / "s.csv").write_text("D,PGA\n1,0.3\n2,0.1\n3,0.2\n4,0.5\n5,0.4\n")
    found = cli("imstar", path, "--im", "PGA")
    assert found["im_star"] == pytest.approx([0.1, 0.2, 0.3, 0.4, 0.5])
    assert found["correlation_before"] + found["correlation_after"] == pytest.approx([0.6, 1])


def test_typology_for_a_class_and_an_inventory(cli):
    for name in ("RCF2M", "c1m:moderate"):
        assert cli("typology", name, "--sd", 0.149)["exceedance"] == pytest.approx(
            [0.9743, 0.8775, 0.4003, 0.1039], abs=1e-4
        )
    assert cli("typology", "URML:pre", "--ca", 2, "--cv", 4)["exceedance"] is None
    stock = cli("typology", EXAMPLE_INVENTORY, "--ca", 0.6, "--cv", 1.0)
    assert stock["buildings_without_point"] > 0
    assert sum(stock["buildings_by_state"]) + stock["buildings_without_point"] + 9 == pytest.approx(
        1350
    )


@pytest.mark.parametrize(
    ("words", "heading"),
    [
        (RUN, "Median Sa (g)"),
        (("inspect", FILE), "peak_base_shear_kn"),
        (("typology", "--list"), "W1:high"),
        (("imstar", "--preset", "oscillator", "--count", 20), "Correlations"),
    ],
)
def test_plain_output(capsys, words, heading):
    assert main(list(map(str, words))) == 0
    assert heading in capsys.readouterr().out


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_with_no_display_the_window_says_so(refusal, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert "install" in refusal("gui")
