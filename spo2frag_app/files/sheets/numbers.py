"""Numbers as people and programs write them."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, TypeAlias

DecimalMark: TypeAlias = Literal[".", ","]

_NOT_FINITE = re.compile(r"[+-]?(nan(\(ind\))?|inf(inity)?|1\.#(inf|ind|qnan)\d*)|\*{4,}", re.I)
_WORD = re.compile(r"[A-HJ-MO-Z]", re.I)  # not the start of inf or nan
# A number whose point cannot be one that groups thousands.
_PLAIN = re.compile(
    r"-?((0|\d{4,30})\.\d{1,30}|\d{1,30}\.(\d\d?|\d{4,30})|\d\.\d{1,30}[eE][+-]?\d\d?)", re.ASCII
)
_EITHER = re.compile(r"-?(\d{1,30}|[1-9]\d{0,2}\.\d{3})", re.ASCII)
_NUMBER = re.compile(
    r"(?P<sign>[+-]?)(?P<digits>[\d.,' ]*\d[.,]?)"
    r"(?:[ed](?P<power>[+-]?\d{1,4})|(?P<bare_power>[+-]\d{3}))?(?P<percent> ?%)?",
    re.I | re.ASCII,
)
_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}([,' ])\d{3}(\2\d{3})*|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([.' ])\d{3}(\2\d{3})*)(,\d*)?"),
}
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_LOOK_ALIKES = str.maketrans(
    "\u2212\u2013\u00a0\u202f\u2009\u2019０１２３４５６７８９．－",
    "--   '0123456789.-",
    "€$£\u200b\ufeff",
)


@lru_cache(maxsize=8192)  # the lines that a layout is judged from are read several times
def readings(text: str) -> dict[DecimalMark, float]:
    """The value under each decimal mark that makes the text a number; NaN for an overflow.

    Only a text such as 1,234 or 1.234 has two that differ.
    """
    if _WORD.match(text):
        return {}
    if _PLAIN.fullmatch(text):  # the commonest case, kept quick
        return {".": float(text)}
    if _EITHER.fullmatch(text):  # and the next commonest
        return {".": float(text), ",": float(text.replace(".", ""))}
    text = text.translate(_LOOK_ALIKES).strip(" \t'").removeprefix("=").strip('"')
    if _NOT_FINITE.fullmatch(text):
        return {".": math.nan, ",": math.nan}
    if text[:1] == "(" and text[-1:] == ")" and not text[1:-1].isdigit():
        text = f"-{text[1:-1]}"  # accounting style
    found = _NUMBER.fullmatch(text) if len(text) < 400 else None
    if not found:
        return {}
    digits, power = found["digits"], found["power"] or found["bare_power"]
    values: dict[DecimalMark, float] = {}
    for mark, form in _FORMS.items():
        # An exponent goes with a decimal mark, never with grouping. Fortran may drop its E.
        scientific = re.fullmatch(
            rf"\d*\{mark}\d*" if found["bare_power"] else rf"\d*\{mark}?\d*", digits
        )
        if scientific if power else form.fullmatch(digits):
            plain = re.sub(rf"[^\d{mark}]", "", digits).replace(mark, ".")
            exponent = int(power or 0) - (2 if found["percent"] else 0)
            value = float(f"{found['sign']}{plain}e{exponent}")
            values[mark] = value if math.isfinite(value) else math.nan
    return values


def marks_in(texts: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks that these texts can only be read with. A stray tenth is overruled."""
    counts: dict[DecimalMark, int] = {".": 0, ",": 0}
    for text in texts:
        if _PLAIN.fullmatch(text):
            counts["."] += 1
        elif ("," in text or "." in text) and len(values := readings(text)) == 1:
            counts[next(iter(values))] += 1
    return {mark for mark, count in counts.items() if count > 0.1 * sum(counts.values())}


def typed_number(text: str) -> float:
    """A number in which either mark is the decimal one; else NaN. See `doubt_about` for 1,050."""
    values = readings(text.strip().removesuffix("%"))
    return values.get(
        "," if "," in text and "." not in text else ".", next(iter(values.values()), math.nan)
    )


def doubt_about(text: str, decimal: DecimalMark) -> str:
    """The question that 1,050 raises where the usual mark is a point, and 1.050 where it is a
    comma. Empty where the text has one meaning.
    """
    values = readings(text.strip().removesuffix("%"))
    if decimal in text or not _LIKE_THOUSANDS.search(text) or len(set(values.values())) < 2:
        return ""
    small, large = (plain_text(value, decimal) for value in sorted(values.values(), key=abs))
    return f"'{text.strip()}' could be {large} or {small}. Write the one that you mean"


def plain_text(value: float, decimal: DecimalMark) -> str:
    """With a point and no grouping. Where points group thousands, 1.234 is written 1.2340."""
    text = f"{value:.15g}"
    if decimal == "," and _LIKE_THOUSANDS.fullmatch(text):
        return f"{text}0"
    return text
