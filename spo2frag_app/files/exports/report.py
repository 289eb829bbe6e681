"""The PDF report."""

import datetime
import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib
from reportlab import platypus
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import inch, mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from spo2frag_app import __version__
from spo2frag_app.files.exports import fonts
from spo2frag_app.files.exports.figures import figure_bytes
from spo2frag_app.files.exports.tables import printable
from spo2frag_app.views.content import Section, Table, notice_label
from spo2frag_app.views.figure import Figure

MARGIN = 18 * mm
WIDTH = A4[0] - 2 * MARGIN - 12
FIGURE_SIZE = (5.9, 3.1)  # inches
TABLE_FONT_SIZE = 7.5
REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"  # they have Greek, and ship with matplotlib

_BODY = ParagraphStyle("body", fontName=REGULAR, fontSize=9, leading=12.5, spaceAfter=5)
_TITLE = ParagraphStyle("title", _BODY, fontName=BOLD, fontSize=17, leading=22, spaceAfter=8)
_HEADING = ParagraphStyle("heading", _BODY, fontName=BOLD, fontSize=12, leading=16, spaceBefore=12)
_CAPTION = ParagraphStyle("caption", _BODY, fontName=BOLD, spaceBefore=6, spaceAfter=3)
_NOTICE = {
    level: ParagraphStyle(level, _BODY, backColor=colour, borderPadding=2, spaceAfter=7)
    for level, colour in (("note", None), ("check", "#FFF3D6"), ("unsafe", "#FBDDD9"))
}
_CELL = ParagraphStyle("cell", fontName=REGULAR, fontSize=TABLE_FONT_SIZE, leading=9.5)
_NUMBER = ParagraphStyle("number", _CELL, alignment=2)


def report_bytes(title: str, seed: float, sections: Sequence[Section]) -> bytes:
    for font in (REGULAR, BOLD):
        pdfmetrics.registerFont(
            TTFont(font, Path(matplotlib.get_data_path(), "fonts", "ttf", f"{font}.ttf"))
        )
    program = f"SPO2FRAG for Python {__version__}"
    story = [
        _paragraph(title, _TITLE),
        _paragraph(
            f"Made on {datetime.date.today()} by {program}, an independent implementation of the "
            f"published methods. Random seed: {seed:.0f}. The code tables and coefficients are "
            "transcriptions, not checked against the standards themselves.",
            _BODY,
        ),
    ]
    if lacking := fonts.lacking_letters("".join([title, *_texts(sections)])):
        story.append(_paragraph(f"Check: {lacking}", _NOTICE["check"]))
    for number, section in enumerate(sections, 1):
        story += [
            platypus.CondPageBreak(35 * mm),
            _paragraph(f"{number}  {section.title}", _HEADING),
        ]
        story += [_paragraph(text, _BODY) for text in section.paragraphs]
        for table in section.tables:
            story += [] if table.bulk else _table(table)
        story.append(platypus.Spacer(0, 8))
        story += [
            _paragraph(f"{notice_label(n)}: {n.text}", _NOTICE[n.level]) for n in section.notices
        ]
        story += [
            part for figure in section.figures for part in (platypus.Spacer(0, 8), _picture(figure))
        ]
    if references := dict.fromkeys(text for section in sections for text in section.references):
        story += [platypus.CondPageBreak(35 * mm), _paragraph("References", _HEADING)]
        story += [_paragraph(text, _BODY) for text in references]

    def footer(canvas: Any, document: Any) -> None:
        line = canvas.beginText(MARGIN + 6, 10 * mm)
        for font, part in fonts.font_runs(f"{printable(title)[:70]}  |  {program}"):
            line.setFont(font or REGULAR, 7)
            line.textOut(part)
        canvas.drawText(line)
        canvas.setFont(REGULAR, 7)
        canvas.drawRightString(A4[0] - MARGIN - 6, 10 * mm, f"Page {document.page}")

    buffer = io.BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    document = platypus.SimpleDocTemplate(
        buffer, pagesize=A4, title=printable(title), author="", creator=program, **margins
    )
    document.build(story, onFirstPage=footer, onLaterPages=footer)
    return buffer.getvalue()


def _texts(sections: Sequence[Section]) -> Iterator[str]:
    for section in sections:
        yield from (section.title, *section.paragraphs, *(n.text for n in section.notices))
        for table in section.tables:
            if not table.bulk:
                yield from (table.title, table.remark, *table.headers)
                yield from (cell for row in table.rows for cell in row if isinstance(cell, str))


def _paragraph(text: str, style: ParagraphStyle) -> Any:
    return platypus.Paragraph(fonts.markup(printable(text)), style)


def _picture(figure: Figure) -> Any:
    width, height = FIGURE_SIZE
    return platypus.Image(
        io.BytesIO(figure_bytes(figure, "png", FIGURE_SIZE, 220)), width * inch, height * inch
    )


def _width(text: str) -> float:
    runs = fonts.font_runs(text)
    return sum(
        pdfmetrics.stringWidth(part, font or REGULAR, TABLE_FONT_SIZE) for font, part in runs
    )


def _table(table: Table) -> list[Any]:
    texts = [[text[:400] for text in row] for row in table.texts()]
    numeric = [table.is_numeric(column) for column in range(len(table.headers))]
    # A column is as wide as its longest cell or its header's longest word; the widest give way.
    widths = [
        8 + max(_width(text) for text in ("", *header.split(), *(row[i] for row in texts)))
        for i, header in enumerate(table.headers)
    ]
    cap = WIDTH
    while sum(min(width, cap) for width in widths) > WIDTH:
        cap *= 0.97
    spare = min((WIDTH - sum(min(width, cap) for width in widths)) / len(widths), 30)
    cells = [
        [
            _paragraph(text, _NUMBER if right else _CELL)
            for text, right in zip(row, numeric, strict=True)
        ]
        for row in (table.headers, *texts)
    ]
    style: list[tuple[Any, ...]] = [
        ("BACKGROUND", (0, 0), (-1, 0), "#E8ECF1"),
        ("LINEBELOW", (0, 0), (-1, -1), 0.25, "#C0C6CE"),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        *(
            (f"{side}PADDING", (0, 0), (-1, -1), 3 if side in ("LEFT", "RIGHT") else 2)
            for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")
        ),
        *(
            ("LINEBEFORE", (0, row), (0, row), 3, colour, 0)
            for row, colour in enumerate(table.colours, 1)
        ),
    ]
    parts = [
        _paragraph(table.title, _CAPTION),
        platypus.Table(
            cells,
            [min(width, cap) + spare for width in widths],
            style=style,
            repeatRows=1,
            hAlign="LEFT",
        ),
    ]
    if table.remark:
        parts.append(_paragraph(table.remark, _CELL))
    if len(texts) < 20:
        return [platypus.KeepTogether(parts)]
    return [platypus.CondPageBreak(30 * mm), *parts]
