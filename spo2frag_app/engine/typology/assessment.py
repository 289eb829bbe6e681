"""The Typologies tab: project in, results out."""

from dataclasses import dataclass, replace

from spo2frag_app.engine.analysis import analyse, building_of
from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.fragility.estimates import FragilityCurve
from spo2frag_app.engine.fragility.risk import RiskSettings
from spo2frag_app.engine.motions.code_spectra import ElasticSpectrum, elastic_spectrum
from spo2frag_app.engine.notices import Notice, Noticing, check, in_step
from spo2frag_app.engine.progress import Progress, unwatched
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.typology.capacity import pushover_capacity, spectral_displacement
from spo2frag_app.engine.typology.classification import check_rules
from spo2frag_app.engine.typology.damage import ClassDamage, class_damage
from spo2frag_app.engine.typology.library import BuildingClass, library
from spo2frag_app.engine.typology.performance import NO_POINT
from spo2frag_app.engine.typology.settings import PLOT_LIMIT
from spo2frag_app.engine.typology.stock import Stock, assess_stock


@dataclass(frozen=True)
class BuildingInSd:
    """The first tab's fragility, in the elastic spectral displacement at T*."""

    period: float
    curves: tuple[FragilityCurve, ...]

    def median(self, curve: FragilityCurve) -> float:
        return float(spectral_displacement(self.period, curve.median))


@dataclass(frozen=True, eq=False)
class Assessment(Noticing):
    damage: ClassDamage
    overlaid: tuple[BuildingClass, ...]
    spectrum: ElasticSpectrum | None  # None where Sd is typed
    stock: Stock | None
    building: BuildingInSd | None
    notices: tuple[Notice, ...]  # in the steps 'class' and 'inventory'


def assess(project: Project, progress: Progress = unwatched) -> Assessment:
    settings = project.typology
    check_rules(settings.rules)
    if settings.plot_limit is not None:
        PLOT_LIMIT.check(settings.plot_limit)
    classes = library(settings.custom)
    stock = assess_stock(progress, settings.inventory, settings) if settings.inventory else None
    selected = classes.find(settings.selected) if settings.selected else _commonest(stock)
    capacity = None
    if settings.capacity == "pushover" and settings.method != "typed":
        fit, oscillator = building_of(project)
        capacity = pushover_capacity(fit.curve, oscillator.properties)
    damage = class_damage(selected, settings, capacity)
    spectrum = None if settings.method == "typed" else elastic_spectrum(settings.spectrum)
    warnings = [f"{selected.name}: {NO_POINT}."] * (damage.point.sd is None)
    if (exceeded := damage.exceedance) is not None and (exceeded[1:] - exceeded[:-1]).max() > 1e-3:
        warnings.append(
            "The class's curves cross at this Sd. The milder state is given no share of the "
            "damage there."
        )
    periods = [
        found.point.period or 0.0
        for found in (damage, *(s.damage for s in (stock.shares if stock else ())))
    ]
    if spectrum and max(periods) > spectrum.last_period:
        warnings.append(
            f"The spectrum ends at {spectrum.last_period:g} s, short of the effective period of "
            f"{max(periods):.3g} s. It was continued at constant displacement."
        )
    building = _building(project, progress) if settings.compare_building else None
    overlaid = tuple(classes.find(name) for name in settings.overlaid)
    return Assessment(
        damage,
        tuple(c for c in overlaid if c != selected),
        spectrum,
        stock,
        building,
        in_step("class", map(check, warnings), project.acknowledged)
        + in_step("inventory", map(check, stock.warnings if stock else ()), project.acknowledged),
    )


def _commonest(stock: Stock | None) -> BuildingClass:
    if stock and stock.shares:
        return max(stock.shares, key=lambda share: share.count).damage.building
    if stock and stock.unclassified:
        first = stock.unclassified[0]
        raise InputError(
            f"No row of the inventory could be classified. Row {first.place}: {first.reason}"
        )
    raise MissingInputError("Choose a building class.")


def _building(project: Project, progress: Progress) -> BuildingInSd:
    try:
        results = analyse(replace(project, risk=RiskSettings()), progress)
    except InputError as problem:
        raise type(problem)(
            f"The first tab has no fragility to compare yet. {problem}"
        ) from problem
    assert results.oscillator and results.fragility
    return BuildingInSd(results.oscillator.period, results.fragility.curves)
