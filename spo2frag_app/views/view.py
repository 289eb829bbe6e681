"""A view: one figure or table of a tab's results."""

from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any, Generic, TypeVar

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import NotReached

T = TypeVar("T")
C = TypeVar("C", covariant=True)


@dataclass(frozen=True, eq=False)
class View(Generic[T, C]):
    build: Callable[[Project, T], C]
    label: str  # in the window's picker; with none, it is for exports alone
    lacks: str  # what the window says where finished results do not fill it

    def __call__(self, project: Project, found: T) -> C | None:
        try:
            return self.build(project, found)
        except NotReached:
            return None


def view(
    label: str = "", lacks: str = "Nothing to show."
) -> Callable[[Callable[[Project, T], C]], View[T, C]]:
    """Makes a function a view. It has no content until every value that it `needed` is there."""
    return lambda build: View(build, label, lacks)


def offered_by(*modules: ModuleType) -> tuple[View[Any, Any], ...]:
    """The views with a label, as they stand in these modules."""
    values = (value for module in modules for value in vars(module).values())
    return tuple(dict.fromkeys(v for v in values if isinstance(v, View) and v.label))
