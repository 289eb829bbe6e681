from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spo2frag_app import Building, InputError
from spo2frag_app.engine.pushover.building import DynamicProperties
from spo2frag_app.engine.pushover.cleaning import clean, usable_curve
from spo2frag_app.engine.pushover.completion import (
    CompletionSettings,
    StructuralSystem,
    with_end,
)
from spo2frag_app.engine.pushover.coupled_beam import CANTILEVER, Beam, beam_modes, wall_modes
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.floors import spectrum_building, with_floors
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.pushover.oscillator import building_curve, dynamic_properties
from tests.frames import SYSTEMS, frame_project

FOUR_STOREYS = Building((100,) * 4, (3,) * 4)


def roof_curve(*points):
    roof, shear = np.array([(0, 0), *points], float).T
    return PushoverCurve(roof[:, None], shear)


STOPPED = roof_curve((0.05, 1000), (0.2, 1000), (0.24, 800))


def completed(curve=STOPPED, building=FOUR_STOREYS, system="moment_frame", **settings):
    settings = CompletionSettings(**settings)
    return with_floors(with_end(curve, settings.curve_end), building, system, settings)


def sways(curve):
    return np.diff(curve.floors, prepend=0.0)


def frame(name):
    project = frame_project(name)
    return usable_curve(clean(project.pushover), 1, 1), project.building


def test_the_beam_is_the_textbook_cantilever_and_shear_building():
    masses = np.append(np.ones(59), 0.5)
    periods, shapes = beam_modes(CANTILEVER, masses, np.ones(60))
    assert 1 / periods[1:3] == pytest.approx([6.267, 17.547], rel=0.003)
    assert shapes[0, 29] == pytest.approx(0.3395, rel=0.003)
    periods, _ = beam_modes(Beam(1e6, 0), np.ones(5), np.ones(5))
    assert periods[1] == pytest.approx(np.sin(np.pi / 22) / np.sin(3 * np.pi / 22), rel=1e-4)


def test_a_walls_modes_carry_a_cantilevers_masses():
    masses = np.append(np.ones(59), 0.5)
    shape = beam_modes(CANTILEVER, masses, np.ones(60))[1][0]
    mode = DynamicProperties(tuple(masses), (3.0,) * 60, tuple(shape), 1, 1, 2, None, 0.05)
    periods, modes = wall_modes(mode, 2.0)
    assert periods == pytest.approx([2 / 6.267, 2 / 17.547], rel=0.003)
    assert modes @ masses / 60 == pytest.approx([0.1883, 0.0647], rel=0.01)


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_elastic_shape_is_near_that_of_opensees(name):
    curve, building = frame(name)
    added = completed(PushoverCurve(curve.floors[:, -1:], curve.shear), building, SYSTEMS[name])
    assert dynamic_properties(added.curve, building).shape == pytest.approx(
        dynamic_properties(curve, building).shape, abs=0.04
    )


@pytest.mark.parametrize(("name", "soft_storey"), [("wall8", None), ("rc3_soft", 1)])
def test_a_known_mechanism_gives_the_drifts_of_opensees(name, soft_storey):
    curve, building = frame(name)
    roof = PushoverCurve(curve.floors[:, -1:], curve.shear)
    added = completed(roof, building, SYSTEMS[name], soft_storey=soft_storey).curve
    late = curve.roof >= curve.roof_at_peak
    assert sways(added)[late].max(axis=1) == pytest.approx(sways(curve)[late].max(axis=1), rel=0.1)


def test_t2_tells_a_wall_from_a_frame():
    curve, building = frame("wall8")
    added = completed(PushoverCurve(curve.floors[:, -1:], curve.shear), building, "moment_frame")
    assert (np.diff(sways(added.curve)[1]) > 0).all()


@pytest.mark.parametrize("system", ["moment_frame", "braced_frame", "infilled_frame"])
def test_a_frames_drift_concentrates_after_yield(system):
    curve = completed(system=system, curve_end="stopped").curve
    elastic, capping, stopped, end = sways(curve)[1:].max(axis=1) / curve.roof[1:]
    assert max(elastic, capping) < stopped < end
    assert end > 1.15 * elastic


