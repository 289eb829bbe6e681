"""Which columns of OpenSees recorders are time, horizontal reactions and floors."""

import numpy as np

from spo2frag_app.engine.values import Array
from spo2frag_app.files.pushover import shapes


def horizontal_reactions(forces: Array, motion: Array, timed: bool) -> tuple[list[int], int]:
    """The columns to add up, and how many degrees of freedom each node has."""
    size = np.abs(motion[:, int(timed or motion.shape[1] > 1) :]).max(axis=1)
    pushed = forces[max(int(np.argmax(size > 0.005 * size.max())) - 1, 0) :]
    if forces.shape[1] > 1:
        columns, freedoms = _by_freedom(pushed[:, 1:])
        first = pushed[:, 0]
        if timed or _is_clock(first) or _is_load_factor(first, pushed[:, 1:][:, columns]):
            return [column + 1 for column in columns], freedoms
    return _by_freedom(pushed)


def _is_clock(values: Array) -> bool:
    """Even steps, but for a fresh start after the gravity steps."""
    restart = int(np.flatnonzero(np.diff(values[: len(values) // 2]) < 0).max(initial=-1)) + 1
    return len(values) - restart > 4 and values[-1] > 0 and shapes.is_uniform(values[restart + 1 :])


def _is_load_factor(first: Array, reactions: Array) -> bool:
    """It follows the base shear exactly, which no one reaction does once supports yield."""
    total = reactions.sum(axis=1)
    if not shapes.proportional(first, total):
        return False
    if first @ total < 0:
        return True
    redistributed = not all(shapes.proportional(column, total) for column in reactions.T)
    share = np.abs(first).max() / np.abs(reactions).max()
    return bool(
        first[np.argmax(np.abs(first) > 0.1 * np.abs(first).max())] > 0
        and (redistributed or not 0.04 < share < 25)
    )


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
    # A shear and a moment at each node: their signs alternate.
    signs = np.sign(forces[np.abs(forces).sum(axis=1).argmax()])
    freedoms = 2 if width > 2 and width % 2 == 0 and (signs[:-1] * signs[1:] < 0).all() else 1
    return list(range(0, width, freedoms)), freedoms


def starts_with_time(motion: Array, shear: Array, freedoms: int) -> bool | None:
    """`shear` is the sum of the reactions. None where the numbers cannot tell."""
    width, first, size = motion.shape[1], motion[:, 0], np.abs(motion).max(axis=0)
    if width == 1:
        return False
    if shapes.proportional(first, shear) or shapes.is_counter(first):
        return True
    if not _is_clock(first) or abs(size[0] - size[1:].max()) <= 0.02 * size[0]:
        return False
    if first[0] >= max(1, 5 * (first[-1] - first[-2])):
        return True  # it goes on from the gravity analysis
    if first @ shear < 0 < motion[:, 1 + int(size[1:].argmax())] @ shear:
        return False  # only the first column moves against the reactions
    # A controlled node steps evenly too, but only one node is controlled.
    even = [shapes.is_uniform(column[len(column) // 2 :]) for column in motion.T[1:]]
    if not even[int(size[1:].argmax())]:
        return bool(size[0] > 30 * size[1:].max() and width % max(freedoms, 2) != 0)
    if not all(even):
        return True
    if freedoms > 1 and width % freedoms < 2:
        return width % freedoms == 1
    if shapes.floor_order(motion) is None:
        return True
    return None if width == 2 or size[0] > size[1:].max() else False


def floor_columns(motion: Array, start: int, freedoms: int) -> list[int]:
    """Every floor, where the nodes line up as floors do; else the first node that moves most."""
    size = np.abs(motion).max(axis=0)
    largest = size[start:].max()
    control = start + int(np.argmax(size[start:] >= 0.98 * largest))
    for stride in dict.fromkeys((freedoms, 1, 3, 2, 6)):
        if (len(size) - start) % stride:
            continue
        columns: list[int] = []
        for column in range(start + (control - start) % stride, len(size), stride):
            # A fixed base is no floor, and nodes of one floor count once.
            twins = (
                np.abs(motion[:, column] - motion[:, c]).max() < 0.01 * size[c] for c in columns
            )
            if size[column] > 1e-6 * largest and not any(twins):
                columns.append(column)
        if len(columns) > 1 and (order := shapes.floor_order(motion[:, columns])):
            return [columns[place] for place in order]
        if stride == freedoms > 1 or len(columns) == 1:
            break
    return [control]
