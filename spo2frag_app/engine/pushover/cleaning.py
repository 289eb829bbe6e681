"""From the rows of a file to a curve that can be analysed, with every change listed.

Each repair takes rows of (floor displacements..., shear) and returns the mended rows and
a notice of what it did, or None where it has nothing to do.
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
from spo2frag_app.engine.pushover.row_order import (
    ROOF,
    SHEAR,
    advancing,
    is_jumbled,
    order_by_displacement,
    retreats,
    runs_toward_origin,
)
from spo2frag_app.engine.pushover.row_start import (
    ROUNDING,
    extrapolated_start,
    resting_place,
    rows_at_rest,
)
from spo2frag_app.engine.values import Array

# The thresholds are our own. Shears are shares of the peak, unless said otherwise.
SUDDEN_DROP = 0.02  # a smaller loss with no advance is the solver's stutter
MATERIAL = 0.1  # a repair that moves this much of the strength or the travel needs a check
FAR_OFF = 0.5  # of the travel: a real ETABS model sways a tenth of it under gravity
UNLOADED = 0.1  # of the shear at a cycle's tip
ONE_STEP_FAILURE = 1 / 3  # of the shear at the tip: a test rig unloads in smaller steps
RECOVERED = 0.5  # of the shear at the tip: reloading that reaches it shows there was no failure
JUST_BELOW_ZERO = 0.05  # as the first points of a curve digitised from a figure are
SYMMETRIC = 1.05  # a cyclic test that goes this little farther backward is still read forward
# Divergence is a jump to these multiples of the largest (displacement, shear) so far, as in the
# last row of an OpenSees run. An idealised curve of a few points may well take one long step.
JUMP, IDEALISED_JUMP, IDEALISED_ROWS = (10, 2.5), (1e3, 10), 20
WILD_JUMP, WILD_VALUE = 1e6, 1e12  # divergence wherever in the file it comes
LATE = 0.8  # of the rows
Mended = tuple[Array, Notice] | None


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
    jumbled: bool = False  # the rows are out of order, and no order could be found


@lru_cache(maxsize=32)  # one for each case
def clean(imported: ImportedCurve) -> CleanedRows:
    """Returns the rows after each repair that is on, in the file's units, with the notices."""
    rows = np.column_stack([imported.floors, imported.shear])
    sound_rows = _rows_before_divergence(rows)
    repairs, notices, jumbled = [], list(imported.notices), False
    for name, repair in REPAIRS.items():
        if len(rows) < 2 or (name != "diverged" and not np.isfinite(rows).all()):
            break
        if mended := repair(rows):
            applied = name not in imported.repairs_off
            repairs.append(Repair(name, mended[1].text, applied))
            if applied:
                rows = mended[0]
                notices.append(mended[1])
                jumbled |= mended[1] == _JUMBLED
    return CleanedRows(
        rows[:, :SHEAR], rows[:, SHEAR], tuple(repairs), sound_rows, tuple(notices), jumbled
    )


@lru_cache(maxsize=32)
def usable_curve(cleaned: CleanedRows, length_scale: float, shear_scale: float) -> PushoverCurve:
    """Returns the cleaned rows times the scales, or raises why they are no pushover curve."""
    if cleaned.jumbled:
        raise InputError(
            f"{_JUMBLED.text} Put them in order or add a Step column. If they are in order, turn "
            "off the repair 'order'.",
            "--no-repair",
        )
    if cleaned.sound_rows <= 2 and np.count_nonzero(cleaned.shear) == 1:
        raise InputError(
            "The curve has fewer than two points past its origin: the analysis made only one "
            "step. Check that it converged, and run it again."
        )
    if fault := _fault(cleaned.floors[:, -1], cleaned.shear):
        if off := [repair.name for repair in cleaned.repairs if not repair.applied]:
            raise InputError(f"{fault}. Turn this repair back on: {', '.join(off)}.", "--no-repair")
        raise InputError(
            f"{fault}. Check which columns hold displacement and shear.",
            "--displacement-columns and --shear-columns",
        )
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
    jump = JUMP if end > IDEALISED_ROWS else IDEALISED_JUMP
    jumps = (size[1:] / jump > before).any(axis=1)
    # The first push after gravity steps is a jump too, but most of the curve follows it.
    pushed = np.cumsum(size[:-1, 1] > 0.1 * before[:, 1]) >= 3
    for row in np.flatnonzero(jumps & pushed) + 1:
        wild = (size[row:] / WILD_JUMP > before[row - 1]).any() and size[row:].max() > WILD_VALUE
        if wild or row >= max(min(end - 3, LATE * end), end / 2):
            return int(row)
    return end


