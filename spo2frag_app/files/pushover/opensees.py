"""A pair of OpenSees recorder files: displacements in one, support reactions in the other."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice, check, note
from spo2frag_app.engine.values import Array
from spo2frag_app.files.pushover import shapes
from spo2frag_app.files.pushover.found import (
    COLUMN_OPTIONS,
    Columns,
    ImportOptions,
    Mark,
    chosen_columns,
    column_list,
    refuse_one_step,
)
from spo2frag_app.files.pushover.recorder_columns import floor_columns, starts_with_time
from spo2frag_app.files.pushover.recorder_forces import horizontal_reactions
from spo2frag_app.files.pushover.roles import described_column
from spo2frag_app.files.sheets.extent import main_block, table_extent
from spo2frag_app.files.sheets.opening import no_table_error
from spo2frag_app.files.sheets.sheet import Sheet

_REACTION_NAME = re.compile(r"rea[cz]|rxn|force|shear|taglio|cortante|^[rv]_?base|^vb", re.I)
_DISPLACEMENT_NAME = re.compile(r"disp|drift|spost|despl|desloc|d[eé]plac|^d_?(free|roof)", re.I)

SAME_TIME = 1e-4  # recorders write six digits unless told otherwise
MATCHED = 0.9  # of the rows
MAJOR = 0.2  # of the largest column: smaller ones, such as a leaning column's, may never move
IDLE = 2e-4  # of a column's peak: the most that it moves in the gravity steps
ALIKE = 0.02  # files that look this alike either way round, as elastic ones do, need names


@dataclass(frozen=True, eq=False)
class _Recorder:
    sheet: Sheet
    rows: np.ndarray
    columns: list[int]
    values: Array
    warnings: tuple[str, ...]

    def part(self, rows: slice | np.ndarray) -> "_Recorder":
        return replace(self, rows=self.rows[rows], values=self.values[rows])


def recorder_pair(first: Sheet, second: Sheet, options: ImportOptions) -> Columns:
    pair, notices = _aligned(_recorder(first), _recorder(second))
    pair, reordered = _in_one_order(*pair)
    notices += reordered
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
        as_given = _likeness(tame[0], tame[1], shared_time)
        swapped = _likeness(tame[1], tame[0], shared_time)
        if abs(swapped - as_given) < ALIKE:
            raise InputError(
                f"Neither the names nor the numbers of {first.file} and {second.file} show which "
                "holds the displacements. Put 'disp' in that file's name."
            )
        swap = swapped > as_given
        notices += (
            note(
                f"The names do not say which file is which; {pair[int(swap)].sheet.file} looks "
                "like the displacements."
            ),
        )
    (sways, reactions), (motion, forces) = (pair[::-1], tame[::-1]) if swap else (pair, tame)

    found = horizontal_reactions(forces, motion, shared_time)
    if found.doubt and not options.shear_columns:
        raise InputError(f"{reactions.sheet.file} {found.doubt}", "--shear-columns")
    up, freedoms = _places(reactions, options.shear_columns) or found.columns, found.freedoms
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
    if not (options.shear_columns and options.displacement_columns):
        if found.of_elements and not options.shear_columns:
            notices += (
                check(
                    f"{reactions.sheet.file} holds element end forces. Check that the elements are "
                    f"all those of the lowest storey, and no others. {reading}"
                ),
            )
        elif found.balanced and shared_time and named[0] != named[1] and up == found.columns:
            notices += (
                note(f"The reactions follow the load factor, as a base shear does. {reading}"),
            )
        else:
            notices += (check(f"Recorder files have no headers, so check the columns. {reading}"),)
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
        (*map(check, sways.warnings + reactions.warnings), *notices),
    )


def _recorder(sheet: Sheet) -> _Recorder:
    refuse_one_step(sheet)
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
    return bool(np.allclose(first, second, rtol=SAME_TIME, atol=0, equal_nan=True))


def _in_one_order(
    first: _Recorder, second: _Recorder
) -> tuple[tuple[_Recorder, _Recorder], tuple[Notice, ...]]:
    """Where both files start with the time, it must agree row by row."""
    one, other = first.values[:, 0], second.values[:, 0]
    if min(len(first.columns), len(second.columns)) < 2:
        return (first, second), ()
    sound = len(shapes.sound(np.column_stack([one, other])))
    agrees = np.isclose(one[:sound], other[:sound], rtol=SAME_TIME, atol=0)
    mostly = np.mean(agrees & (one[:sound] != 0)) > 0.5
    if agrees.all() or not (mostly or _same(np.sort(one), np.sort(other))):
        return (first, second), ()
    for moved, fixed in ((first, second), (second, first)):
        size = np.abs(moved.values[:, 1:]).max(axis=1)
        ordered = moved.part(np.unique(size, return_index=True)[1])
        if (matches := _rows_at_times(fixed, ordered.values[:, 0])) is not None:
            matched = fixed.part(matches)
            text = (
                f"The rows of {moved.sheet.file} were sorted, and matched by time to "
                f"{len(matches)} of the {len(one)} rows of {fixed.sheet.file}."
            )
            return ((ordered, matched) if moved is first else (matched, ordered)), (check(text),)
    raise InputError(
        f"The times in {first.sheet.file} and {second.sheet.file} differ at row "
        f"{int(agrees.argmin()) + 1}, so their rows are not in one order, or not of one analysis. "
        "Record both again."
    )


def _rows_at_times(recorder: _Recorder, times: Array) -> np.ndarray | None:
    """Each time must come after the last, and nearly every row be matched."""
    remaining = iter(enumerate(recorder.values[:, 0].tolist()))
    rows = [
        next((row for row, own in remaining if math.isclose(own, time, rel_tol=SAME_TIME)), -1)
        for time in times.tolist()
    ]
    return np.array(rows) if min(rows) >= 0 and len(rows) > MATCHED * len(recorder.rows) else None


def _aligned(
    first: _Recorder, second: _Recorder
) -> tuple[tuple[_Recorder, _Recorder], tuple[Notice, ...]]:
    """Equal lengths. One recorder may have begun before the gravity steps, or stopped early."""
    if len(first.rows) == len(second.rows):
        return (first, second), ()
    short, long = sorted((first, second), key=lambda recorder: len(recorder.rows))
    count, spare = len(short.rows), len(long.rows) - len(short.rows)
    starts = np.flatnonzero(
        np.isclose(long.values[: spare + 1, 0], short.values[0, 0], rtol=SAME_TIME, atol=0)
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
        start = next(
            (s for s in (0, spare) if _share_load(long.values[s : s + count], short.values)), None
        )
        basis = "matched by load factor"
    if start is None:
        # With no shared time, the pushes are matched where each file first moves.
        start = min(max(_idle_rows(long) - _idle_rows(short), 0), spare)
        basis = "matched from where the push starts"
    cut = long.part(slice(start, start + count))
    warning = (
        f"{long.sheet.file} has {spare} more rows than {short.sheet.file}. Its rows {start + 1} "
        f"to {start + count} were used, {basis}."
    )
    # Rows cut from the end may hold the loss of strength; those before the push hold nothing.
    routine = basis == "matched by time" and start == spare
    notice = note(warning) if routine else check(warning)
    return ((first, cut) if short is first else (cut, second)), (notice,)


def _share_load(first: Array, second: Array) -> bool:
    """Whether either starts with a load factor that follows the sum of the other."""
    one, other = np.split(shapes.sound(np.hstack([first, second])), [first.shape[1]], axis=1)
    return any(shapes.proportional(a[:, 0], b.sum(axis=1)) for a, b in ((one, other), (other, one)))


def _idle_rows(recorder: _Recorder) -> int:
    """Leading rows in which some column that later grows has yet to move."""
    size = np.abs(shapes.sound(recorder.values))
    major = size[:, size.max(axis=0) > MAJOR * size.max()]
    return int(np.argmax(major > IDLE * major.max(axis=0), axis=0).max(initial=0))


def _likeness(motion: Array, forces: Array, shared_time: bool) -> float:
    """How much like a pushover the files look, taken this way round."""
    found = horizontal_reactions(forces, motion, shared_time)
    shear, freedoms = forces[:, found.columns].sum(axis=1), found.freedoms
    roof = floor_columns(
        motion, int(shared_time or bool(starts_with_time(motion, shear, freedoms))), freedoms
    )[-1]
    return shapes.fullness(motion[:, roof], shear) - shapes.retreat(motion[:, roof])
