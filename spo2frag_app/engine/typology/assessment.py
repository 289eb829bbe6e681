"""The Typologies tab: settings in, results out."""

from dataclasses import dataclass
from functools import partial

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.first_tab import FirstTab
from spo2frag_app.engine.fragility.estimates import FragilityCurve
from spo2frag_app.engine.motions.code_spectra import ElasticSpectrum, elastic_spectrum
from spo2frag_app.engine.notices import Notice, Noticing, check, in_step, note, unsafe
from spo2frag_app.engine.performance.capacity import pushover_capacity, spectral_displacement
from spo2frag_app.engine.performance.points import NO_POINT
from spo2frag_app.engine.progress import Progress, unwatched
from spo2frag_app.engine.typology.classification import check_rules
from spo2frag_app.engine.typology.damage import ClassDamage, class_damage
from spo2frag_app.engine.typology.library import BuildingClass, library
from spo2frag_app.engine.typology.likeness import differences
from spo2frag_app.engine.typology.settings import PLOT_LIMIT, TypologySettings
from spo2frag_app.engine.typology.stock import Stock, assess_stock
from spo2frag_app.engine.units import LENGTH

VISIBLE_CROSSING = 1e-3  # in probability; curves of unequal β always cross somewhere in a tail


@dataclass(frozen=True)
class BuildingInSd:
    """The first tab's fragility, in the elastic spectral displacement at T*."""

    period: float
    curves: tuple[FragilityCurve, ...]

    def median(self, curve: FragilityCurve) -> float:
        """Returns the curve's median as an elastic Sd in m: Sa g (T*/2π)²."""
        return float(spectral_displacement(self.period, curve.median))


@dataclass(frozen=True, eq=False)
class Assessment(Noticing):
    damage: ClassDamage
    overlaid: tuple[BuildingClass, ...]
    spectrum: ElasticSpectrum | None  # None where Sd is typed
    stock: Stock | None
    building: BuildingInSd | None
    notices: tuple[Notice, ...]  # in the steps 'class' and 'inventory'


def assess(
    settings: TypologySettings, first_tab: FirstTab, progress: Progress = unwatched
) -> Assessment:
    """Returns the damage to the selected class, and to the inventory if there is one."""
    check_rules(settings.rules)
    if settings.plot_limit is not None:
        PLOT_LIMIT.check(settings.plot_limit)
    classes = library(settings.custom)
    stock = assess_stock(progress, settings.inventory, settings) if settings.inventory else None
    selected = classes.find(settings.selected) if settings.selected else _commonest(stock)
    capacity = None
    if settings.capacity == "pushover" and settings.method != "typed":
        fit, oscillator = first_tab.building()
        capacity = pushover_capacity(fit.curve, oscillator.properties)
    damage = class_damage(selected, settings, capacity)
    if capacity and settings.inventory:
        stock = assess_stock(progress, settings.inventory, settings, damage)
    spectrum = None if settings.method == "typed" else elastic_spectrum(settings.spectrum)
    notices = _point_notices(damage, stock, spectrum)
    building = None
    if settings.compare_building:
        curves = first_tab.fragility().curves
        building = BuildingInSd(first_tab.building()[1].period, curves)
    if capacity or building:
        notices.append(_class_notice(first_tab, selected, scored=capacity is not None))
    overlaid = tuple(classes.find(name) for name in settings.overlaid)
    return Assessment(
        damage,
        tuple(c for c in overlaid if c != selected),
        spectrum,
        stock,
        building,
        in_step("class", notices) + in_step("inventory", stock.notices if stock else ()),
    )


def _point_notices(
    damage: ClassDamage, stock: Stock | None, spectrum: ElasticSpectrum | None
) -> list[Notice]:
    notices, exceeded = [], damage.exceedance
    if exceeded is None:
        notices.append(check(f"{damage.building.name}, on {damage.capacity_used}: {NO_POINT}."))
    elif (exceeded[1:] - exceeded[:-1]).max() > VISIBLE_CROSSING:
        notices.append(
            note(
                "The class's curves cross at this Sd. The milder state is given no share of the "
                "damage there."
            )
        )
    assessed = [damage, *(share.damage for share in (stock.shares if stock else ()))]
    longest = max(found.point.period or 0.0 for found in assessed)
    if spectrum and longest > spectrum.last_period:
        notices.append(
            unsafe(
                f"The spectrum ends at {spectrum.last_period:g} s, short of the effective period "
                f"of {longest:.3g} s. It was continued at constant displacement."
            )
        )
    return notices


def _class_notice(first_tab: FirstTab, selected: BuildingClass, scored: bool) -> Notice:
    """Which class the first tab's building is set against, and whether it is of that class."""
    heights = first_tab.building()[1].properties.heights
    unlike = "; ".join(differences(selected, first_tab.system(), heights))
    curves = f"the damage curves of {selected.name} ({selected.description})"
    if scored:
        text = f"The first tab's pushover is scored with {curves}."
    else:
        text = f"The first tab's fragility is compared with {curves}."
    if unlike:
        text += f" The building is not of that class: {unlike}. Choose a class that fits it."
        height = partial(LENGTH.text, heights[0])
        return unsafe(text, height) if scored else check(text, height)
    if scored:
        return check(f"{text} Confirm that its material and design level are the building's.")
    return note(text)


def _commonest(stock: Stock | None) -> BuildingClass:
    if stock and stock.shares:
        return max(stock.shares, key=lambda share: share.count).damage.building
    if stock and stock.unclassified:
        first = stock.unclassified[0]
        raise InputError(
            f"No row of the inventory could be classified. Row {first.place}: {first.reason}"
        )
    raise MissingInputError("Choose a building class.")
