"""All that the user decided, as one immutable value. Its fields are the project file's keys."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.comparison import Comparison
from spo2frag_app.engine.fragility.estimates import FragilitySettings
from spo2frag_app.engine.fragility.limit_states import DEFAULT_LIMIT_STATES, LimitState
from spo2frag_app.engine.fragility.risk import RiskSettings
from spo2frag_app.engine.fragility.variability import VariabilitySettings
from spo2frag_app.engine.ida.drift import DriftSettings
from spo2frag_app.engine.ida.dynamic_model import DynamicSettings
from spo2frag_app.engine.ida.fractiles import Hysteresis
from spo2frag_app.engine.ida.plateau import PlateauRule
from spo2frag_app.engine.imstar.settings import StudySettings
from spo2frag_app.engine.own.table import OwnResults
from spo2frag_app.engine.parameters import SEED
from spo2frag_app.engine.pushover.backbone import FitSettings
from spo2frag_app.engine.pushover.building import Building
from spo2frag_app.engine.pushover.completion import CompletionSettings
from spo2frag_app.engine.pushover.imported import FileCurve, ImportedCurve
from spo2frag_app.engine.report_setup import ReportSetup
from spo2frag_app.engine.typology.settings import TypologySettings
from spo2frag_app.engine.units import UnitSystem
from spo2frag_app.engine.verdict.settings import VerdictSettings

MethodName: TypeAlias = Literal["spo2ida", "dynamic", "own"]
SharedPart: TypeAlias = Literal["storeys", "limits", "site", "method"]


@dataclass(frozen=True)
class Case:
    """A direction, load pattern or state of the building. `engine/cases.py` opens and edits it."""

    name: str
    group: str = ""  # such as "As built"; each group has its governing case
    own: tuple[SharedPart, ...] = ()  # what it does not share with the others
    values: "Project | None" = None  # its own while it is closed; the shared ones while it is open
    reported: bool = True


@dataclass(frozen=True, kw_only=True)
class Project:
    name: str = ""
    units: UnitSystem = "SI"  # for display only
    seed: int | float = 1
    pushover: ImportedCurve | None = None
    fit: FitSettings = FitSettings()
    building: Building = Building()
    method: MethodName = "spo2ida"
    hysteresis: Hysteresis = "pinching"  # of SPO2IDA; the dynamic method has its own
    dynamic: DynamicSettings = DynamicSettings()
    drift: DriftSettings = DriftSettings()
    limit_states: tuple[LimitState, ...] = DEFAULT_LIMIT_STATES
    variability: VariabilitySettings = VariabilitySettings()
    fragility: FragilitySettings = FragilitySettings()
    risk: RiskSettings = RiskSettings()
    comparisons: tuple[Comparison, ...] = ()
    study: StudySettings = StudySettings()
    typology: TypologySettings = TypologySettings()
    completion: CompletionSettings = CompletionSettings()
    plateau: PlateauRule = "equal_energy"  # of SPO2IDA
    second_opinion: bool | None = None  # None: not chosen, and the window then turns it on
    file_curves: tuple[FileCurve, ...] = ()
    cases: tuple[Case, ...] = ()  # none: the project is one case, with no name
    open_case: int = 0  # the case that the other fields describe
    own_results: OwnResults | None = None
    verdict: VerdictSettings = VerdictSettings()
    report: ReportSetup = ReportSetup()
    acknowledged: tuple[str, ...] = ()  # the texts of the checks that the user has confirmed

    def __post_init__(self) -> None:
        if not 0 <= self.open_case < max(len(self.cases), 1):
            raise InputError(f"There is no case number {self.open_case + 1}.")

    @property
    def source(self) -> str:
        """Returns the name of the file that the first tab starts from, if it has one."""
        start = self.pushover or self.own_results
        return start.source if start else ""

    @property
    def checked_seed(self) -> int:
        """Returns the seed, or raises `InputError`."""
        return int(SEED.check(self.seed))
