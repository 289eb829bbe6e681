"""What the pushover-to-fragility workflow found, as far as it got."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.estimates import AddedVariability, Fragility
from spo2frag_app.engine.fragility.limit_states import Threshold
from spo2frag_app.engine.fragility.risk import Risk
from spo2frag_app.engine.fragility.variability import MonteCarlo, YieldVariability
from spo2frag_app.engine.ida.drift import DriftProfile
from spo2frag_app.engine.ida.dynamic import DynamicIda, IdaCurve
from spo2frag_app.engine.ida.fractiles import Ida
from spo2frag_app.engine.ida.predicted import NormalisedIda, PredictedIda
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.notices import Notice, Noticing
from spo2frag_app.engine.own.arranged import Arranged
from spo2frag_app.engine.own.fitted import OwnFit
from spo2frag_app.engine.own.overlay import Overlay
from spo2frag_app.engine.project import Case, Project
from spo2frag_app.engine.pushover.cleaning import CleanedRows
from spo2frag_app.engine.pushover.completion import Completion
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.fits import Fit
from spo2frag_app.engine.pushover.oscillator import Oscillator
from spo2frag_app.engine.verdict.checks import Verdict

T = TypeVar("T")


class NotReached(Exception):
    """A value was asked for that the work has not reached."""


def needed(value: T | None) -> T:
    """Returns a value of the results that a step or a view cannot do without."""
    if value is None:
        raise NotReached
    return value


@dataclass(frozen=True, eq=False)
class Results(Noticing):
    """A value is None where the work stopped before it. Nothing here is ever left from before."""

    cleaned: CleanedRows | None = None
    curve: PushoverCurve | None = (
        None  # in kN and m, as analysed: before any completion or truncation
    )
    fit: Fit | None = None
    oscillator: Oscillator | None = None
    normalised: NormalisedIda | None = None
    profile: DriftProfile | None = None
    predicted: PredictedIda | None = None
    records: tuple[Record, ...] = ()
    dynamic: DynamicIda | None = None
    thresholds: tuple[Threshold, ...] = ()
    yield_variability: YieldVariability | None = None
    monte_carlo: MonteCarlo | None = None
    fragility: Fragility | None = None  # by the project's method
    spo2ida_fragility: Fragility | None = None  # beside it, where that is the dynamic one
    scenario_sa: float | None = None
    risk: Risk | None = None
    notices: tuple[Notice, ...] = ()
    stopped_at: str | None = None  # the name of a step
    problem: InputError | None = None  # why it stopped; None there means interrupted
    runs: tuple[IdaCurve, ...] = ()
    built_in: bool = False  # the records are the program's own
    ida: Ida | None = None  # by the project's method
    own_fragility: Fragility | None = None  # in Sa(T*), whatever the project's measure
    added: AddedVariability | None = None
    provisional: bool = False  # the steps are done, but what stands beside them was interrupted
    cases: tuple["CaseResults", ...] = ()  # every case, where the project has several
    own_data: Arranged | None = None  # the user's own dynamic results
    own_measure: IntensityMeasure | None = None
    own_fit: OwnFit | None = None
    overlay: Overlay | None = None  # of those and the prediction
    verdict: Verdict | None = None
    completion: Completion | None = None
    second: Fragility | None = None  # in Sa(T*), by the method that stands beside the project's

    @property
    def period(self) -> float | None:
        """Returns T* in s, where there is a pushover."""
        return self.oscillator.period if self.oscillator else None

    def adding(self, *notices: Notice, **values: Any) -> "Results":
        """Returns these results with more notices and values."""
        return replace(self, notices=self.notices + notices, **values)

    @property
    def step_warnings(self) -> tuple[tuple[str, str], ...]:
        """Returns the step and text of each notice."""
        return tuple((notice.step, notice.text) for notice in self.notices)

    def warnings_of(self, *steps: str) -> tuple[str, ...]:
        """Returns the texts of these steps' notices."""
        return tuple(notice.text for notice in self.notices_of(*steps))


@dataclass(frozen=True, eq=False)
class CaseResults:
    case: Case
    project: Project  # that case alone
    results: Results
    common: Fragility | None = None  # its fragility in the measure that all the cases share
