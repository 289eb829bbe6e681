"""What headers, titles and names say of a hazard curve: its measure, and what its values are."""

import re
import unicodedata

from spo2frag_app.engine.fragility.hazard import HazardKind
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.headers import header_unit

RETURN_PERIOD = re.compile(r"return|ritorno|retour|retorno|^(tr|rp|years?|anni|annees|anos)\b")
_RATE = re.compile(r"\b(rate|mafe?|afe|lambda|λ|frequen\w*|frecuencia|tasso|taux|tasa|taxa)\b")
_PROBABILITY = re.compile(r"\b(poe|prob\w*)\b")
INTENSITY = re.compile(r"\b(sa|pga|iml?|intensit\w*|ac+el\w*|ground motion)\b")
_PERIOD = r"(\d+)(?:[.p,](\d+))?(?![\d.,]*\s*%)"  # the 5 of 'Sa (5%)' is damping
_SA_AT_PERIOD = (
    rf"(?<![a-z])p?sa[\s_(\[]*(?:T\s*=\s*)?{_PERIOD}",
    rf"(?:(?<![a-z])p?sa|spectral acc\w*)\b[^\n]*?\b(?:at|T\s*=|period\W*)\s*"
    rf"{_PERIOD}\s*s(?:ec\w*)?\b",
    rf"sa period\s*=\s*{_PERIOD}",
    rf"{_PERIOD}[\s-]*s(?:ec\w*)?\s+(?:sa\b|spectral)",
)
_OTHER_MEASURES = {
    "AVGSA": r"avg[\W_]?sa|sa[\W_]*avg|average spectral",
    "PGA": r"pga|peak ground acc\w*",
    "PGV": r"pgv|peak ground vel\w*",
    "PGD": r"pgd",
    "MMI": r"mmi",
}
LONGEST_PERIOD = 20  # s; the number in a name such as sa_475.csv is no period


def measure_at(period: float) -> str:
    return f"SA({period})" if period else "PGA"


def measure_in(text: str) -> str:
    """From a header or a file's name: SA(1.0), Sa 1 s, SA1P0 or PGA."""
    text = unicodedata.normalize("NFKC", text)
    others = [
        name
        for name, words in _OTHER_MEASURES.items()
        if re.search(rf"(?<![a-z])({words})(?![a-z])", text, re.I)
    ]
    if "AVGSA" in others:
        period = re.search(r"avgsa\((\d*\.?\d+)\)", text, re.I)
        return f"AVGSA({float(period[1])})" if period else "AVGSA"
    for pattern in _SA_AT_PERIOD:
        found = re.search(pattern, text, re.I)
        if found and (seconds := float(f"{found[1]}.{found[2] or 0}")) <= LONGEST_PERIOD:
            return measure_at(seconds)
    return others[0] if others else ""


def stated_measure(preamble: str) -> str:
    """OpenQuake's imt may be a measure that is not known here, and is still not Sa."""
    named = re.search(r"\bimt\s*=\W*([\w().]+)", preamble, re.I)
    if named and named[1].upper() != "SA":
        return measure_in(named[1]) or named[1]
    return measure_in(preamble)


def stated_kind(text: str) -> tuple[HazardKind | None, float | None]:
    """What a header or title says that the values are, and the years that they refer to."""
    words = plain_words(text)
    window = re.search(r"(\d+(?: 0)?) ?(?:y|an|jahr)|investigation time (\d+)", words)
    years = float((window[1] or window[2]).split()[0]) if window else None
    annual = re.search(r"\b(annua\w*|annuel\w*|anual|yearly|per (year|annum))\b", words)
    if (
        _PROBABILITY.search(words)
        or "investigation time" in words
        or (years and "%" in text and not annual)
    ):
        return "probability", 1.0 if annual else years
    return ("rate" if _RATE.search(words) and (annual or years in (None, 1)) else None), None


def is_hazard(words: str) -> bool:
    return any(pattern.search(words) for pattern in (_RATE, _PROBABILITY, RETURN_PERIOD))


def scale_to_g(header: str) -> float:
    if re.search(r"(?<![\d\s])\s*%|%\s*g", header):  # the 5% of 'Sa, 5%' is damping
        return 0.01
    return ACCELERATION_UNITS[header_unit(header, ACCELERATION_UNITS) or "g"]
