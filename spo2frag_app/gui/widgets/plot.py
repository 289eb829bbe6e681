"""A `Figure` drawn live with pyqtgraph. Graphics items are kept and updated, which is quick."""

import html
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QFont, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QGraphicsItem,
    QGraphicsPathItem,
    QGraphicsScene,
    QScrollArea,
)

from spo2frag_app.engine.units import number_text
from spo2frag_app.engine.values import Array
from spo2frag_app.gui.widgets.axis import AxisItem
from spo2frag_app.gui.widgets.drag import Drag
from spo2frag_app.gui.widgets.guide_names import GuideNames
from spo2frag_app.gui.widgets.labels import button, tooltip
from spo2frag_app.gui.widgets.legend import Legend, item_colour, item_pen
from spo2frag_app.gui.widgets.strokes import Strokes
from spo2frag_app.views.figure import (
    Axis,
    Band,
    Bars,
    Cloud,
    Corner,
    Figure,
    Guide,
    Item,
    Label,
    Line,
    Points,
    reach,
)
from spo2frag_app.views.log_axes import LOG_DECADES

SMOOTH_CLOUD = 200  # more lines than this are drawn without antialiasing
_DEPTHS = {Band: 0, Cloud: 1, Bars: 2, Line: 3, Points: 4, Guide: 5, Corner: 6, Label: 7}


def _limits(axis: Axis, values: Array) -> tuple[float, float]:
    values = values[np.isfinite(values) & ((values > 0) | (not axis.log))]
    low, high = (values.min(), values.max()) if values.size else (0.1, 1.0)
    if axis.log:
        top = np.log10(axis.high or high) + 0.05
        bottom = (
            np.log10(axis.low or low) if axis.low != 0 else max(np.log10(low), top - LOG_DECADES)
        )
        return min(bottom - 0.05, top - 0.1), top
    margin = 0.04 * (high - low) or 0.5
    return (
        low - margin if axis.low is None else axis.low,
        high + margin if axis.high is None else axis.high,
    )


