"""The choice of what a pane shows."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QMenu, QSizePolicy, QStyle, QStyleOptionComboBox

from spo2frag_app.gui.widgets.fields import ComboBox
from spo2frag_app.views.view import View

AnyView = View[Any, Any]
ViewGroups = Mapping[str, Sequence[AnyView]]


class ViewPicker(ComboBox):
    """Opens as a menu with a branch for each group. The arrow keys go through every view."""

    def __init__(self, groups: ViewGroups) -> None:
        super().__init__("Figure or table shown", "Choose what this pane shows.")
        self._groups = groups
        self._labels = {view: view.label for views in groups.values() for view in views}
        self.menu = QMenu(self)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def show_view(self, view: AnyView) -> None:
        self.offer(self._labels, view)
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        """As wide as the name on show, which leaves the rest of the line to the caption."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        text = self.fontMetrics().size(0, f"{self.currentText()} ")
        box = self.style().sizeFromContents(QStyle.ContentsType.CT_ComboBox, option, text, self)
        return QSize(box.width(), super().sizeHint().height())

    def showPopup(self) -> None:
        if self.menu.isEmpty():
            self._fill_menu()
        for menu in (self.menu, *self.menu.findChildren(QMenu)):
            for action in menu.actions():
                action.setChecked(action.data() == self.currentIndex())
        self.menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _fill_menu(self) -> None:
        for title, views in self._groups.items():
            branch = self.menu
            if len(views) > 1 and len(self._groups) > 1:
                self.menu.addMenu(branch := QMenu(title, self.menu))
            for view in views:
                index = list(self._labels).index(view)
                action = branch.addAction(view.label, partial(self.setCurrentIndex, index))
                action.setCheckable(True)
                action.setData(index)
