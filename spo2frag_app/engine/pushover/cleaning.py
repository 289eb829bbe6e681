"""From the rows of a file to a curve that can be analysed, with every change listed.

Each repair takes rows of (floor displacements..., shear) and returns the mended rows and
what it did, or None where it has nothing to do.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice, Noticing, check, note
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.imported import ImportedCurve, RepairName
from spo2frag_app.engine.values import Array

ROOF, SHEAR = -2, -1
ROUNDING = 1e-6  # a share of the largest value below which a number is zero
SUDDEN_DROP = 0.02  # a share of the peak shear
Mended = tuple[Array, str] | None


@dataclass(frozen=True)
class Repair:
    name: RepairName
    description: str
    applied: bool


@dataclass(frozen=True, eq=False)
class CleanedRows(Noticing):
    """In the file's own numbers."""

    floors: Array
    shear: Array
    repairs: tuple[Repair, ...]
    sound_rows: int  # rows of the file before any divergence
    notices: tuple[Notice, ...]  # of the reading and the repairs


@lru_cache(maxsize=4)
def clean(imported: ImportedCurve) -> CleanedRows:
    rows = np.column_stack([imported.floors, imported.shear])
    sound_rows = _rows_before_divergence(rows)
    repairs = []
    for name, repair in REPAIRS.items():
        if len(rows) < 2 or (name != "diverged" and not np.isfinite(rows).all()):
            break
        if mended := repair(rows):
            applied = name not in imported.repairs_off
            repairs.append(Repair(name, mended[1], applied))
            rows = mended[0] if applied else rows
    made = tuple(note(repair.description) for repair in repairs if repair.applied)
    notices = tuple(map(check, imported.warnings + imported.unit_warnings)) + made
    return CleanedRows(rows[:, :SHEAR], rows[:, SHEAR], tuple(repairs), sound_rows, notices)


def usable_curve(cleaned: CleanedRows, length_scale: float, shear_scale: float) -> PushoverCurve:
    """The cleaned rows times the scales, or the reason that they are no pushover curve."""
    if fault := _fault(cleaned.floors[:, -1], cleaned.shear):
        if off := [repair.name for repair in cleaned.repairs if not repair.applied]:
            raise InputError(f"{fault}. Turn this repair back on: {', '.join(off)}.", "--no-repair")
        raise InputError(f"{fault}. Check which columns hold displacement and shear.")
    floors, shear = cleaned.floors * length_scale, cleaned.shear * shear_scale
    floors[0], shear[0] = 0.0, 0.0  # they are within rounding of it
    return PushoverCurve(floors, shear)


def _fault(roof: Array, shear: Array) -> str:
    if not all(np.abs(values).max(initial=0) < 1e30 for values in (roof, shear)):
        return "The curve holds values that are not finite, or are beyond 1e30"
    if len(roof) < 3:
        return "The curve has fewer than two points past its origin"
    if min(roof.max(), shear.max()) < 1e-30:
        return "The curve never has a positive displacement and shear"
    if not _at_origin(roof, shear):
        return "The curve does not start at zero displacement and zero shear"
    if (stalled := np.flatnonzero(np.diff(roof) <= 0)).size:
        return f"The displacement does not rise at point {stalled[0] + 2}"
    if (shear[1:] < 0).any():
        return "The shear is negative on part of the curve"
    return ""


def _at_origin(roof: Array, shear: Array) -> bool:
    return all(abs(values[0]) <= ROUNDING * np.abs(values).max() for values in (roof, shear))


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _rows_before_divergence(rows: Array) -> int:
    """Divergence is a value that is not finite, or a late jump past all that came before."""
    finite = np.isfinite(rows).all(axis=1)
    end = len(rows) if finite.all() else int(finite.argmin())
    size = np.column_stack([np.abs(rows[:end, :SHEAR]).max(axis=1), np.abs(rows[:end, SHEAR])])
    before = np.maximum.accumulate(size, axis=0)[:-1]
    # An idealised curve of a few points may well take one long step.
    jumps = (size[1:] / ((10, 2.5) if end > 20 else (1e3, 10)) > before).any(axis=1)
    # The first push after gravity steps is a jump too, but most of the curve follows it.
    pushed = np.cumsum(size[:-1, 1] > 0.1 * before[:, 1]) >= 3
    for row in np.flatnonzero(jumps & pushed) + 1:
        wild = (size[row:] / 1e6 > before[row - 1]).any() and size[row:].max() > 1e12
        if wild or row >= max(min(end - 3, 0.8 * end), end / 2):
            return int(row)
    return end


