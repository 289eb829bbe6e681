"""The menu bar."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QMessageBox

from spo2frag_app import __version__
from spo2frag_app.engine.units import FORCE_UNITS, LENGTH_UNITS, UNIT_SYSTEMS, system_of
from spo2frag_app.gui.documents import Documents
from spo2frag_app.gui.panels.own_results import open_own_results
from spo2frag_app.gui.theme import is_dark
from spo2frag_app.gui.toolbar import Toolbar
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.examples import EXAMPLES
from spo2frag_app.jobs.exports import EXPORTS, Export
from spo2frag_app.views.tabs import TABS

Key = QKeySequence.StandardKey
ABOUT = (
    f"SPO2FRAG for Python {__version__}\n\nAn independent implementation of the method of "
    "Baltzopoulos, Baraschino, Iervolino and Vamvatsikos (2017). It is not the authors' program."
)


class Commands(Protocol):
    """What the menus ask of the window."""

    bench: Workbench
    documents: Documents
    toolbar: Toolbar

    def export(self, export: Export) -> None: ...
    def show_report_setup(self) -> None: ...
    def export_figures(self) -> None: ...
    def show_batch(self) -> None: ...
    def show_tab(self, index: int) -> None: ...
    def move_step(self, steps: int) -> None: ...
    def reset_layout(self) -> None: ...
    def show_step_help(self) -> None: ...
    def set_units(self, system: str) -> None: ...
    def set_dark(self, dark: bool) -> None: ...


def _add(menu: QMenu, label: str, action: Callable[[], object], *keys: Key | str) -> QAction:
    entry = menu.addAction(label)
    sequences = [
        s
        for key in keys
        if key
        for s in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    entry.setShortcuts(list({sequence.toString(): sequence for sequence in sequences}.values()))
    entry.triggered.connect(lambda: action())
    return entry


def build_menus(bar: QMenuBar, window: Commands) -> None:
    for title, fill in (("&File", _file), ("&Edit", _edit), ("&View", _view), ("&Help", _help)):
        menu = QMenu(title, bar)
        bar.addMenu(menu)
        fill(menu, window)


def _submenu(menu: QMenu, title: str) -> QMenu:
    child = QMenu(title, menu)
    menu.addMenu(child)
    return child


def _file(menu: QMenu, window: Commands) -> None:
    documents, toolbar = window.documents, window.toolbar
    toolbar.offer("New", _add(menu, "&New project", documents.new, Key.New))
    toolbar.offer("Open", _add(menu, "&Open project…", documents.browse, Key.Open))
    toolbar.offer(
        "Import pushover", _add(menu, "&Import pushover…", window.bench.importer.browse, "Ctrl+I")
    )
    _add(menu, "Import o&wn dynamic results…", lambda: open_own_results(window.bench))
    recent, examples = _submenu(menu, "&Recent projects"), _submenu(menu, "Ex&amples")

    def list_recent() -> None:
        recent.clear()
        for path in documents.recent:
            _add(recent, str(path).replace("&", "&&"), partial(documents.open, path))
        recent.setEnabled(not recent.isEmpty())

    menu.aboutToShow.connect(list_recent)
    for name, label in EXAMPLES.items():
        _add(examples, label, partial(documents.open_example, name))
    menu.addSeparator()
    toolbar.offer("Save", _add(menu, "&Save", documents.save, Key.Save))
    _add(menu, "Save as…", documents.save_as, "Ctrl+Shift+S")
    _add(menu, "Report set-&up…", window.show_report_setup, "Ctrl+Shift+P")
    exports = _submenu(menu, "&Export")
    toolbar.offer("Export", exports.menuAction())
    for export in EXPORTS:
        _add(exports, export.label, partial(window.export, export), export.shortcut)
    _add(exports, "Every &figure, to a folder…", window.export_figures)
    _add(menu, "&Batch of buildings…", window.show_batch, "Ctrl+B")
    menu.addSeparator()
    _add(menu, "&Quit", window.bench.window.close, "Ctrl+Q")


def _edit(menu: QMenu, window: Commands) -> None:
    store = window.bench.store
    undo = _add(menu, "&Undo", store.undo, Key.Undo)
    redo = _add(menu, "&Redo", store.redo, Key.Redo, "Ctrl+Y")
    window.toolbar.addSeparator()
    window.toolbar.offer("Undo", undo)
    window.toolbar.offer("Redo", redo)
    menu.addSeparator()
    _add(menu, "&Paste cells as the pushover", window.bench.importer.paste, "Ctrl+Shift+V")

    def follow() -> None:
        undo.setEnabled(store.can_undo)
        redo.setEnabled(store.can_redo)

    store.changed.connect(follow)
    follow()


def _view(menu: QMenu, window: Commands) -> None:
    for index, tab in enumerate(TABS):
        _add(menu, tab.title, partial(window.show_tab, index), f"Ctrl+{index + 1}")
    _add(menu, "&Next step", partial(window.move_step, 1), "Ctrl+PgDown")
    _add(menu, "Pre&vious step", partial(window.move_step, -1), "Ctrl+PgUp")
    menu.addSeparator()
    _units(menu, window)
    menu.addSeparator()
    dark = _add(menu, "&Dark theme", lambda: window.set_dark(not is_dark()))
    dark.setCheckable(True)
    dark.setChecked(is_dark())
    _add(menu, "&Reset the panes", window.reset_layout)


def _units(menu: QMenu, window: Commands) -> None:
    store = window.bench.store

    def own_system() -> str:
        curve = store.project.pushover
        return curve.own_system if curve else "SI"

    def set_one(index: int, unit: str) -> None:
        units = list(UNIT_SYSTEMS[store.project.units])
        units[index] = unit
        window.set_units(system_of(*units))

    si = _add(menu, "&SI units (kN, m, t)", partial(window.set_units, "SI"))
    us = _add(menu, "&US units (kip, in, ft)", partial(window.set_units, "US"))
    own = _add(menu, "The &file's units", lambda: window.set_units(own_system()))
    singles: dict[str, QAction] = {}
    for index, (title, units) in enumerate(
        (("F&orces in", FORCE_UNITS), ("Dis&placements in", LENGTH_UNITS))
    ):
        submenu = _submenu(menu, title)
        singles |= {unit: _add(submenu, unit, partial(set_one, index, unit)) for unit in units}

    def follow() -> None:
        working, files = UNIT_SYSTEMS[store.project.units], UNIT_SYSTEMS[own_system()]
        own.setVisible(own_system() not in ("SI", "US"))
        own.setText(f"The &file's units ({', '.join(files)})")
        chosen = {entry: unit in working for unit, entry in singles.items()}
        chosen |= {si: working == UNIT_SYSTEMS["SI"], us: working == UNIT_SYSTEMS["US"]}
        for entry, checked in (chosen | {own: working == files}).items():
            entry.setCheckable(True)
            entry.setChecked(checked)

    menu.aboutToShow.connect(follow)
    store.changed.connect(follow)


def _help(menu: QMenu, window: Commands) -> None:
    _add(menu, "&Help on this step", window.show_step_help, "F1")
    _add(menu, "&About", lambda: QMessageBox.about(window.bench.window, "About SPO2FRAG", ABOUT))
