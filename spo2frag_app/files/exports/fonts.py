"""System fonts, for the letters that the exports' own font lacks."""

import hashlib
import io
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from spo2frag_app.engine.words import first_few

OWN_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
# How the files of plain, wide-ranging fonts start on Windows, Linux and macOS. Others come after.
PREFERRED = (
    "msyh.",
    "msjh.",
    "msgothic.",
    "malgun.",
    "simsun.",
    "wqy-microhei.",
    "droidsansfallback",
    "notosanscjk-regular",
    "pingfang",
    "arial unicode",
    "notosans",
)
CURVE_ERROR = 1.0  # font units, in redrawing a cubic outline with quadratics


@cache
def _font_files() -> list[Path]:
    def rank(path: Path) -> tuple[int, bool, str]:
        name = path.name.lower()
        places = (place for place, start in enumerate(PREFERRED) if name.startswith(start))
        return next(places, len(PREFERRED)), "regular" not in name, name

    return sorted(map(Path, font_manager.findSystemFonts()), key=rank)


@cache
def _letters_of(path: Path) -> frozenset[int]:
    """None, for a font that is damaged, has no outlines, or may not be embedded."""
    from fontTools.ttLib import TTFont

    try:
        with TTFont(path, fontNumber=0, lazy=True) as font:
            forbidden = font["OS/2"].fsType == 2 or font["OS/2"].fsType & 0x300
            if forbidden or "COLR" in font or not ("glyf" in font or "CFF " in font):
                return frozenset()
        return frozenset(FT2Font(str(path)).get_charmap())
    except Exception:  # a damaged font can fail in any way, and there may be another
        return frozenset()


@cache
def font_of(letter: str) -> Path | None:
    """The first font that has the letter."""
    if letter.isascii() or letter.isspace() or ord(letter) in _letters_of(OWN_FONT):
        return OWN_FONT
    return next((path for path in _font_files() if ord(letter) in _letters_of(path)), None)


def lacking_letters(text: str) -> str:
    """A sentence, where no font has some of the letters."""
    codes = [f"U+{ord(c):04X}" for c in sorted(set(text)) if c.isprintable() and not font_of(c)]
    if not codes:
        return ""
    return f"No font here has {first_few(codes, 3)}, shown as boxes. Install one for that script."


def figure_families(text: str) -> list[str]:
    """The families that matplotlib needs for the text, beyond its own."""
    paths = dict.fromkeys(map(font_of, sorted(set(text))))
    return [_family(path) for path in paths if path and path != OWN_FONT]


@cache
def _family(path: Path) -> str:
    font_manager.fontManager.addfont(path)
    return FT2Font(str(path)).family_name


def font_runs(text: str) -> Iterator[tuple[str | None, str]]:
    """The text in parts, each with its name in reportlab, or None for the report's own font."""
    for path, letters in groupby(text, font_of):
        part = "".join(letters)
        if path is None or path == OWN_FONT:
            yield None, part
        else:
            yield _registered(path, "".join(sorted(set(part)))), part


def markup(text: str) -> str:
    """For a reportlab paragraph, in which the text stays text."""
    return "".join(
        f'<font name="{font}">{escape(part)}</font>' if font else escape(part)
        for font, part in font_runs(text)
    )


@cache
def _registered(path: Path, letters: str) -> str:
    from reportlab.pdfbase import pdfmetrics, ttfonts

    if name := _registered_whole(path):
        return name
    name = _name_for(f"{path}{letters}")
    pdfmetrics.registerFont(ttfonts.TTFont(name, _as_truetype(path, letters, name)))
    return name


@cache
def _registered_whole(path: Path) -> str | None:
    """reportlab embeds what it uses of a TrueType font, and refuses CFF outlines."""
    from reportlab.pdfbase import pdfmetrics, ttfonts

    try:
        font = ttfonts.TTFont(_name_for(str(path)), path)
    except ttfonts.TTFError:
        return None
    pdfmetrics.registerFont(font)
    return str(font.fontName)


def _name_for(key: str) -> str:
    return f"System{hashlib.sha256(key.encode(errors='replace')).hexdigest()[:12]}"


@cache
def _outlines(path: Path) -> tuple[Any, dict[int, str], int]:
    """A font's glyphs, their names by letter, and its units to the em."""
    from fontTools.ttLib import TTFont

    font = TTFont(io.BytesIO(path.read_bytes()), fontNumber=0)
    return font.getGlyphSet(), font.getBestCmap(), font["head"].unitsPerEm


def _as_truetype(path: Path, letters: str, name: str) -> io.BytesIO:
    """Those letters, redrawn as a small TrueType font."""
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.cu2quPen import Cu2QuPen
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    source, names, em = _outlines(path)
    used = {ord(letter): names[ord(letter)] for letter in letters}
    glyphs = {}
    for glyph in (".notdef", *used.values()):
        pen = TTGlyphPen(None)
        source[glyph].draw(Cu2QuPen(pen, CURVE_ERROR, reverse_direction=True))
        glyphs[glyph] = pen.glyph()
    builder, buffer = FontBuilder(em), io.BytesIO()
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(used)
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({g: (source[g].width, glyphs[g].xMin) for g in glyphs})
    builder.setupHorizontalHeader()
    builder.setupNameTable({"familyName": name, "styleName": "Regular", "psName": name})
    builder.setupOS2(fsType=0)
    builder.setupPost()
    builder.save(buffer)
    buffer.seek(0)
    return buffer
