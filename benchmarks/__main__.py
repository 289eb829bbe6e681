"""`python -m benchmarks [NAME ...]` prints the table of docs/performance.md. It needs Linux.

Each benchmark has a process of its own, so that its peak memory is its own.
"""

import importlib
import subprocess
import sys

BENCHMARKS = {
    "engine": ("spo2ida", "dynamic", "against_opensees", "studies", "large_studies"),
    "dynamic": ("first_result", "warm_run", "ida", "second_opinion"),
    "files": ("reading", "inventory", "batch"),
    "window": (
        "start_up",
        "editing",
        "editing_tutorial",
        "idle_window",
        "editing_cases",
        "large_inventory",
    ),
}

if __name__ == "__main__":
    homes = {name: module for module, names in BENCHMARKS.items() for name in names}
    chosen = sys.argv[1:] or list(homes)
    if unknown := set(chosen) - set(homes):
        sys.exit(f"No benchmark {', '.join(unknown)}. There are {', '.join(homes)}.")
    if len(chosen) == 1:
        getattr(importlib.import_module(f"benchmarks.{homes[chosen[0]]}"), chosen[0])()
    else:
        for name in chosen:
            subprocess.run([sys.executable, "-m", "benchmarks", name], check=True)
