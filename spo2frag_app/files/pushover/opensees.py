"""A pair of OpenSees recorder files: displacements in one, support reactions in the other."""

import re
from dataclasses import dataclass, replace

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.values import Array
from spo2frag_app.files.pushover import shapes
from spo2frag_app.files.pushover.found import (
    COLUMN_OPTIONS,
    Columns,
    ImportOptions,
    Mark,
    chosen_columns,
    column_list,
)
from spo2frag_app.files.pushover.recorder_columns import (
    floor_columns,
    horizontal_reactions,
    starts_with_time,
)
from spo2frag_app.files.pushover.roles import described_column
from spo2frag_app.files.sheets.extent import main_block, table_extent
from spo2frag_app.files.sheets.opening import no_table_error
from spo2frag_app.files.sheets.sheet import Sheet

_REACTION_NAME = re.compile(r"rea[cz]|rxn|force|shear|taglio|cortante|^[rv]_?base|^vb", re.I)
_DISPLACEMENT_NAME = re.compile(r"disp|drift|spost|despl|desloc|d[eé]plac|^d_?(free|roof)", re.I)


@dataclass(frozen=True, eq=False)
class _Recorder:
    sheet: Sheet
    rows: np.ndarray
    columns: list[int]
    values: Array
    warnings: tuple[str, ...]

    def part(self, rows: slice) -> "_Recorder":
        return replace(self, rows=self.rows[rows], values=self.values[rows])


def recorder_pair(first: Sheet, second: Sheet, options: ImportOptions) -> Columns:
    pair, warnings = _aligned(_recorder(first), _recorder(second))
    width = len(pair[0].columns)
    tame = np.split(shapes.sound(np.hstack([pair[0].values, pair[1].values])), [width], axis=1)
    shared_time = min(part.shape[1] for part in tame) > 1 and _same(tame[0][:, 0], tame[1][:, 0])
    named = [
        bool(_DISPLACEMENT_NAME.search(r.sheet.file)) - bool(_REACTION_NAME.search(r.sheet.file))
        for r in pair
    ]
    if named[0] != named[1]:
        swap = named[0] < named[1]
    else:
        swap = _likeness(tame[1], tame[0], shared_time) > _likeness(tame[0], tame[1], shared_time)
        warnings += (
            f"The names do not say which file is which; {pair[int(swap)].sheet.file} looks like "
            "the displacements.",
        )
    (sways, reactions), (motion, forces) = (pair[::-1], tame[::-1]) if swap else (pair, tame)

    up, freedoms = horizontal_reactions(forces, motion, shared_time)
    up = _places(reactions, options.shear_columns) or up
    if across := _places(sways, options.displacement_columns):
        across = [
            across[place] for place in shapes.floor_order(motion[:, across]) or range(len(across))
        ]
    else:
        timed = shared_time or starts_with_time(motion, forces[:, up].sum(axis=1), freedoms)
        if timed is None:
            raise InputError(
                f"The first column of {sways.sheet.file} could be time or a floor. Choose the "
                "displacement columns.",
                "--displacement-columns",
            )
        across = floor_columns(motion, int(timed), freedoms)
    x_columns, y_columns = [sways.columns[i] for i in across], [reactions.columns[i] for i in up]
    reading = (
        f"Displacement from {column_list(sways.sheet, x_columns)} of {sways.sheet.file}; base "
        f"shear from minus the sum of {column_list(reactions.sheet, y_columns)} of "
        f"{reactions.sheet.file}."
    )
    chosen = options.shear_columns and options.displacement_columns
    guess = () if chosen else (f"Recorder files have no headers, so check the columns. {reading}",)
    shear_header = described_column(reactions.sheet, int(reactions.rows[0]), y_columns[0])
    sway_header = described_column(sways.sheet, int(sways.rows[0]), x_columns[-1])
    return Columns(
        sways.values[:, across],
        -reactions.values[:, up].sum(axis=1),
        shear_header.unit if shear_header.is_vertical_axis else None,
        sway_header.unit if sway_header.is_horizontal_axis else None,
        (
            Mark(sways.sheet, "displacement", sways.rows, x_columns),
            Mark(reactions.sheet, "shear", reactions.rows, y_columns),
        ),
        (reading,),
        sways.warnings + reactions.warnings + warnings + guess,
    )


