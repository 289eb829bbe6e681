"""Reading large files, and batches."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import openpyxl

from benchmarks.measure import release_1_in, report, report_gain
from spo2frag_app.files.resources import RESOURCES

HEADERS = [*(f"Floor {floor} (m)" for floor in range(1, 20)), "Base shear (kN)"]


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def command(*words: object, tree: Path | None = None) -> tuple[float, float]:
    """Seconds and peak megabytes of the whole command, start-up included, run from `tree`."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "spo2frag_app", *map(str, words)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd=tree,
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, words
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def write_pushover(path: Path, rows: int) -> None:
    """A block at a time, so that this process stays smaller than the one it measures."""
    blocks = (
        np.column_stack([np.outer(roof, np.arange(1, 20) / 19), 3000 * np.tanh(8 * roof)]).round(9)
        for roof in np.split(np.linspace(0, 1, rows), rows // 10_000)
    )
    if path.suffix == ".csv":
        with path.open("w") as file:
            file.write(",".join(HEADERS) + "\n")
            for block in blocks:
                np.savetxt(file, block, "%.9g", ",")
        return
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(HEADERS)
    for block in blocks:
        for row in block.tolist():
            sheet.append(row)
    book.save(path)


def reading() -> None:
    for suffix, target in (("csv", 2), ("xlsx", 5)):
        costs = []
        for rows in (100_000, 1_000_000):
            with scratch() as folder:
                write_pushover(folder / f"curve.{suffix}", rows)
                costs.append(command("inspect", folder / f"curve.{suffix}"))
        report(f"`inspect` on 100,000 rows by 20 columns, {suffix}", costs[0][0], "s", target)
        report("Ten times the rows: time", costs[1][0] / costs[0][0], "times", 11)
        report("Ten times the rows: memory", costs[1][1] / costs[0][1], "times", 11)


def write_inventory(path: Path, count: int = 100_000, located: bool = False) -> None:
    rng = np.random.default_rng(0)
    systems = rng.choice(["RC frame", "RC wall", "masonry", "steel", "wood"], count)
    columns = (
        systems,
        rng.integers(1, 12, count),
        rng.integers(1900, 2020, count),
        rng.integers(10**5, 10**6, count),
    )
    rows = (
        f"B{n},{system},{storeys},{year},RES3,{value}\n"
        for n, (system, storeys, year, value) in enumerate(zip(*columns, strict=True))
    )
    header = "id,system,storeys,year,occupancy,value\n"
    if located:
        header = f"lon,lat,{header}"
        rows = (f"{rng.random():.6f},{rng.random():.6f},{row}" for row in list(rows))
    path.write_text(header + "".join(rows))


def inventory() -> None:
    with scratch() as folder:
        write_inventory(folder / "stock.csv")
        release = release_1_in(folder)
        words = ("typology", folder / "stock.csv", "--ca", 0.24, "--cv", 0.32)
        turns = [[command(*words, tree=tree)[0] for tree in (None, release)] for _ in range(4)]
        now, before = np.min(turns, axis=0)
        report("`typology` on 100,000 buildings", now, "s", 3)
        report("The same, over release 1's time", now / before, "times", 1)


def batch() -> None:
    """Every building has a curve of its own, so that no fit is reused."""
    curve = np.loadtxt(RESOURCES / "rc6.csv", delimiter=",", skiprows=1)
    header = (RESOURCES / "rc6.csv").read_text().partition("\n")[0]
    costs = []
    for count in (100, 1000):
        with scratch() as folder:
            for number in range(count):
                np.savetxt(
                    folder / f"{number}.csv",
                    curve * (1 + number / 2000),
                    "%.6g",
                    ",",
                    header=header,
                    comments="",
                )
            rows = "".join(f"B{n},{n}.csv,95 95 95 95 95 80,3.5 3 3 3 3 3\n" for n in range(count))
            (folder / "table.csv").write_text(f"name,file,masses,heights\n{rows}")
            words = ("batch", folder / "table.csv", "--out", folder / "out.csv")
            release = release_1_in(folder)
            turns = [[command(*words, tree=tree) for tree in (release, None)] for _ in range(2)]
            costs.append(turns[0][1])
    times = [[seconds for seconds, _ in turn] for turn in turns]
    report_gain("`batch` of 1,000 buildings by SPO2IDA", times, "s", 3)
    report(
        "Its largest process, over that of 100 buildings", costs[1][1] / costs[0][1], "times", 1.2
    )