def _drop_diverged(rows: Array) -> Mended:
    sound = _rows_before_divergence(rows)
    if sound == len(rows):
        return None
    text = (
        f"Dropped {_count(len(rows) - sound, 'row')} at the end, where the analysis diverged "
        f"(shear {rows[sound, SHEAR]:.3g})."
    )
    # A jump to a value that a building could have may be real.
    garbage = not np.abs(rows[sound:]).max() < WILD_VALUE
    return rows[:sound], note(text) if garbage else check(text)


_JUMBLED = check("The rows are out of order, and sorting by displacement gives no single curve.")


def _put_in_order(rows: Array) -> Mended:
    mended, notice = rows, None
    if runs_toward_origin(rows):
        mended, notice = rows[::-1], note("Reversed the rows, which ran toward the origin.")
    if (order := order_by_displacement(mended)) is not None:
        return mended[order], check("The rows were out of order, and were sorted by displacement.")
    if is_jumbled(mended):
        return rows, _JUMBLED
    return (mended, notice) if notice else None


def _push_positive(rows: Array) -> Mended:
    travel = rows[:, ROOF] - rows[0, ROOF]
    backwards = -travel.min() > SYMMETRIC * travel.max()
    forward = -travel if backwards else travel
    # The shear's sign is that of the work done on the way out to the farthest point.
    outward = np.diff(np.maximum.accumulate(forward), prepend=0.0)
    reversed_shear = bool(np.sign(rows[:, SHEAR]) @ outward < 0)
    if not (backwards or reversed_shear):
        return None
    mended, changed = rows.copy(), []
    if backwards:
        mended[:, :SHEAR] *= -1
        changed.append("displacements")
    if reversed_shear:
        mended[:, SHEAR] *= -1
        changed.append("shears")
    text = f"Changed the sign of the {' and '.join(changed)}, which were negative."
    return mended + 0.0, note(text)


def _remove_offset(rows: Array) -> Mended:
    if not (idle := rows_at_rest(rows)):
        return _remove_extrapolated_offset(rows)
    start = resting_place(rows[:idle])
    shifted = abs(start[ROOF]) > ROUNDING * np.abs(rows[:, ROOF]).max()
    if idle == 1 and _at_origin(rows[:, ROOF], rows[:, SHEAR]):
        return None
    mended = rows[idle - 1 :] - np.append(start[:SHEAR], 0.0)
    mended[0] = 0.0
    done = []
    if idle > 1:
        done.append(f"dropped {_count(idle - 1, 'gravity step')} before the push")
    if shifted:
        done.append(f"removed an offset of {start[ROOF]:.6g} (file units) from the displacements")
    text = " and ".join(done) or f"set the first shear, {start[SHEAR]:.3g}, to zero"
    text = f"{text[0].upper()}{text[1:]}."
    far_off = abs(start[ROOF]) > FAR_OFF * np.ptp(rows[:, ROOF])
    return mended, check(text) if far_off else note(text)


def _remove_extrapolated_offset(rows: Array) -> Mended:
    if (start := extrapolated_start(rows)) is None:
        return None
    return rows - np.append(start[:SHEAR], 0.0), check(
        f"Removed an offset of {start[ROOF]:.6g} (file units) from the displacements. No row is "
        "unloaded, so it was found by extending the first rows to zero shear."
    )


def _add_origin(rows: Array) -> Mended:
    if _at_origin(rows[:, ROOF], rows[:, SHEAR]):
        return None
    mended = np.vstack([np.zeros(rows.shape[1]), rows])
    (roof, shear), (travel, rise) = rows[0, ROOF:], rows[1, ROOF:] - rows[0, ROOF:]
    # A structure does not stiffen as it is first pushed, so an offset may be hiding here.
    stiffens = travel > 0 and shear * travel < (1 - 2 * MATERIAL) * rise * roof
    if stiffens and shear > SUDDEN_DROP * rows[:, SHEAR].max():
        return mended, check(
            "Added the origin as the first point, but it is not in line with the next ones. "
            "Check the displacements for an offset, which would change the period."
        )
    return mended, note("Added the origin as the first point.")