def _recorder(sheet: Sheet) -> _Recorder:
    if (block := main_block(sheet, least_columns=1)) is None:
        raise no_table_error(
            [sheet], f"{sheet.title} has no table of numbers, so it is no recorder file."
        )
    extent = table_extent(sheet, *block)
    return _Recorder(
        sheet,
        extent.rows,
        block[1],
        sheet.numbers(extent.rows, block[1], overflow=True),
        extent.warnings,
    )


def _places(recorder: _Recorder, names: tuple[str, ...]) -> list[int]:
    columns = chosen_columns(recorder.sheet, names)
    if not set(columns) <= set(recorder.columns):
        raise InputError(
            f"A chosen column of {recorder.sheet.file} is not filled with numbers.", COLUMN_OPTIONS
        )
    return [recorder.columns.index(column) for column in columns]


def _same(first: Array, second: Array) -> bool:
    return bool(np.allclose(first, second, rtol=1e-4, atol=0, equal_nan=True))


def _aligned(
    first: _Recorder, second: _Recorder
) -> tuple[tuple[_Recorder, _Recorder], tuple[str, ...]]:
    """Equal lengths. One recorder may have begun before the gravity steps, or stopped early."""
    if len(first.rows) == len(second.rows):
        return (first, second), ()
    short, long = sorted((first, second), key=lambda recorder: len(recorder.rows))
    count, spare = len(short.rows), len(long.rows) - len(short.rows)
    starts = np.flatnonzero(
        np.isclose(long.values[: spare + 1, 0], short.values[0, 0], rtol=1e-4, atol=0)
    )
    start = next(
        (
            s
            for s in starts[:100].tolist()
            if _same(long.values[s : s + count, 0], short.values[:, 0])
        ),
        None,
    )
    basis = "matched by time"
    if start is None:
        start, basis = (
            next(
                (s for s in (0, spare) if _share_load(long.values[s : s + count], short.values)),
                None,
            ),
            "matched by load factor",
        )
    if start is None:
        # With no shared time, the pushes are matched where each file first moves.
        start, basis = (
            min(max(_idle_rows(long) - _idle_rows(short), 0), spare),
            "matched from where the push starts",
        )
    cut = long.part(slice(start, start + count))
    warning = (
        f"{long.sheet.file} has {spare} more rows than {short.sheet.file}. Its rows {start + 1} "
        f"to {start + count} were used, {basis}."
    )
    return ((first, cut) if short is first else (cut, second)), (warning,)


def _share_load(first: Array, second: Array) -> bool:
    """Whether either starts with a load factor that follows the sum of the other."""
    one, other = np.split(shapes.sound(np.hstack([first, second])), [first.shape[1]], axis=1)
    return any(shapes.proportional(a[:, 0], b.sum(axis=1)) for a, b in ((one, other), (other, one)))


def _idle_rows(recorder: _Recorder) -> int:
    """Leading rows in which some column that later grows has yet to move."""
    size = np.abs(shapes.sound(recorder.values))
    major = size[:, size.max(axis=0) > 0.2 * size.max()]
    return int(np.argmax(major > 2e-4 * major.max(axis=0), axis=0).max(initial=0))


def _likeness(motion: Array, forces: Array, shared_time: bool) -> float:
    """How much like a pushover the files look, taken this way round."""
    up, freedoms = horizontal_reactions(forces, motion, shared_time)
    shear = forces[:, up].sum(axis=1)
    roof = floor_columns(
        motion, int(shared_time or bool(starts_with_time(motion, shear, freedoms))), freedoms
    )[-1]
    return shapes.fullness(motion[:, roof], shear) - shapes.retreat(motion[:, roof])
