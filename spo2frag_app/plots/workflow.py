"""The pushover-to-fragility workflow, step by step, for the workbook and the report."""

from collections.abc import Callable

from spo2frag_app.engine.fragility.bootstrap import RESAMPLES
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.backbone import BACKBONE_PARAMETERS
from spo2frag_app.engine.pushover.shear_building import shear_modes
from spo2frag_app.engine.results import Results, Step
from spo2frag_app.plots import fragility, ida, pushover, risk
from spo2frag_app.plots.content import Section, Table
from spo2frag_app.plots.figure import Figure

Builder = Callable[[Project, Results], Figure | Table | None]

REFERENCES = (
    "Baltzopoulos, Baraschino, Iervolino & Vamvatsikos (2017). SPO2FRAG. Bulletin of Earthquake "
    "Engineering 15, 4399-4425. Equation numbers in the pushover steps are this paper's.",
    "Vamvatsikos & Cornell (2006): the SPO2IDA equations and their coefficients.",
    "De Luca, Vamvatsikos & Iervolino (2013): the elastic secant and the area criterion of the "
    "fit.",
)
METHOD_NAMES = {"spo2ida": "SPO2IDA", "dynamic": "the dynamic method"}
FIT_NAMES = {
    "quadrilinear": "quadrilinear",
    "bilinear": "bilinear",
    "elastoplastic": "elastic-perfectly-plastic",
}
HYSTERESIS_NAMES = {"pinching": "pinching", "peak_oriented": "peak-oriented"}


def workflow_sections(project: Project, results: Results) -> list[Section]:
    """Of a workflow that ran to its fragility curves."""

    def section(title: str, step: Step | None, words: list[str], *builders: Builder) -> Section:
        built = [build(project, results) for build in builders]
        return Section(
            title,
            tuple(words),
            tuple(item for item in built if isinstance(item, Table)),
            tuple(item for item in built if isinstance(item, Figure)),
            results.notices if step is None else results.notices_of(step),
            REFERENCES if step is None else (),
        )

    dynamic = (ida.record_table, ida.capacity_table, ida.spectra_figure)
    predicted = (ida.normalised_figure, ida.normalised_table)
    sections = [
        section(
            "Results",
            None,
            _summary(project, results),
            fragility.results_table,
            fragility.fragility_figure,
        ),
        section(
            "Pushover",
            "import",
            _import(project, results),
            pushover.import_table,
            pushover.curve_table,
            pushover.import_figure,
        ),
        section(
            "Multilinear fit",
            "fit",
            _fit(project, results),
            pushover.backbone_table,
            pushover.backbone_figure,
        ),
        section(
            "Dynamic properties",
            "building",
            _building(project, results),
            pushover.storey_table,
            pushover.oscillator_table,
        ),
        section(
            "IDA",
            "ida",
            _ida(project, results),
            *(dynamic if results.dynamic else predicted),
            ida.fractile_table,
            ida.ida_figure,
        ),
        section(
            "EDP conversion",
            "drift",
            _drift(project, results),
            ida.conversion_table,
            ida.distortion_figure,
        ),
        section(
            "Limit states", "limits", _limit_states(project, results), fragility.limit_state_table
        ),
        section(
            "Extra variability",
            "variability",
            _variability(project, results),
            fragility.variability_table,
        ),
        section(
            "Fragility",
            "fragility",
            _fragility(project, results),
            fragility.method_table,
            fragility.comparison_table,
            fragility.damage_table,
            fragility.curves_table,
            fragility.damage_figure,
        ),
    ]
    if results.risk:
        words = [f"Hazard: {results.risk.hazard.description}.", _RISK]
        tables = (risk.risk_table, risk.loss_table, risk.hazard_table, risk.vulnerability_table)
        sections.append(
            section(
                "Risk",
                "risk",
                words,
                *tables,
                risk.hazard_figure,
                risk.contribution_figure,
                risk.vulnerability_figure,
            )
        )
    elif results.notices_of("risk"):
        sections.append(section("Risk", "risk", ["No rates or losses were computed."]))
    return sections


_RISK = (
    "Each rate integrates the fragility against the hazard, which is interpolated in log-log "
    "(Eq. 1). Our assumptions: the hazard's last slope continues past its last point, and "
    "shaking below its first point is not counted. The 5 and 95% values come from the bootstrap "
    "of the fragility, and hold neither the error of the method nor the uncertainty of the hazard."
)


def _summary(project: Project, results: Results) -> list[str]:
    assert results.oscillator and project.pushover
    return [
        f"Fragility of the building in {project.pushover.source}, by "
        f"{METHOD_NAMES[project.method]}. The intensity is Sa at T* = "
        f"{results.oscillator.period:.4g} s and 5% damping. Each curve is P = "
        "Φ(ln(Sa/median)/β), the probability that its limit state is exceeded."
    ]


def _import(project: Project, results: Results) -> list[str]:
    assert project.pushover and results.cleaned
    imported, repairs = project.pushover, results.cleaned.repairs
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


