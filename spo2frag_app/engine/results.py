"""What the pushover-to-fragility workflow found, as far as it got."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, cast, get_args

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.estimates import Fragility
from spo2frag_app.engine.fragility.limit_states import Threshold
from spo2frag_app.engine.fragility.risk import Risk
from spo2frag_app.engine.fragility.variability import MonteCarlo, YieldVariability
from spo2frag_app.engine.ida.drift import DriftProfile
from spo2frag_app.engine.ida.dynamic import DynamicIda
from spo2frag_app.engine.ida.predicted import NormalisedIda, PredictedIda
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.notices import Notice, Noticing
from spo2frag_app.engine.pushover.cleaning import CleanedRows
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.fits import Fit
from spo2frag_app.engine.pushover.oscillator import Oscillator

Step: TypeAlias = Literal[
    "import", "fit", "building", "ida", "drift", "limits", "variability", "fragility", "risk"
]
STEPS: tuple[Step, ...] = get_args(Step)


@dataclass(frozen=True, eq=False)
class Results(Noticing):
    """A value is None where the work stopped before it. Nothing here is ever left from before."""

    cleaned: CleanedRows | None = None
    curve: PushoverCurve | None = None  # in kN and m, before any truncation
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
    stopped_at: Step | None = None
    problem: InputError | None = None  # why it stopped; None there means interrupted

    @property
    def step_warnings(self) -> tuple[tuple[Step, str], ...]:
        return tuple((cast(Step, notice.step), notice.text) for notice in self.notices)

    def notices_of(self, *steps: Step) -> tuple[Notice, ...]:
        return tuple(notice for notice in self.notices if notice.step in steps)

    def warnings_of(self, *steps: Step) -> tuple[str, ...]:
        return tuple(notice.text for notice in self.notices_of(*steps))
