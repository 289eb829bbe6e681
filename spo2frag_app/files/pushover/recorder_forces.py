"""Which columns of an OpenSees force recorder add up to the base shear."""

from dataclasses import dataclass, replace

import numpy as np

from spo2frag_app.engine.values import Array
from spo2frag_app.files.pushover import shapes
from spo2frag_app.files.pushover.recorder_columns import is_clock

# The thresholds are our own.
PUSHED = 0.005  # of the farthest displacement: gravity steps move the roof less
STEADY = 0.01  # of the change in shear: a sum that changes less is the weight, or nothing
WEIGHTY = 0.05  # of the change in shear: vertical reactions are larger than this
LEANING = 0.35  # of the other supports' shear: the most that leaning columns pull back
UNUSED = 1e-4  # of the largest force: a direction that the push does not load
CHOOSE = "Choose the columns of horizontal force at the base, which are then added up."


@dataclass(frozen=True)
class Reactions:
    columns: list[int]  # to add up
    freedoms: int  # of each node
    of_elements: bool = False
    balanced: bool = False  # their sum opposes the push, and follows the load factor
    doubt: str = ""  # why they cannot be trusted, as words that follow the file's name


def horizontal_reactions(forces: Array, motion: Array, timed: bool) -> Reactions:
    moving = motion[:, int(timed or motion.shape[1] > 1) :]
    roof = moving[:, np.abs(moving).max(axis=0).argmax()]
    start = max(int(np.argmax(np.abs(roof) > PUSHED * np.abs(roof).max())) - 1, 0)
    pushed, roof = forces[start:], roof[start:]
    found = _with_time(pushed, roof, timed) or _horizontal(pushed, roof)
    total = pushed[:, found.columns].sum(axis=1)
    if total @ roof < 0:
        return replace(found, balanced=timed and shapes.proportional(pushed[:, 0], total))
    # Moments act this way. A lone column may be a shear whose sign the user has changed.
    if found.doubt or found.of_elements or forces.shape[1] - timed == 1:
        return found
    return replace(found, doubt=f"has no reactions that clearly oppose the push. {CHOOSE}")


def _with_time(forces: Array, roof: Array, timed: bool) -> Reactions | None:
    """None where the first column is not the time."""
    if forces.shape[1] == 1:
        return None
    found, first = _horizontal(forces[:, 1:], roof), forces[:, 0]
    columns = [column + 1 for column in found.columns]
    if timed or is_clock(first) or _is_load_factor(first, forces[:, columns]):
        return replace(found, columns=columns)
    return None


def _is_load_factor(first: Array, reactions: Array) -> bool:
    """It follows the base shear exactly, which no one reaction does once supports yield."""
    total = reactions.sum(axis=1)
    if not shapes.proportional(first, total):
        return False
    if first @ total < 0:
        return True
    redistributed = not all(shapes.proportional(column, total) for column in reactions.T)
    share = np.abs(first).max() / np.abs(reactions).max()
    like_a_support = 1 / 25 < share < 25
    positive = first[np.argmax(np.abs(first) > 0.1 * np.abs(first).max())] > 0
    return bool(positive and (redistributed or not like_a_support))


def _horizontal(forces: Array, roof: Array) -> Reactions:
    found = _of_elements(forces) or _of_nodes(forces) or _of_one_direction(forces, roof)
    chosen = forces[:, found.columns]
    if not found.doubt and np.ptp(chosen.sum(axis=1)) <= STEADY * np.abs(chosen).max():
        return replace(
            found,
            doubt="has no horizontal reaction: its forces add up to a constant, as vertical ones "
            "do. Record the reactions along the push, or choose their columns.",
        )
    return found


