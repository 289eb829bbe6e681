"""What the pushover readers share: the user's choices, and a curve found in a file."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.pushover.building import Building
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.sheet import Kind, Sheet, column_index

Role: TypeAlias = Literal["displacement", "shear"]
COLUMN_OPTIONS = "--displacement-columns and --shear-columns"


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """Choices that overrule the reader's own. Columns are letters, numbers from 1, or headers."""

    curve: str | None = None
    sheet: str | None = None
    cell_range: str | None = None
    displacement_columns: tuple[str, ...] = ()
    shear_columns: tuple[str, ...] = ()  # several are added up
    force_unit: str | None = None
    length_unit: str | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None  # of a text that is not Unicode


@dataclass(frozen=True, eq=False)
class Mark:
    """Cells that a curve was read from."""

    sheet: Sheet
    role: Role
    rows: np.ndarray
    columns: Sequence[int]


@dataclass(frozen=True, eq=False)
class Columns:
    """A curve's numbers, as read."""

    floors: Array
    shear: Array
    force_unit: str | None
    length_unit: str | None
    marks: tuple[Mark, ...]
    notes: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()
    building: Building | None = None
    # The header multiplies the unit, which only the user can settle.
    scaled_units: tuple[Role, ...] = ()


@dataclass(frozen=True, eq=False)
class FoundCurve:
    name: str
    read: Callable[[], Columns]  # late, so that a fault in one curve does not bar the others
    doubtful: bool = False  # listed only where the file has nothing surer
    points: int = 0  # where known before reading
    strength: float = 0.0  # a typical shear, likewise
    is_case: bool = False  # the name is a load case or an id, not just a caption


def chosen_columns(sheet: Sheet, names: Sequence[str]) -> list[int]:
    columns = []
    for name in names:
        index = -1
        if re.fullmatch(r"\d{1,7}", name, re.ASCII):
            index = int(name) - 1
        elif letters := re.fullmatch(r"[A-Z]{1,3}", name.strip().upper()):
            index = column_index(letters[0])
        if not 0 <= index < sheet.kinds.shape[1]:
            cells = np.argwhere(sheet.kinds[:200] == Kind.TEXT).tolist()
            index = next(
                (c for r, c in cells if plain_words(sheet.text(r, c)) == plain_words(name)), -1
            )
        if index < 0 or not sheet.numeric[:, index].any():
            raise InputError(
                f"{sheet.title} has no column '{name}' with numbers in it.", COLUMN_OPTIONS
            )
        columns.append(index)
    return columns


def column_list(sheet: Sheet, columns: Sequence[int]) -> str:
    names = [sheet.column_name(column).split() for column in columns]
    noun = f"{names[0][0]}s" if len(names) > 1 else names[0][0]
    return f"{noun} {', '.join(name[1] for name in names)}"


def refuse_one_step(sheet: Sheet) -> None:
    """A lone row of numbers is what an analysis leaves when its second step fails."""
    if sheet.numeric.any(axis=1).sum() == 1:
        raise InputError(
            f"{sheet.title} has one row of numbers: the analysis made only one step. Check that "
            "it converged, and that the recorder was closed, and run it again."
        )
