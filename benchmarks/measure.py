"""Timing and reporting, shared by the benchmarks."""

import resource
import statistics
import time
from collections.abc import Callable


def seconds(work: Callable[[int], object], repeats: int = 3, warm: bool = True) -> float:
    """The median time. `work` gets the attempt's number, so that it can defeat the caches."""
    times = []
    for attempt in range(repeats + warm):
        start = time.perf_counter()
        work(attempt)
        times.append(time.perf_counter() - start)
    return statistics.median(times[warm:])


def peak_megabytes(who: int = resource.RUSAGE_SELF) -> float:
    return resource.getrusage(who).ru_maxrss / 1024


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
