"""What the user is told where the pushover stops before the building has failed."""

from spo2frag_app.engine.pushover.backbone import FitSettings
from spo2frag_app.engine.pushover.fits import fit_backbone
from tests.engine.by_hand import pushover


def doubts(last_shear):
    curve = pushover([0, 0.05, 0.2, 0.35], [0, 1000, 1200, last_shear])
    fit = fit_backbone(curve, FitSettings(scheme="quadrilinear"))
    return [notice.text for notice in fit.notices if notice.level != "note"]


def test_a_curve_that_stops_with_most_of_its_strength_says_how_much_is_left():
    assert any("90%" in text for text in doubts(1080))


def test_a_curve_pushed_until_its_strength_is_gone_raises_no_doubt():
    assert not doubts(0)