def _fit(project: Project, results: Results) -> list[str]:
    assert results.fit
    typed = [BACKBONE_PARAMETERS[name].label.lower() for name in project.fit.overrides.given()]
    branches = f"Branches: {', '.join(results.fit.backbone.branches)}."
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
            f"The elastic slope is the secant at {results.fit.secant:.0%} of the peak shear.",
            "The rest minimises the absolute area between curve and fit, with the greatest "
            "strength within 2% of the peak.",
        ]
    ends_early = results.fit.backbone.outline()[0][-1] < 0.99 * results.fit.curve.roof[-1]
    if project.fit.scheme != "quadrilinear" and ends_early:
        words.append("It ends where the curve has lost 20% of its strength.")
    return [" ".join([*words, branches])]


def _building(project: Project, results: Results) -> list[str]:
    assert results.curve and results.oscillator
    given, storeys = project.building, len(results.oscillator.properties.heights)
    if storeys == 1:
        shape = "With one storey, the mode shape φ is 1."
    elif results.curve.floor_count == storeys:
        shape = (
            "The first-mode shape φ is the pushover's, at the end of its linear segment (Eq. 11)."
        )
    elif given.shape_kind == "typed":
        shape = "The first-mode shape φ was given by the user."
    else:
        shape = f"The first-mode shape φ is assumed: {given.shape_kind}."
    gamma = "Γ = Σ m φ/Σ m φ²" if given.gamma is None else "Γ was given"
    if given.equivalent_mass is not None:
        mass = "m* was given"
    elif given.mass_ratio is not None:
        mass = "m* follows from the given participating mass"
    else:
        mass = "m* = Σ m φ"
    return [f"{shape} {gamma}, and {mass}. Then F* = V/Γ, d* = roof/Γ and T* = 2π √(m* dy*/Fy*)."]


def _limit_states(project: Project, results: Results) -> list[str]:
    words = []
    if any(state.basis != "drift" for state in project.limit_states):
        words.append(
            "A threshold given as a ductility, a loss of strength or a displacement is turned into "
            "the drift that the pushover has at that point."
        )
    if any(state.dispersion for state in project.limit_states):
        words.append("A threshold with a dispersion is lognormal (Eq. 13).")
    return words


def _mode_count(results: Results) -> int:
    """How many higher modes the dynamic method added."""
    assert results.oscillator
    modes = shear_modes(results.oscillator.properties, results.oscillator.period)
    return 0 if modes is None else len(modes[0])


def _ida(project: Project, results: Results) -> list[str]:
    if not results.dynamic:
        return [
            f"SPO2IDA with {HYSTERESIS_NAMES[project.hysteresis]} hysteresis gives the fractiles "
            "of the strength ratio R, and Sa = R times Sa at yield. The IDA figure shows the "
            "fractiles from which the fragility curves are read."
        ]
    assert results.oscillator
    settings = project.dynamic
    p_delta = settings.p_delta and bool(results.oscillator.properties.masses)
    motions = (
        "the user's records"
        if settings.records
        else (
            "built-in synthetic motions with the spectral statistics of the FEMA P-695 "
            "far-field set"
        )
    )
    words = [
        "The dynamic method is this program's own. The whole pushover is the backbone of a "
        f"{HYSTERESIS_NAMES[settings.hysteresis]} oscillator."
    ]
    if p_delta:
        words.append("P-Delta is kept out of its hysteresis.")
    if count := _mode_count(results):
        modes = (
            "Mode 2 of a shear building is"
            if count == 1
            else "Modes 2 and 3 of a shear building are"
        )
        words.append(f"{modes} added elastically.")
    words.append(
        f"Each of {len(results.records)} motions, {motions}, is scaled up until the oscillator "
        "passes the end of the curve."
    )
    return [" ".join(words)]


def _drift(project: Project, results: Results) -> list[str]:
    assert results.profile
    words = f"Drift comes from {results.profile.source}."
    if results.profile.measure == "storey":
        words += " COD is the largest storey drift over the roof drift (Eq. 5)."
    if results.dynamic and _mode_count(results):
        return [words, "The higher modes' drifts are added at every time step."]
    if not results.dynamic and results.predicted and results.predicted.raises_gamma:
        return [
            words,
            "Higher modes raise Γ by Eq. 6. Our assumption: its weight is linear in R "
            "from yield to collapse.",
        ]
    return [words, "The median drifts are those of the first mode alone."]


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


def _variability(project: Project, results: Results) -> list[str]:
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


def _fragility(project: Project, results: Results) -> list[str]:
    assert results.fragility
    estimator = (
        "ln(Sa50/Sa16) (Eq. 8)" if project.fragility.estimator == "lower" else "ln(Sa84/Sa16)/2"
    )
    words = [
        f"The intervals and the {RESAMPLES} bootstrap curves are for a sample of "
        f"{results.fragility.sample_size} records, and leave out the error of the method.",
        (
            "The median and β are the geometric mean and log standard deviation of the records' "
            "capacities."
        )
        if results.dynamic
        else f"The median is Sa50, and β is {estimator}.",
    ]
    if not results.dynamic and results.predicted and results.predicted.damping_factor != 1:
        words.append(
            "For damping, the collapse median is divided by "
            f"{results.predicted.damping_factor:.4f} (Eq. 9 and 10). Our assumption: the shift "
            "grows linearly in R from none at yield."
        )
    return words
