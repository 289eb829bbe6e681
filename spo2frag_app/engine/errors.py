"""The one kind of error that users are meant to see."""

import contextlib
from collections.abc import Iterator


class InputError(ValueError):
    """A fault that the user can mend. The message names the cause and the remedy.

    The message suits the window and the command line alike; `option` is the command-line
    option that settles the fault, where there is one.
    """

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option
        self.step = ""  # where to mend it, if not in the step that met it

    @property
    def with_option(self) -> str:
        return f"{self} (option {self.option})" if self.option else str(self)


class MissingInputError(InputError):
    """Nothing is wrong yet: a step is waiting for something that the user has not given."""


@contextlib.contextmanager
def mended_in(step: str) -> Iterator[None]:
    """Returns a context whose faults are laid at another step than the one that is running."""
    try:
        yield
    except InputError as problem:
        problem.step = step
        raise
