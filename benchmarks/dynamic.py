"""The dynamic method beside release 1's."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.engine import FAR_FIELD
from benchmarks.files import scratch
from benchmarks.measure import ROOT, release_1_in, report, report_gain

RUN = ("-m", "spo2frag_app", "run", "--example", "rc6", "--method", "dynamic")
REHEARSAL = "from spo2frag_app.jobs.rehearsal import rehearse; rehearse()"
# Prints the median time of an IDA, in either release.
IDA = """
import dataclasses, pathlib, statistics, sys, time
from spo2frag_app import analyse
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.records import read_records
try:
    from spo2frag_app.jobs.examples import example_project
except ImportError:
    from spo2frag_app.files.examples import example_project
project = dataclasses.replace(example_project("rc6"), method="dynamic")
if (folder := pathlib.Path(sys.argv[1])).is_dir():
    project = with_value_at(project, "dynamic.records", read_records([folder])[0])
times = []
for attempt in range(6):
    start = time.perf_counter()
    analyse(with_value_at(project, "building.damping", 0.05 + attempt * 1e-6))
    times.append(time.perf_counter() - start)
print(statistics.median(times[1:]))
"""
# Opens an example in the real window, and prints the longest pause until its second opinion.
SECOND_OPINION = """
import time
from PySide6.QtCore import QTimer
from spo2frag_app.gui import application

def watch(window):
    window.documents.open_example("rc6")
    application.Application.processEvents()
    ticks, timer = [time.perf_counter()], QTimer(window, interval=5)
    def tick():
        if window.tab.computation.state == "done":
            print(max(b - a for a, b in zip(ticks, ticks[1:])), ticks[-1] - ticks[0])
            application.Application.exit()
        ticks.append(time.perf_counter())
    timer.timeout.connect(tick)
    timer.start()

application.MainWindow.open_paths = lambda window, _: watch(window)
application.run_window([])
"""


def python(tree: Path, home: Path, *words: str) -> str:
    """What Python prints, run on that tree with all its caches and settings in `home`."""
    names = ("SPO2FRAG_CACHE", "NUMBA_CACHE_DIR", "XDG_DATA_HOME", "XDG_CONFIG_HOME")
    environment = os.environ | dict.fromkeys(names, str(home))
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program has its bytecode
    return subprocess.run(
        [sys.executable, *words],
        cwd=tree,
        env=environment,
        check=True,
        capture_output=True,
        text=True,
    ).stdout


def run_time(tree: Path, home: Path) -> float:
    start = time.perf_counter()
    python(tree, home, *RUN)
    return time.perf_counter() - start


def beside_release_1(what: str, measure: Callable[[Path, Path], float], turns: int) -> None:
    """Report the median of `measure(tree, home)` for both, after a first run of each."""
    with scratch() as folder:
        both = [(release_1_in(folder), folder / "then"), (ROOT, folder / "now")]
        for tree, home in both:
            python(tree, home, *RUN)
        times = [[measure(tree, home) for tree, home in both] for _ in range(turns)]
    report_gain(what, times, "s", 3)


def first_result() -> None:
    def cold(tree: Path, home: Path) -> float:
        shutil.rmtree(home)
        return run_time(tree, home)

    def installed(tree: Path, home: Path) -> float:
        """`start.py` and the installers compile as they set up. Release 1's did not."""
        shutil.rmtree(home)
        if tree == ROOT:
            python(tree, home, "-c", REHEARSAL)
        return run_time(tree, home)

    beside_release_1("The first dynamic result after installing", installed, 3)
    beside_release_1("The same with an empty cache, as after `pip install`", cold, 3)


def warm_run() -> None:
    beside_release_1("`run --example rc6 --method dynamic`, warm", run_time, 9)


def ida() -> None:
    beside_release_1(
        "IDA of the six-storey frame, 44 records",
        lambda tree, home: float(python(tree, home, "-c", IDA, str(FAR_FIELD))),
        7,
    )


def second_opinion() -> None:
    with scratch() as home:
        for cache in ("an empty", "a warm"):
            pause, wait = map(float, python(ROOT, home, "-c", SECOND_OPINION).split())
            report(f"From opening an example to its second opinion, with {cache} cache", wait, "s")
            report("Longest pause of the window meanwhile", 1000 * pause, "ms")
