"""Own results going on to risk, exports, cases and the prediction."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.own_data import BAKER, LAST, SLOPES, STRIPES, lognormal, long_ida, written

K0, K = 1e-4, 2.5


@pytest.fixture
def stripes(tmp_path):
    return written(tmp_path, "IM (g),analyses,collapses", STRIPES)


@pytest.fixture
def hazard(tmp_path):
    rows = [(sa, K0 * sa**-K) for sa in np.geomspace(0.01, 20, 30)]
    return written(tmp_path, "Sa(1.0) (g),annual rate", rows, "site.csv")


@pytest.fixture
def ida(tmp_path):
    return written(tmp_path, "record,Sa (g),drift", long_ida(), "ida.csv")


@pytest.fixture
def frame(cli, tmp_path):
    cli("run", "--example", "rc6", "--limit", "A=0.008", "--save", path := tmp_path / "f.spo2frag")
    return path


def test_the_rate_has_its_closed_form_with_typed_model_uncertainty(cli, stripes, hazard):
    found = cli("fit", stripes, "--im", "sa:1", "--hazard", hazard, "--beta-u", 0.3)
    (state,) = found["limit_states"]
    beta = math.hypot(BAKER[1], 0.3)
    rate = K0 * BAKER[0] ** -K * math.exp((K * beta) ** 2 / 2)
    assert (state["beta"], state["annual_rate"]) == pytest.approx((beta, rate), 1e-3)
    assert 0.7 * rate < state["annual_rate_interval"][0] < rate < state["annual_rate_interval"][1]
    assert 0.3 < state["beta_interval"][0] < beta
    assert found["annual_loss_ratio"] == pytest.approx(rate, 1e-2)


def test_an_unnamed_measure_gets_no_rates_and_no_risk_engine(cli, refusal, stripes, hazard):
    found = cli("fit", stripes, "--hazard", hazard)
    assert found["limit_states"][0]["annual_rate"] is None
    assert any("--im" in n["text"] for n in found["notices"] if n["level"] == "unsafe")
    assert "--im" in refusal("fit", stripes, "--export", stripes.with_suffix(".xml"))


def test_a_state_of_the_file_takes_no_loss_ratio_but_its_own(cli, tmp_path, hazard):
    words = (written(tmp_path, "Sa(1.0),n,DS1", STRIPES), "--hazard", hazard)
    assert cli("fit", *words)["annual_loss_ratio"] is None
    found = cli("fit", *words, "--loss-ratios", 0.2)
    rate = found["limit_states"][0]["annual_rate"]
    assert found["annual_loss_ratio"] == pytest.approx(0.2 * rate, 1e-2)


def test_several_buildings_are_not_taken_for_one(cli, refusal, tmp_path, hazard):
    rows = [(name, *row) for name in "AB" for row in STRIPES]
    path = written(tmp_path, "building,Sa(1.0),n,collapses", rows)
    assert cli("fit", path, "--hazard", hazard)["annual_loss_ratio"] is None
    assert "--curve" in refusal("fit", path, "--export", tmp_path / "model.xml")


def test_every_export_and_the_saved_project(cli, refusal, ida, hazard, tmp_path):
    names = ["a.pdf", "a.xlsx", "a.csv", "a.json", "a.xml", "a.pelicun.csv", "a.own-fit.svg"]
    exports = [word for name in names for word in ("--export", tmp_path / name)]
    saved = tmp_path / "a.spo2frag"
    found = cli("fit", ida, "--im", "sa:1", "--hazard", hazard, "--save", saved, *exports)
    model = ElementTree.parse(tmp_path / "a.xml")
    assert model.find(".//{*}imls").get("imt") == "SA(1.0)"
    median, beta = lognormal(LAST + 0.05)
    mean = float(model.findall(".//{*}params")[-1].get("mean"))
    assert mean == pytest.approx(median * math.exp(beta**2 / 2))
    assert "Your data" in (tmp_path / "a.own-fit.svg").read_text(encoding="utf-8")
    assert "overwritten" in refusal("run", saved, "--export", ida)
    ida.unlink()
    assert cli("run", saved) == found == cli("fit", saved)


@pytest.mark.parametrize("measure", ["sa", "pga"])
def test_over_the_prediction_in_one_measure(cli, ida, frame, measure):
    found = cli("fit", ida, "--over", frame, "--im", measure)
    assert found["limit_states"] == cli("run", frame)["limit_states"]
    states, predicted = found["own_results"]["limit_states"], cli("run", frame, "--im", measure)
    assert states[0]["median_g"] == pytest.approx(lognormal(0.008 / SLOPES)[0], 1e-4)
    medians = [state["median_g"] for state in predicted["limit_states"]]
    assert [state["predicted_median_g"] for state in states] == pytest.approx(medians)


def test_what_is_not_alike_is_not_compared(cli, ida, frame, tmp_path):
    unnamed = cli("fit", ida, "--over", frame)
    assert unnamed["own_results"]["limit_states"][0]["predicted_median_g"] is None
    roof = written(tmp_path, "record,PGA (g),roof drift", long_ida())
    assert any("not compared" in text for text in cli("fit", roof, "--over", frame)["warnings"])


def test_a_case_of_their_own_changes_no_other(cli, stripes, frame):
    before = cli("run", frame)["limit_states"]
    cli("fit", stripes, "--im", "sa:1", "--add-to", frame, "--case", "Stripes")
    first, second = cli("run", frame)["cases"]
    assert first["limit_states"] == before
    assert second["limit_states"][0]["median_g"] == pytest.approx(BAKER[0], 1e-4)


def test_a_pushover_added_to_own_results_is_predicted(cli, stripes, tmp_path):
    cli("fit", stripes, "--save", saved := tmp_path / "a.spo2frag")
    curve = written(
        tmp_path, "Roof (m),Shear (kN)", [(0, 0), (0.05, 500), (0.2, 550), (0.4, 100)], "p.csv"
    )
    found = cli("run", curve, "--masses", 100, "--heights", 8, "--add-to", saved)
    assert [case["period_s"] is None for case in found["cases"]] == [True, False]
    assert any("no intensity measure in common" in text for text in found["warnings"])