class PlotView(pg.PlotWidget):
    dragged = Signal(object)
    released = Signal()
    pointed = Signal(str)  # the coordinates under the cursor

    figure: Figure | None = None  # pyqtgraph resizes the view while it is being made

    def __init__(self) -> None:
        super().__init__(
            enableMenu=False, axisItems={side: AxisItem(side) for side in ("left", "bottom")}
        )
        self.graphics: dict[tuple[type, object], Any] = {}
        self.legend = Legend(self)
        self._unzoom = button("Reset zoom", self.reset_zoom, "A double click does the same.")
        self._unzoom.setParent(self)
        self._unzoom.hide()
        self._gesture: object = None
        self._dressed: tuple[object, str] = (None, "")  # for which axes, and which theme
        self._box = self.getPlotItem().getViewBox()
        self._box.disableAutoRange()
        self._box.sigRangeChangedManually.connect(lambda: self._unzoom.show())
        self._strokes = Strokes(self._box)
        self._strokes.setZValue(_DEPTHS[Line])
        self._box.addItem(self._strokes, ignoreBounds=True)
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)  # all items move
        self.guide_names = GuideNames(self._box, self.legend.font())
        for signal in (self._box.sigResized, self._box.sigRangeChangedManually):
            signal.connect(self._name_guides)
        for signal in (self._box.sigResized, self._box.sigXRangeChanged):
            signal.connect(self.getPlotItem().getAxis("bottom").fit_names)
        # Repainting only what a moved line says that it covers can leave ghosts of its ends.
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.scene().sigMouseMoved.connect(self._point)
        self.scene().sigMouseClicked.connect(
            lambda click: self.reset_zoom() if click.double() else None
        )
        self.getPlotItem().hideButtons()
        for hidden in ("top", "right"):
            self.getPlotItem().getAxis(hidden).unlinkFromView()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    @property
    def _zoomed(self) -> bool:
        return not self._unzoom.isHidden()

    def reset_zoom(self) -> None:
        if self._zoomed and self.figure:
            self._unzoom.hide()
            self.show_figure(self.figure)

    def as_zoomed(self, figure: Figure) -> Figure:
        """The figure with the ranges that the user has zoomed to, if any."""
        if not self._zoomed:
            return figure
        low, high = (
            self._unscaled(QPointF(*corner)) for corner in zip(*self._box.viewRange(), strict=True)
        )
        return replace(
            figure,
            x=replace(figure.x, low=low[0], high=high[0]),
            y=replace(figure.y, low=low[1], high=high[1]),
        )

    def show_figure(self, figure: Figure) -> None:
        self.figure = figure
        self.setAccessibleName(figure.title)
        self._dress(figure)
        wanted: dict[tuple[type, object], Item] = {}
        counts: Counter[type] = Counter()
        for item in figure.items:
            if not isinstance(item, Line):
                counts[type(item)] += 1
                wanted[type(item), getattr(item, "handle", "") or counts[type(item)]] = item
        self._strokes.show_lines(
            (*self._scaled(line.x, line.y), item_pen(line))
            for line in figure.items
            if isinstance(line, Line)
        )
        for key in self.graphics.keys() - wanted.keys():
            if getattr(self.graphics[key], "moving", False):
                self.graphics[key].hide()  # it must live to see the end of its drag
            else:
                self._box.removeItem(self.graphics.pop(key))
        for key, item in wanted.items():
            if key not in self.graphics:
                self.graphics[key] = self._create(item)
                self.graphics[key].setZValue(_DEPTHS[type(item)])
                self._box.addItem(self.graphics[key], ignoreBounds=True)
            self._update(self.graphics[key], item)
            self.graphics[key].show()
        if not self._zoomed and self._gesture is None:
            x, y = reach(figure)
            self._box.setRange(xRange=_limits(figure.x, x), yRange=_limits(figure.y, y), padding=0)
        self._place_legend()
        # What these two leave for later would show one frame late, and cost a second repaint.
        self.getPlotItem().layout.activate()
        self.scene().prepareForPaint()
        self._name_guides()

    def _dress(self, figure: Figure) -> None:
        """Labels and colours, which are slow to set and seldom change."""
        palette = QApplication.palette()
        axes = (figure.name, *(replace(axis, low=None, high=None) for axis in (figure.x, figure.y)))
        look = (axes, palette.base().color().name())
        if look == self._dressed:
            return
        if axes != self._dressed[0]:
            self._unzoom.hide()
        self._dressed = look
        self.setBackground(palette.base().color())
        small = QFont(self.legend.font())
        for side, axis in (("bottom", figure.x), ("left", figure.y)):
            own = self.getPlotItem().getAxis(side)
            own.logMode, own.picture = axis.log, None
            own.setStyle(
                tickFont=small, maxTickLevel=2 if axis.log else 0, maxTextLevel=2 if axis.log else 0
            )
            own.setTickDensity(1 if axis.log else 1.5)
            own.setGrid(False if axis.ticks else 70)
            own.setPen(palette.mid().color())
            own.setTextPen(palette.text().color())
            own.label.setFont(small)
            own.setLabel(html.escape(axis.label), color=palette.text().color().name())
            own.resizeEvent()  # which alone centres and wraps the title
        self.getPlotItem().getAxis("bottom").show_names(figure.x.ticks)

    def _scaled(self, x: Any, y: Any) -> tuple[Any, Any]:
        """Only PlotDataItem follows log mode, so every item gets its logarithms from here."""
        assert self.figure
        x, y = (
            np.log10(np.maximum(v, 1e-30)) if axis.log else v
            for v, axis in ((x, self.figure.x), (y, self.figure.y))
        )
        return x, y

    def _unscaled(self, point: QPointF) -> tuple[float, float]:
        assert self.figure
        x, y = (
            10 ** min(v, 300) if axis.log else v
            for v, axis in ((point.x(), self.figure.x), (point.y(), self.figure.y))
        )
        return x, y

    def _create(self, item: Item) -> Any:
        if not isinstance(item, Guide | Corner):
            kinds = {
                Band: QGraphicsPathItem,
                Bars: QGraphicsPathItem,
                Points: pg.ScatterPlotItem,
                Label: pg.TextItem,
            }
            return kinds.get(type(item), pg.PlotCurveItem)()
        handle = item.handle
        if isinstance(item, Guide):
            graphic = pg.InfiniteLine(angle=90, movable=bool(handle))
            graphic.sigDragged.connect(lambda: self._drag(handle, QPointF(graphic.value(), 0)))
        else:
            graphic = pg.TargetItem(size=10, symbol="o")
            graphic.sigPositionChanged.connect(
                lambda: self._drag(handle, graphic.pos()) if graphic.moving else None
            )
        graphic.sigPositionChangeFinished.connect(self._release)
        if handle:
            graphic.setCursor(
                Qt.CursorShape.SizeHorCursor
                if isinstance(item, Guide)
                else Qt.CursorShape.SizeAllCursor
            )
        return graphic

    def _update(self, graphic: Any, item: Item) -> None:
        match item:
            case Cloud():
                x, y = (
                    np.pad(v, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
                    for v in np.broadcast_arrays(item.x, item.y)
                )
                graphic.setSegmentedLineMode("on")  # so that overlapping lines darken
                graphic.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
                graphic.setData(
                    *self._scaled(x, y),
                    pen=item_pen(item, item.opacity),
                    connect="finite",
                    antialias=len(item.y) < SMOOTH_CLOUD,
                )
            case Points():
                graphic.setData(
                    *self._scaled(item.x, item.y),
                    size=item.size,
                    pen=None,
                    brush=item_colour(item, item.opacity),
                )
            case Band() | Bars():
                graphic.setPath(pg.arrayToQPath(*self._scaled(*_outline(item))))
                graphic.setPen(Qt.PenStyle.NoPen)
                graphic.setBrush(item_colour(item, 0.2 if isinstance(item, Band) else 1.0))
            case Label():
                graphic.textItem.document().setDocumentMargin(0)
                graphic.setFont(self.legend.font())
                graphic.setText(item.text, item_colour(item))
                graphic.setAnchor((0.5 if item.align == "center" else 0, 0.5))
                graphic.setPos(*map(float, self._scaled(item.x, item.y)))
            case Guide() if not graphic.moving:
                if graphic.pen != (pen := item_pen(item)):
                    graphic.setPen(pen)
                    graphic.setHoverPen(item_colour(item), width=3)
                tip = tooltip(f"{item.label}: drag to move" if item.handle else item.label)
                if tip != graphic.toolTip():
                    graphic.setToolTip(tip)
                graphic.setValue(float(self._scaled(item.x, 1.0)[0]))
            case Corner() if not graphic.moving:
                if graphic.pen != (pen := item_pen(item)):
                    graphic.setPen(pen)
                graphic.setBrush(item_colour(item, 0.6))
                graphic.setPos(*map(float, self._scaled(item.x, item.y)))

    def _drag(self, handle: str, point: QPointF) -> None:
        self._gesture = self._gesture or object()
        self.dragged.emit(Drag(handle, *self._unscaled(point), self._gesture))

    @property
    def dragging(self) -> bool:
        return self._gesture is not None

    def _release(self) -> None:
        self._gesture = None
        self.released.emit()

    def _point(self, position: QPointF) -> None:
        inside = self.figure and self._box.sceneBoundingRect().contains(position)
        values = self._unscaled(self._box.mapSceneToView(position)) if inside else ()
        self.pointed.emit(",  ".join(number_text(value, 3) for value in values))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Among panes that scroll, the wheel scrolls them, and zooms only with Ctrl."""
        area = self.parentWidget()
        while area and not isinstance(area, QScrollArea):
            area = area.parentWidget()
        scrolls = isinstance(area, QScrollArea) and area.verticalScrollBar().maximum() > 0
        if scrolls and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            event.ignore()
        else:
            super().wheelEvent(event)

    def leaveEvent(self, event: Any) -> None:
        self.pointed.emit("")
        super().leaveEvent(event)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._place_legend()

    def _place_legend(self) -> None:
        if self.figure:
            self.legend.place(self.figure.items, self.size())
            if not self.dragging:  # the plot must hold still under the hand
                self.getPlotItem().layout.setContentsMargins(2, self.legend.height() + 6, 10, 2)
            left = self.width() - self._unzoom.sizeHint().width() - 12
            self._unzoom.move(left, self.legend.height() + 8)

    def _name_guides(self) -> None:
        if self.figure:
            guides = [i for i in self.figure.items if isinstance(i, Guide) and not i.in_legend]
            lines = [i for i in self.figure.items if isinstance(i, Line) and len(i.x) and guides]
            self.guide_names.place(
                [(float(self._scaled(g.x, 1.0)[0]), g) for g in guides],
                [self._scaled(line.x, line.y) for line in lines],
            )


def _outline(item: Band | Bars) -> tuple[Array, Array]:
    if isinstance(item, Band):
        return np.append(item.x, item.x[::-1]), np.append(item.low, item.high[::-1])
    base = 0 * item.height if item.base is None else item.base
    edges = (item.x[:, None] + item.width / 2 * np.array([-1, -1, 1, 1])).ravel()
    # Along the tops and back along the bases, so that the gaps between bars enclose nothing.
    tops = np.column_stack([base, base + item.height, base + item.height, base]).ravel()
    return np.append(edges, edges[::-1]), np.append(tops, np.repeat(base, 4)[::-1])