def test_a_typed_shape_outranks_the_system_and_the_soft_storey_takes_all_plastic_sway():
    building = replace(FOUR_STOREYS, shape_kind="typed", shape=(1, 2, 3, 4))
    curve = completed(building=building, system="wall", soft_storey=2).curve
    assert sways(curve)[1] == pytest.approx([0.0125] * 4)
    assert sways(curve)[3] == pytest.approx([0.01, 0.21, 0.01, 0.01])


@pytest.mark.parametrize("storey", [0, 1.5, 5, float("nan")])
def test_a_soft_storey_that_the_building_lacks_is_refused(storey):
    with pytest.raises(InputError, match=r"(?i)soft storey"):
        completed(soft_storey=storey)


@pytest.mark.parametrize(
    ("fall", "end"),
    [
        ([(0.24, 800)], (0.4, 0)),
        ([(0.3, 900)], (0.6, 600)),  # no more than twice as far
        ([(0.3, 850), (0.31, 800)], (0.47, 0)),  # gathering pace: the last slope
        ([(0.21, 700), (0.3, 400)], (0.42, 0)),  # easing: that of the second half of the loss
    ],
)
def test_a_stopped_curve_goes_on_at_its_last_slope(fall, end):
    curve = roof_curve((0.05, 1000), (0.2, 1000), *fall)
    done = completed(curve, curve_end="stopped")
    assert (done.curve.roof[-1], done.curve.shear[-1]) == pytest.approx(end)
    assert done.continued_from == curve.roof[-1]
    assert completed(curve).curve.roof[-1] == curve.roof[-1]


@pytest.mark.parametrize("last", [1100, 0])
def test_a_curve_with_no_fall_to_follow_is_left(last):
    done = completed(roof_curve((0.05, 1000), (0.2, last)), curve_end="stopped")
    assert (done.curve.roof[-1], done.continued_from) == (0.2, None)


def test_a_curve_with_every_storey_keeps_them_and_is_continued():
    curve, building = frame("wall8")
    done = completed(curve.truncated(curve.roof_losing(0.2)), building, "wall", curve_end="stopped")
    assert not done.floors_of
    assert done.curve.floors[-1] == pytest.approx(curve.floors[-1], rel=0.02)
    assert completed(curve, building).curve == curve


def test_without_added_floors_nothing_changes():
    done = completed(add_floors=False)
    assert (done.curve, done.estimated_t2) == (STOPPED, None)


def test_t2_is_estimated_only_where_it_is_missing():
    assert completed(building=replace(FOUR_STOREYS, t1=1.4)).estimated_t2 == pytest.approx(0.5)
    assert completed(building=replace(FOUR_STOREYS, t2=0.2)).estimated_t2 is None


def test_a_capacity_spectrum_comes_back_as_it_was_given():
    spectrum = roof_curve((0.05, 0.3), (0.2, 0.3))
    imported = ImportedCurve(spectrum.floors, spectrum.shear, "g", "m")
    building = spectrum_building(spectrum, FOUR_STOREYS, "wall", CompletionSettings())
    done = completed(building_curve(spectrum, imported, building), building, "wall")
    mode = dynamic_properties(done.curve, building)
    assert done.curve.roof[1] / mode.gamma == pytest.approx(0.05)
    assert done.curve.shear[1] / mode.gamma / mode.equivalent_mass == pytest.approx(0.3 * 9.80665)


@given(
    st.lists(st.tuples(st.floats(1e-4, 0.1), st.floats(1, 1000)), min_size=1, max_size=12),
    st.sampled_from([1, 2, 3, 9, 200]),
    st.sampled_from(get_args(StructuralSystem)),
    st.booleans(),
)
def test_any_curve_keeps_its_points_and_no_storey_sways_backwards(steps, count, system, typed):
    runs, shears = np.transpose(steps)
    curve = roof_curve(*zip(np.cumsum(runs), shears, strict=True))
    building = Building((100,) * count, (4.5,) + (3,) * (count - 1))
    if typed:
        building = replace(building, masses=(), gamma=1.3, equivalent_mass=300)
    whole = completed(curve, building, system, curve_end="stopped").curve
    assert whole.floor_count == count
    assert (whole.roof[: len(curve.roof)] == curve.roof).all()
    assert (whole.shear[: len(curve.roof)] == curve.shear).all()
    assert (np.diff(whole.roof) > 0).all()
    assert whole.roof[-1] <= 2.000001 * curve.roof[-1]
    assert whole.shear.min() >= 0
    assert sways(whole).min() >= -1e-9