def _drop_diverged(rows: Array) -> Mended:
    sound = _rows_before_divergence(rows)
    if sound == len(rows):
        return None
    return rows[:sound], (
        f"Dropped {_count(len(rows) - sound, 'row')} at the end, where the analysis diverged "
        f"(shear {rows[sound, SHEAR]:.3g})."
    )


def _push_positive(rows: Array) -> Mended:
    travel = rows[:, ROOF] - rows[0, ROOF]
    backwards = -travel.min() > 1.05 * travel.max()
    forward = -travel if backwards else travel
    # The shear's sign is that of the work done on the way out to the farthest point.
    outward = np.diff(np.maximum.accumulate(forward), prepend=0.0)
    reversed_shear = bool(np.sign(rows[:, SHEAR]) @ outward < 0)
    if not (backwards or reversed_shear):
        return None
    signs = np.append(
        np.full(rows.shape[1] - 1, -1 if backwards else 1), -1 if reversed_shear else 1
    )
    changed = ["displacements"] * int(backwards) + ["shears"] * reversed_shear
    return (
        rows * signs + 0.0,
        f"Changed the sign of the {' and '.join(changed)}, which were negative.",
    )


def _remove_offset(rows: Array) -> Mended:
    size = np.abs(rows[:, SHEAR])
    loaded = int(np.argmax(size > 1e-3 * size.max()))
    step = abs(size[min(loaded + 1, len(rows) - 1)] - size[loaded]) or size[loaded]
    idle = int(np.argmax(size > min(1e-3 * size.max(), step / 4)))
    start = rows[idle - 1] if idle else _extrapolated_start(rows)
    shifted = abs(start[ROOF]) > ROUNDING * np.abs(rows[:, ROOF]).max()
    if idle <= 1 and not shifted and abs(start[SHEAR]) <= ROUNDING * size.max():
        return None
    mended = rows[max(idle - 1, 0) :] - np.append(start[:SHEAR], 0.0)
    done = [f"dropped {_count(idle - 1, 'gravity step')} before the push"] * (idle > 1)
    done += [f"removed an offset of {start[ROOF]:.6g} (file units) from the displacements"] * int(
        shifted
    )
    if idle:
        mended[0] = 0.0
    text = " and ".join(done) or f"set the first shear, {start[SHEAR]:.3g}, to zero"
    return mended, f"{text[0].upper()}{text[1:]}."


def _extrapolated_start(rows: Array) -> Array:
    """Where a straight start that lacks its unloaded row meets zero shear; else the origin."""
    origin = np.zeros(rows.shape[1])
    if len(rows) < 6 or not 0 < rows[0, SHEAR] < rows[1, SHEAR] < rows[2, SHEAR]:
        return origin
    first, second = (np.diff(rows[:3], axis=0).T / np.diff(rows[:3, SHEAR])).T
    start = rows[0] - first * rows[0, SHEAR]
    straight = abs(second[ROOF] - first[ROOF]) < 0.01 * first[ROOF]
    early = rows[2, SHEAR] < 0.5 * rows[:, SHEAR].max()
    clear = abs(start[ROOF]) > 0.1 * first[ROOF] * rows[0, SHEAR]
    return start if straight and early and clear else origin


def _add_origin(rows: Array) -> Mended:
    if _at_origin(rows[:, ROOF], rows[:, SHEAR]):
        return None
    return np.vstack([np.zeros(rows.shape[1]), rows]), "Added the origin as the first point."


def _advancing(rows: Array) -> np.ndarray:
    """Which rows go farther than any before them."""
    return np.append(True, rows[1:, ROOF] > np.maximum.accumulate(rows[:-1, ROOF]))


def _retreats(rows: Array) -> list[tuple[int, int]]:
    """For each run of rows that do not advance: the row before it and the row after."""
    ahead = np.append(np.flatnonzero(_advancing(rows)), len(rows))
    return [(int(ahead[gap]), int(ahead[gap + 1])) for gap in np.flatnonzero(np.diff(ahead) > 1)]


