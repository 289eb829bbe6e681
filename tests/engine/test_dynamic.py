from dataclasses import replace

import numpy as np
import pytest

from spo2frag_app import InputError, LimitState, analyse
from spo2frag_app.engine.analysis import analyse_partly
from spo2frag_app.engine.ida.dynamic import DynamicIda, dynamic_ida, run_ida
from spo2frag_app.engine.ida.dynamic_model import DynamicSettings
from spo2frag_app.engine.methods.dynamic import model_of
from spo2frag_app.engine.progress import Interrupted, unwatched
from spo2frag_app.engine.pushover.building import Building, DynamicProperties
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.pushover.shear_building import shear_modes
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.records import read_records
from tests.frames import DRIFTS, FRAMES, errors, frame_project


def dynamic(frame, records=()):
    return replace(frame_project(frame), method="dynamic", dynamic=DynamicSettings(records))


def misses(records):
    medians, betas = np.abs(
        [errors(frame, analyse(dynamic(frame, records))) for frame in FRAMES]
    ).transpose(1, 0, 2)
    return medians.mean(), medians.max(), betas.mean()


def refuse(share):
    raise Interrupted


def test_the_far_field_records_meet_full_dynamic_analysis(shared):
    mean, worst, beta = misses(read_records([shared / "records" / "p695"])[0])
    assert mean <= 0.06
    assert worst <= 0.20
    assert beta <= 0.05


def test_the_built_in_suite_meets_full_dynamic_analysis():
    mean, worst, beta = misses(())
    assert mean <= 0.12
    assert worst <= 0.30
    assert beta <= 0.08


@pytest.mark.parametrize("frame", FRAMES)
def test_halving_the_time_step_moves_no_median_by_a_percent(frame):
    results = analyse(dynamic(frame))
    model = model_of(dynamic(frame), results)
    finer = dynamic_ida(
        run_ida(unwatched, model, results.records, 2),
        results.records,
        results.oscillator.measure,
        "storey",
    )
    assert finer.scatter(np.array([*DRIFTS, np.inf])).median == pytest.approx(
        [c.median for c in results.fragility.curves], rel=0.01
    )


def test_one_elastic_storey_reaches_its_drift_at_the_closed_form_sa():
    curve = ImportedCurve(
        np.array([[0], [0.05], [0.2], [0.4]]), np.array([0, 400, 440, 0.0]), "kN", "m"
    )
    first = analyse(
        replace(dynamic("rc6"), pushover=curve, building=Building((100,), (4,)))
    ).fragility.curves[0]
    assert first.median == pytest.approx(0.005 * 4 * 80 / 9.80665, rel=0.003)
    assert first.beta < 0.005


def test_the_higher_modes_of_a_uniform_shear_building_are_the_textbooks():
    def sine(order):
        return np.sin((2 * order - 1) * np.arange(1, 6) * np.pi / 11)

    properties = DynamicProperties(
        (1.0,) * 5, (3.0,) * 5, tuple(sine(1) / sine(1)[-1]), 1, 1, 1, None, 0.05
    )
    periods, modes = shear_modes(properties, 1.0)
    assert periods == pytest.approx(np.sin(np.pi / 22) / np.sin(np.array([3, 5]) * np.pi / 22))
    assert modes[0] == pytest.approx(sine(2) * sine(2).sum() / (sine(2) ** 2).sum())


def test_a_weaving_curve_counts_where_it_first_gets_so_far():
    ida = DynamicIda((np.array([0, 0.02, 0.01, 0.03, 0.1]),), (np.array([0, 1, 2, 3, 4.0]),))
    assert ida.capacities(np.array([0.015, 0.025, np.inf]))[0] == pytest.approx([0.75, 2.75, 4])


def test_moving_a_threshold_runs_nothing_but_a_new_damping_does():
    project = dynamic("rc6")
    analyse(project)
    assert (
        analyse(
            replace(project, limit_states=(LimitState("a", 0.013, dispersion=0.2),)), refuse
        ).fragility.sample_size
        == 44
    )
    waiting = analyse_partly(with_value_at(project, "building.damping", 0.031), refuse)
    assert (waiting.stopped_at, waiting.problem, waiting.fragility) == ("ida", None, None)


def test_the_methods_are_compared_and_a_large_gap_is_named():
    results = analyse(dynamic("steel4"))
    assert results.spo2ida_fragility.curves == analyse(frame_project("steel4")).fragility.curves
    assert any("more than 20% for 0.5%" in text for text in results.warnings)
    assert {curve.yield_beta for curve in results.fragility.curves} == {0}


def test_too_few_records_are_refused():
    with pytest.raises(InputError, match="at least 3 records"):
        analyse(dynamic("rc6", analyse(dynamic("rc6")).records[:2]))
