"""What a user would see cut short in a window."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QLabel,
    QLineEdit,
    QScrollArea,
    QSizeGrip,
    QStyle,
    QStyleOptionComboBox,
    QTreeWidget,
    QTreeWidgetItemIterator,
    QWidget,
)

from spo2frag_app.gui.widgets.fields import NumberField
from spo2frag_app.gui.widgets.picker import ViewPicker
from spo2frag_app.gui.widgets.plot import PlotView
from spo2frag_app.gui.widgets.table import TableView

FIELD_PADDING = 8  # a field's frame and margins
TITLE_MARGIN = 6  # blank, around an axis title


def _width(widget, text):
    return widget.fontMetrics().horizontalAdvance(text)


def _is_outside(widget):
    """Past the edge of its parent, where scrolling down would not bring it back."""
    parent = widget.parentWidget()
    if isinstance(parent.parentWidget(), QScrollArea):
        return widget.width() > parent.width()
    return not parent.rect().adjusted(-1, -1, 1, 1).contains(widget.geometry())


def _label_is_cut(label):
    if not label.wordWrap():
        return (
            label.width() < label.sizeHint().width() or label.height() < label.sizeHint().height()
        )
    longest = max((_width(label, word) for word in label.text().split()), default=0)
    return label.height() < label.heightForWidth(label.width()) or label.width() < longest


def _choices(box):
    """A view's picker changes its width with its choice. Any other must have room for each."""
    return [box.currentIndex()] if isinstance(box, ViewPicker) else range(box.count())


def _choice_is_cut(box):
    option = QStyleOptionComboBox()
    box.initStyleOption(option)
    field = box.style().subControlRect(
        QStyle.ComplexControl.CC_ComboBox, option, QStyle.SubControl.SC_ComboBoxEditField, box
    )
    return any(field.width() < _width(box, box.itemText(index)) for index in _choices(box))


def _misplaced_on(plot):
    """A legend over the curves, or an axis title that is off its centre or past the edge."""
    if plot.legend.entries and plot.legend.height() > plot.getViewBox().sceneBoundingRect().top():
        return "its legend"
    for side in ("left", "bottom"):
        axis = plot.getAxis(side)
        title = axis.label.sceneBoundingRect().adjusted(*(TITLE_MARGIN,) * 2, *(-TITLE_MARGIN,) * 2)
        off = title.center() - axis.mapRectToScene(axis.rect()).center()
        along = off.y() if side == "left" else off.x()
        if axis.labelText and (abs(along) > 2 or not plot.sceneRect().contains(title)):
            return axis.labelText
    return None


def _cut_text(widget):
    """The words of a widget that has too little room for them, or else None."""
    squashed = widget.height() < widget.minimumSizeHint().height()
    match widget:
        case QLabel() if widget.text() and _label_is_cut(widget):
            return widget.text()
        case QAbstractButton() if widget.text():
            if squashed or widget.width() < widget.minimumSizeHint().width():
                return widget.text()
        case QComboBox() if squashed or _choice_is_cut(widget):
            return max(map(widget.itemText, _choices(widget)), key=len)
        case QLineEdit() if squashed:
            return widget.text()
        case NumberField():
            text = widget.text() or widget.placeholderText()
            if widget.width() < _width(widget, text) + FIELD_PADDING:
                return text
        case TableView() if widget.horizontalScrollBar().maximum():
            return f"its last columns, of {widget.table.headers}"
        case PlotView():
            return _misplaced_on(widget)
        case QTreeWidget():
            for row in QTreeWidgetItemIterator(widget):
                for column in range(widget.columnCount()):
                    cell = widget.indexFromItem(row.value(), column)
                    if widget.visualRect(cell).width() < widget.sizeHintForIndex(cell).width():
                        return cell.data()
    return None


def _covered_by(widget):
    parent = widget.parentWidget()
    if parent.layout() is None or isinstance(widget, QSizeGrip):
        return None
    for other in parent.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
        is_sibling = other is not widget and other.isVisible() and not other.isWindow()
        if is_sibling and other.geometry().intersects(widget.geometry()):
            return other
    return None


def clipped(window):
    """A line for each visible text that is cut, and each widget that is outside its place."""
    faults = []
    for widget in window.findChildren(QWidget):
        if not widget.isVisible() or widget.isWindow() or widget.size().isEmpty():
            if isinstance(widget, QLabel) and widget.isVisible() and widget.text():
                faults.append(f"no room at all: {widget.text()}")
            continue
        name = f"{type(widget).__name__} {widget.accessibleName()}"
        if (text := _cut_text(widget)) is not None:
            faults.append(f"{name} cuts: {text}")
        elif _is_outside(widget):
            faults.append(f"{name} is outside its parent")
        elif other := _covered_by(widget):
            faults.append(f"{name} is covered by {type(other).__name__} {other.accessibleName()}")
    return faults
