"""Which columns of OpenSees recorders are time and floors."""

import numpy as np

from spo2frag_app.engine.values import Array
from spo2frag_app.files.pushover import shapes

# The thresholds are our own.
FEWEST_TICKS = 4  # even steps that could be chance
SAME_REACH = 0.02  # two nodes of one floor end within this of each other
STEPS_BEHIND = 5  # a clock that starts this many steps in has counted the gravity analysis
DWARFS = 30  # no floor moves this many times more than all the others
TWIN_NODES = 0.01  # nodes of one floor, as several roof nodes in a recorder are


def is_clock(values: Array) -> bool:
    """Even steps, but for a fresh start after the gravity steps."""
    restart = int(np.flatnonzero(np.diff(values[: len(values) // 2]) < 0).max(initial=-1)) + 1
    return (
        len(values) - restart > FEWEST_TICKS
        and values[-1] > 0
        and shapes.is_uniform(values[restart + 1 :])
    )


def starts_with_time(motion: Array, shear: Array, freedoms: int) -> bool | None:
    """`shear` is the sum of the reactions. None where the numbers cannot tell."""
    width, first, size = motion.shape[1], motion[:, 0], np.abs(motion).max(axis=0)
    if width == 1:
        return False
    if shapes.is_counter(first):
        return True
    if shapes.proportional(first, shear):
        # So is a floor, for as long as the storeys below it stay elastic.
        order = shapes.floor_order(motion)
        elastic = shapes.proportional(motion[:, -1], shear)
        return None if order and (elastic or order[0] == 0) else True
    if not is_clock(first) or abs(size[0] - size[1:].max()) <= SAME_REACH * size[0]:
        return False
    if first[0] >= max(1, STEPS_BEHIND * (first[-1] - first[-2])):
        return True  # it goes on from the gravity analysis
    if first @ shear < 0 < motion[:, 1 + int(size[1:].argmax())] @ shear:
        return False  # only the first column moves against the reactions
    # A controlled node steps evenly too, but only one node is controlled.
    even = [shapes.is_uniform(column[len(column) // 2 :]) for column in motion.T[1:]]
    if not even[int(size[1:].argmax())]:
        return bool(size[0] > DWARFS * size[1:].max() and width % max(freedoms, 2) != 0)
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
    control = start + int(np.argmax(size[start:] >= shapes.ONE_LEVEL * largest))
    for stride in dict.fromkeys((freedoms, 1, 3, 2, 6)):
        if (len(size) - start) % stride:
            continue
        columns: list[int] = []
        for column in range(start + (control - start) % stride, len(size), stride):
            # A fixed base is no floor, and nodes of one floor count once.
            twins = (
                np.abs(motion[:, column] - motion[:, c]).max() < TWIN_NODES * size[c]
                for c in columns
            )
            if size[column] > shapes.FIXED_BASE * largest and not any(twins):
                columns.append(column)
        if len(columns) > 1 and (order := shapes.floor_order(motion[:, columns])):
            return [columns[place] for place in order]
        if stride == freedoms > 1 or len(columns) == 1:
            break
    return [control]
