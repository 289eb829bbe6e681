"""The one kind of error that users are meant to see."""

import contextlib
from collections.abc import Iterator

from spo2frag_app.engine.units import UnitSystem, Wording, restated


class InputError(ValueError):
    """A fault that the user can mend. The message names the cause and the remedy.

    The message suits the window and the command line alike; `option` is the command-line
    option that settles the fault, where there is one.
    """

    def __init__(self, message: str, option: str = "", wordings: tuple[Wording, ...] = ()) -> None:
        super().__init__(message)
        self.option = option
        self.wordings = wordings  # the parts that depend on the working units
        self.in_si = True
        self.step = ""  # where to mend it, if not in the step that met it

    @property
    def with_option(self) -> str:
        if not self.option:
            return str(self)
        if self.in_si:
            return f"{self} (option {self.option})"
        return f"{self} (option {self.option}, which takes SI units)"


class MissingInputError(InputError):
    """Nothing is wrong yet: a step is waiting for something that the user has not given."""


@contextlib.contextmanager
def stated_in(system: UnitSystem) -> Iterator[None]:
    """Returns a context whose faults quote their quantities in these units."""
    try:
        yield
    except InputError as problem:
        message = restated(str(problem), problem.wordings, system)
        if message != str(problem):
            problem.args, problem.in_si = (message,), False
        raise


@contextlib.contextmanager
def mended_in(step: str) -> Iterator[None]:
    """Returns a context whose faults are laid at another step than the one that is running."""
    try:
        yield
    except InputError as problem:
        problem.step = step
        raise
