"""The user's cache: used where it is sound, and done without where it is not."""

import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from spo2frag_app.engine import cache
from spo2frag_app.engine.cache import cache_folder, filled_by, keep, recall
from spo2frag_app.engine.motions import suite
from spo2frag_app.engine.motions.kernels import kernel
from spo2frag_app.engine.progress import unwatched

DAMAGE = {
    "emptied": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "one bit": lambda content: content[:-9] + bytes([content[-9] ^ 1]) + content[-8:],
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SPO2FRAG_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def doubled(value):
    return 2 * value


def compiles():
    """Whether a fresh kernel has to be compiled. It must give the right answer either way."""
    fresh = kernel(doubled)
    assert fresh(21.0) == 42.0
    return not fresh.stats.cache_hits


@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
def test_a_kernel_is_compiled_once_and_again_when_damaged(folder, damage):
    assert [compiles(), compiles()] == [True, False]
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert [compiles(), compiles()] == [True, False]


@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
def test_a_damaged_entry_is_never_handed_out(folder, damage):
    keep("key", bytes(100))
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert recall("key") is None


def test_a_folder_that_cannot_be_made_only_costs_time(folder):
    folder.write_text("a file")
    assert [compiles(), compiles()] == [True, True]
    with filled_by(partial(time.sleep, 60)):
        assert not cache._fillers


def test_what_the_installer_compiled_serves_a_user_who_has_no_cache(folder, monkeypatch):
    assert compiles()
    monkeypatch.setenv("SPO2FRAG_CACHE", str(folder.with_name("another user's")))
    monkeypatch.setattr(sys, "executable", str(folder.with_name("spo2frag")))
    assert not compiles()


def test_a_user_with_no_home_does_without(monkeypatch):
    def homeless():
        raise RuntimeError("Could not determine home directory.")

    for name in ("SPO2FRAG_CACHE", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(Path, "home", homeless)
    assert compiles()


@pytest.mark.parametrize(
    ("platform", "place"),
    [
        ("win32", "AppData/Local/spo2frag/cache"),
        ("darwin", "Library/Caches/spo2frag"),
        ("linux", ".cache/spo2frag"),
    ],
)
def test_the_folder_is_the_users_own(monkeypatch, tmp_path, platform, place):
    for name in ("SPO2FRAG_CACHE", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr(sys, "platform", platform)
    assert cache_folder() == tmp_path / place


def test_an_edited_source_makes_every_entry_stale(monkeypatch, tmp_path):
    source = tmp_path / "motions" / "kernels" / "any.py"
    source.parent.mkdir(parents=True)
    source.write_text("before")
    monkeypatch.setattr(cache, "__file__", str(tmp_path / "cache.py"))
    monkeypatch.setattr(cache, "_edition", cache._edition.__wrapped__)
    keep("key", b"old")
    assert recall("key") == b"old"
    source.write_text("after")
    assert recall("key") is None


def test_only_our_own_oldest_entries_are_dropped(folder):
    keep("first", b"1")
    (folder / "notes.txt").write_text("the user's")
    for entry in folder.iterdir():
        os.utime(entry, (0, 0))
    for number in range(cache.KEPT_ENTRIES):
        keep(str(number), b"2")
    assert (recall("first"), recall("0")) == (None, b"2")
    assert (folder / "notes.txt").exists()


def test_a_suite_comes_back_whole_and_for_its_own_seed(monkeypatch):
    made = []

    def synthesised(progress, seed, buildup):
        made.append((seed, buildup))
        return [np.random.default_rng(len(made)).normal(size=size) for size in (30, 41)]

    monkeypatch.setattr(suite, "_synthesised", synthesised)
    asked = [(1, "burst"), (2, "burst"), (1, "steady")]
    first, again = (
        [suite.built_in_suite.__wrapped__(unwatched, *inputs) for inputs in asked] for _ in range(2)
    )
    assert first == again
    assert made == asked


def test_processes_that_write_at_once_never_read_a_part():
    script = (
        "from spo2frag_app.engine.cache import keep, recall\n"
        "for _ in range(40): keep('key', bytes(10**6)); assert recall('key') in WHOLE"
    )
    # Windows may refuse to open a file while it is being replaced.
    whole = "[bytes(10**6), None]" if os.name == "nt" else "[bytes(10**6)]"
    command = [sys.executable, "-c", script.replace("WHOLE", whole)]
    writers = [subprocess.Popen(command, cwd=Path(__file__).parents[2]) for _ in range(3)]
    assert [writer.wait() for writer in writers] == [0, 0, 0]


def test_an_entry_that_another_process_is_making_is_waited_for_once():
    with filled_by(partial(keep, "key", b"made apart")):
        assert recall("key") == b"made apart"
        assert recall("another") is None
    with filled_by(partial(keep, "key", b"made again")):
        assert recall("another") is None
        assert recall("key") == b"made apart"


def test_leaving_ends_the_other_process():
    with filled_by(partial(time.sleep, 600)):
        (filler,) = cache._fillers
    assert not filler.is_alive()
