"""What is slow to make and the same every time, kept in the user's own cache folder.

Nothing depends on it: an entry that is missing, damaged or cannot be written is made again.
"""

import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

FOLDER_VARIABLE = "SPO2FRAG_CACHE"
# All that an entry is made from. A change to any of it gives every entry a new name.
SOURCES = ("motions/**/*.py", "data/*.csv", "tables.py", "units.py")
KEPT_ENTRIES = 40  # the largest, a suite of motions, is 1.3 MB
SEAL_BYTES = hashlib.sha256().digest_size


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
    """Returns what this very program kept under the key, if it is still whole."""
    with suppress(OSError, RuntimeError):  # the second, for a user with no home
        path = _path(key)
        sealed = path.read_bytes()
        if sealed[:SEAL_BYTES] == _seal(path, sealed[SEAL_BYTES:]):
            return sealed[SEAL_BYTES:]
    return None


def keep(key: str, content: bytes) -> None:
    """Store an entry, whole or not at all, and drop the oldest ones."""
    with suppress(OSError, RuntimeError):
        path = _path(key)
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Not by `tempfile`, which on Windows tries name after name in a read-only folder.
        draft = path.with_stem(os.urandom(8).hex())
        draft.write_bytes(_seal(path, content) + content)
        draft.replace(path)
        entries = sorted(path.parent.glob(f"*{path.suffix}"), key=os.path.getmtime)
        for entry in entries[:-KEPT_ENTRIES]:
            entry.unlink()


def _path(key: str) -> Path:
    name = hashlib.sha256(_edition() + key.encode()).hexdigest()[:32]
    return cache_folder() / f"{name}.spo2frag-cache"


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
