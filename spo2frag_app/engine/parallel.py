"""Work shared between threads. It pays only where the work releases the GIL, as kernels do."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from spo2frag_app.engine.progress import Progress, unwatched

T = TypeVar("T")
R = TypeVar("R")
MAX_THREADS = 8  # each holds a batch of motions, so this bounds the memory


def core_count() -> int:
    """Returns the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_threads(
    work: Callable[[T], R],
    items: Sequence[T],
    progress: Progress = unwatched,
    spare_a_core: bool = False,
) -> list[R]:
    """Returns `work` of each item, in order. An interruption drops the items not yet started.

    A core is spared only for a main thread that is not itself waiting here, such as a window's.
    """
    cores = core_count()
    if spare_a_core and threading.current_thread() is not threading.main_thread():
        cores = max(cores - 1, 1)
    pool = ThreadPoolExecutor(min(cores, MAX_THREADS))
    try:
        results = []
        for result in pool.map(work, items):
            results.append(result)
            progress(len(results) / len(items))
        return results
    finally:
        pool.shutdown(cancel_futures=True)
