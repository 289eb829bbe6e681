"""Cyclic deterioration, limited higher modes, the motions' burst, and SPO2IDA's plateau.

The two imk_*.csv files were computed with IMKPeakOriented in OpenSeesPy 3.7.1.
"""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.validation import Trial, measured_errors
from spo2frag_app import Building, InputError
from spo2frag_app.engine.ida.dynamic import dynamic_ida, run_ida
from spo2frag_app.engine.ida.dynamic_model import dynamic_model
from spo2frag_app.engine.ida.plateau import counted_backbone
from spo2frag_app.engine.ida.predicted import normalised_ida
from spo2frag_app.engine.motions.lanes import Constants
from spo2frag_app.engine.motions.linear import response_spectra
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.motions.nonlinear import HystereticOscillator
from spo2frag_app.engine.motions.suite import built_in_suite
from spo2frag_app.engine.progress import unwatched
from spo2frag_app.engine.pushover.backbone import Backbone
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.oscillator import Oscillator, dynamic_properties
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.files.records import read_records
from tests.frames import DATA

IMK_BACKBONE = np.array([[0, 1, 4, 4 + 10 / 1.1, 30], [0, 1, 1.1, 0.1, 0.1]])


def reference(name):
    return np.genfromtxt(DATA / name, delimiter=",", names=True, dtype=None, encoding="utf-8")


def forces_at(turns, capacity):
    """Push the kernel's spring from turn to turn, and return its force at each; None if it fails.

    A very stiff spring beside it, so damped as to settle in one step, makes it follow the ground.
    """
    steps, stiff = 2000, 1e7
    path = np.interp(np.arange(steps * len(turns) + 1) / steps, range(len(turns) + 1), [0, *turns])
    step = math.sqrt(2 / stiff)
    ground = np.append(-stiff * path / GRAVITY, 0)
    ground = np.repeat(ground, 2)  # it rests for a step at each point, so damping adds nothing
    sway, force = IMK_BACKBONE
    oscillator = HystereticOscillator(sway, force, sway[:, None], np.zeros(1), 0.0)
    vars(oscillator)["_constants"] = Constants(
        1.0, 2 / step, -stiff, 1.0, 1.0, float(capacity), 1.0
    )
    forces = []
    for turn in range(1, len(turns) + 1):
        state, _ = oscillator._shaken(ground[: 2 * steps * turn + 3], step, np.ones(1), None)
        if state["failed"][0]:
            return None
        forces.append(state["force"][0])
    return forces


@pytest.mark.parametrize(("column", "capacity"), [("none", 0), ("SC", 100), ("SC50", 50)])
def test_cycles_lose_the_strength_that_they_do_in_opensees(column, capacity):
    table = reference("imk_cyclic_peaks.csv")
    assert forces_at(table["displacement"], capacity) == pytest.approx(
        table[f"force_{column}"], abs=0.002
    )


def test_the_spring_fails_once_its_energy_is_used_up():
    assert forces_at([3, -3] * 4, 5) is None


def test_deterioration_changes_the_peaks_as_it_does_in_opensees(shared):
    # OpenSees reloads by way of the last turning point and this spring does not, which alone moves
    # one peak by 4%. So each is compared with its own undeteriorated twin, which comes first.
    for name, period, yield_g, gamma, ductility in reference("imk_dynamic_peaks.csv"):
        record = read_records(list((shared / "records" / "p695").glob(f"{name}*")))[0][0]
        force = yield_g * GRAVITY
        sway = force * (period / (2 * math.pi)) ** 2
        oscillator = HystereticOscillator(
            IMK_BACKBONE[0] * sway,
            IMK_BACKBONE[1] * force,
            IMK_BACKBONE[:1].T,
            np.zeros(1),
            0.05,
            deterioration=gamma,
        )
        assert oscillator.yield_point == pytest.approx((sway, force))
        peak = oscillator.peaks(*oscillator.refined(record.acceleration, record.time_step), 1.0)
        if gamma == 0:
            twins = peak[0] / ductility
        assert twins == pytest.approx(1, abs=0.05)
        assert peak[0] / ductility == pytest.approx(twins, rel=0.02), (name, period, gamma)


def one_storey(period, yield_g, residual, end):
    sway = yield_g * GRAVITY * (period / (2 * math.pi)) ** 2
    backbone = Backbone(sway, yield_g * GRAVITY * 100, 0.02, 2, 1, residual, end)
    roof, shear = backbone.outline()
    curve = PushoverCurve(roof[:, None], shear)
    return curve, Oscillator(backbone, dynamic_properties(curve, Building((100,), (12,))))


