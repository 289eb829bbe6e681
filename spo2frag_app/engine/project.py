"""All that the user decided, as one immutable value. Its fields are the project file's keys."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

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
from spo2frag_app.engine.parameters import SEED
from spo2frag_app.engine.pushover.backbone import FitSettings
from spo2frag_app.engine.pushover.building import Building
from spo2frag_app.engine.pushover.completion import CompletionSettings
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.typology.settings import TypologySettings
from spo2frag_app.engine.units import UnitSystem

MethodName: TypeAlias = Literal["spo2ida", "dynamic"]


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
    acknowledged: tuple[str, ...] = ()  # the texts of the checks that the user has confirmed

    @property
    def checked_seed(self) -> int:
        """Returns the seed, or raises `InputError`."""
        return int(SEED.check(self.seed))
