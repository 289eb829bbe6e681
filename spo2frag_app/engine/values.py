"""Immutable values that hold arrays, so that they can sit in a project and key a cache."""

import dataclasses
import hashlib
from collections.abc import Mapping
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]  # of floats
T = TypeVar("T")


@dataclasses.dataclass(frozen=True, eq=False)
class ArrayValue:
    """Base of `@dataclass(frozen=True, eq=False)` classes that have `Array` fields.

    The arrays become read-only float copies, and instances compare and hash by content.
    """

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray):
                frozen = np.array(value, dtype=np.float64, order="C")
                frozen.flags.writeable = False
                object.__setattr__(self, field.name, frozen)

    @cached_property
    def _content(self) -> tuple[object, ...]:
        values = (getattr(self, field.name) for field in dataclasses.fields(self))
        return tuple(
            (value.shape, hashlib.sha256(value.tobytes()).digest())
            if isinstance(value, np.ndarray)
            else value
            for value in values
        )

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)


def value_at(root: object, path: str) -> Any:
    """Returns the value at a dotted path, such as `building.masses.0`."""
    value: Any = root
    for name in path.split("."):
        value = value[int(name)] if isinstance(value, tuple) else getattr(value, name)
    return value


def with_value_at(root: T, path: str, value: object) -> T:
    """Returns a copy of nested frozen dataclasses and tuples, changed at a dotted path."""
    name, _, rest = path.partition(".")
    if rest:
        value = with_value_at(value_at(root, name), rest, value)
    holder: Any = root
    if isinstance(holder, tuple):
        index = int(name)
        holder = (*holder[:index], value, *holder[index + 1 :])
    else:
        holder = dataclasses.replace(holder, **{name: value})
    return holder


def with_values_at(root: T, changes: Mapping[str, object]) -> T:
    """Returns a copy with each of these paths changed, in order."""
    for path, value in changes.items():
        root = with_value_at(root, path, value)
    return root
