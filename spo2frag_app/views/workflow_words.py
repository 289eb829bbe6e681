"""What the report says of each step. Every sentence follows from what was computed."""

from spo2frag_app.engine.fragility.bootstrap import RESAMPLES
from spo2frag_app.engine.fragility.limit_states import sets_used
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.backbone import BACKBONE_PARAMETERS
from spo2frag_app.engine.results import Results, needed

FIT_NAMES = {
    "quadrilinear": "quadrilinear",
    "bilinear": "bilinear",
    "elastoplastic": "elastic-perfectly-plastic",
}
_RISK = (
    "Each rate integrates the fragility against the hazard, which is interpolated in log-log "
    "(Eq. 1). Our assumptions: the hazard's last slope continues past its last point, and "
    "shaking below its first point is not counted. The 5 and 95% values come from the bootstrap "
    "of the fragility, and hold no uncertainty of the hazard."
)


def of_summary(project: Project, results: Results) -> list[str]:
    method = METHODS[project.method]
    start = needed(project.pushover if method.needs_pushover else project.own_results)
    return [
        f"Fragility of the building in {start.source}, by "
        f"{method.phrase}. The intensity is "
        f"{needed(results.fragility).measure.definition}. Each curve is P = "
        "Φ(ln(intensity/median)/β), the probability that its limit state is exceeded."
    ]


def of_import(project: Project, results: Results) -> list[str]:
    imported, repairs = needed(project.pushover), needed(results.cleaned).repairs
    words = [f"Source: {imported.source}.", *imported.notes]
    words += [
        f"Repair: {r.description}" if r.applied else f"Repair turned off by the user: {r.name}."
        for r in repairs
    ]
    if imported.shear_kind != "force" or imported.in_drift:
        words.append(
            "The file's normalised axes were turned into shear and displacement with the "
            "building's masses, heights and first mode."
        )
    return words if repairs else [*words, "The curve needed no repair."]


def of_completion(project: Project, results: Results) -> list[str]:
    done, words = needed(results.completion), []
    if done.floors_of:
        words.append(
            "The analysis gave the roof alone. Our assumption: the floors are those of "
            f"{done.floors_of}. They follow the first mode while elastic, and that mechanism "
            "beyond."
        )
    if done.continued_from:
        words.append(
            "The analysis was stopped before failure. Our assumption: the curve goes on at its "
            "last slope, to zero strength or to twice its length."
        )
    return words or ["Nothing was added to the curve."]


def of_fit(project: Project, results: Results) -> list[str]:
    fit = needed(results.fit)
    typed = [BACKBONE_PARAMETERS[name].label.lower() for name in project.fit.overrides.given()]
    branches = f"Branches: {', '.join(fit.backbone.branches)}."
    if project.fit.scheme == "user" or len(typed) == len(BACKBONE_PARAMETERS):
        return [f"The backbone was set by the user, not fitted. {branches}"]
    if typed:
        return [
            f"The user set the backbone's {', '.join(typed)}, so it is not the best fit. Its other "
            f"values are those of the {FIT_NAMES[project.fit.scheme]} fit. {branches}"
        ]
    words = [f"{FIT_NAMES[project.fit.scheme].capitalize()} fit."]
    if project.fit.scheme == "elastoplastic":
        words.append("Its plateau is at the peak shear, with equal areas (EC8).")
    else:
        words += [
            f"The elastic slope is the secant at {fit.secant:.0%} of the peak shear.",
            "The rest minimises the absolute area between curve and fit, with the greatest "
            "strength within 2% of the peak.",
        ]
    ends_early = fit.backbone.outline()[0][-1] < 0.99 * fit.curve.roof[-1]
    if project.fit.scheme != "quadrilinear" and ends_early:
        words.append("It ends where the curve has lost 20% of its strength.")
    return [" ".join([*words, branches])]