def dynamic_collapse(curve, oscillator, deterioration=None):
    model = dynamic_model(curve, oscillator.properties, None, True, "refined", deterioration)
    records = built_in_suite(unwatched, 1, "burst")
    ida = dynamic_ida(
        run_ida(unwatched, model, records), records, IntensityMeasure(oscillator.period), "storey"
    )
    return ida.scatter(np.array([np.inf])).median[0]


def test_faster_deterioration_lowers_the_collapse_capacity():
    case = one_storey(0.8, 0.2, 0.8, 10)
    none, slow, fast = (dynamic_collapse(*case, gamma) for gamma in (None, 100, 25))
    assert none > slow > fast


@pytest.mark.parametrize("gamma", [-5, float("nan")])
def test_a_deterioration_that_is_no_capacity_is_refused(gamma):
    with pytest.raises(InputError, match="Deterioration"):
        dynamic_collapse(*one_storey(0.8, 0.2, 0.8, 10), gamma)


def test_a_higher_mode_stops_where_its_storey_shear_is_the_buildings_strength():
    # Two equal storeys of stiffness k: mode 2 has its larger shear in the upper one.
    golden, k, strength = (math.sqrt(5) - 1) / 2, 40_000, 500
    floors = np.outer([0, 1, 10], [1, 1 / golden]) * strength / k
    curve = PushoverCurve(floors, np.array([0, strength, strength]))
    mode = dynamic_properties(curve, Building((100, 100), (3, 3)))
    model = dynamic_model(curve, mode, None, False, "refined")
    only_higher = replace(model.oscillator, responses=0 * model.oscillator.responses)
    shaking = np.sin(2 * np.pi * np.arange(0, 3, 0.002) / model.mode_periods[0])
    limited = replace(model, oscillator=only_higher)
    elastic = replace(limited, mode_limits=np.array([np.inf]))
    assert limited.prepared(shaking, 0.002).peaks(0.6)[1] == pytest.approx(strength / k / 3)
    assert elastic.prepared(shaking, 0.002).peaks(0.6)[1] > 1.2 * strength / k / 3
    assert dynamic_model(curve, mode, None, False, "basic").mode_limits == [np.inf]


def test_the_burst_brings_heavily_damped_spectra_nearer_to_the_records(shared):
    def reduction(records):
        periods = np.geomspace(0.3, 3, 8)
        spectra = [
            [response_spectra(r.acceleration, r.time_step, periods, z) for z in (0.25, 0.05)]
            for r in records
        ]
        return np.diff(np.log(spectra), axis=1).mean()

    real = reduction(read_records([shared / "records" / "p695"])[0])
    assert reduction(built_in_suite(unwatched, 1, "burst")) == pytest.approx(real, abs=0.03)
    assert reduction(built_in_suite(unwatched, 1, "steady")) > real + 0.05


@pytest.mark.parametrize(
    "case", [(0.8, 0.2, 0.3, 20), (0.3, 0.5, 0.1, 20), (1.6, 0.12, 0.5, 20), (0.8, 0.2, 0.8, 10)]
)
def test_a_plateau_gives_spo2ida_about_what_it_gives_the_dynamic_method(case):
    curve, oscillator = one_storey(*case)
    ratio = normalised_ida(oscillator, "pinching", "equal_energy").collapse_ratio
    assert 0.7 < ratio * oscillator.yield_sa / dynamic_collapse(curve, oscillator) < 1.15


def test_the_papers_rule_and_a_backbone_with_no_plateau_are_left_alone():
    plateau, bare = (one_storey(0.8, 0.2, residual, 20)[1] for residual in (0.3, 0))
    assert counted_backbone(plateau, "paper", "pinching") == (plateau.backbone, ())
    assert counted_backbone(bare, "equal_energy", "pinching") == (bare.backbone, ())
    counted, (notice,) = counted_backbone(plateau, "equal_energy", "pinching")
    assert counted.fracture_ductility == pytest.approx(2.72 + 17.28 * 0.3 / 0.66)
    assert notice.level == "note"


@pytest.mark.parametrize(
    ("trial", "mean", "worst"),
    [
        (Trial("dynamic", "every_storey", far_field=True), 0.05, 0.2),
        (Trial("dynamic", "completed"), 0.09, 0.3),
    ],
)
def test_the_seven_frames_meet_full_dynamic_analysis(trial, mean, worst):
    if not trial.can_run:
        pytest.skip("../shared, with the far-field records, is missing")
    errors = np.abs(np.expm1([miss.log_error for miss in measured_errors(trial)]))
    assert len(errors) == 42
    assert errors.mean() <= mean
    assert errors.max() <= worst
