"""Timing and reporting, shared by the benchmarks."""

import shutil
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RELEASE_1 = "1e73bad"


def release_1_in(folder: Path) -> Path:
    """Its tree, from git. A machine's speed drifts, so it is measured in turn with today's."""
    archive = folder / "release.tar"
    subprocess.run(["git", "archive", "-o", archive, RELEASE_1], cwd=ROOT, check=True)
    shutil.unpack_archive(archive, folder / "release")
    return folder / "release"


def seconds(work: Callable[[int], object], repeats: int = 3, warm: bool = True) -> float:
    """The median time. `work` gets the attempt's number, so that it can defeat the caches."""
    times = []
    for attempt in range(repeats + warm):
        start = time.perf_counter()
        work(attempt)
        times.append(time.perf_counter() - start)
    return statistics.median(times[warm:])


def report_gain(what: str, turns: list[list[float]], unit: str, target: float | None) -> None:
    """Each turn holds release 1's time and then today's. The gain is the median of their ratios."""
    then, now = (statistics.median(times) for times in zip(*turns, strict=True))
    gain = statistics.median(before / after for before, after in turns)
    goal = f"{target:g} times{'' if gain >= target else ': MISSED'}" if target else ""
    print(f"| {what} | {then:.3g} {unit} | {now:.3g} {unit} | {gain:.2f} | {goal} |", flush=True)


def peak_megabytes() -> float:
    import resource  # Windows has none, and the tests import this module

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def report(
    what: str, value: float, unit: str, target: float | None = None, at_least: bool = False
) -> None:
    met = target is None or (value >= target if at_least else value < target)
    goal = (
        ""
        if target is None
        else f"{'at least' if at_least else 'under'} {target:g}{'' if met else ': MISSED'}"
    )
    print(
        f"| {what} | {float(f'{value:.2g}' if value < 10 else f'{value:.3g}'):g} {unit} | {goal} |",
        flush=True,
    )
