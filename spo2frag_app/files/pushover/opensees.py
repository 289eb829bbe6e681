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
        swap = _plateau(tame[0][:, int(shared_time) :]) > _plateau(tame[1][:, int(shared_time) :])
        warnings += (
            f"The names do not say which file is which; {pair[int(swap)].sheet.file} looks like "
            "the displacements.",
        )
    (sways, reactions), (motion, forces) = (pair[::-1], tame[::-1]) if swap else (pair, tame)

    freedoms = 1
    if options.shear_columns:
        up = _places(reactions, options.shear_columns)
    else:
        up, freedoms = _horizontal_reactions(forces, motion[:, int(shared_time) :], shared_time)
    if options.displacement_columns:
        across = _places(sways, options.displacement_columns)
        across = [
            across[place] for place in shapes.floor_order(motion[:, across]) or range(len(across))
        ]
    else:
        timed = shared_time or _starts_with_time(sways.sheet, motion, forces[:, up].sum(axis=1))
        across = _floor_columns(motion, int(timed), freedoms)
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


def _idle_rows(recorder: _Recorder) -> int:
    """Leading rows in which some column that later grows has yet to move."""
    size = np.abs(shapes.sound(recorder.values))
    major = size[:, size.max(axis=0) > 0.2 * size.max()]
    return int(np.argmax(major > 2e-4 * major.max(axis=0), axis=0).max(initial=0))


def _plateau(values: Array) -> float:
    """About a half for a displacement, which ramps; more for a force, which levels off."""
    size = np.abs(values)
    moving = size[:, size.max(axis=0) > 1e-3 * size.max()]
    return float((moving.mean(axis=0) / moving.max(axis=0)).min(initial=1.0))


def _horizontal_reactions(forces: Array, motion: Array, timed: bool) -> tuple[list[int], int]:
    """The columns to add up, and how many degrees of freedom each node has."""
    size = np.abs(motion[:, -1])
    pushed = forces[max(int(np.argmax(size > 0.005 * size.max())) - 1, 0) :]
    if forces.shape[1] > 1:
        columns, freedoms = _by_freedom(pushed[:, 1:])
        first, rest = pushed[:, 0], pushed[:, 1:][:, columns]
        # A load factor follows the base shear exactly, yet is unlike any one reaction.
        share = np.abs(first).max() / (np.abs(rest).max() or 1)
        unlike = first @ rest.sum(axis=1) < 0 or not 0.2 < share < 5
        is_factor = unlike and shapes.proportional(first, rest.sum(axis=1))
        if timed or is_factor or (shapes.is_uniform(first) and len(first) > 4):
            return [column + 1 for column in columns], freedoms
    return _by_freedom(pushed)


def _by_freedom(forces: Array) -> tuple[list[int], int]:
    """Vertical reactions give themselves away: they are large, but their sum never changes."""
    width = forces.shape[1]
    for freedoms in (6, 3, 2):
        if width % freedoms:
            continue
        groups = [forces[:, freedom::freedoms] for freedom in range(min(freedoms, 3))]
        change = np.array([np.ptp(group.sum(axis=1)) for group in groups])
        push = int(change[:2].argmax())
        steady = change < 0.01 * change[push]
        vertical = steady & [np.abs(group).max() > 0.05 * change[push] for group in groups]
        if vertical[1:].any() and (freedoms < 6 or steady.sum() == 2):
            return list(range(push, width, freedoms)), freedoms
    return list(range(width)), 1


def _starts_with_time(sheet: Sheet, motion: Array, shear: Array) -> bool:
    if motion.shape[1] == 1:
        return False
    first, size = motion[:, 0], np.abs(motion).max(axis=0)
    if shapes.proportional(first, shear) or shapes.is_counter(first):
        return True
    if not shapes.is_uniform(first) or abs(size[0] - size[1:].max()) <= 0.02 * size[0]:
        return False
    # A controlled node steps evenly too, but only one node is controlled.
    if size[0] > size[1:].max():
        return (
            any(shapes.is_uniform(column) for column in motion.T[1:])
            or size[0] > 30 * size[1:].max()
        )
    if motion.shape[1] == 2:
        raise InputError(
            f"The first column of {sheet.file} could be time or a lower floor. Choose the "
            "displacement columns.",
            "--displacement-columns",
        )
    return not all(shapes.is_uniform(column) for column in motion.T)


def _floor_columns(motion: Array, start: int, freedoms: int) -> list[int]:
    """Every floor, where the nodes line up as floors do; else the first node that moves most."""
    size = np.abs(motion[:, start:]).max(axis=0)
    control = int(np.argmax(size >= 0.98 * size.max()))
    for stride in dict.fromkeys((freedoms, 1, 3, 2, 6)):
        columns = list(range(start + control % stride, motion.shape[1], stride))
        if size.size % stride == 0 and len(columns) > 1:
            if order := shapes.floor_order(motion[:, columns]):
                return [columns[place] for place in order]
            if stride == freedoms > 1 or size[np.array(columns) - start].min() > 0.98 * size.max():
                break
    return [start + control]
