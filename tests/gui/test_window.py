import os
import random
import shutil
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QLineEdit,
)

from spo2frag_app import InputError, load_project
from spo2frag_app.engine.cases import with_copy
from spo2frag_app.engine.fragility.limit_states import states_of_set
from spo2frag_app.engine.progress import unwatched
from spo2frag_app.engine.typology.settings import Column
from spo2frag_app.files.hazard.reader import read_hazards
from spo2frag_app.files.own_results.reader import read_own_results
from spo2frag_app.gui.application import ErrorGuard
from spo2frag_app.gui.background import Task
from spo2frag_app.gui.widgets.fields import CheckField, ChoiceField, NumberField
from spo2frag_app.views.content import Table
from tests import own_data
from tests.cli.test_site import LAYOUTS, written
from tests.files.test_project_file import VERSION_1


def panels(user):
    """Shows each panel of each tab in turn."""
    for index in range(3):
        user.window.tabs.setCurrentIndex(index)
        for kinds in user.tab.groups.values():
            for kind in kinds:
                user.step(kind.title)
                yield user.tab.toolbox.panel


@pytest.fixture
def full(user, tmp_path):
    user.menu("Open project", shutil.copy(VERSION_1, tmp_path / "work.spo2frag"))
    return user


@pytest.mark.parametrize("size", [QSize(1280, 680), QSize(944, 452)], ids=["150%", "200%"])
def test_every_panel_fits_is_named_and_has_help(full, size):
    full.window.resize(size)
    for panel in panels(full):
        controls = [
            w
            for kind in (QLineEdit, QComboBox, QAbstractButton, QAbstractItemView)
            for w in panel.findChildren(kind)
            if w.isVisible()
        ]
        assert [
            w for w in controls if not w.accessibleName() and not isinstance(w.parent(), QLineEdit)
        ] == []
        assert full.clipped() == [], panel.title
        full.menu("Help on this step")
        assert full.window.help.browser.textCursor().block().text() == panel.title
        assert full.window.size() == size


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_every_view_draws(full, theme):
    full.window.set_dark(theme == "dark")
    full.window.store.edit(with_copy)
    first, *others = read_hazards([written(full.folder, LAYOUTS["usgs"]) / "a.json"])
    full.window.store.set({"risk.hazard": first, "risk.more_hazards": tuple(others)})
    full.window.store.set({"method": "dynamic", "fragility.bootstrap": "cloud"})
    stock = full.project.typology.inventory
    places, columns = np.ones((len(stock.ids), 2)), (Column("id", "ids"),)
    stock = replace(stock, coordinates=places, columns=columns)
    full.window.store.set({"typology.inventory": stock, "typology.group_by": "id"})
    own = read_own_results(own_data.written(full.folder, "GM,PGA (g),IDR", own_data.long_ida()))
    full.window.store.set({"own_results": own})
    full.window.store.set({"limit_states": states_of_set("ntc2018"), "verdict.shaking": "code"})
    for index in range(3):
        full.window.tabs.setCurrentIndex(index)
        full.wait()
        for view in full.tab.about.views:
            pane = full.show(view.label)
            assert not pane.grab().isNull()
            assert full.clipped() == [], view.label
            if view.label != "Counted fragility, second IM":  # only a file of samples has one
                assert not isinstance(pane.content, str), view


def test_tab_goes_down_a_panel_in_order(example):
    example.step("Dynamic properties")
    example.click("Add storey")
    names, widget = [], example.find("Help")
    while len(names) < 17:
        widget = widget.nextInFocusChain()
        if widget.isVisible() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            names.append(widget.accessibleName())
    assert names == [
        "Paste storeys",
        "Open storeys…",
        *(f"{what} of storey {n}" for n in range(1, 8) for what in ("Mass", "Height")),
        "Add storey",
    ]


def test_unsaved_work_is_asked_about_and_a_cancel_keeps_it(example, tmp_path, qtbot):
    qtbot.keyClicks(example.find("Name of limit state 1"), "Just ")  # not yet committed
    example.answers += [None, "Save"]
    assert not example.window.close()
    example.menu("New project", tmp_path / "kept")
    assert len(example.questions) == 2
    assert "Just " in load_project(tmp_path / "kept.spo2frag").limit_states[0].name
    assert (example.tab, example.window.documents.recent) == (None, [tmp_path / "kept.spo2frag"])


def test_units_theme_and_layout_are_remembered(example):
    example.menu("US units")
    example.menu("Dark theme")
    example.tab.setSizes([500, 800])
    width = example.tab.sizes()[0]
    example.window.close()
    example.window = example.start()
    example.click("Six-storey concrete frame")
    assert example.project.units == "US"
    assert example.window.palette().window().color().lightness() < 128
    assert example.tab.sizes()[0] == pytest.approx(width, abs=5)


def test_an_unexpected_error_is_logged_and_the_project_kept(example, tmp_path):
    example.type("Threshold of limit state 1", "0.3")
    ErrorGuard(example.window, tmp_path / "errors.log")(ValueError, ValueError("boom"), None)
    assert "boom" in (tmp_path / "errors.log").read_text()
    assert "errors.log" in example.window.notice.text.text()
    assert load_project(example.window.documents.autosave.copy) == example.project