def _is_unloading(rows: Array, tip: int, after: int, peak: Array) -> bool:
    """Unloading sheds most of the shear and retreats far; snap-back hardly retreats."""
    run = rows[tip:after]
    retreat = run[0, ROOF] - run[:, ROOF].min()
    loaded = run[0, SHEAR] > JUST_BELOW_ZERO * peak[SHEAR]
    unloaded = run[:, SHEAR].min() < UNLOADED * run[0, SHEAR]
    return bool(loaded and unloaded and retreat > MATERIAL * min(run[0, ROOF], peak[ROOF]))


def _is_failure(rows: Array, tip: int, after: int) -> bool:
    """Strength goes at a stroke and never returns, and the load is not reversed."""
    shear = rows[tip:, SHEAR] / rows[tip, SHEAR]
    sudden = -np.diff(shear[: after - tip]).min() > ONE_STEP_FAILURE
    lost = int(np.argmax(shear < UNLOADED))
    reverses = shear[: after - tip].min() < -ONE_STEP_FAILURE
    return bool(sudden and shear[lost:].max() < RECOVERED and not reverses)


def _take_envelope(rows: Array) -> Mended:
    peak = rows[rows[:, SHEAR].argmax()]
    cycles = [run for run in retreats(rows) if _is_unloading(rows, *run, peak)]
    if not cycles or _is_failure(rows, *cycles[0]):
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
    left_out = _count(int((~keep).sum()), "row")
    if cycles[0][1] == len(rows):
        return rows[keep], check(
            f"Left out the last {left_out}, as an unloading. If they are a failure, turn off "
            "the repair 'envelope'."
        )
    text = (
        f"Took the envelope of a cyclic history with {_count(len(cycles), 'unloading')}, "
        f"leaving out {left_out}."
    )
    strength, backward = rows[keep, SHEAR].max(), -rows[:, SHEAR].min()
    if backward > RECOVERED * strength and abs(backward / strength - 1) > MATERIAL:
        return rows[keep], check(
            f"{text} The other direction is {backward / strength:.0%} as strong."
        )
    return rows[keep], note(text)


def _straighten_snap_back(rows: Array) -> Mended:
    """A loss of strength with no advance becomes a vertical drop, so that it is kept."""
    mended, keep, drops = rows.copy(), np.ones(len(rows), dtype=bool), 0
    sudden = SUDDEN_DROP * rows[:, SHEAR].max()
    for tip, after in retreats(rows):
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
    text = f"Made {_count(drops, 'snap-back')} a vertical drop in strength."
    if rows[-1, ROOF] < (1 - MATERIAL) * rows[:, ROOF].max():
        return mended[keep], check(
            f"{text} The curve ends by going back, which was taken as a sudden failure at "
            f"{rows[:, ROOF].max():.6g} (file units). If that is an unloading, leave those rows "
            "out."
        )
    return mended[keep], note(text)


def _drop_backward_steps(rows: Array) -> Mended:
    keep = advancing(rows)
    peak = int(rows[:, SHEAR].argmax())
    rising = rows[1:peak, SHEAR]
    keep[1:peak] &= ~((rising < 0) & (rising > -JUST_BELOW_ZERO * rows[peak, SHEAR]))
    if keep.all():
        return None
    dropped = int((~keep).sum())
    text = f"Dropped {_count(dropped, 'step')} that did not advance, or went just below zero shear."
    retreat = (np.maximum.accumulate(rows[:, ROOF]) - rows[:, ROOF]).max()
    weakened = rows[keep, SHEAR].max() < (1 - SUDDEN_DROP) * rows[peak, SHEAR]
    if weakened or retreat > MATERIAL * rows[:, ROOF].max():
        return rows[keep], check(text)
    return rows[keep], note(text)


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
    text = f"Ended the curve where its strength reaches zero, dropping {dropped}."
    regained = rows[first:, SHEAR].max() > MATERIAL * rows[peak, SHEAR]
    return mended, check(text) if regained else note(text)


REPAIRS: dict[RepairName, Callable[[Array], Mended]] = {
    "diverged": _drop_diverged,
    "order": _put_in_order,
    "direction": _push_positive,
    "offset": _remove_offset,
    "origin": _add_origin,
    "envelope": _take_envelope,
    "snap-back": _straighten_snap_back,
    "backward": _drop_backward_steps,
    "negative": _end_at_zero_strength,
}
