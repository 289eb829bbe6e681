"""The IM* study on the command line."""

import numpy as np
import pytest

from spo2frag_app.cli.main import main
from spo2frag_app.engine.imstar.settings import PlanPoint, Samples
from spo2frag_app.files.project_file import load_project

FEW = ("--count", "6", "--duration", "5")
TABLE = np.random.default_rng(0).lognormal(size=(12, 4))
NAMES = ("PGA (g)", "Sa(1.0)", "PGV (cm/s)", "Drift")


@pytest.fixture
def samples(tmp_path):
    np.savetxt(tmp_path / "s.csv", TABLE, delimiter=",", header=",".join(NAMES), comments="")
    return tmp_path / "s.csv"


def test_further_intensities_are_measures(cli, samples):
    found = cli("imstar", samples, "--im", "Sa(1.0)", "--leave-out", "PGA (g)")
    assert found["demands"] == ["Drift"]
    assert [m["name"] for m in found["measures"]] == ["Sa(1.0)", "PGA (g)", "PGV (cm/s)"]
    assert found["measures"][2]["correlation_before"] == pytest.approx([np.corrcoef(TABLE.T)[2, 3]])
    assert found["correlation_after"] == pytest.approx([1])
    assert cli("imstar", samples, "--im", "PGA", "--other-im", "none")["demands"] == [*NAMES[1:]]


def test_samples_saved_with_no_further_measures_keep_their_demands():
    assert Samples("s.csv", NAMES, TABLE).measure_names == ("PGA (g)",)


def test_the_text_names_the_demand_and_the_limit(samples, capsys):
    assert main(["imstar", str(samples), "--im", "PGA", "--limit", "1.5"]) == 0
    assert "Drift > 1.5" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("periods", "direction"),
    [((0.8, 0.3, 0.2), "x"), ((0.3, 0.8, 0.2), "y"), ((0.3, 0.2, 0.8), "twist")],
)
def test_t1_and_its_direction(cli, tmp_path, periods, direction):
    plan = [f"--period-{n}={t}" for n, t in zip(("x", "y", "twist"), periods, strict=True)]
    plan += ["--eccentricity-x=0", "--eccentricity-y=0", "--points=-20:0,10:5"]
    saved = tmp_path / "a.spo2frag"
    found = cli("imstar", "--structure", "building", *plan, *FEW, "--save", saved)
    assert (found["t1_s"], found["t1_direction"]) == (pytest.approx(0.8), direction)
    assert load_project(saved).study.plan.points == (PlanPoint(-20, 0), PlanPoint(10, 5))


def test_records_shake_an_oscillator_and_its_twin_in_modes(cli, tmp_path):
    (folder := tmp_path / "records").mkdir()
    for index in range(5):
        wave = 0.1 * (index + 1) * np.sin((5 + index) * 0.01 * np.arange(400))
        np.savetxt(folder / f"r{index}.txt", wave, header="dt = 0.01, unit: g")
    (tmp_path / "m.csv").write_text("period,gamma y,Roof\n0.7,1,1\n0.1,0,0\n")
    one = cli("imstar", "--structure", "oscillator", "--period", "0.7", "--records", folder)
    two = cli("imstar", "--structure", "modal", "--modes", tmp_path / "m.csv", "--records", folder)
    assert np.mean(one["im_star"]) == pytest.approx(0.3, rel=1e-3)  # IM* keeps the mean PGA
    assert two["im_star"] == pytest.approx(one["im_star"], rel=1e-3)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--structure oscillator --storeys 3", "no effect on oscillator"),
        ("--preset building --ag 0.3", "no effect on calibrated"),
        ("--structure oscillator --ag 0.3 --ca 0.2", "different spectra"),
        ("--structure pushover", "first tab is not ready"),
    ],
)
def test_an_option_that_cannot_act_is_refused(capsys, words, cause):
    assert main(["imstar", *words.split()]) == 2
    assert cause in capsys.readouterr().err
