"""Scales that are stepped together give what each gives alone."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from spo2frag_app import analyse
from spo2frag_app.engine import parallel
from spo2frag_app.engine.ida.dynamic import run_ida
from spo2frag_app.engine.methods.dynamic import model_of
from spo2frag_app.engine.motions.record import subdivided
from spo2frag_app.engine.motions.suite import built_in_suite
from spo2frag_app.engine.progress import unwatched
from tests.frames import frame_project


@pytest.fixture(params=[{}, {"pinching": True, "deterioration": 25.0}], ids=["plain", "worn"])
def model(request):
    project = frame_project("rc6")
    model = model_of(project, analyse(project))
    return replace(model, oscillator=replace(model.oscillator, **request.param))


def test_a_lane_does_not_feel_its_neighbours(model):
    record = built_in_suite(unwatched, 1, "burst")[0]
    shaking = model.prepared(record.acceleration, record.time_step)
    scales = np.random.default_rng(0).permutation(np.geomspace(0.1, 30, 45))
    together = shaking.peaks(scales)
    assert 5 < np.isinf(together[:, 0]).sum() < 40
    assert np.array_equal(together, [shaking.peaks(scale) for scale in scales])


def test_the_ida_is_that_of_one_run_after_another(model):
    records = built_in_suite(unwatched, 1, "burst")[:6]
    for record, curve in zip(records, run_ida(unwatched, model, records), strict=True):
        shaking = model.prepared(record.acceleration, record.time_step)
        survived, scale = [0], curve.scales[1]
        while np.isfinite(shaking.peaks(scale)[0]):
            survived.append(scale)
            scale *= 1.07
        for _ in range(5):
            middle = (survived[-1] + scale) / 2
            if np.isfinite(shaking.peaks(middle)[0]):
                survived.append(middle)
            else:
                scale = middle
        assert curve.scales == pytest.approx([*survived, (survived[-1] + scale) / 2], rel=1e-9)
        last = shaking.peaks(survived[-1])
        assert curve.storey_drift[-2] == pytest.approx(last[:-1].max())
        assert curve.roof_drift[-2] == pytest.approx(last[-1])


def test_a_finely_sampled_record_gives_the_drifts_of_its_coarse_twin(model):
    """The twin is stepped at its own values. A hum that is too fast for any mode adds nothing."""
    record = built_in_suite(unwatched, 1, "burst")[3]
    fine, step = subdivided(record.acceleration, 4), record.time_step / 4
    hum = 0.05 * record.pga * np.cos(np.pi / 2 * np.arange(fine.size))
    shaking, scales = model.prepared(fine + hum, step), [0.2, 0.5, 1.0]
    assert shaking.time_step == pytest.approx(record.time_step)
    assert shaking.peaks(scales) == pytest.approx(
        model.prepared(record.acceleration, record.time_step).peaks(scales), rel=0.005
    )


def test_work_in_the_background_leaves_the_main_thread_a_core(monkeypatch):
    def threads_used():
        def work(_):
            threading.Event().wait(0.05)
            return threading.get_ident()

        return len(set(parallel.map_threads(work, range(6), spare_a_core=True)))

    monkeypatch.setattr(parallel, "core_count", lambda: 3)
    with ThreadPoolExecutor() as background:
        assert (threads_used(), background.submit(threads_used).result()) == (3, 2)
