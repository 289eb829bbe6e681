import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spo2frag_app import analyse
from spo2frag_app.engine.ida.fitted_range import overshoot_notices, plateau_notices, within_range
from spo2frag_app.engine.ida.predicted import damping_factor
from spo2frag_app.engine.ida.spo2ida import Spo2ida
from tests.frames import DATA, errors, frame_project


def ratios(ductility, *backbone, hysteresis="pinching"):
    return Spo2ida(within_range(*backbone).used, hysteresis).strength_ratios(ductility)


def test_meets_the_original_matlab_program():
    """Its figures come from GEM RMTK's test results."""
    ductility = [0.44184, 1.02755, 2.03466, 4.53357, 6.94183, 9]
    low, median, high = ratios(ductility, 1.612, 0, 2.24, 0.15, 0.043, 9)[:, 0]
    assert median * 0.125184 == pytest.approx(
        [0.055312, 0.12908, 0.26298, 0.53199, 0.69884, 0.75877], rel=1e-3
    )
    assert np.log(high / low) / 2 == pytest.approx(
        [0, 0.0107, 0.21368, 0.35848, 0.39367, 0.40037], abs=2e-3
    )


def test_meets_the_port_in_ipbsd():
    with (DATA / "spo2ida_peer_values.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len({row["case"] for row in rows}) == 60
    for row in rows:
        backbone = [float(row[key]) for key in ("T", "ah", "mu_c", "ac", "rp", "mu_f")]
        found = ratios([float(row["mu"])], *backbone, hysteresis=row["hysteresis"])[:, 0, 0]
        expected = [float(row[key]) for key in ("r16", "r50", "r84")]
        assert found == pytest.approx(
            expected, rel=0.03 if row["branch"] == "residual" else 0.002
        ), row


def assert_sound(curves):
    assert np.isfinite(curves).all()
    assert (np.diff(curves, axis=0) >= 0).all()
    assert (np.diff(curves) >= -1e-12 * curves[..., 1:]).all()


@given(
    st.tuples(
        st.floats(0.1, 4),
        st.floats(0, 0.9),
        st.floats(1, 9),
        st.floats(0.02, 4),
        st.floats(0, 0.95),
        st.floats(1, 200),
    ),
    st.sampled_from(["pinching", "peak_oriented"]),
)
def test_curves_are_finite_ordered_and_rising(backbone, hysteresis):
    assert_sound(ratios(np.geomspace(0.1, 300, 200), *backbone, hysteresis=hysteresis))


@pytest.mark.parametrize("hysteresis", ["pinching", "peak_oriented"])
def test_a_batch_over_the_whole_range_equals_its_members(hysteresis):
    bounds = [(0.05, 4.3), (-0.1, 1), (0.5, 9.5), (0.001, 4.2), (-0.1, 1), (1, 60)]
    backbones = np.random.default_rng(0).uniform(*np.transpose(bounds), (5000, 6))
    ductility = np.geomspace(0.5, 70, 40)
    together = ratios(ductility, *backbones.T, hysteresis=hysteresis)
    assert_sound(together)
    for index in range(20):
        assert together[:, index] == pytest.approx(
            ratios(ductility, *backbones[index], hysteresis=hysteresis)[:, 0]
        )


def test_is_elastic_to_yield_and_flat_from_fracture():
    curves = ratios([0.3, 1, 6, 50], 1, 0.05, 3, 0.3, 0.2, 6)[:, 0]
    assert curves[:, :2] == pytest.approx(np.tile([0.3, 1], (3, 1)))
    assert (curves[:, 2] == curves[:, 3]).all()


def test_an_input_out_of_range_is_named_with_what_was_used():
    (warning,) = (notice.text for notice in within_range(0.05, 0, 3, 0.3, 0, 6).notices())
    assert all(
        part in warning
        for part in ("period", "0.05", "0.1 was used", "overstate", "dynamic method")
    )
    assert not within_range(1, 0, 5, 0, 0, 5).notices()  # no softening is no fault


def test_a_capping_ductility_above_the_range_keeps_the_end_of_the_softening():
    used = within_range(1, 0, 15, 0.5, 0.2, 30).used
    assert used.capping_ductility + 0.8 / used.softening == pytest.approx(15 + 0.8 / 0.5)


def test_a_low_plateau_that_carries_the_collapse_capacity_is_warned_of():
    assert plateau_notices(within_range(1, 0.02, 3, 1, 0.03, 30).used, "pinching")
    assert not plateau_notices(within_range(1.612, 0, 2.24, 0.15, 0.043, 9).used, "pinching")


def test_overshoot_is_reported():
    assert overshoot_notices(np.array([3.0]), np.array([4.6]))
    assert not overshoot_notices(np.array([1.5, 3.0]), np.array([3.0, 4.4]))


def test_damping_factor_by_hand():
    assert damping_factor(0.02, 1.8, 0.2, 4) == pytest.approx(1.0715, abs=1e-4)


@pytest.mark.parametrize(
    ("frame", "percent"),
    [
        ("steel4", [45, 35, 13, 15, 11, 8]),
        ("rc6", [1, -11, -10, -17, -18, -13]),
        ("rc3_soft", [-7, -22, -26, -28, -29, -27]),
    ],
)
def test_the_frames_miss_the_truth_as_an_earlier_implementation_did(frame, percent):
    assert 100 * errors(frame, analyse(frame_project(frame)))[0] == pytest.approx(percent, abs=8)
