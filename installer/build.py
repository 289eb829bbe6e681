"""`python3 installer/build.py` writes this system's installer into dist/."""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import start

sys.path.insert(0, str(start.ROOT))
from spo2frag_app import __version__
from spo2frag_app.gui.system_check import BASE_LIBRARIES, X_LIBRARIES

ROOT, HERE = start.ROOT, start.ROOT / "installer"
BUILD, DIST = ROOT / "build", ROOT / "dist"
DRAW_ICON = """
import sys
from PySide6.QtGui import QGuiApplication, QIcon
application = QGuiApplication([])
sys.exit(not QIcon(sys.argv[1]).pixmap(512, 512).save(sys.argv[2]))
"""


def run(*words: object, **environment: str) -> None:
    subprocess.run(list(map(str, words)), check=True, cwd=ROOT, env=os.environ | environment)


def set_up() -> None:
    start.install_qt_libraries(testing=False)
    start.install_system_packages(
        ["binutils"] * (sys.platform == "linux" and not shutil.which("objdump"))
    )
    start.install_project("[installer]")


def freeze(python: Path) -> None:
    BUILD.mkdir(exist_ok=True)
    run(
        python,
        "-c",
        DRAW_ICON,
        ROOT / "resources" / "icon.svg",
        BUILD / "icon.png",
        QT_QPA_PLATFORM="offscreen",
    )
    run(
        python,
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--log-level",
        "WARN",
        HERE / "spo2frag.spec",
    )


def debian_package() -> Path:
    tree = BUILD / "deb"
    shutil.rmtree(tree, ignore_errors=True)
    shutil.copytree(DIST / "spo2frag", tree / "opt" / "spo2frag", symlinks=True)
    for source, place in (
        (HERE / "spo2frag.desktop", "applications/spo2frag.desktop"),
        (HERE / "spo2frag-mime.xml", "mime/packages/spo2frag.xml"),
        (ROOT / "resources" / "icon.svg", "icons/hicolor/scalable/apps/spo2frag.svg"),
    ):
        (tree / "usr" / "share" / place).parent.mkdir(parents=True)
        shutil.copyfile(source, tree / "usr" / "share" / place)
    (tree / "usr" / "bin").mkdir()
    (tree / "usr" / "bin" / "spo2frag").symlink_to("/opt/spo2frag/spo2frag")

    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    # A frozen program needs a C library no older than the one that it was built with.
    needs = [
        f"libc6 (>= {platform.libc_ver()[1]})",
        *BASE_LIBRARIES.values(),
        *X_LIBRARIES.values(),
        "fonts-dejavu-core",
        "shared-mime-info",
        "hicolor-icon-theme",
    ]
    control = {
        "Package": "spo2frag",
        "Version": __version__,
        "Architecture": architecture,
        "Maintainer": "SPO2FRAG for Python maintainers",
        "Section": "science",
        "Priority": "optional",
        "Installed-Size": sum(path.lstat().st_size for path in tree.rglob("*")) // 1024,
        "Depends": ", ".join(needs),
        "Description": "Seismic fragility curves from a pushover curve",
    }
    (tree / "DEBIAN").mkdir()
    (tree / "DEBIAN" / "control").write_text(
        "".join(f"{key}: {value}\n" for key, value in control.items())
    )
    for script in ("postinst", "prerm"):
        shutil.copyfile(HERE / script, tree / "DEBIAN" / script)
        (tree / "DEBIAN" / script).chmod(0o755)
    package = DIST / f"spo2frag_{__version__}_{architecture}.deb"
    run("dpkg-deb", "--root-owner-group", "-Zxz", "-z1", "--build", tree, package)
    return package


def windows_installer() -> Path:
    usual = Path(os.environ["PROGRAMFILES(X86)"], "Inno Setup 6", "ISCC.exe")
    run(shutil.which("iscc") or usual, f"/DVersion={__version__}", HERE / "spo2frag.iss")
    return DIST / f"spo2frag-{__version__}-setup.exe"


def disk_image() -> Path:
    image = DIST / f"spo2frag-{__version__}.dmg"
    run(
        "hdiutil",
        "create",
        "-volname",
        "SPO2FRAG",
        "-srcfolder",
        DIST / "SPO2FRAG.app",
        "-ov",
        "-format",
        "UDZO",
        image,
    )
    return image


if __name__ == "__main__":
    os.umask(0o022)  # installed files must be readable by every user
    set_up()
    freeze(start.PYTHON)
    print({"win32": windows_installer, "darwin": disk_image}.get(sys.platform, debian_package)())
