"""The window's start-up, memory and response. Run these on a display, or under xvfb-run."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from benchmarks.dynamic import REHEARSAL, python
from benchmarks.files import command, scratch, write_inventory
from benchmarks.measure import ROOT, peak_megabytes, release_1_in, report, report_gain, seconds
from spo2frag_app.files.resources import RESOURCES

TUTORIAL = """
--masses 95,95,95,95,95,80 --heights 3.5,3,3,3,3,3 --curve-end stopped --second-opinion
--limit-set ec8-3 --return-periods 10=0.02,100=0.12,475=0.3,2475=0.6,1000000=3.5
--ag 0.25 --ec8-type 1 --ec8-ground C
"""
# Ends the process when the window has first been painted.
UNTIL_PAINTED = """
import os
from spo2frag_app.cli.main import main
from spo2frag_app.gui.widgets.labels import Text
Text.paintEvent = lambda *_: os._exit(0)
main([])
"""
# Prints the median time of each edit until it is painted, in either release.
EDITS = """
import json, time
from benchmarks.measure import seconds
from benchmarks.window import example_window
with example_window() as (application, window):
    while window.tab.computation.state != "done":  # its second opinion
        application.processEvents()
        time.sleep(0.01)
    times = {}
    for what, path, value in (
        ("a threshold", "limit_states.2.threshold", 0.02),
        ("a mass", "building.masses.0", 320),
        ("a backbone value", "fit.overrides.capping_ductility", 3.5),
        ("the elastic secant, which refits", "fit.secant", 0.1),
    ):
        def edit(attempt):
            window.store.set({path: value * (1 + attempt / 100)})
            for _ in range(3):  # layout, scene update and paint each take a pass
                application.processEvents()
        times[what] = seconds(edit, 21)
    print(json.dumps(times))
"""


@contextmanager
def example_window() -> Iterator[tuple[Any, Any]]:
    from PySide6.QtCore import QSettings

    from spo2frag_app.gui.application import Application
    from spo2frag_app.gui.main_window import MainWindow

    application = Application([])
    with scratch() as folder:
        window = MainWindow(
            QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat), folder
        )
        window.show()
        window.documents.open_example("steel4")
        for _ in range(30):
            application.processEvents()
            time.sleep(0.01)
        yield application, window
        window.store.mark_saved(folder)
        window.close()


def start_up() -> None:
    report("`spo2frag --help`", seconds(lambda _: command("--help")), "s", 0.3)
    with scratch() as folder:
        environment = os.environ | {"XDG_DATA_HOME": str(folder), "XDG_CONFIG_HOME": str(folder)}
        report(
            "From launch to a painted window",
            seconds(
                lambda _: subprocess.run(
                    [sys.executable, "-c", UNTIL_PAINTED], check=True, env=environment, timeout=60
                )
            ),
            "s",
            1.5,
        )


def editing() -> None:
    with scratch() as folder:
        trees = (release_1_in(folder), ROOT)
        python(ROOT, folder, "-c", REHEARSAL)
        turns = [
            [json.loads(python(tree, folder, "-c", EDITS)) for tree in trees] for _ in range(7)
        ]
    for what in turns[0][0]:
        times = [[1000 * each[what] for each in turn] for turn in turns]
        report_gain(f"Edit of {what}", times, "ms", 2 if "refits" in what else None)
    slowest = max(statistics.median(now[what] for _, now in turns) for what in turns[0][0])
    report("The slowest of those edits", 1000 * slowest, "ms", 50)


def editing_tutorial() -> None:
    """All that the tutorial adds is worked out again: floors, the other end, rates, a verdict."""
    from spo2frag_app import load_project

    with example_window() as (application, window), scratch() as folder:
        saved = folder / "tutorial.spo2frag"
        command("run", RESOURCES / "rc6_roof.xlsx", *TUTORIAL.split(), "--save", saved)
        window.store.open(load_project(saved))
        for what, path, value in (
            ("a mass", "building.masses.0", 95),
            ("ag", "verdict.spectrum.ag", 0.25),
            ("the elastic secant", "fit.secant", 0.1),
        ):
            while window.tab.computation.state != "done":
                application.processEvents()
                time.sleep(0.01)

            def edit(attempt: int, path: str = path, value: float = value) -> None:
                window.store.set({path: value * (1 + attempt / 1000)})
                for _ in range(3):
                    application.processEvents()

            report(f"Edit of {what}, in the finished tutorial", 1000 * seconds(edit, 41), "ms", 50)


def idle_window() -> None:
    with example_window():
        report("Memory of the idle window, with an example open", peak_megabytes(), "MB", 300)


def editing_cases() -> None:
    """Each case has its own secant, so that none finds another's fit in a cache."""
    from spo2frag_app.engine.cases import with_copy

    with example_window() as (application, window):

        def edit(path: str, value: float) -> None:
            window.store.set({path: value})
            for _ in range(3):
                application.processEvents()
            while window.tab.computation.state == "running":
                application.processEvents()

        window.store.set({"second_opinion": False})
        projects = [window.store.project]
        for case in range(7):
            window.store.edit(with_copy)
            edit("fit.secant", 0.11 + case / 100)
        projects.append(window.store.project)
        times: list[list[float]] = [[], []]
        for turn in range(6):
            window.store.edit(lambda _, turn=turn: projects[turn % 2])
            t2 = iter(0.4 + turn / 50 + attempt / 1000 for attempt in range(12))
            times[turn % 2].append(seconds(lambda _, t2=t2: edit("building.t2", next(t2)), 11))
        one, eight = map(min, times)
        report("Edit of one case among eight, over that of a lone case", eight / one, "times", 2)


def large_inventory() -> None:
    """With coordinates and a column to group by, and on until the recovery copy is written."""
    from spo2frag_app.gui.autosave import DELAY_MS
    from spo2frag_app.gui.panels.inventory import GroupsPanel

    with example_window() as (application, window), scratch() as folder:
        write_inventory(folder / "stock.csv", located=True)
        window.tabs.setCurrentIndex(2)
        window.tab.toolbox.select(GroupsPanel)

        def longest_pause(act: Callable[[], object], at_least: float = 0.3) -> float:
            ticks = [time.perf_counter()]
            act()
            while (
                ticks[-1] < ticks[0] + at_least
                or window.bench.jobs
                or window.tab.computation.state == "running"
            ):
                ticks.append(time.perf_counter())
                application.processEvents()
                time.sleep(0.002)
            return float(np.diff(ticks).max())

        longest_pause(lambda: None)
        for what, act, at_least in (
            ("are read", lambda: window.tab.take_files([folder / "stock.csv"]), 0.3),
            ("are grouped", lambda: window.store.set({"typology.group_by": "year"}), 0.3),
            ("get another demand", lambda: window.store.set({"typology.spectrum.ca": 0.3}), 0.3),
            ("are autosaved", lambda: None, DELAY_MS / 1000 + 1),
        ):
            pause = longest_pause(act, at_least)
            report(f"Longest pause of the window while 100,000 buildings {what}", pause, "s", 0.1)
