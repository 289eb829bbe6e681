"""Log axes, zoom and the wheel."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from spo2frag_app.views.figure import Axis, Band, Cloud, Figure, Line
from spo2frag_app.views.log_axes import with_log_axes

CONTROL, PLAIN = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.NoModifier


def wheel(plot, keys=PLAIN):
    """Whether the plot took the turn for itself."""
    at = QPointF(plot.viewport().rect().center())
    turn = (QPoint(), QPoint(0, 360), Qt.MouseButton.NoButton, keys, Qt.ScrollPhase.NoScrollPhase)
    event = QWheelEvent(at, plot.viewport().mapToGlobal(at), *turn, False)
    QApplication.sendEvent(plot.viewport(), event)
    return event.isAccepted()


def is_zoomed(pane):
    return pane.plot.as_zoomed(pane.content) is not pane.content


def drawn_at(x, xs, ys):
    """As a log axis joins the points."""
    return np.interp(np.log(x), np.log(np.maximum(xs, 1e-30)), ys)


def test_a_backbone_keeps_its_elastic_branch_on_a_log_axis(example):
    pane = example.tab.panes[0]
    next(a for a in pane.menu.actions() if a.text() == "Logarithmic x axis").trigger()
    backbone = example.tab.computation.value.fit.backbone
    (line,) = (i for i in pane.content.items if getattr(i, "label", "").startswith("Backbone"))
    shares = np.array([0.05, 0.2, 0.7])
    assert drawn_at(shares * backbone.yield_displacement, line.x, line.y) == pytest.approx(
        shares * backbone.yield_shear, rel=0.01
    )


def test_clouds_and_bands_are_curved_too_and_the_axis_starts_at_the_data():
    x, y = np.array([0.0, 1, 4]), np.array([0.0, 2, 8])
    items = [Cloud(np.array([x, [0, 2, np.nan]]), np.array([y, [0, 4, np.nan]])), Band(x, y, 2 * y)]
    figure = with_log_axes(Figure("f", "", Axis("", 0), Axis("", 0), items), True, False)
    cloud, band = figure.items
    at = np.array([0.01, 0.5, 2])
    for xs, ys in (*zip(cloud.x, cloud.y, strict=True), (band.x, band.high / 2)):
        known = np.isfinite(xs)
        assert drawn_at(at, xs[known], ys[known]) == pytest.approx(2 * at, rel=0.01)
    assert (figure.x.low, figure.y.low) == (1, 0)


def test_a_power_law_stays_one_on_linear_axes():
    axis, x = Axis("", log=True), np.array([0.1, 1.0])
    (line,) = with_log_axes(Figure("f", "", axis, axis, [Line(x, x**-2)]), False, False).items
    assert np.interp(0.5, line.x, line.y) == pytest.approx(4, rel=0.01)


def test_a_zoom_is_shown_and_outlasts_a_theme_but_not_its_project(example):
    pane = example.tab.panes[0]
    assert wheel(pane.plot)
    example.window.set_dark(True)
    example.window.set_dark(False)
    assert is_zoomed(pane)
    example.click("Reset zoom")
    assert not is_zoomed(pane)
    wheel(pane.plot)
    example.window.documents.open_example("steel4")
    assert not is_zoomed(pane)


def test_among_panes_that_scroll_the_wheel_zooms_only_with_control(example):
    example.window.resize(944, 452)
    assert example.clipped() == []
    pane = example.tab.panes[0]
    assert (wheel(pane.plot), is_zoomed(pane)) == (False, False)
    assert (wheel(pane.plot, CONTROL), is_zoomed(pane)) == (True, True)


def test_a_log_axis_writes_a_thousand_in_full(example):
    axis = example.tab.panes[0].plot.getAxis("left")
    assert axis.logTickStrings([3.0], 1, 1) == ["1000"]
