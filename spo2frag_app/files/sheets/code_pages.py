"""Which code page a text is in. A table has too few words for statistics, so each page is
judged by whether it gives words that some language could have. The scores are our own.
"""

import codecs
import locale
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

LINES_JUDGED, LINE_LENGTH = 100, 500
CREDIBLE = 0.6  # below this share of likely letters, no page here fits
RARE = 0.4  # the score of a letter that a language has but seldom uses
FAMILIAR = 1.2  # and of one from the words of a pushover's headers
_SIGNS = set("µ°²³·€£ºª±×–—‘’“”«»…№\u00a0")
_WORD = re.compile(r"[^\W\d_²³µºª]+|[^\x00-\x7f]")
_HEADER_CHARACTERS = set("位移剪力底层層楼樓顶頂点點変變断荷重階せん변위전단력층")


@dataclass(frozen=True)
class CodePage:
    codec: str
    script: str
    score: Callable[[str], float]  # of one word: 1 where it is likely
    languages: str = ""  # whose systems use it


def _is_cased(word: str) -> bool:
    return word[1:].islower() or word.isupper() or len(word) == 1


def _latin(alphabets: str, word: str) -> float:
    accented = [letter for letter in word.lower() if not letter.isascii()]
    if len(word) == 1:
        return float(word in "àèéÀÈÉØ")
    known = any(set(accented) <= set(alphabet) for alphabet in alphabets.split())
    stray_capital = not word.isupper() and any(c.isupper() and not c.isascii() for c in word[1:])
    # Even in Turkish or Czech, a word has plain letters too.
    return float(known and not stray_capital and len(accented) <= 0.7 * len(word))


def _alphabetic(common: str, rare: str, word: str) -> float:
    if not set(word.lower()) <= set(common + rare):
        return 0.0
    return sum(1 if letter in common else RARE for letter in word.lower()) / len(word)


def _greek(word: str) -> float:
    if re.fullmatch(r"[ΔδθΓΦφΣσγεξμ][A-Za-z]{0,1}|[Δδθ](top|roof|max)", word):
        return 1.0  # a symbol
    accents = sum(letter in "άέήίόύώ" for letter in word.lower())
    misspelt = "ς" in word[:-1] or word.endswith("σ") or accents > 1
    if misspelt or not _is_cased(word):
        return 0.0
    return _alphabetic("αοιετσνηυρπκμλςάέήίόύώδγ", "βζθξφχψωϊϋΐΰ", word)


def _cyrillic(word: str) -> float:
    if not _is_cased(word) and word not in ("кН", "мН", "даН"):
        return 0.0
    return _alphabetic("оеаинтсрвлкмдпуяызбгчжщі", "йхшюцэфъьёїєґ", word)


def _arabic(word: str) -> float:
    return _alphabetic("اليمونرتبةعدسفهكقأإحجصزط", "شضخثذغظىءئؤآ", word)


def _ideographic(codec: str, everyday: tuple[tuple[int, int], ...], word: str) -> float:
    """Each of these pages keeps its everyday characters in a few ranges of codes."""
    scores = []
    for letter in re.sub("[A-Za-z]", "", word):
        code = int.from_bytes(letter.encode(codec, "replace"), "big")
        extension = codec in ("gbk", "cp949") and code % 256 < 0xA1
        if letter in _HEADER_CHARACTERS:
            scores.append(FAMILIAR)
        else:
            scores.append(not extension and any(low <= code <= high for low, high in everyday))
    return sum(scores) / len(scores)


def _east_asian(codec: str, script: str, languages: str, *everyday: tuple[int, int]) -> CodePage:
    return CodePage(codec, script, partial(_ideographic, codec, everyday), languages)


_WESTERN = partial(_latin, "àâçèéêëîïôùûüœ àèéìòù áéíñóúü áàâãçéêíóôõú äöüß åäöæøé")
_CENTRAL = partial(_latin, "ąćęłńóśźż áäčďéěíľňóôřšťúůýž áéíóöőúüű ăâîşţ čćđšž")
# Of two pages that fit equally well, the earlier is taken.
CODE_PAGES = (
    CodePage("cp1252", "Western", _WESTERN),
    CodePage("cp1254", "Turkish", partial(_latin, "âçğıîöşûüi\u0307"), "tr az"),
    CodePage("cp1250", "Central European", _CENTRAL, "pl cs sk hu ro hr sl bs sq"),
    CodePage("cp1253", "Greek", _greek, "el"),
    CodePage("cp1251", "Cyrillic", _cyrillic, "ru uk bg be mk sr kk"),
    CodePage("mac-roman", "Western, Macintosh", _WESTERN),
    CodePage("cp850", "Western, DOS", _WESTERN),
    _east_asian("gbk", "Simplified Chinese", "zh_CN zh_SG", (0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)),
    _east_asian("cp950", "Traditional Chinese", "zh_TW zh_HK", (0xA140, 0xC67E)),
    _east_asian("cp932", "Japanese", "ja", (0x8140, 0x83D6), (0x889F, 0x9872)),
    _east_asian("cp949", "Korean", "ko", (0xB0A1, 0xC8FE)),
    CodePage("cp1256", "Arabic", _arabic, "ar fa ur"),
    CodePage("cp866", "Cyrillic, DOS", _cyrillic),
    CodePage("koi8-r", "Cyrillic, KOI8", _cyrillic),
)


def system_code_page() -> str:
    """Windows names it. A UTF-8 system has none, so there it is that of the user's language."""
    own = codecs.lookup(locale.getencoding()).name
    if own not in ("utf-8", "ascii"):
        return own
    language = locale.setlocale(locale.LC_CTYPE)
    spoken = (p.codec for p in CODE_PAGES if language.startswith(tuple(p.languages.split())))
    return next(spoken, "cp1252")


def likeliest_code_page(content: bytes) -> str:
    """The system's, unless another gives likelier words."""
    lines = re.findall(rb"[A-Za-z]{0,30}[\x80-\xff][^\r\n]*", content[:1_000_000])[:LINES_JUDGED]
    own = system_code_page()
    if not lines or (own not in [page.codec for page in CODE_PAGES] and _fits(content, own)):
        return own
    pages = sorted(CODE_PAGES, key=lambda page: page.codec != own)
    scores = {page.codec: _likelihood(lines, page) for page in pages}
    best = max(scores, key=scores.__getitem__)
    if scores[best] >= CREDIBLE:
        return best
    from charset_normalizer import from_bytes

    guess = from_bytes(content[:100_000]).best()
    ascii_safe = guess and b"1.5\n".decode(guess.encoding, errors="replace") == "1.5\n"
    return guess.encoding if guess and ascii_safe else own


def _fits(content: bytes, codec: str) -> bool:
    return "\ufffd" not in content.decode(codec, errors="replace")


def _likelihood(lines: list[bytes], page: CodePage) -> float:
    """The mean score of the letters that are not ASCII."""
    text = " ".join(line.decode(page.codec, errors="replace")[:LINE_LENGTH] for line in lines)
    total = letters = 0.0
    for word in _WORD.findall(text):
        if weight := sum(not letter.isascii() for letter in word):
            total += weight * (1 if word in _SIGNS else page.score(word))
            letters += weight
    return total / (letters or 1)
