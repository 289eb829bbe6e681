"""The pushover-to-fragility workflow, step by step, for the workbook and the report."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results
from spo2frag_app.engine.steps import STEPS, TITLES
from spo2frag_app.views import (
    cases,
    elevation,
    fragility,
    ida,
    own_results,
    pushover,
    risk,
    verdict,
)
from spo2frag_app.views import workflow_words as words
from spo2frag_app.views.content import Section, Table, notice_label
from spo2frag_app.views.figure import Figure
from spo2frag_app.views.references import workflow_references
from spo2frag_app.views.view import View, view


@dataclass(frozen=True)
class Part:
    """What the report has for one step. The method adds its own paragraphs."""

    title: str
    words: Callable[[Project, Results], list[str]] | None
    views: tuple[View[Results, Figure | Table | None], ...]

    def section(self, project: Project, results: Results) -> Section:
        built = [build(project, results) for build in self.views]
        return Section(
            self.title,
            tuple(self.words(project, results)) if self.words else (),
            tuple(item for item in built if isinstance(item, Table)),
            tuple(item for item in built if isinstance(item, Figure)),
        )


SUMMARY = Part("Results", words.of_summary, (fragility.results_table, fragility.fragility_figure))
PARTS = {
    "import": Part(
        "Pushover",
        words.of_import,
        (pushover.import_table, pushover.curve_table, pushover.import_figure),
    ),
    "completion": Part(
        "Completing the curve", words.of_completion, (pushover.storey_drift_figure,)
    ),
    "fit": Part(
        "Multilinear fit", words.of_fit, (pushover.backbone_table, pushover.backbone_figure)
    ),
    "building": Part(
        "Dynamic properties",
        words.of_building,
        (pushover.storey_table, pushover.oscillator_table, elevation.elevation_figure),
    ),
    "ida": Part("IDA", None, (ida.fractile_table, ida.ida_figure)),
    "drift": Part("EDP conversion", words.of_drift, (ida.conversion_table, ida.distortion_figure)),
    "own": Part(
        "Own results",
        own_results.words,
        (
            own_results.fit_table,
            own_results.difference_table,
            own_results.data_figure,
            own_results.analyses_figure,
            own_results.overlay_figure,
        ),
    ),
    "limits": Part("Limit states", words.of_limit_states, (fragility.limit_state_table,)),
    "variability": Part("Extra variability", words.of_variability, (fragility.variability_table,)),
    "fragility": Part(
        "Fragility",
        words.of_fragility,
        (
            fragility.method_table,
            fragility.measure_table,
            fragility.comparison_table,
            fragility.damage_table,
            fragility.curves_table,
            fragility.damage_figure,
        ),
    ),
    "risk": Part(
        "Risk",
        words.of_risk,
        (
            risk.risk_table,
            risk.loss_table,
            risk.hazard_table,
            risk.vulnerability_table,
            risk.hazard_figure,
            risk.spectra_figure,
            risk.contribution_figure,
            risk.vulnerability_figure,
        ),
    ),
    "verdict": Part(
        "Code verdict",
        verdict.words,
        (
            verdict.verdict_table,
            verdict.sismabonus_table,
            verdict.verdict_figure,
            verdict.spectra_figure,
        ),
    ),
    "cases": Part(
        "Cases", cases.words, (cases.case_table, cases.pushovers_figure, cases.fragilities_figure)
    ),
}
RECORD_VIEWS = (ida.record_table, ida.capacity_table, ida.spectra_figure)
FRACTILE_VIEWS = (ida.normalised_figure, ida.normalised_table)


def workflow_sections(project: Project, results: Results) -> list[Section]:
    """Of a workflow that ran to its fragility curves."""
    method = METHODS[project.method]
    own_words = method.report(project, results)
    own_views = RECORD_VIEWS if method.single_records else FRACTILE_VIEWS
    parts = PARTS | {"ida": replace(PARTS["ida"], views=own_views + PARTS["ida"].views)}
    references = workflow_references(project, results)
    sections = [
        replace(SUMMARY.section(project, results), notices=results.notices, references=references)
    ]
    for step in STEPS:
        notices = results.notices_of(step.name)
        if getattr(results, step.product) or notices:
            section = parts[step.name].section(project, results)
            paragraphs = (*section.paragraphs, *own_words.get(step.name, ()))
            sections.append(
                replace(section, paragraphs=paragraphs, notices=notices, step=step.name)
            )
    return sections


@view("Notices", "There are no notices.")
def notice_table(project: Project, results: Results) -> Table | None:
    rows = tuple((TITLES[n.step], notice_label(n), n.text) for n in results.notices)
    return Table("Notices", ("Step", "Level", "Notice"), rows) if rows else None
