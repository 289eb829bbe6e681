"""Classes that are assessed on something other than HAZUS's capacity curve."""

from dataclasses import replace
from functools import partial

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.first_tab import FirstTab, PushedBuilding
from spo2frag_app.engine.notices import Notice, check, unsafe
from spo2frag_app.engine.performance.points import PerformancePoint
from spo2frag_app.engine.tables import published_row
from spo2frag_app.engine.typology.damage import ClassDamage, given_damage, pushed_damage
from spo2frag_app.engine.typology.library import (
    TIZI_OUZOU_SOURCE,
    BuildingClass,
    library,
    published_classes,
)
from spo2frag_app.engine.typology.likeness import differences
from spo2frag_app.engine.typology.settings import TYPED_SD, ClassCapacity, TypologySettings
from spo2frag_app.engine.units import FORCE_UNITS, LENGTH


def lacks_point_in_paper(building: BuildingClass) -> bool:
    """Returns whether it is a level-0 frame, whose capacity the paper's demand exceeds."""
    return building.source == TIZI_OUZOU_SOURCE and building.design_level == "pre"


def assessed_in_paper(building: BuildingClass) -> bool:
    """Returns whether the paper has a result for the class: a point, or that there is none."""
    return building.published_sd is not None or lacks_point_in_paper(building)


def paper_capacities() -> tuple[ClassCapacity, ...]:
    """Returns the paper's seven points, and its three classes that have none."""
    return tuple(
        ClassCapacity(c.name, "paper") for c in published_classes() if assessed_in_paper(c)
    )


def with_capacities(
    settings: TypologySettings, capacities: tuple[ClassCapacity, ...]
) -> TypologySettings:
    """Returns the settings with these capacities, in place of any that their classes had."""
    by_name = {own.name: own for own in (*settings.capacities, *capacities)}
    return replace(settings, capacities=tuple(by_name.values()))


def own_damages(
    settings: TypologySettings, first_tab: FirstTab
) -> tuple[dict[str, ClassDamage], list[Notice]]:
    """Returns the damage to each class that has its own pushover or point, by its name."""
    damages, notices = {}, []
    for own in settings.capacities:
        building = library(settings.custom).find(own.name)
        try:
            if own.kind == "paper":
                damages[building.name] = _paper_damage(building)
            elif own.kind == "sd":
                damages[building.name] = _typed_damage(building, own.sd)
            elif own.kind != "hazus":
                pushed = _pushed(own, settings, first_tab)
                damages[building.name] = pushed_damage(building, pushed, settings)
                notices += _pushover_notices(building, pushed)
        except InputError as problem:
            problem.args = (f"{building.name}: {problem}",)
            raise
    doubts = dict.fromkeys(own.doubt for own in settings.capacities if own.doubt)
    return damages, [*map(check, doubts), *notices]


def _typed_damage(building: BuildingClass, sd: float | None) -> ClassDamage:
    if sd is None:
        raise MissingInputError("Type its Sd.")
    return given_damage(building, PerformancePoint(TYPED_SD.check(sd)), "its own typed Sd")


def _paper_damage(building: BuildingClass) -> ClassDamage:
    if not assessed_in_paper(building):
        raise InputError("The Tizi-Ouzou paper did not assess this class.")
    if building.published_sd is None:
        return given_damage(building, PerformancePoint(None), "the paper, which finds no point")
    row = published_row("tizi_ouzou_typologies", typology=building.name)
    point = PerformancePoint(building.published_sd, float(row["Sa_p_g"]))
    return replace(
        given_damage(building, point, "the paper's point"),
        base_shear=float(row["Vp_tonf"]) * FORCE_UNITS["tonf"],
        roof=float(row["Dp_m"]),
    )


def _pushed(own: ClassCapacity, settings: TypologySettings, first_tab: FirstTab) -> PushedBuilding:
    if settings.method == "typed":
        raise MissingInputError("Its pushover needs a demand and a method, not a typed Sd.")
    if own.kind == "case":
        return first_tab.case(own.case)
    if own.file is None:
        raise MissingInputError("Open its pushover file.")
    return first_tab.like(own.file)


def _pushover_notices(building: BuildingClass, pushed: PushedBuilding) -> list[Notice]:
    """Those of the building, less their remedies, which would change the first tab."""
    heights, about = pushed.properties.heights, f"{building.name}, on {pushed.description}"
    notices = [
        replace(notice, text=f"{about}: {notice.key}", si_text="", step="", remedy=None)
        for notice in pushed.notices
    ]
    if unlike := "; ".join(differences(building, pushed.system, heights)):
        text = f"{about}: the building is not of that class: {unlike}."
        notices.append(unsafe(text, partial(LENGTH.text, heights[0])))
    return notices