def of_building(project: Project, results: Results) -> list[str]:
    curve, oscillator = needed(results.curve), needed(results.oscillator)
    given, storeys = project.building, len(oscillator.properties.heights)
    if storeys == 1:
        shape = "With one storey, the mode shape φ is 1."
    elif curve.floor_count == storeys:
        shape = (
            "The first-mode shape φ is the pushover's, at the end of its linear segment (Eq. 11)."
        )
    elif given.shape_kind == "typed":
        shape = "The first-mode shape φ was given by the user."
    elif given.shape_kind == "system" and needed(results.completion).floors_of:
        shape = (
            "The first-mode shape φ is assumed: that of the structural system, as a beam that "
            "bends and shears."
        )
    else:
        kind = "linear" if given.shape_kind == "system" else given.shape_kind
        shape = f"The first-mode shape φ is assumed: {kind}."
    gamma = "Γ = Σ m φ/Σ m φ²" if given.gamma is None else "Γ was given"
    if given.equivalent_mass is not None:
        mass = "m* was given"
    elif given.mass_ratio is not None:
        mass = "m* follows from the given participating mass"
    else:
        mass = "m* = Σ m φ"
    return [f"{shape} {gamma}, and {mass}. Then F* = V/Γ, d* = roof/Γ and T* = 2π √(m* dy*/Fy*)."]


def of_limit_states(project: Project, results: Results) -> list[str]:
    if results.profile is None:
        return []
    words = [f"{known.title}: {known.standing}" for known in sets_used(project.limit_states)]
    if any(state.basis != "drift" for state in project.limit_states):
        words.append(
            "A threshold given as a ductility, a loss of strength or a displacement is turned into "
            "the drift that the pushover has at that point. Higher modes can bring that drift at "
            "a smaller roof displacement."
        )
    if any(state.dispersion for state in project.limit_states):
        words.append("A threshold with a dispersion is lognormal (Eq. 13).")
    return words


def of_drift(project: Project, results: Results) -> list[str]:
    profile = needed(results.profile)
    words = f"Drift comes from {profile.source}."
    if profile.measure == "storey":
        words += " COD is the largest storey drift over the roof drift (Eq. 5)."
    return [words]


def _at_yield(project: Project, results: Results) -> list[str]:
    estimate, typed = results.yield_variability, project.variability.yield_beta
    if estimate is None or results.oscillator is None:
        return []
    if typed is not None:
        return [
            f"At yield, the user's β of {typed:g} is added, in place of {estimate.total:.3f} by "
            "Eq. 7."
        ]
    words = f"At yield, Eq. 7 adds a β of {estimate.total:.3f}."
    if estimate.curvature > 0:
        words += (
            f" Of that, by root sum of squares, {estimate.curvature:.3f} is for the curve's early "
            "bend."
        )
    if results.oscillator.properties.t2 is None:
        words += (
            " Our assumption: with no T2, its ratio Sa(T2)/Sa(T*) is 1, the least that it takes."
        )
    return [words]


def of_variability(project: Project, results: Results) -> list[str]:
    settings = project.variability
    words = ["Sources of dispersion add by root sum of squares.", *_at_yield(project, results)]
    if drawn := results.monte_carlo:
        spreads = ", ".join(
            f"{name.replace('_', ' ')} {beta:g}"
            for name, beta in vars(settings.dispersions).items()
        )
        words.append(
            f"Model uncertainty is from {drawn.draws} lognormal backbones through SPO2IDA (Eq. "
            f"12), with dispersions: {spreads}."
        )
    elif settings.model == "typed" and settings.model_everywhere:
        words.append(f"Model uncertainty is {settings.model_beta:g} at every limit state.")
    elif settings.model == "typed":
        words.append(
            f"Model uncertainty is {settings.model_beta:g} at "
            f"{settings.model_state or 'the gravest state'}. Our assumption: it scales with the "
            "median Sa below that state and is constant above."
        )
    else:
        words.append("No model uncertainty is included.")
    return words


def of_fragility(project: Project, results: Results) -> list[str]:
    if not METHODS[project.method].needs_pushover:
        return []
    return [
        f"The intervals and the {RESAMPLES} bootstrap curves are for a sample of "
        f"{needed(results.fragility).sample_size} records, and leave out the error of the method.",
        "The 90% range of each median adds that error, as measured on other buildings against "
        "full dynamic analysis. It holds no error of the structural model.",
    ]


def of_risk(project: Project, results: Results) -> list[str]:
    if results.risk is None:
        return ["No rates or losses were computed."]
    words = f"Hazard: {results.risk.hazard.description}."
    if not METHODS[project.method].needs_pushover:
        return [words, _RISK]
    error = (
        "They also hold the method's error."
        if project.risk.method_error
        else "They leave out the method's error."
    )
    return [words, f"{_RISK} {error}"]
