"""Published tables that ship with the program. `docs/sources.md` gives their standing."""

import csv
from functools import cache
from pathlib import Path

import numpy as np

from spo2frag_app.engine.values import Array


@cache
def published_rows(name: str) -> tuple[dict[str, str], ...]:
    """Returns a table's rows, as text by column name."""
    with (Path(__file__).parent / "data" / f"{name}.csv").open(encoding="utf-8") as file:
        return tuple(csv.DictReader(file))


@cache
def published_column(name: str, column: str) -> Array:
    """Returns one column of a table, as numbers."""
    return np.array([float(row[column]) for row in published_rows(name)])


def published_row(name: str, **keys: str) -> dict[str, str]:
    """Returns the first row with these values in these columns."""
    return next(row for row in published_rows(name) if keys.items() <= row.items())
