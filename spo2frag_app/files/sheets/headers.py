"""What a header says: its words, and its unit."""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache

from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.numbers import readings

_SPELLINGS = {
    "N": "n newton newtons н 牛",
    "daN": "dan",
    "kN": "kn kilonewton kilonewtons кн 千牛",
    "MN": "mn meganewton meganewtons",
    "kgf": "kgf kg kp кгс",
    "tonf": "tonf tf ton tons tonne tonnes t tnf tn тс",
    "lbf": "lbf lb lbs pounds",
    "kip": "k kip kips kipf klbf",
    "mm": "mm millimetres millimeters millimetri milimetros мм 毫米",
    "cm": "cm centimetres centimeters centimetri centimetros см 厘米 公分",
    "m": "m metre metres meter meters metri metros м 米 公尺",
    "in": "in inch inches pulg",
    "ft": "ft feet foot",
    "g": "g g's gs",
    "cm/s2": "gal gals",
    "%": "% percent pct",
    "s": "s sec seconds",
}
_UNITS = {
    spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()
}
_UNITS |= {
    f"{length}{per}": f"{length}/s2"
    for length in ("mm", "cm", "m", "in", "ft")
    for per in ("/s2", "/sec2", "/s/s", "/sec/sec", "s-2")
}
KEPT_HEADERS = 256  # each is asked about many times, and the files of a batch share theirs
LONGEST_QUANTITY = 60  # characters
_WITH_UNIT = re.compile(r"([-+\u2212]?[\d.,'\s]*\d\.?(?:[Ee][+-]?\d+)?)\s*([^\W\d_][\w/^²]*)")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
SUMMARY_WORDS = re.compile(
    r"(grand )?(total[ei]?|totais|totals|sum|somma|somme|suma|soma|max|min|maximum|minimum|massimo|"
    r"maximo|peak|mean|average|avg|media|moyenne|promedio|median|std|stdev|count)( .*)?"
)


@lru_cache(maxsize=KEPT_HEADERS)
def header_words(text: str) -> str:
    """Plain words, less what is in brackets: 'BaseForce2 (kN)' gives 'base force 2'."""
    parted = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z])|(?<=[^\W\d])(?=\d)",
        " ",
        _BRACKETS.sub(" ", unicodedata.normalize("NFKC", text)),
    )
    return plain_words(parted)


@lru_cache(maxsize=KEPT_HEADERS)
def unit_named(text: str) -> str | None:
    spelling = (
        re.sub(r"[\s^*·]|^in\s+(?=\w)", "", text.strip().casefold()).replace("²", "2").rstrip(".")
    )
    return _UNITS.get(spelling)


def number_and_unit(text: str) -> tuple[str, str] | None:
    """The two parts of a cell such as '12.5 kN'."""
    found = _WITH_UNIT.fullmatch(text.strip()) if len(text) < LONGEST_QUANTITY else None
    if found and (unit := unit_named(found[2])) and readings(found[1]):
        return found[1], unit
    return None


def header_unit(text: str, wanted: Container[str]) -> str | None:
    """The unit in brackets, or else the last word, or else any word that can only be a unit."""
    return next((unit for unit in _units_in(text) if unit in wanted), None)


@lru_cache(maxsize=KEPT_HEADERS)
def _units_in(text: str) -> tuple[str, ...]:
    text = re.sub(
        r"\b(k|da) n\b|\b(ton|kg|lb)-f\b",
        _closed_up,
        unicodedata.normalize("NFKC", text),
        flags=re.I,
    )
    bracketed, bare = _BRACKETS.findall(text)[::-1], _BRACKETS.sub(" ", text).strip()
    words = re.split(r"[\s_,:]+|(?<=\w\w)-", bare)
    inner = [re.split(r"[\s,;]+", part.strip())[-1] for part in bracketed]
    plain = [
        word
        for word in words
        if word.casefold() in ("mm", "cm", "kn", "kgf", "tonf", "kip", "kips", "lbf")
    ]
    glued = re.findall(r"(mm|cm|kn)$", bare, re.I)
    candidates = (*bracketed, *inner, bare, words[-1], bare.rpartition("/")[2], *plain, *glued)
    return tuple(filter(None, map(unit_named, candidates)))


def _closed_up(found: re.Match[str]) -> str:
    return re.sub(r"[ -]", "", found[0])


def scaled_unit(text: str) -> bool:
    """Whether a header multiplies its unit, as in '(kN x 1000)' or '[10^3 kN]'."""
    return bool(
        re.search(
            r"10\s*(\^|\*\*)\s*-?\d|10[²³⁴⁶⁻]|[x×*/]\s*10+\b|\b1e-?\d|[(\[]\s*100+\s*[a-z]",
            text,
            re.I,
        )
    )
