"""What is slow to make and the same every time, kept in the user's own cache folder.

Nothing depends on it: an entry that is missing, damaged or cannot be written is made again.
"""

import hashlib
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from multiprocessing.process import BaseProcess

FOLDER_VARIABLE = "SPO2FRAG_CACHE"
# All that an entry is made from. A change to any of it gives every entry a new name.
SOURCES = ("motions/**/*.py", "data/*.csv", "tables.py", "units.py")
KEPT_ENTRIES = 40  # the largest, a suite of motions, is 1.3 MB
SEAL_BYTES = hashlib.sha256().digest_size
PATIENCE, POLL = 60.0, 0.05  # s, in waiting for an entry that another process is making

_fillers: list["BaseProcess"] = []


def cache_folder() -> Path:
    """Returns the folder, by each system's custom. It may not exist."""
    if chosen := os.environ.get(FOLDER_VARIABLE):
        return Path(chosen)
    if sys.platform == "win32":
        local = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
        return Path(local, "spo2frag", "cache")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Caches" / "spo2frag"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "spo2frag")


def recall(key: str) -> bytes | None:
    """Returns what this very program kept under the key, waiting if it is being `filled_by`."""
    limit = time.monotonic() + PATIENCE
    while any(filler.is_alive() for filler in _fillers) and time.monotonic() < limit:
        if content := _read(key):
            return content
        time.sleep(POLL)
    return _read(key)


def keep(key: str, content: bytes) -> None:
    """Store an entry, whole or not at all, and drop the oldest ones."""
    with suppress(OSError, RuntimeError):
        path = cache_folder() / _name(key)
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Not by `tempfile`, which on Windows tries name after name in a read-only folder.
        draft = path.with_stem(os.urandom(8).hex())
        draft.write_bytes(_seal(path, content) + content)
        draft.replace(path)
        entries = sorted(path.parent.glob(f"*{path.suffix}"), key=os.path.getmtime)
        for entry in entries[:-KEPT_ENTRIES]:
            entry.unlink()


@contextmanager
def filled_by(work: Callable[[], object]) -> Iterator[None]:
    """Meanwhile, another process does `work` for the entries that it leaves, unless one did before.

    Compiling holds the GIL, so a thread would not do.
    """
    import multiprocessing

    if not _read("filled") and _writable():
        filler = multiprocessing.get_context("spawn").Process(target=_fill, args=(work,))
        with suppress(OSError):
            filler.start()
            _fillers.append(filler)
    try:
        yield
    finally:
        for started in _fillers:
            started.terminate()
            started.join()
        _fillers.clear()


def _fill(work: Callable[[], object]) -> None:
    work()
    keep("filled", b"yes")


def _writable() -> bool:
    token = os.urandom(8)
    keep("writable", token)
    return _read("writable") == token


def _read(key: str) -> bytes | None:
    for folder in (cache_folder, _installed_folder):
        with suppress(OSError, RuntimeError, ValueError):  # no home, or no executable
            path = folder() / _name(key)
            sealed = path.read_bytes()
            if sealed[:SEAL_BYTES] == _seal(path, sealed[SEAL_BYTES:]):
                return sealed[SEAL_BYTES:]
    return None


def _installed_folder() -> Path:
    """Beside the program. The Debian package fills it for all users as it is installed."""
    return Path(sys.executable).with_name("cache")


def _name(key: str) -> str:
    return f"{hashlib.sha256(_edition() + key.encode()).hexdigest()[:32]}.spo2frag-cache"


def _seal(path: Path, content: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + content).digest()


@cache
def _edition() -> bytes:
    digest = hashlib.sha256(f"{sys.version} {np.__version__}".encode())
    files = [file for pattern in SOURCES for file in sorted(Path(__file__).parent.glob(pattern))]
    if getattr(sys, "frozen", False):
        files.append(Path(sys.executable))  # which holds the modules
    for file in files:
        digest.update(file.read_bytes())
    return digest.digest()