def test_closing_during_a_run_stops_it(example):
    example.window.store.set({"method": "dynamic", "seed": 99})
    (task,) = example.window.findChildren(Task)
    assert example.window.close()
    assert task.result().fragility is None


EDIT_AND_WAIT = """
from PySide6.QtCore import QTimer
from spo2frag_app.cli.main import main
from spo2frag_app.gui.documents import Documents

def edit(documents):
    documents.open_example("rc6")
    documents.store.set({"name": "Before the kill"})

Documents.offer_recovery = edit
main(["gui"])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="sets the XDG folders")
def test_work_is_recovered_after_a_kill_but_not_from_a_living_window(user, tmp_path):
    (tmp_path / "spo2frag").symlink_to(tmp_path)
    environment = os.environ | {"XDG_DATA_HOME": str(tmp_path), "XDG_CONFIG_HOME": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", EDIT_AND_WAIT], env=environment) as other:
        try:
            while other.poll() is None and not list(tmp_path.glob("recovery/*.spo2frag")):
                time.sleep(0.05)
            user.window.documents.offer_recovery()
            assert user.questions == []
        finally:
            other.kill()
    user.answers.append("Recover")
    user.window.documents.offer_recovery()
    assert (user.project.name, user.window.isWindowModified()) == ("Before the kill", True)


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")
def test_the_window_opens_and_closes_on_a_real_x_server(tmp_path):
    script = EDIT_AND_WAIT.replace(
        'documents.store.set({"name": "Before the kill"})',
        "QTimer.singleShot(200, documents.bench.window.close)",
    )
    environment = os.environ | {
        "XDG_DATA_HOME": str(tmp_path),
        "XDG_CONFIG_HOME": str(tmp_path),
        "QT_QPA_PLATFORM": "xcb",
    }
    subprocess.run(
        ["xvfb-run", "-a", sys.executable, "-c", script], env=environment, check=True, timeout=120
    )
    assert "geometry" in (tmp_path / "spo2frag" / "spo2frag.conf").read_text()


def forget_cached_stages():
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("spo2frag_app") else ():
            getattr(value, "cache_clear", lambda: None)()


def shown(content):
    if content is None or isinstance(content, str | Table):
        return content if isinstance(content, Table) else None
    return [
        {
            key: getattr(value, "tobytes", lambda value=value: value)()
            for key, value in vars(item).items()
        }
        for item in content.items
    ]


def wander(user, rng):
    """One random act of a user."""
    act, panel = rng.random(), user.tab.toolbox.panel
    fields = [
        w
        for kind in (NumberField, ChoiceField, CheckField)
        for w in panel.findChildren(kind)
        if w.isVisible()
    ]
    buttons = [
        w
        for w in panel.findChildren(QAbstractButton)
        if w.isVisible()
        and not w.accessibleName().endswith("…")
        and "preset" not in w.text()
        and "Paste" not in w.text()
    ]
    if user.tab.problem() and rng.random() < 0.7:
        user.menu("Undo" if user.window.store.can_undo else "Pushover to")
    elif act < 0.1:
        user.menu(rng.choice(["Pushover to", "Pushover to", "IM* study", "Typologies"]))
    elif act < 0.3:
        user.step(rng.choice([kind for kinds in user.tab.groups.values() for kind in kinds]).title)
    elif act < 0.38:
        user.menu(rng.choice(["Undo", "Undo", "Undo", "Redo", "US units", "SI units"]))
    elif act < 0.44 and not user.tab.problem():
        user.menu("Save")
        user.menu("Open project", user.window.store.path)
    elif act < 0.54 and buttons:
        rng.choice(buttons).click()
    elif fields and isinstance(field := rng.choice(fields), NumberField):
        number = field.text() or field.placeholderText()
        near = f"{float(number) * rng.uniform(0.6, 1.5):.3g}" if number[:1].isdigit() else "0.3"
        user.type(field.accessibleName(), rng.choice([near] * 8 + ["", "0", "-1", "x", "1e9"]))
    elif fields and isinstance(field, ChoiceField):
        field.setCurrentIndex(rng.randrange(field.count()))
    elif fields:
        field.click()
    user.wait()


@pytest.mark.parametrize("seed", range(3))
def test_a_random_walk_always_shows_what_a_fresh_computation_gives(full, seed):
    rng, with_results = random.Random(seed), 0
    for step in range(70):
        wander(full, rng)
        tab, project = full.tab, full.project
        if step % 10 == 0:
            forget_cached_stages()
        try:
            refining = tab.computation.state == "refining"
            fresh = tab.compute(
                replace(project, second_opinion=False) if refining else project, unwatched
            )
        except InputError:
            fresh = None
        for pane in tab.panes:
            expected = fresh and pane.view(project, fresh)
            assert shown(pane.content) == shown(expected), (step, pane.chooser.currentText())
        with_results += not tab.problem()
    assert with_results > 10