def _is_unloading(rows: Array, tip: int, after: int, peak: Array) -> bool:
    """Unloading sheds most of the shear and retreats far; snap-back hardly retreats."""
    run = rows[tip:after]
    retreat = run[0, ROOF] - run[:, ROOF].min()
    unloaded = run[0, SHEAR] > 0.05 * peak[SHEAR] and run[:, SHEAR].min() < 0.1 * run[0, SHEAR]
    return bool(unloaded and retreat > 0.1 * min(run[0, ROOF], peak[ROOF]))


def _take_envelope(rows: Array) -> Mended:
    peak = rows[rows[:, SHEAR].argmax()]
    cycles = [run for run in _retreats(rows) if _is_unloading(rows, *run, peak)]
    if not cycles:
        return None
    keep = np.ones(len(rows), dtype=bool)
    for (tip, after), (next_tip, _) in pairwise([*cycles, (len(rows) - 1, 0)]):
        keep[tip + 1 : after] = False
        if after <= next_tip:
            # Reloading passes the old tip while it is still below the envelope.
            top = after + int(rows[after : next_tip + 1, SHEAR].argmax())
            chord = np.interp(
                rows[after:top, ROOF], rows[[tip, top], ROOF], rows[[tip, top], SHEAR]
            )
            keep[after:top] = rows[after:top, SHEAR] >= chord
    return rows[keep], (
        f"Took the envelope of a cyclic history with {_count(len(cycles), 'unloading')}, "
        f"leaving out {_count(int((~keep).sum()), 'row')}."
    )


def _straighten_snap_back(rows: Array) -> Mended:
    """A loss of strength with no advance becomes a vertical drop, so that it is kept."""
    mended, keep, drops = rows.copy(), np.ones(len(rows), dtype=bool), 0
    sudden = SUDDEN_DROP * rows[:, SHEAR].max()
    for tip, after in _retreats(rows):
        roof, landing = rows[tip, ROOF] * (1 + ROUNDING), rows[after - 1]
        if after < len(rows):
            roof = min(roof, (rows[tip, ROOF] + rows[after, ROOF]) / 2)
            share = (roof - landing[ROOF]) / (rows[after, ROOF] - landing[ROOF])
            landing = landing + share * (rows[after] - landing)
        if tip and rows[tip, SHEAR] - landing[SHEAR] > sudden:
            mended[tip + 1] = landing
            mended[tip + 1, ROOF] = roof
            keep[tip + 2 : after] = False
            drops += 1
    if not drops:
        return None
    return mended[keep], f"Made {_count(drops, 'snap-back')} a vertical drop in strength."


def _drop_backward_steps(rows: Array) -> Mended:
    keep = _advancing(rows)
    peak = int(rows[:, SHEAR].argmax())
    keep[1:peak] &= ~((rows[1:peak, SHEAR] < 0) & (rows[1:peak, SHEAR] > -0.05 * rows[peak, SHEAR]))
    if keep.all():
        return None
    dropped = int((~keep).sum())
    text = f"Dropped {_count(dropped, 'step')} that did not advance, or went just below zero shear."
    return rows[keep], text


def _end_at_zero_strength(rows: Array) -> Mended:
    peak = int(rows[:, SHEAR].argmax())
    negative = np.flatnonzero(rows[peak:, SHEAR] < 0)
    if not negative.size or rows[peak, SHEAR] <= 0:
        return None
    first = peak + int(negative[0])
    last, beyond = rows[first - 1], rows[first]
    crossing = last + (beyond - last) * last[SHEAR] / (last[SHEAR] - beyond[SHEAR])
    crossing[SHEAR] = 0.0
    mended = np.vstack([rows[:first], crossing]) if crossing[ROOF] > last[ROOF] else rows[:first]
    dropped = _count(len(rows) - first, "row")
    return mended, f"Ended the curve where its strength reaches zero, dropping {dropped}."


REPAIRS: dict[RepairName, Callable[[Array], Mended]] = {
    "diverged": _drop_diverged,
    "direction": _push_positive,
    "offset": _remove_offset,
    "origin": _add_origin,
    "envelope": _take_envelope,
    "snap-back": _straighten_snap_back,
    "backward": _drop_backward_steps,
    "negative": _end_at_zero_strength,
}
