import json
import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from spo2frag_app.cli.main import main

if sys.platform != "win32":  # where Qt's offscreen platform has no fonts
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Not the user's own cache, but one that lasts between runs, as compiling takes seconds.
os.environ["SPO2FRAG_CACHE"] = str(Path(__file__).resolve().parents[1] / "build" / "test-cache")
settings.register_profile("quick", max_examples=60, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """Other people's samples and records, which are read in place and never committed."""
    if not SHARED.is_dir():
        pytest.skip("../shared, with the third-party sample files, is missing")
    return SHARED


@pytest.fixture
def cli(capsys):
    """Run a command with --json and return its object."""

    def run(*words):
        status = main([*map(str, words), "--json"])
        printed = capsys.readouterr()
        assert status == 0, printed.err
        return json.loads(printed.out)

    return run


@pytest.fixture
def refusal(capsys):
    """Run a command that must exit with status 2 and return its message."""

    def run(*words):
        status = main(list(map(str, words)))
        printed = capsys.readouterr()
        assert (status, printed.out) == (2, "")
        return printed.err

    return run
