"""What a column holds, going by its header."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

from spo2frag_app.engine.pushover.imported import WEIGHT_RATIO
from spo2frag_app.engine.units import ACCELERATION_UNITS, FORCE_UNITS, LENGTH_UNITS
from spo2frag_app.files.sheets.extent import headers_above
from spo2frag_app.files.sheets.headers import (
    KEPT_HEADERS,
    header_unit,
    header_words,
    scaled_unit,
    unit_named,
)
from spo2frag_app.files.sheets.sheet import Sheet

Meaning: TypeAlias = Literal[
    "displacement", "drift", "shear", "weight ratio", "acceleration", "id", "other"
]

# English, Italian, French, Spanish, Portuguese, and symbols. The first pattern to match decides.
_SYMBOL_END = (
    r"( ?(x|y|\d+|roof|top|base|tot|total|n|kn|mn|dan|kgf|tonf|kips?|lbf?|mm|cm|m|in|ft|g))*"
)
_MEANINGS: tuple[tuple[Meaning, str], ...] = (
    (
        "id",
        (
            r"(load |output |analysis )?(case|cas|caso)( name| combo| id| de carga| di carico|"
            r" de charge)?|(building|curve|model|edificio|batiment|curva|courbe)( ?(id|name|"
            r"no))?|id|name|nome|nom|nombre|direction|direzione|direccion|direcao|dir|"
            r"(load )?pattern"
        ),
    ),
    (
        "other",
        (
            r"(load ?)?(step|passo|paso|pas|etape|etapa|increment[o]?|index|indice|point|punto|"
            r"ponto|time|tempo|temps|tiempo|no|nr|n|i)( (n|no|num|number|s|sec))?|"
            r".*\b(load factor|increment\w*|lambda|period[oe]?|stiffness|rigid\w*|energ\w*|"
            r"moment[o]?|mass[ae]?|masa|height|altezza|hauteur|altura|ductilit\w*|damping|"
            r"rotation|vertical|axial|demand)\b.*"
        ),
    ),
    ("acceleration", rf"(sa|spa|psa){_SYMBOL_END}( capacity)?|.*\ba[c]+el\w*.*"),
    (
        "weight ratio",
        (
            r".*\b(v|vb|f|fb|shear|force) w\b.*|.*(shear|taglio|cortante).*(coef\w*|ratio|weight|"
            r"normali\w*).*|.*(coef\w*|normali\w*).*(shear|taglio|cortante|tranchant|force).*|cs|cb"
        ),
    ),
    (
        "drift",
        (rf".*\b(drifts?|derivas?|derive|distorsion)\b.*|(idr|rdr|θ|theta){_SYMBOL_END}|(δ|d|u) h"),
    ),
    (
        "displacement",
        (
            r".*(disp|spost|deplac|despl|desloc|deflec|fleche).*|(d|u|δ|delta|sd|x|xr|dr|dt|dn|ur|"
            rf"dfloor){_SYMBOL_END}( capacity)?"
        ),
    ),
    (
        "shear",
        (
            r".*(shear|force|forza|fuerza|forca|taglio|tranchant|effort|cortante|\bcorte\b|cisalh|"
            rf"cisaill|rea[cz]+(t|i|a)|\bload\b|\bcarga\b|\bcarico\b).*|(v|vb|f|fb|bs){_SYMBOL_END}"
        ),
    ),
)
_ROOF = re.compile(
    r"\b(d ?|u ?)?(roof|rf|top|tetto|copertura|sommita|toit|toiture|sommet|techo|azotea|cubierta|"
    r"tope|topo|cobertura|control)\b"
)
_LEVEL_WORDS = (
    "floor|store?y|stories|level|piano|livello|etage|niveau|piso|planta|nivel|andar|pavimento"
)
_GROUND = re.compile(r"\b(ground|gf|rdc|rez|pb|baja|terreo|terra|pt)\b")


@dataclass(frozen=True)
class Column:
    index: int
    top: int  # the row of its first number
    header_row: int | None = None
    header: str = ""
    meaning: Meaning | None = None
    unit: str | None = None
    scaled: bool = False
    group: str = ""  # the cell above the header, which may name the curve

    @property
    def words(self) -> str:
        return header_words(self.header)

    @property
    def is_roof(self) -> bool:
        return bool(_ROOF.search(self.words))

    @property
    def names_level(self) -> bool:
        return bool(re.search(_LEVEL_WORDS, self.words) or _GROUND.search(self.words))

    @property
    def number(self) -> int | None:
        """The number beside the word for a floor, or else the last one. The ground floor is 0."""
        beside = re.search(
            rf"(?:{_LEVEL_WORDS})s? (\d{{1,9}})|(\d{{1,9}}) \w\w? (?:{_LEVEL_WORDS})", self.words
        )
        digits = [beside[1] or beside[2]] if beside else re.findall(r"\d{1,9}", self.words)
        if _GROUND.search(self.words):
            return 0
        return int(digits[-1]) if digits else None

    @property
    def is_horizontal_axis(self) -> bool:
        return self.meaning in ("displacement", "drift")

    @property
    def is_vertical_axis(self) -> bool:
        return self.meaning in ("shear", "weight ratio", "acceleration")


def pattern_of(meaning: Meaning) -> str:
    return dict(_MEANINGS)[meaning]


@lru_cache(maxsize=KEPT_HEADERS)
def meaning_of(text: str) -> Meaning | None:
    words = re.sub(r"cent(re|er|ro) (of|di|de) mas\w*", "cm", header_words(text)[:200])
    found = next((meaning for meaning, pattern in _MEANINGS if re.fullmatch(pattern, words)), None)
    # A title such as 'Base shear vs displacement' names both axes, and so no column.
    both = found == "displacement" and re.search(r"\b(vs|versus|curve|table)\b", words)
    return None if both else found


def described_column(sheet: Sheet, top: int, index: int) -> Column:
    """A column by the cells above it: the nearest one with a meaning, and any unit at or below."""
    cells = headers_above(sheet, top, index)
    texts = [text for _, text in cells]
    only_unit = [
        header_unit(text, ("N", "m", "g")) is not None and len(header_words(text)) < 2
        for text in texts
    ]
    place = next(
        (
            i
            for i, text in enumerate(texts)
            if meaning_of(text) and not (only_unit[i] and texts[i + 1 :])
        ),
        None,
    )
    meaning = None if place is None else meaning_of(texts[place])
    own = texts[: 2 if place is None else place + 1]

    def unit(*wanted: str) -> str | None:
        units_above = [
            text for text in texts[len(own) : len(own) + 1] if unit_named(text.strip("()[]"))
        ]
        return next(filter(None, (header_unit(text, wanted) for text in own + units_above)), None)

    if meaning is None:  # a unit alone tells the role
        if unit(*FORCE_UNITS):
            meaning = "shear"
        elif unit(*LENGTH_UNITS):
            meaning = "displacement"
        place = len(own) - 1 if own else None
    found: str | None = None
    if meaning in ("displacement", "drift"):
        found = unit(*LENGTH_UNITS) if not re.search(r"[(\[](\w+)/\1[)\]]", " ".join(own)) else None
        written_percent = sheet.text(top, index).endswith("%")
        percent = unit("%") or any(text.endswith("%") for text in own)
        if found is None and (meaning == "drift" or percent):
            meaning, found = "drift", "drift%" if percent and not written_percent else "drift"
        else:
            meaning = "displacement"
    elif meaning == "acceleration":
        found = unit(*ACCELERATION_UNITS) or "g"
    elif meaning in ("shear", "weight ratio"):
        found = unit(*FORCE_UNITS) if meaning == "shear" else None
        if found is None and (
            meaning == "weight ratio" or unit("g") or re.search(r"\bV\w?/W\b", " ".join(own), re.I)
        ):
            meaning, found = "weight ratio", WEIGHT_RATIO
    if place is None:
        return Column(index, top)
    scaled = any(map(scaled_unit, own)) or (meaning == "weight ratio" and unit("%") is not None)
    group = texts[place + 1] if place + 1 < len(texts) else ""
    return Column(index, top, cells[place][0], " ".join(own[::-1]), meaning, found, scaled, group)
