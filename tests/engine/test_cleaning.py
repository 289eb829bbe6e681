import numpy as np
import pytest

from spo2frag_app import InputError
from spo2frag_app.engine.pushover.cleaning import clean, usable_curve
from spo2frag_app.engine.pushover.imported import ImportedCurve

CLEAN = [(0, 0), (1, 20), (2, 40), (3, 60), (4, 80), (6, 120), (10, 150), (14, 160), (20, 100)]


def cleaned(points, **choices):
    rows = np.array(points, float)
    return clean(ImportedCurve(rows[:, :-1], rows[:, -1], **choices))


def points_of(rows):
    return np.column_stack([rows.floors, rows.shear])


def test_a_clean_curve_is_left_alone():
    assert cleaned(CLEAN).repairs == ()


@pytest.mark.parametrize(
    ("repair", "points"),
    [
        ("direction", [(-x, -y) for x, y in CLEAN]),
        ("direction", [(x, -y) for x, y in CLEAN]),
        ("direction", [(-x, y) for x, y in CLEAN]),
        ("offset", [(x - 3, y) for x, y in CLEAN]),
        ("offset", [(0.1, 1e-5), (0.2, -1e-5), *[(x + 0.3, y) for x, y in CLEAN]]),
        ("order", CLEAN[::-1]),
        ("order", [*CLEAN[:2], *CLEAN[5:], *CLEAN[2:5]]),
        ("origin", CLEAN[1:]),
        ("diverged", [*CLEAN, (-3e24, 1e55)]),
        ("diverged", [*CLEAN, (21, 1e55)]),
        ("diverged", [*CLEAN, (np.nan, np.nan), (np.nan, np.nan)]),
        ("backward", [*CLEAN[:7], (10, 150), (9.9, 149), *CLEAN[7:]]),
        ("envelope", [*CLEAN[:7], (5, 30), (0, -50), (-9, -140), (0, 20), (10, 130), *CLEAN[7:]]),
    ],
)
def test_each_fault_is_mended_listed_and_can_be_left(repair, points):
    mended = cleaned(points)
    assert points_of(mended) == pytest.approx(np.array(CLEAN))
    assert [made.name for made in mended.repairs] == [repair]
    assert mended.repairs[0].description in mended.warnings
    left = cleaned(points, repairs_off=(repair,))
    assert not left.repairs[0].applied
    assert left.repairs[0].description not in left.warnings


def test_an_offset_is_found_though_the_unloaded_row_is_missing():
    assert points_of(cleaned([(x + 0.4, y) for x, y in CLEAN[1:]])) == pytest.approx(
        np.array(CLEAN)
    )


def test_snap_back_keeps_its_loss_of_strength():
    rows = points_of(cleaned([*CLEAN[:8], (13.8, 90), (15.8, 100)]))
    assert rows[-3:] == pytest.approx(np.array([(14, 160), (14, 91), (15.8, 100)]), rel=1e-4)


def test_the_curve_ends_where_its_strength_does():
    assert points_of(cleaned([*CLEAN, (30, -100)]))[-1] == pytest.approx((25, 0))


def test_divergence_over_several_rows_is_dropped_whole():
    points = [(n, min(10 * n, 200)) for n in range(40)]
    assert points_of(cleaned([*points, *((40 + n, 900 * 5**n) for n in range(6))])).tolist() == [
        list(p) for p in points
    ]


def test_a_long_last_step_of_an_idealised_curve_is_no_divergence():
    assert len(cleaned([(0, 0), (0.001, 50), (0.002, 80), (0.003, 90), (0.2, 95)]).shear) == 5


def test_a_curve_left_unusable_names_the_repair():
    with pytest.raises(InputError, match="back on: origin"):
        usable_curve(cleaned(CLEAN[1:], repairs_off=("origin",)), 1, 1)


@pytest.mark.parametrize("offset", [-500, -20, -19, -14, -8, 8, 500])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_gauge_far_off_zero_is_not_taken_for_rows_out_of_order(offset, sign):
    mended = cleaned([(sign * (x + offset), y) for x, y in CLEAN])
    assert points_of(mended) == pytest.approx(np.array(CLEAN))


@pytest.mark.parametrize("first", [0, 1])
def test_rows_toward_the_origin_may_start_at_no_strength(first):
    points = [*CLEAN, (25, 0)]
    assert points_of(cleaned(points[first:][::-1])) == pytest.approx(np.array(points))


def test_a_deep_snap_back_to_a_residual_strength_is_no_cycle():
    rows = points_of(cleaned([*CLEAN[:8], (9, 10), (14, 20), (20, 30)]))
    assert rows[-3:] == pytest.approx(np.array([(14, 160), (14, 20), (20, 30)]), rel=1e-4)