def _of_elements(forces: Array) -> Reactions | None:
    """The forces at an element's two ends are equal and opposite, in global or local axes."""
    count, width = forces.shape
    for freedoms, directions in ((6, 3), (3, 2), (2, 2)):
        if width % (2 * freedoms):
            continue
        ends = forces.reshape(count, -1, 2, freedoms)[..., :directions]
        first = ends[:, :, 0]
        if not np.ptp(ends.sum(axis=2), axis=0).max() < STEADY * np.ptp(first, axis=0).max():
            continue
        change = np.ptp(first.sum(axis=1), axis=0)
        push = int(change.argmax())
        found = Reactions(list(range(push, width, 2 * freedoms)), freedoms, of_elements=True)
        # Over a whole storey, only the shear changes, and every column shares in it.
        if np.sort(change)[-2] > WEIGHTY * change[push] or _pulls_back(first[..., push]) > LEANING:
            doubt = f"holds element end forces that do not add up to one storey's shear. {CHOOSE}"
            return replace(found, doubt=doubt)
        return found
    return None


def _of_nodes(forces: Array) -> Reactions | None:
    """Vertical reactions give themselves away: they are large, but their sum never changes."""
    width = forces.shape[1]
    if np.ptp(forces.sum(axis=1)) < UNUSED * np.abs(forces).max():
        return None  # they are all vertical
    for freedoms, sideways in ((6, 3), (3, 2), (2, 2)):
        if width % freedoms:
            continue
        groups = [forces[:, freedom::freedoms] for freedom in range(min(freedoms, 3))]
        change = np.array([np.ptp(group.sum(axis=1)) for group in groups])
        push = int(change[:sideways].argmax())
        steady = change < STEADY * change[push]
        vertical = steady & [np.abs(group).max() > WEIGHTY * change[push] for group in groups]
        if freedoms == 2 and vertical[0]:
            continue  # after the vertical force comes a moment
        if vertical[1:].any() and (freedoms < 6 or steady.sum() == 2):
            return Reactions(list(range(push, width, freedoms)), freedoms)
    return None


def _of_one_direction(forces: Array, roof: Array) -> Reactions:
    """Every column, if each could be a support's horizontal reaction."""
    width, total = forces.shape[1], forces.sum(axis=1)
    every = Reactions(list(range(width)), 1)
    if np.ptp(total) <= STEADY * np.abs(forces).max():
        return every  # and refused, as having no horizontal reaction
    strongest = forces[np.abs(total).argmax()] * np.sign(roof[np.abs(total).argmax()])
    size = np.abs(forces).max(axis=0)
    unused = size < UNUSED * size.max()
    if width > 2 and width % 2 == 0 and not unused.any():
        shears, moments = strongest[::2], strongest[1::2]
        if (shears < 0).all() and (moments > 0).all():
            return Reactions(list(range(0, width, 2)), 2)
    mixed = _pulls_back(forces) > (LEANING if strongest.sum() < 0 else 0)
    has_idle_direction = (~unused).sum() > 1 and any(
        unused[freedom::stride].all()
        for stride in (2, 3, 6)
        if width % stride == 0
        for freedom in range(stride)
    )
    # A shear grows from nothing, but a weight is there from the first step.
    weighted = (np.abs(forces).min(axis=0) > 0.5 * size) & (size > WEIGHTY * np.ptp(total))
    # Gravity's thrusts are there from the first step too, but they cancel.
    thrust = abs(forces[0, weighted].sum()) < 0.5 * np.abs(forces[0, weighted]).sum()
    has_weight = weighted.any() and not weighted.all() and not thrust
    if width > 1 and (mixed or has_idle_direction or has_weight):
        doubt = (
            f"has columns that are not all horizontal reactions, going by their values. {CHOOSE}"
        )
        return replace(every, doubt=doubt)
    return every


def _pulls_back(forces: Array) -> float:
    """At the peak, the forces against the sum as a share of those along it."""
    total = forces.sum(axis=1)
    peak = forces[np.abs(total).argmax()] * np.sign(total[np.abs(total).argmax()])
    return float(-peak[peak < 0].sum() / (peak[peak > 0].sum() or 1))
