"""The stages of the variability step: which additions apply to a project, and how large."""

from dataclasses import replace

from spo2frag_app.engine.fragility import variability
from spo2frag_app.engine.fragility.estimates import AddedVariability, median_capacities
from spo2frag_app.engine.ida.plateau import counted_backbone
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.notices import note
from spo2frag_app.engine.progress import Progress, unwatched
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed

QUICK_DRAWS = 2000  # so few take milliseconds, and need no progress


def add_yield_beta(project: Project, results: Results, progress: Progress) -> Results:
    """Returns the results with the dispersion at yield: the user's, or by Eq. 7."""
    method, settings = METHODS[project.method], project.variability
    if method.single_records and settings.yield_beta is not None:
        text = f"Your β at yield is not added: {method.phrase} holds that variability."
        results = results.adding(note(text))
    if method.single_records or not settings.at_yield:
        return results.adding(added=AddedVariability())
    fit = needed(results.fit)
    estimate = variability.yield_variability(
        fit.curve, needed(results.oscillator), fit.secant, project.hysteresis
    )
    beta = estimate.total
    if settings.yield_beta is not None:
        beta = variability.YIELD_BETA.check(settings.yield_beta)
    return results.adding(yield_variability=estimate, added=AddedVariability(beta))


def add_model_beta(project: Project, results: Results, progress: Progress) -> Results:
    """Returns the results with beta_U against median Sa: the user's, or by Eq. 12."""
    settings, placed = project.variability, results.thresholds
    if settings.model == "none":
        return results
    medians = median_capacities(needed(results.ida), placed).tolist()
    if settings.model == "typed":
        named = dict(zip((threshold.name for threshold in placed), medians, strict=True))
        sa, betas, notices = variability.typed_model_beta(settings, named)
    else:
        draws = int(variability.DRAWS.check(settings.draws))
        oscillator = needed(results.oscillator)
        counted = counted_backbone(oscillator, project.plateau, project.hysteresis)[0]
        drawn = variability.monte_carlo(
            progress if draws > QUICK_DRAWS else unwatched,
            replace(oscillator, backbone=counted),
            needed(results.profile),
            placed,
            settings.dispersions,
            draws,
            project.hysteresis,
            project.drift.higher_modes,
            project.checked_seed,
        )
        sa, betas = zip(*sorted(zip(medians, drawn.betas, strict=True)), strict=True)
        results, notices = results.adding(monte_carlo=drawn), drawn.notices
    added = replace(needed(results.added), model_sa=sa, model_beta=betas)
    return results.adding(*notices, added=added)
