"""What the user should know about a result. The window, the JSON and the report show the same."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, TypeAlias

Level: TypeAlias = Literal["note", "check", "unsafe"]


@dataclass(frozen=True)
class Remedy:
    """One value of the project, which the window offers to set in a click."""

    label: str
    path: str
    value: str | bool


@dataclass(frozen=True)
class Notice:
    level: Level
    text: str
    step: str = ""  # set by what runs the step, since a stage may serve several
    acknowledged: bool = False
    remedy: Remedy | None = None


def note(text: str) -> Notice:
    """Returns a notice that something routine was done."""
    return Notice("note", text)


def check(text: str) -> Notice:
    """Returns a notice of an assumption that the user should confirm."""
    return Notice("check", text)


def unsafe(text: str) -> Notice:
    """Returns a notice that the result may be materially wrong."""
    return Notice("unsafe", text)


def in_step(
    step: str, notices: Iterable[Notice], acknowledged: tuple[str, ...] = ()
) -> tuple[Notice, ...]:
    """Returns the notices in this step unless they have one, with acknowledged checks marked."""
    return tuple(
        replace(n, step=n.step or step, acknowledged=n.level == "check" and n.text in acknowledged)
        for n in notices
    )


class Noticing:
    """Base of the values that have `notices`."""

    if TYPE_CHECKING:

        @property
        def notices(self) -> tuple[Notice, ...]: ...

    @property
    def warnings(self) -> tuple[str, ...]:
        """Returns the text of every notice, whatever its level."""
        return tuple(notice.text for notice in self.notices)

    def notices_of(self, *steps: str) -> tuple[Notice, ...]:
        """Returns the notices of these steps."""
        return tuple(notice for notice in self.notices if notice.step in steps)
