"""SPO2FRAG for Python: seismic fragility curves from a pushover curve.

The names in `__all__` are the public interface. The modules behind them are not.
"""

import importlib
from typing import Any

__version__ = "2.0.0"

# Imported on first use, so that the command line starts quickly.
_HOMES = {
    "Building": "engine.pushover.building",
    "ImportOptions": "files.pushover.found",
    "InputError": "engine.errors",
    "LimitState": "engine.fragility.limit_states",
    "Project": "engine.project",
    "analyse": "engine.analysis",
    "load_project": "files.project_file",
    "read_pushover": "files.pushover.reader",
    "save_project": "files.project_file",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
