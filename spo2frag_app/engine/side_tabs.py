"""The other two tabs: project in, results out."""

from dataclasses import dataclass, replace

from spo2frag_app.engine.analysis import analyse_up_to
from spo2frag_app.engine.cases import case_index, opened
from spo2frag_app.engine.errors import InputError, MissingInputError, stated_in
from spo2frag_app.engine.first_tab import PushedBuilding, PushoverFile
from spo2frag_app.engine.fragility.estimates import Fragility
from spo2frag_app.engine.ida.drift import DriftSettings
from spo2frag_app.engine.ida.dynamic_model import DynamicModel
from spo2frag_app.engine.imstar import study
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.methods.dynamic import model_of
from spo2frag_app.engine.notices import in_step
from spo2frag_app.engine.progress import Progress, long_stage, unwatched
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.completion_notices import floor_notices
from spo2frag_app.engine.pushover.fits import Fit
from spo2frag_app.engine.pushover.oscillator import Oscillator
from spo2frag_app.engine.results import Results, needed
from spo2frag_app.engine.typology import assessment

_NO_BUILDING = "The building of the first tab is not ready."


def run_study(project: Project, progress: Progress = unwatched) -> study.Study:
    """Returns the project's IM* study."""
    with stated_in(project.units):
        found = study.run_study(project.study, FirstTabOf(project), project.seed, progress)
    return replace(
        found, notices=in_step("study", found.notices, project.acknowledged, project.units)
    )


def demand_names(project: Project) -> tuple[str, ...]:
    """Returns the names of the study's demands, before any analysis."""
    return study.demand_names(project.study, FirstTabOf(project))


def assess(project: Project, progress: Progress = unwatched) -> assessment.Assessment:
    """Returns the damage to the project's class and inventory."""
    with stated_in(project.units):
        found = assessment.assess(project.typology, FirstTabOf(project, progress), progress)
    return replace(
        found, notices=in_step("class", found.notices, project.acknowledged, project.units)
    )


def _pushed(description: str, project: Project, results: Results) -> PushedBuilding:
    """A performance point uses no backbone, so the notices of the fit are left out."""
    system = project.drift.system
    notices = (
        *results.notices_of("import", "building"),
        *floor_notices(needed(results.completion), system, project.completion),
    )
    return PushedBuilding(
        description,
        needed(results.fit).curve,
        needed(results.oscillator).properties,
        system,
        tuple(notice for notice in notices if notice.level != "note"),
    )


@long_stage
def _pushed_file(progress: Progress, file: PushoverFile) -> PushedBuilding:
    project = Project(
        pushover=file.curve,
        building=file.building,
        drift=DriftSettings(system=file.system),
        completion=file.completion,
        fit=file.fit,
    )
    results = analyse_up_to("building", project, progress)
    return _pushed(f"the pushover of {file.curve.source}", project, results)


@dataclass(frozen=True)
class FirstTabOf:
    project: Project
    progress: Progress = unwatched

    def _up_to(self, step: str, lack: str) -> Results:
        if not METHODS[self.project.method].needs_pushover:
            raise MissingInputError(f"{lack} Its own results stand alone, with no pushover.")
        try:
            return analyse_up_to(step, self.project, self.progress)
        except InputError as problem:
            raise type(problem)(f"{lack} {problem}") from problem

    def building(self) -> tuple[Fit, Oscillator]:
        results = self._up_to("building", _NO_BUILDING)
        return needed(results.fit), needed(results.oscillator)

    def case(self, name: str | None) -> PushedBuilding:
        project, description = self.project, "the pushover of the first tab"
        if name is not None:
            project = opened(project, case_index(project, name))
        if project.cases:
            description = f"the pushover of the case '{project.cases[project.open_case].name}'"
        results = replace(self, project=project)._up_to("building", _NO_BUILDING)
        return _pushed(description, project, results)

    def like(self, file: PushoverFile) -> PushedBuilding:
        return _pushed_file(self.progress, file)

    def system(self) -> str:
        return self.project.drift.system

    def dynamic_model(self) -> DynamicModel:
        return model_of(self.project, self._up_to("building", _NO_BUILDING))

    def fragility(self) -> Fragility:
        lack = "The first tab has no fragility to compare yet."
        return needed(self._up_to("fragility", lack).own_fragility)
