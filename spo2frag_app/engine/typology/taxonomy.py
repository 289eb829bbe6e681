"""What a taxonomy string, such as CR/LFINF+CDM/HBET:3-5, says of a building."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from spo2frag_app.engine.tables import published_rows
from spo2frag_app.engine.typology.library import DESIGN_LEVELS
from spo2frag_app.engine.typology.settings import MappingRule
from spo2frag_app.engine.words import plain_words

_SHORT_LEVELS = dict(zip(("pc", "lc", "mc", "hc"), DESIGN_LEVELS, strict=True))
_HAZUS_TYPE = re.compile(r"(W[12]|S[1-5]|C[1-3]|PC[12]|RM[12]|URM)[LMH]?|MH")
_HEIGHT = re.compile(r"H(?:EX|APP|BET)?:?(?!99$)(\d{1,3})(?:[-,](\d{0,3}))?")
_INFILL_MATERIAL = re.compile(r"(?<=INF)\([^)]*\)")
_ROOF_OR_FLOOR = re.compile(r"R(SH|MN|MT|WO|WC|FA|C|M|E|O)|F(C|M|E|W)|EW")
_YEAR = re.compile(r"Y(EX|APP|BET|PRE):?(\d{4})(?:[-,](\d{4})?)?")


@dataclass(frozen=True)
class Traits:
    """What is known of a building. An unknown word is empty, and an unknown number None."""

    system: str = ""  # or the name of a whole class
    level: str = ""
    storeys: float | None = None
    year: float | None = None

    def over(self, other: "Traits") -> "Traits":
        """Returns these traits, with their gaps filled from the other's."""
        return Traits(
            self.system or other.system,
            self.level or other.level,
            other.storeys if self.storeys is None else self.storeys,
            other.year if self.year is None else self.year,
        )


def our_rules() -> tuple[MappingRule, ...]:
    """Returns the rules that stand behind the user's. They are our judgement, and no standard."""
    rows = published_rows("our_taxonomy_rules")
    return tuple(MappingRule(row["attributes"], row["gives"]) for row in rows)


def design_level(text: str) -> str:
    """Returns the level that 'Pre-Code', 'low' or 'MC' names, or no text."""
    word = plain_words(text).removesuffix("code").strip()
    return word if word in DESIGN_LEVELS else _SHORT_LEVELS.get(word, "")


@lru_cache(maxsize=4096)
def _attributes(text: str) -> tuple[str, ...]:
    parts = re.split(r"[/+_()]|-(?=[A-Z])|(?<=[A-Z])-", text.upper())
    return tuple(part.strip() for part in parts if part.strip())


def by_rules(text: str, rules: Sequence[MappingRule]) -> Traits:
    """Returns the system and the level, each from the first rule that fits the text and gives one.

    A rule fits where the text has all its attributes. One that is the whole text goes first.
    """
    held, found = _attributes(text), Traits()
    for rule in sorted(rules, key=lambda rule: _attributes(rule.attributes) != held):
        wanted = _attributes(rule.attributes)
        if wanted and all(set(each.split("|")) & set(held) for each in wanted):
            found = found.over(_given(rule.gives))
    return found


def _given(text: str) -> Traits:
    system, _, last = text.rpartition(":")
    if level := design_level(last):
        return Traits(system.strip(), level)
    return Traits(text.strip())


def of_taxonomy(text: str) -> Traits:
    """Returns a GEM string's traits by our rules, or those of HAZUS codes such as RES1-W1-PC."""
    text = _of_the_structure(text)
    attributes = _attributes(text)
    found = _given(text) if re.fullmatch(r"RCF\d[LMH]|\w+:[A-Z]+", text.upper()) else Traits()
    if kind := next(filter(_HAZUS_TYPE.fullmatch, attributes), ""):
        found = Traits(kind, next(filter(None, map(design_level, attributes)), ""))
    for attribute in attributes:
        if height := _HEIGHT.fullmatch(attribute):
            found = found.over(Traits(storeys=_middle(height[1], height[2])))
        elif built := _YEAR.fullmatch(attribute):
            year = int(built[2]) - 1 if built[1] == "PRE" else _middle(built[2], built[3])
            found = found.over(Traits(year=year))
    return found.over(by_rules(text, our_rules()))


def _of_the_structure(text: str) -> str:
    """Less the materials of its infills, roof and floors: after the first part, RC is a roof."""
    first, *rest = _INFILL_MATERIAL.sub("", text.upper()).split("/")
    if first.strip() != "DX" and not by_rules(first, our_rules()).system:
        return text
    return "/".join([first, *(part for part in rest if not _ROOF_OR_FLOOR.match(part.strip()))])


def _middle(first: str, last: str | None) -> int:
    """Ours: a range stands for its middle, rounded up, and an open one for its start."""
    return math.ceil((int(first) + int(last or first)) / 2)
