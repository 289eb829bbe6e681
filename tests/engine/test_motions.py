import csv

import numpy as np
import pytest
from scipy import signal

from spo2frag_app.engine.motions.calibrated import calibrated_process
from spo2frag_app.engine.motions.code_spectra import (
    SpectrumSettings,
    TabulatedSpectrum,
    elastic_spectrum,
)
from spo2frag_app.engine.motions.compatible import compatible_process, peak_factor
from spo2frag_app.engine.motions.linear import response_histories, response_spectra
from spo2frag_app.engine.motions.nonlinear import HystereticOscillator
from spo2frag_app.engine.motions.suite import built_in_suite, illustrative_record
from spo2frag_app.engine.progress import unwatched
from spo2frag_app.engine.tables import published_column
from spo2frag_app.files.records import read_records
from tests.frames import DATA

G = 9.80665
PERIODS = np.geomspace(0.1, 4, 70)


def chirps(step):
    t = np.arange(0, 20, step)
    return t / 4 * np.exp(1 - t / 4) * (np.sin(30 * t - 0.65 * t**2) + np.sin(2 * t + 0.3 * t**2))


@pytest.mark.parametrize(("period", "damping"), [(0.05, 0.05), (0.7, 0.002), (6, 0.25)])
def test_linear_response_is_scipys(period, damping):
    motion, w = chirps(0.02), 2 * np.pi / period
    _, expected, _ = signal.lsim(
        ([-G], [1, 2 * damping * w, w**2]), motion, 0.02 * np.arange(len(motion))
    )
    assert response_histories(motion, 0.02, period, damping)[0, 0] == pytest.approx(
        expected, abs=1e-7 * np.abs(expected).max()
    )


def test_spectra_meet_the_reference(shared):
    periods = published_column("p695_spectra_g", "period_s")
    records, _ = read_records([shared / "records" / "p695"])
    assert len(records) == 44
    for record in records:
        found = response_spectra(record.acceleration, record.time_step, periods[periods >= 0.1])
        assert found == pytest.approx(
            published_column("p695_spectra_g", record.name)[periods >= 0.1], rel=0.02
        )


def test_nonlinear_peaks_are_those_of_opensees():
    """benchmarks/opensees_oscillator.py wrote the file."""
    with (DATA / "opensees_peaks.csv").open() as file:
        rows = [{key: float(text) for key, text in row.items()} for row in csv.DictReader(file)]
    ductilities = []
    for row in rows:
        k = (2 * np.pi / row["period"]) ** 2
        u = 0.3 * G / k * np.array([0, 1, 4, 30])
        oscillator = HystereticOscillator(
            u,
            0.3 * G * np.array([0, 1, 1.15, 0.3]),
            u[:, None],
            np.zeros(1),
            0.05,
            bool(row["pinching"]),
            row["stability"] * k,
        )
        assert oscillator.peaks(*oscillator.refined(chirps(0.002), 0.002), row["scale"])[
            0
        ] == pytest.approx(row["peak_m"], rel=0.02), row
        ductilities.append(row["peak_m"] / u[1])
    assert sum(mu > 4 for mu in ductilities) >= 6  # well onto the softening branch


def test_the_peak_factor_by_hand():
    assert peak_factor(2 * np.pi, 20) == pytest.approx(2.5808, abs=1e-4)


@pytest.mark.parametrize(("code", "seeded"), [("ec8", False), ("rpa99", False), ("ec8", True)])
def test_the_median_of_500_motions_is_within_five_percent_of_its_target(code, seeded):
    target = elastic_spectrum(SpectrumSettings(code)).sa
    process = compatible_process(
        unwatched, target, 20, (3,), illustrative_record() if seeded else None
    )
    motions = np.vstack([process.batch(index) for index in range(25)])
    assert len(motions) == 500
    assert np.median(
        response_spectra(motions, process.time_step, PERIODS), axis=0
    ) == pytest.approx(target(PERIODS), rel=0.05)


def assert_follows(record):
    motions = np.vstack([calibrated_process(record, (1,)).batch(index) for index in range(10)])
    energy = np.cumsum(record.acceleration**2)
    assert np.cumsum((motions**2).mean(axis=0)) == pytest.approx(energy, abs=0.1 * energy[-1])
    spectra = np.log(response_spectra(motions, record.time_step, PERIODS))
    misses = np.abs(
        spectra.mean(axis=0)
        - np.log(response_spectra(record.acceleration, record.time_step, PERIODS))
    )
    # The record should pass for one of the motions: within their scatter, on the whole.
    assert misses.mean() < spectra.std(axis=0).mean()


def test_calibrated_motions_follow_their_record():
    assert_follows(illustrative_record())


def test_calibrated_motions_follow_norcia(shared):
    records, _ = read_records(sorted((shared / "samples" / "records").glob("IT.NRC*")))
    assert len(records) == 2
    for record in records:
        assert_follows(record)


def test_the_built_in_suite_has_the_far_field_sets_statistics():
    periods = published_column("suite_spectra", "period_s")
    used = (periods > 0.1) & (periods < 4)
    logs = np.log(
        [
            response_spectra(r.acceleration, r.time_step, periods[used])
            for r in built_in_suite(unwatched, 1)
        ]
    )
    assert np.exp(logs.mean(axis=0)) == pytest.approx(
        published_column("suite_spectra", "p695_geomean_g")[used], rel=0.1
    )
    assert logs.std(axis=0, ddof=1) == pytest.approx(
        published_column("suite_spectra", "p695_log_std")[used], abs=0.08
    )


@pytest.mark.parametrize(
    ("settings", "ordinates"),
    [
        (SpectrumSettings("atc40", ca=0.4, cv=0.6), {0: 0.4, 0.06: 0.7, 0.5: 1, 2: 0.3}),
        (SpectrumSettings("ec8", ag=0.25), {0: 0.3, 0.3: 0.75, 1: 0.375, 4: 0.75 * 0.5 * 2 / 16}),
        (
            SpectrumSettings("rpa99"),
            {
                0: 0.1875,
                0.4: 0.46875,
                1: 0.46875 * 0.5 ** (2 / 3),
                4: 0.46875 * (0.5 / 3) ** (2 / 3) * 0.75 ** (5 / 3),
            },
        ),
        (SpectrumSettings("asce7"), {0: 0.4, 0.12: 1, 2: 0.3, 10: 0.048}),
        (SpectrumSettings("hazus", magnitude=6), {0.3: 0.75, 2: 0.2, 5: 0.4 * 10**0.5 / 25}),
        (
            SpectrumSettings(
                "file",
                table=TabulatedSpectrum("t", np.array([0, 0.5, 2]), np.array([0.2, 0.6, 0.15])),
            ),
            {0.25: 0.4, 4: 0.0375},
        ),
    ],
)
def test_code_spectra_by_hand(settings, ordinates):
    assert elastic_spectrum(settings).sa(list(ordinates)) == pytest.approx(
        list(ordinates.values()), rel=1e-4
    )
