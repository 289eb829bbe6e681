"""Long stages: cached, with progress, and open to interruption."""

from collections import OrderedDict
from collections.abc import Callable
from functools import wraps
from threading import Lock
from typing import Concatenate, ParamSpec, TypeAlias, TypeVar

Progress: TypeAlias = Callable[[float], None]
"""Told the share done, from 0 to 1. It may raise `Interrupted` to stop the work."""

P = ParamSpec("P")
T = TypeVar("T")
Stage: TypeAlias = Callable[Concatenate[Progress, P], T]
KEPT_RESULTS = 12  # a study makes six calls of one stage, and an undo should find them


class Interrupted(Exception):
    """Raised by a progress callback to stop a long stage."""


def unwatched(share: float) -> None:
    """Returns at once: the progress callback of a caller that just waits."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """Returns the callback for a piece of work that spans `start` to `end` of the whole."""
    return lambda share: progress(start + share * (end - start))


def cached_stage(size: int) -> Callable[[Stage[P, T]], Stage[P, T]]:
    """Returns a decorator that keeps the last results of `stage(progress, *inputs)`.

    The inputs must be hashable. Work that was interrupted is not kept.
    """

    def decorate(stage: Stage[P, T]) -> Stage[P, T]:
        kept: OrderedDict[object, T] = OrderedDict()
        lock = Lock()

        @wraps(stage)
        def cached(progress: Progress, /, *args: P.args, **kwargs: P.kwargs) -> T:
            key = (args, tuple(kwargs.items()))
            with lock:
                if key in kept:
                    kept.move_to_end(key)
                    return kept[key]
            result = stage(progress, *args, **kwargs)
            with lock:
                kept[key] = result
                if len(kept) > size:
                    kept.popitem(last=False)
            return result

        cached.cache_clear = kept.clear  # type: ignore[attr-defined]  # as lru_cache has it
        return cached

    return decorate


def long_stage(stage: Stage[P, T]) -> Stage[P, T]:
    """Returns the stage cached, and reporting progress only when there is work to do.

    The window relies on that: it first asks with a callback that interrupts at once, and goes to
    a worker thread if it is called.
    """

    @wraps(stage)
    def announced(progress: Progress, /, *args: P.args, **kwargs: P.kwargs) -> T:
        progress(0.0)
        return stage(progress, *args, **kwargs)

    return cached_stage(KEPT_RESULTS)(announced)
