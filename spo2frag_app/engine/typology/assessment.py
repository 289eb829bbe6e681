"""The Typologies tab: settings in, results out."""

from dataclasses import dataclass
from functools import partial

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.first_tab import FirstTab
from spo2frag_app.engine.fragility.estimates import FragilityCurve
from spo2frag_app.engine.motions.code_spectra import ElasticSpectrum, elastic_spectrum
from spo2frag_app.engine.notices import Notice, Noticing, check, in_step, note, unsafe
from spo2frag_app.engine.performance.capacity import spectral_displacement
from spo2frag_app.engine.performance.points import NO_POINT
from spo2frag_app.engine.progress import Progress, unwatched
from spo2frag_app.engine.typology.breakdown import Breakdown, Places, by_column, by_place
from spo2frag_app.engine.typology.classification import check_rules
from spo2frag_app.engine.typology.damage import ClassDamage, class_damage, pushed_damage
from spo2frag_app.engine.typology.library import BuildingClass, library
from spo2frag_app.engine.typology.likeness import differences
from spo2frag_app.engine.typology.own_points import lacks_point_in_paper, own_damages
from spo2frag_app.engine.typology.settings import PLOT_LIMIT, TypologySettings
from spo2frag_app.engine.typology.sorting import sort_rows
from spo2frag_app.engine.typology.stock import Stock, assess_stock
from spo2frag_app.engine.units import LENGTH
from spo2frag_app.engine.words import first_few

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
    groups: Breakdown | None
    places: Places | None


def assess(
    settings: TypologySettings, first_tab: FirstTab, progress: Progress = unwatched
) -> Assessment:
    """Returns the damage to the selected class, and to the inventory if there is one."""
    check_rules(settings.rules)
    if settings.plot_limit is not None:
        PLOT_LIMIT.check(settings.plot_limit)
    classes = library(settings.custom)
    selected = classes.find(settings.selected or _commonest(settings, progress))
    own, own_notices = own_damages(settings, first_tab)
    scored = settings.capacity == "pushover" and settings.method != "typed"
    if scored:
        own[selected.name] = pushed_damage(selected, first_tab.case(None), settings)
    damage = own.get(selected.name) or class_damage(selected, settings)
    stock = (
        assess_stock(progress, settings.inventory, settings, own) if settings.inventory else None
    )
    spectrum = None if settings.method == "typed" else elastic_spectrum(settings.spectrum)
    notices = own_notices + _point_notices(damage, stock, spectrum)
    building = None
    if settings.compare_building:
        curves = first_tab.fragility().curves
        building = BuildingInSd(first_tab.building()[1].period, curves)
    if scored or building:
        notices.append(_class_notice(first_tab, selected, scored))
    overlaid = tuple(classes.find(name) for name in settings.overlaid)
    return Assessment(
        damage,
        tuple(c for c in overlaid if c != selected),
        spectrum,
        stock,
        building,
        in_step("class", notices) + in_step("inventory", _stock_notices(settings, stock, scored)),
        by_column(progress, stock, settings.group_by) if stock and settings.group_by else None,
        by_place(progress, stock) if stock else None,
    )


def _point_notices(
    damage: ClassDamage, stock: Stock | None, spectrum: ElasticSpectrum | None
) -> list[Notice]:
    notices, exceeded = [], damage.exceedance
    if exceeded is None and damage.capacity:
        notices.append(check(f"{damage.building.name}, on {damage.basis}: {NO_POINT}."))
    elif exceeded is not None and (exceeded[1:] - exceeded[:-1]).max() > VISIBLE_CROSSING:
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
    return notices + _level_0_notices(assessed)


def _level_0_notices(assessed: list[ClassDamage]) -> list[Notice]:
    """Where the paper's frames of level 0 and HAZUS's curves part ways."""
    frames = {d.building.name: d for d in assessed if lacks_point_in_paper(d.building)}
    notices = []
    if names := [n for n, d in frames.items() if d.on_hazus_curve and d.point.sd is not None]:
        notices.append(
            check(
                f"HAZUS's curves find a performance point for {', '.join(sorted(names))}. The "
                "Tizi-Ouzou paper, on its own pushovers of such level-0 frames, finds none. Give "
                "these classes a pushover of their own."
            )
        )
    if any(d.capacity is None and d.point.sd is None for d in frames.values()):
        notices.append(
            check(
                "The paper's level-0 frames have no performance point on its own pushovers. "
                "HAZUS's curves can find one for them, and then give far less damage."
            )
        )
    return notices


def _stock_notices(settings: TypologySettings, stock: Stock | None, scored: bool) -> list[Notice]:
    if stock is None:
        return []
    notices, held = list(stock.notices), stock.sorting.classes
    if scored:
        notices.append(
            check("The first tab's pushover stands for the selected class in the inventory too.")
        )
    if idle := [
        own.name
        for own in settings.capacities
        if own.kind not in ("hazus", "paper")
        and library(settings.custom).find(own.name) not in held
    ]:
        notices.append(
            check(
                f"The inventory has no building of {first_few(idle)}, so what you gave for that "
                "is not used in its totals."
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


def _commonest(settings: TypologySettings, progress: Progress) -> str:
    if settings.inventory is None:
        raise MissingInputError("Choose a building class.")
    sorting = sort_rows(progress, settings.inventory, settings.rules, settings.custom)
    if not sorting.classes:
        first = sorting.unclassified[0]
        raise InputError(
            f"No row of the inventory could be classified. Row {first.place}: {first.reason}"
        )
    return sorting.classes[int(sorting.counts.argmax())].name
