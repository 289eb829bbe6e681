"""A building's class, from its structural system, storeys and year."""

import bisect
import math
import re
from functools import cache, lru_cache

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.tables import published_rows
from spo2frag_app.engine.typology.library import DESIGN_LEVELS
from spo2frag_app.engine.typology.settings import YEAR, ClassRules
from spo2frag_app.engine.words import plain_words

CONCRETE_FRAME = "RCF"
_CONCRETE = (
    r"(rc|r c|concrete|reinforced concrete|beton( arme)?|ba|ca|c a|cemento armato|calcestruzzo|"
    r"hormigon( armado)?|concreto( armado)?|betao( armado)?)"
)
_FRAME = r"((moment )?frames?|portiques?|telai[oa]?|porticos?|marcos?)"
_WALL = r"((shear )?walls?|voiles?|paret[ei]|muros?|paredes?)"
_JOIN = r"( (and|et|e|y|en|in|de|di))?"


def _concrete(kind: str) -> str:
    return f"{_CONCRETE} {kind}|{kind}{_JOIN} {_CONCRETE}"


# Ours: the HAZUS family that everyday words stand for. The paper's frames are infilled ones.
_SYSTEM_WORDS = {
    CONCRETE_FRAME: f"(infilled )?({_concrete(_FRAME)})( with( masonry)? infills?)?",
    "C2": f"{_concrete(_WALL)}|{_concrete(f'{_FRAME}{_JOIN} {_WALL}')}|{_CONCRETE} dual( system)?",
    "URM": "(unreinforced )?masonry|maconnerie|muratura|mamposteria|albanileria|alvenaria",
    "RM2": "reinforced masonry",
    "S1": f"(steel|acier|acciaio|acero|aco)( {_FRAME})?",
    "S2": "(steel braced|braced steel)( frames?)?",
    "W1": "(wood|timber|bois|legno|madera|madeira)( frames?)?",
}


@cache
def _families() -> dict[str, list[dict[str, str]]]:
    """HAZUS types by their code less its height letter, lowest first."""
    families: dict[str, list[dict[str, str]]] = {}
    for row in published_rows("hazus_building_properties"):
        code = row["type"]
        families.setdefault(code if row["storey_range"] == "any" else code[:-1], []).append(row)
    return families


def structural_systems() -> dict[str, str]:
    """Returns each system's code and description."""
    hazus = {code: rows[0]["description"] for code, rows in _families().items()}
    return {CONCRETE_FRAME: "Concrete frame (Tizi-Ouzou)", **hazus}


def check_rules(rules: ClassRules) -> None:
    """Raises `InputError` unless the design levels start in order."""
    years = [YEAR.check(year, "The first year of a design level") for year in rules.year_bands]
    if years != sorted(years):
        raise InputError(
            "The first years of low, moderate and high code must not fall.", YEAR.option
        )


@cache
def _types() -> dict[str, list[dict[str, str]]]:
    return {row["type"]: [row] for rows in _families().values() for row in rows}


def classify(system: str, storeys: float, year: float, rules: ClassRules, level: str = "") -> str:
    """Returns the class's name, at the design level given or else at that of the year.

    The library says whether HAZUS has that type at that level.
    """
    family = system.strip().upper() if system.strip().upper() in _types() else _family(system)
    if math.isnan(storeys):
        raise InputError("The number of storeys is missing.")
    if math.isnan(year) and not level:
        raise InputError("The year is missing.")
    if storeys != int(storeys) or not 1 <= storeys <= 200:
        raise InputError(f"{storeys:g} is no number of storeys.")
    level = (
        level or DESIGN_LEVELS[bisect.bisect_right(rules.year_bands, YEAR.check(year, "The year"))]
    )
    rows = _types().get(family) or _families()["C1" if family == CONCRETE_FRAME else family]
    starts = [int(re.split(r"\D", row["storey_range"])[0] or 1) for row in rows]
    kind = rows[max(bisect.bisect_right(starts, storeys) - 1, 0)]["type"]
    if family == CONCRETE_FRAME and not rules.frames_as_hazus:
        return f"{CONCRETE_FRAME}{DESIGN_LEVELS.index(level)}{kind[-1]}"
    return f"{kind}:{level}"


@lru_cache(maxsize=1024)
def _family(system: str) -> str:
    words = plain_words(system.replace("&", " and "))
    if not words:
        raise InputError("Neither a class nor a structural system is given.")
    if words.upper() in (CONCRETE_FRAME, *_families()):
        return words.upper()
    for family, pattern in _SYSTEM_WORDS.items():
        if re.fullmatch(pattern, words):
            return family
    for family, description in structural_systems().items():
        if words == plain_words(description):
            return family
    raise InputError(
        f"'{system}' is no known structural system. Use RC frame, RC wall, masonry, steel, wood, "
        "or a HAZUS code such as C3."
    )
