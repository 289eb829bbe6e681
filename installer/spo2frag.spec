# The PyInstaller recipe for Linux, Windows and macOS. build.py runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

root = Path(SPECPATH).parent
sys.path.insert(0, str(root))
from spo2frag_app import __version__

icon = str(root / "build" / "icon.png")
analysis = Analysis(
    [str(root / "installer" / "frozen.py")],
    pathex=[str(root)],
    datas=[
        (str(root / "resources"), "spo2frag_app/resources"),
        (str(root / "spo2frag_app" / "engine" / "data"), "spo2frag_app/engine/data"),
    ],
    hiddenimports=collect_submodules("spo2frag_app"),  # commands are imported by name
    hooksconfig={"matplotlib": {"backends": ["Agg", "PDF", "SVG"]}},
    excludes=["tkinter", "distributed"],
    # The kernels go as source, which numba reads for its messages and the cache for its key.
    # python-docx reaches its templates by way of its own source folders.
    module_collection_mode={"spo2frag_app.engine.motions.kernels": "py", "docx": "py"},
)
archive = PYZ(analysis.pure)


def executable(name, console):
    own_icon = None if sys.platform == "linux" else icon
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=own_icon)


# Outside Linux, a program has either a console or none, so the window gets one of its own.
programs = [] if sys.platform == "linux" else [executable("spo2frag-window", console=False)]
folder = COLLECT(*programs, executable("spo2frag", console=True), analysis.binaries, analysis.datas, name="spo2frag")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="SPO2FRAG.app",
        icon=icon,
        version=__version__,
        info_plist={
            "CFBundleExecutable": "spo2frag-window",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "SPO2FRAG project", "CFBundleTypeExtensions": ["spo2frag"], "CFBundleTypeRole": "Editor"}
            ],
        },
    )
