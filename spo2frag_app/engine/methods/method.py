"""What every method declares. The rest of the program asks this, and never a method's name."""

from abc import ABC, abstractmethod
from typing import ClassVar

from spo2frag_app.engine.ida.fractiles import Ida
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.progress import Progress
from spo2frag_app.engine.project import MethodName, Project
from spo2frag_app.engine.results import Results

HYSTERESIS_NAMES = {"pinching": "pinching", "peak_oriented": "peak-oriented"}


class Method(ABC):
    """A way to fragility curves."""

    name: ClassVar[str]  # in projects and options
    title: ClassVar[str]  # in the window's lists
    phrase: ClassVar[str]  # within a sentence
    settings: ClassVar[tuple[str, ...]]  # the paths in a project that only some methods read
    model_uncertainty: ClassVar[tuple[str, ...]]  # the kinds that it can take
    other_measures: ClassVar[bool]  # it gives any intensity measure, average Sa too, exactly
    single_records: ClassVar[bool]  # it has a curve for each record, scatter at yield included
    instant: ClassVar[bool]  # it costs nothing, so it is run beside another without being asked
    needs_pushover: ClassVar[bool]  # without one, each step runs its stages `alone`
    beside: ClassVar[MethodName | None] = None  # the method that gives a second opinion

    @abstractmethod
    def report(self, project: Project, results: Results) -> dict[str, list[str]]:
        """Returns its own paragraphs for the report, by the name of the step."""

    def compare(self, results: Results, other: Results) -> Results:
        """Returns the results with what is kept and said of the second opinion, `other`."""
        return results


class Predictor(Method):
    """A way from the equivalent oscillator to IDA curves."""

    needs_pushover = True

    @abstractmethod
    def shake(self, project: Project, results: Results, progress: Progress) -> Results:
        """Returns the results with the oscillator's response, up to collapse."""

    @abstractmethod
    def convert(self, project: Project, results: Results) -> Results:
        """Returns the results with `profile`, and with `ida` in Sa(T*, 5%) against drift."""

    @abstractmethod
    def in_measure(
        self, results: Results, measure: IntensityMeasure
    ) -> tuple[Ida, tuple[Notice, ...]]:
        """Returns the IDA in another intensity measure, or raises `InputError`."""
