"""The fits, against other programs' answers and closed forms."""

import csv
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from tests import own_data
from tests.own_data import lognormal, written

# Computed for this project, and confirmed by statsmodels, scipy and pyFragility.
with (Path(__file__).parents[1] / "data" / "fit_answers.csv").open() as file:
    ANSWERS = {
        (row["case"], row["method"]): (float(row["median_g"]), float(row["beta"]))
        for row in csv.DictReader(file)
    }


def fitted(found, index=0):
    return found["limit_states"][index]["median_g"], found["limit_states"][index]["beta"]


def test_every_published_set_of_stripes(cli, shared):
    found = cli("fit", shared / "samples/results/fit_stripes_data.csv")
    assert len(found["limit_states"]) == 10
    for index, state in enumerate(found["limit_states"]):
        assert fitted(found, index) == pytest.approx(ANSWERS[state["name"], "stripes_mle"], 1e-4)


def test_the_intervals_of_bakers_stripes(cli, shared):
    path = shared / "samples/results/fit_stripes_data.csv"
    (state,) = cli("fit", path, "--curve", "baker_2015")["limit_states"]
    assert state["median_interval_g"] == pytest.approx([0.98, 1.23], abs=0.02)
    assert state["beta_interval"] == pytest.approx([0.30, 0.57], abs=0.02)
    assert state["median_range_g"] == state["median_interval_g"]


def test_bakers_capacities_whole_and_stopped(cli, shared):
    path = shared / "samples/results/fit_ida_baker_data.csv"
    assert fitted(cli("fit", path)) == pytest.approx(
        ANSWERS["baker_ida", "moments_n_minus_1"], 1e-4
    )
    whole = cli("fit", path, "--stopped-at", 10)
    assert fitted(whole) == pytest.approx(ANSWERS["baker_ida", "mle_untruncated"], 1e-4)
    stopped = cli("fit", path, "--stopped-at", 1.3)
    assert fitted(stopped) == pytest.approx(ANSWERS["baker_ida", "mle_truncated_at_1.3g"], 1e-4)


def test_the_esrm20_cloud_censored_and_with_collapses(cli, shared):
    words = (shared / "samples/results/fit_cloud_esrm20_data.csv", "--limit", "A=0.01708")
    state = cli("fit", *words, "--floor", 0.0004, "--cap", 0.036)["own_results"]["limit_states"][0]
    published = {"a": -6.650269, "b": 2.564951, "sigma": 0.507748}
    assert state["regression"] == pytest.approx(published, 1e-4)
    assert state["sample_size"] == 132
    found = cli("fit", *words, "--floor", 0.0004, "--collapse-at", 0.024)
    state = found["own_results"]["limit_states"][0]
    mixed = {"a": -6.65709, "b": 2.49124, "sigma": 0.49307, "c0": -8.0420, "c1": 7.0697}
    assert state["regression"] == pytest.approx(mixed, 1e-4)
    assert fitted(found)[0] == pytest.approx(2.6223, 1e-4)
    # The reference is at 16 and 84%, and ours at Φ(∓1).
    assert fitted(found)[1] == pytest.approx(
        np.log(3.1067 / 2.1769) / 2 / stats.norm.ppf(0.84), 2e-3
    )
    # With 2 collapses in 132, about one resample in e² has none.
    assert 100 < state["failed_refits"] < 500
    assert any("Many refits" in text for text in found["warnings"])


def test_a_plain_cloud_is_least_squares(cli, tmp_path):
    sa, drift = own_data.cloud()
    line = stats.linregress(np.log(sa), np.log(drift))
    sigma = np.std(np.log(drift) - line.intercept - line.slope * np.log(sa), ddof=2)
    path = written(tmp_path, "Sa (g),IDR", zip(sa, drift, strict=True))
    found = cli("fit", path, "--limit", "A=0.01", "--limit", "B=0.01~0.3")
    median = np.exp((np.log(0.01) - line.intercept) / line.slope)
    assert fitted(found) == pytest.approx((median, sigma / line.slope))
    assert fitted(found, 1) == pytest.approx((median, np.hypot(sigma, 0.3) / line.slope))


@pytest.mark.parametrize("stop", [0.7, 1.0, 1.6])
def test_censored_capacities_agree_with_scipy(cli, tmp_path, stop):
    values = np.exp(np.random.default_rng(4).normal(0, 0.4, 40)).round(3)
    cells = [(value if value <= stop else f">{stop}",) for value in values]
    logs = stats.CensoredData.right_censored(np.log(np.minimum(values, stop)), values > stop)
    mean, beta = stats.norm.fit(logs)
    found = cli("fit", written(tmp_path, "Collapse Sa (g)", cells))
    assert fitted(found) == pytest.approx((np.exp(mean), beta), 2e-3)


def test_the_interval_of_many_capacities_is_near_students(cli, tmp_path):
    values = np.exp(np.random.default_rng(5).normal(0, 0.4, 200))
    (state,) = cli("fit", written(tmp_path, "Capacity (g)", zip(values)))["limit_states"]
    median, beta = lognormal(values)
    reach = np.log(np.array(state["median_interval_g"]) / median)
    assert reach == pytest.approx(stats.t.ppf([0.05, 0.95], 199) * beta / 200**0.5, 0.12)


@pytest.mark.parametrize(
    ("counts", "reason"),
    [
        ((0, 0, 0), "no failures"),
        ((20, 20, 20), "no survivals"),
        ((0, 0, 20), "complete separation"),
        ((0, 7, 20), "complete separation"),
        ((15, 10, 4), "or it falls"),
        ((20, 20, 0), "or it falls"),
        ((10, 10, 10), "hardly grows"),
        ((1, 5, 21), "row 4"),
        ((1, 2.5, 9), "row 3"),
    ],
)
def test_stripes_that_fix_no_curve_say_why(refusal, tmp_path, counts, reason):
    rows = zip((0.5, 1, 1.5), (20,) * 3, counts, strict=True)
    assert reason in refusal("fit", written(tmp_path, "Sa (g),analyses,exceedances", rows))


@pytest.mark.parametrize(
    ("cells", "reason"),
    [((1.2, 1.4), "at least 3"), ((1.2,) * 5, "same intensity"), ((1, 1.2, -1, 2), "row 4")],
)
def test_capacities_that_fix_no_curve_say_why(refusal, tmp_path, cells, reason):
    assert reason in refusal("fit", written(tmp_path, "Capacity (g)", zip(cells)))


def test_a_state_that_cannot_be_fitted_is_left_out_by_name(cli, tmp_path):
    path = written(tmp_path, "GM,Sa (g),drift", own_data.stripe_runs())
    found = cli("fit", path, "--limit", "A=0.02", "--limit", "B=0.1")
    assert [state["name"] for state in found["limit_states"]] == ["A"]
    assert any("'B' cannot be fitted" in text for text in found["warnings"])


def test_a_median_far_from_the_data_is_unsafe(cli, tmp_path):
    path = written(tmp_path, "Sa (g),IDR", zip(*own_data.cloud(), strict=True))
    levels = [n["level"] for n in cli("fit", path, "--limit", "A=0.2")["notices"]]
    assert "unsafe" in levels


def test_a_cloud_that_bends_is_said_to(cli, tmp_path):
    sa, drift = own_data.cloud()
    for demands, bends in ((drift, False), (drift * np.maximum(sa / 0.5, 1) ** 2 / 30, True)):
        found = cli("fit", written(tmp_path, "Sa (g),IDR", zip(sa, demands, strict=True)))
        assert any("bends" in text for text in found["warnings"]) == bends
