"""Set up on first use, then start SPO2FRAG from this checkout.

python3 installer/start.py            open the window
python3 installer/start.py run ...    any other command of spo2frag
python3 installer/start.py --test     run the tests
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def install_system_packages(packages: list[str]) -> None:
    """Where apt can be run. Elsewhere the program itself says what to install."""
    is_root = os.name == "posix" and os.geteuid() == 0
    if (
        packages
        and shutil.which("apt-get")
        and (is_root or (shutil.which("sudo") and sys.stdin.isatty()))
    ):
        print(f"Installing system packages: {' '.join(packages)}", file=sys.stderr)
        apt = [
            *([] if is_root else ["sudo"]),
            "env",
            "DEBIAN_FRONTEND=noninteractive",
            "apt-get",
            "-qq",
        ]
        subprocess.run([*apt, "update"], check=False, stdout=sys.stderr)
        subprocess.run(
            [*apt, "install", "-y", "--no-install-recommends", *packages],
            check=False,
            stdout=sys.stderr,
        )


def install_qt_libraries(testing: bool) -> None:
    if not sys.platform.startswith("linux"):
        return
    sys.path.insert(0, str(ROOT))
    from spo2frag_app.gui.system_check import BASE_LIBRARIES, X_LIBRARIES, missing_packages

    packages = missing_packages(BASE_LIBRARIES | X_LIBRARIES)
    packages += ["fonts-dejavu-core"] * (not Path("/usr/share/fonts").is_dir())
    packages += ["xvfb", "xauth"] * (testing and not shutil.which("xvfb-run"))
    install_system_packages(packages)


def install_project(extras: str) -> None:
    """Again only when pyproject.toml has changed, or the checkout has moved."""
    stamp = ENVIRONMENT / f"installed{extras}"
    state = str(ROOT).encode() + (ROOT / "pyproject.toml").read_bytes()
    if stamp.exists() and stamp.read_bytes() == state:
        return
    print("Setting up .venv. This takes a minute or two, once.", file=sys.stderr)
    create = [sys.executable, "-m", "venv", ENVIRONMENT]
    if subprocess.run(create, check=False, stdout=sys.stderr).returncode:
        install_system_packages(["python3-venv"])  # Debian ships it apart
        subprocess.run(create, check=True, stdout=sys.stderr)
    subprocess.run(
        [PYTHON, "-m", "pip", "install", "--quiet", "--editable", f".{extras}"],
        check=True,
        cwd=ROOT,
        stdout=sys.stderr,
    )
    print("Compiling the dynamic method.", file=sys.stderr)
    rehearsal = "from spo2frag_app.jobs.rehearsal import rehearse; rehearse()"
    subprocess.run([PYTHON, "-c", rehearsal], check=False, stdout=sys.stderr)
    stamp.write_bytes(state)


def main(words: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("SPO2FRAG needs Python 3.11 or newer.")
    testing = words[:1] == ["--test"]
    if testing or words[:1] in ([], ["gui"]):
        install_qt_libraries(testing)
    try:
        install_project("[test]" if testing else "")
    except subprocess.CalledProcessError:
        sys.exit("The set-up failed: see the messages above. It needs the network the first time.")
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", *words[1:]], cwd=ROOT)
    return subprocess.call([PYTHON, "-m", "spo2frag_app", *words])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
