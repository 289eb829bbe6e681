"""The works that a report cites. docs/sources.md says how far each was checked."""

from collections.abc import Iterable

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.backbone import BACKBONE_PARAMETERS
from spo2frag_app.engine.results import Results
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.library import HAZUS_SOURCE

_EESD = "Earthquake Engineering and Structural Dynamics"
_FEMA = "Federal Emergency Management Agency, Washington, DC."
SPO2FRAG = (
    "Baltzopoulos, G., Baraschino, R., Iervolino, I. and Vamvatsikos, D. (2017). SPO2FRAG: "
    "software for seismic fragility assessment based on static pushover. Bulletin of Earthquake "
    "Engineering 15, 4399-4425. Equation numbers in the pushover steps are this paper's."
)
SPO2IDA = (
    "Vamvatsikos, D. and Cornell, C. A. (2006). Direct estimation of the seismic demand and "
    f"capacity of oscillators with multi-linear static pushovers through IDA. {_EESD} 35, "
    "1097-1117."
)
PIECEWISE_FIT = (
    "De Luca, F., Vamvatsikos, D. and Iervolino, I. (2013). Near-optimal piecewise linear fits of "
    f"static pushover capacity curves for equivalent SDOF analysis. {_EESD} 42, 523-543."
)
DETERIORATION = (
    "Ibarra, L. F., Medina, R. A. and Krawinkler, H. (2005). Hysteretic models that incorporate "
    f"strength and stiffness deterioration. {_EESD} 34, 1489-1511."
)
FITTING = (
    "Baker, J. W. (2015). Efficient analytical fragility function fitting using dynamic structural "
    "analysis. Earthquake Spectra 31, 579-599."
)
CLOUD = (
    "Jalayer, F., Ebrahimian, H., Miano, A., Manfredi, G. and Sezen, H. (2017). Analytical "
    f"fragility assessment using unscaled ground motion records. {_EESD} 46, 2639-2663."
)
EC8 = (
    "CEN (2004). EN 1998-1, Eurocode 8: Design of structures for earthquake resistance. Part 1: "
    "General rules, seismic actions and rules for buildings. Brussels."
)
P695 = f"FEMA (2009). Quantification of Building Seismic Performance Factors, FEMA P-695. {_FEMA}"
P58 = f"FEMA P-58-1. Seismic Performance Assessment of Buildings, Volume 1: Methodology. {_FEMA}"
CHERIFI = (
    "Cherifi, F., Farsi, M. and Kaci, S. Fragility Curves: Seismic Damage of Reinforced Concrete "
    "Frame Buildings."
)
HAZUS = f"{HAZUS_SOURCE}."
EC8_3 = (
    "CEN (2005). EN 1998-3, Eurocode 8. Part 3: Assessment and retrofitting of buildings. Brussels."
)
SISMABONUS = (
    "Ministero delle Infrastrutture e dei Trasporti (2017). DM 58/2017, as replaced by DM 65/2017: "
    "guidelines for the seismic risk classification of buildings."
)
# By the name of a spectrum, a static procedure or a set of limit states.
CODES = {
    "ec8": EC8,
    "n2": EC8,
    "ec8-3": EC8_3,
    "ec8-3-sd": EC8_3,
    "hazus": HAZUS,
    **dict.fromkeys(
        ("ntc", "ntc2018"),
        "Ministero delle Infrastrutture e dei Trasporti (2018). Norme tecniche per le costruzioni "
        "(NTC 2018).",
    ),
    "asce41": "American Society of Civil Engineers. ASCE/SEI 41: Seismic Evaluation and Retrofit "
    "of Existing Buildings.",
    "asce7": "American Society of Civil Engineers. ASCE/SEI 7: Minimum Design Loads and Associated "
    "Criteria for Buildings and Other Structures.",
    "atc40": "Applied Technology Council (1996). ATC-40: Seismic Evaluation and Retrofit of "
    "Concrete Buildings.",
    "rpa99": "RPA 99/2003. Règles parasismiques algériennes.",
}


def _codes(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(CODES[name] for name in names if name in CODES)


def typology_references(project: Project, assessment: Assessment) -> tuple[str, ...]:
    classes = [assessment.damage.building, *assessment.overlaid]
    if assessment.stock:
        classes += [share.damage.building for share in assessment.stock.shares]
    works = [HAZUS]
    if any("Cherifi" in each.source for each in classes):
        works.append(CHERIFI)
    if assessment.spectrum:
        works += _codes([project.typology.method, project.typology.spectrum.code])
    return tuple(works)


def workflow_references(project: Project, results: Results) -> tuple[str, ...]:
    """Only those that these results rest on."""
    typed = len(project.fit.overrides.given()) == len(BACKBONE_PARAMETERS)
    scheme = project.fit.scheme if results.fit and not typed else "user"
    shaken = bool(results.runs or results.second)
    relied_on: dict[str, object] = {
        SPO2FRAG: results.fit or results.risk,
        SPO2IDA: results.normalised or results.monte_carlo,
        PIECEWISE_FIT: scheme in ("quadrilinear", "bilinear"),
        EC8: scheme == "elastoplastic",
        P695: shaken and not project.dynamic.records,
        DETERIORATION: shaken and project.dynamic.deterioration,
        FITTING: results.own_fit and results.own_fit.data.kind != "cloud",
        CLOUD: results.own_fit and results.own_fit.data.kind == "cloud",
        P58: results.profile and "P-58" in results.profile.source,
    }
    codes = [state.limit_set.partition(":")[0] for state in project.limit_states]
    if results.verdict:
        relied_on[SISMABONUS] = results.verdict.sismabonus
        codes.append(results.verdict.building.procedure)
        if project.verdict.shaking == "code":
            codes.append(project.verdict.spectrum.code)
    return (*(work for work, used in relied_on.items() if used), *_codes(codes))
