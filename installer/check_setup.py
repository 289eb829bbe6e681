"""Build the Windows setup program, then install, run and uninstall it, for this user alone.

`wine.py installer` runs this. It removes an installed SPO2FRAG, so use a machine that has none.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import winreg
from pathlib import Path

import build

LOCAL = Path(os.environ["LOCALAPPDATA"])
INSTALLED, CACHE = LOCAL / "Programs" / "SPO2FRAG", LOCAL / "spo2frag" / "cache"
OPENS_PROJECTS = r"Software\Classes\SPO2FRAG.Project\shell\open\command"
SILENT = ("/VERYSILENT", "/SUPPRESSMSGBOXES")
PATIENCE = 120  # s


def spo2frag(*words: object) -> str:
    return subprocess.check_output([INSTALLED / "spo2frag.exe", *map(str, words)], encoding="utf-8")


def check_commands(folder: Path) -> None:
    exports = [folder / f"report.{kind}" for kind in ("pdf", "docx", "xlsx", "png")]
    assert "β" in spo2frag("run", "--example", "rc6", *(f"--export={path}" for path in exports))
    assert all(path.stat().st_size for path in exports)
    (folder / "town.csv").write_text("name,file,example,method\nA,,rc6,dynamic\nB,,steel4,\n")
    report = spo2frag("batch", folder / "town.csv", "--out", folder / "out.csv", "--json")
    assert json.loads(report)["failed"] == 0


def check_removal() -> None:
    subprocess.run([INSTALLED / "unins000.exe", *SILENT], check=True)
    limit = time.monotonic() + PATIENCE
    while INSTALLED.exists() and time.monotonic() < limit:  # a copy of it finishes the work
        time.sleep(1)
    assert not INSTALLED.exists() and not CACHE.exists()


if __name__ == "__main__":
    build.freeze(Path(sys.executable))
    subprocess.run([build.windows_installer(), *SILENT], check=True)
    assert str(INSTALLED) in winreg.QueryValue(winreg.HKEY_CURRENT_USER, OPENS_PROJECTS)
    assert any(CACHE.iterdir())
    with tempfile.TemporaryDirectory() as scratch:
        check_commands(Path(scratch))
    check_removal()
    print("Installed, ran and uninstalled.")
