"""What the user should know about a result. The window, the JSON and the report show the same."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal, TypeAlias

from spo2frag_app.engine.units import UnitSystem, Wording, restated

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
    # The parts of the text that depend on the working units, and the text before they were put in.
    wordings: tuple[Wording, ...] = field(default=(), compare=False, repr=False)
    si_text: str = field(default="", compare=False, repr=False)

    @property
    def key(self) -> str:
        """Returns what acknowledges it, which is the same in any units."""
        return self.si_text or self.text

    def in_units(self, system: UnitSystem) -> "Notice":
        """Returns the notice with its quantities in these units."""
        if not self.wordings:
            return self
        return replace(self, text=restated(self.key, self.wordings, system), si_text=self.key)


def note(text: str) -> Notice:
    """Returns a notice that something routine was done."""
    return Notice("note", text)


def check(text: str, *wordings: Wording) -> Notice:
    """Returns a notice of an assumption that the user should confirm."""
    return Notice("check", text, wordings=wordings)


def unsafe(text: str, *wordings: Wording) -> Notice:
    """Returns a notice that the result may be materially wrong."""
    return Notice("unsafe", text, wordings=wordings)


def in_step(
    step: str,
    notices: Iterable[Notice],
    acknowledged: tuple[str, ...] = (),
    units: UnitSystem = "SI",
) -> tuple[Notice, ...]:
    """Returns the notices in these units and, by default, this step, with acknowledgements."""
    return tuple(
        replace(
            n.in_units(units),
            step=n.step or step,
            acknowledged=n.level == "check" and n.key in acknowledged,
        )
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
