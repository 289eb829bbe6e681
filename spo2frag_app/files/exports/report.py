"""The report as a PDF."""

import io
import math
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import matplotlib
from reportlab import platypus
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from spo2frag_app.engine.progress import Progress, unwatched
from spo2frag_app.files.exports import fonts
from spo2frag_app.files.exports import report_layout as layout
from spo2frag_app.files.exports.report_layout import MARGIN, Grid, Picture, one_line
from spo2frag_app.files.logo import logo_size
from spo2frag_app.views.report import (
    PROGRAM,
    Block,
    Heading,
    NumberedFigure,
    NumberedTable,
    Reference,
    Remark,
    Report,
)

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"  # they have Greek, and ship with matplotlib
ROOM_FOR_LONG_TABLE = 110  # points: for a heading, a caption and the first rows

_BODY = ParagraphStyle("body", fontName=REGULAR, fontSize=9, leading=12.5, spaceAfter=5)
_STRONG = ParagraphStyle("strong", _BODY, fontName=BOLD, textColor=layout.HEADING_COLOUR)
_TITLE = ParagraphStyle("title", _STRONG, fontSize=17, leading=22, spaceBefore=6, spaceAfter=6)
_HEADINGS = {
    1: ParagraphStyle("chapter", _STRONG, fontSize=12.5, leading=16, spaceBefore=14),
    2: ParagraphStyle("section", _STRONG, fontSize=10.5, leading=14, spaceBefore=9, spaceAfter=3),
}
_CAPTION = ParagraphStyle("caption", _STRONG, fontSize=8, leading=11, spaceBefore=6, spaceAfter=4)
_UNDER_FIGURE = ParagraphStyle("under", _CAPTION, alignment=TA_CENTER, spaceBefore=0)
_PARTICULAR = ParagraphStyle(
    "particular", _BODY, spaceAfter=1, leftIndent=layout.PARTICULARS_TAB, bulletFontName=BOLD
)
_PARTICULAR.bulletFontSize = _BODY.fontSize
_REFERENCE = ParagraphStyle("reference", _BODY, leftIndent=18, firstLineIndent=-18)
_NOTICE = {
    level: ParagraphStyle(
        level, _BODY, fontSize=8.5, leading=11.5, backColor=colour, borderPadding=2, spaceAfter=7
    )
    for level, colour in layout.NOTICE_COLOURS.items()
}
_CELL = ParagraphStyle("cell", fontName=REGULAR, fontSize=layout.TABLE_FONT_SIZE, leading=9.5)
_NUMBER = ParagraphStyle("number", _CELL, alignment=TA_RIGHT)
_REMARK = ParagraphStyle("remark", _CELL, spaceBefore=3)


class _Document(platypus.BaseDocTemplate):
    def afterFlowable(self, flowable: Any) -> None:
        """Each heading is a bookmark."""
        if heading := getattr(flowable, "bookmark", None):
            key = str(id(flowable))
            self.canv.bookmarkPage(key)
            depth = heading.level - 1 if heading.text[0].isdigit() else 0
            self.canv.addOutlineEntry(one_line(heading.text), key, depth)


def report_bytes(report: Report, progress: Progress = unwatched) -> bytes:
    for font in (REGULAR, BOLD):
        pdfmetrics.registerFont(
            TTFont(font, Path(matplotlib.get_data_path(), "fonts", "ttf", f"{font}.ttf"))
        )
    paper, room = layout.PAPERS[report.setup.paper], layout.text_width(report)

    def footer(canvas: Any, document: Any) -> None:
        line = _paragraph(report.footer, _CELL)
        line.wrapOn(canvas, room - 50, MARGIN)
        line.drawOn(canvas, MARGIN, MARGIN / 2 - 2)
        canvas.setFont(REGULAR, _CELL.fontSize)
        canvas.drawRightString(MARGIN + room, MARGIN / 2, f"Page {document.page}")

    buffer = io.BytesIO()
    frame = platypus.Frame(MARGIN, MARGIN, room, paper[1] - 2 * MARGIN, 0, 0, 0, 0)
    document = _Document(
        buffer,
        pagesize=paper,
        pageTemplates=[platypus.PageTemplate(frames=[frame], onPage=footer)],
        title=one_line(report.title),
        author=one_line(report.setup.engineer),
        creator=PROGRAM,
    )
    title = list(_title(report))
    height = _height([*title, *map(_words, report.page_one)], room)
    document.build([*title, *_story(report, layout.pictures(report, height, progress))])
    return buffer.getvalue()


def _paragraph(text: str, style: ParagraphStyle, label: str | None = None) -> Any:
    return platypus.Paragraph(fonts.markup(one_line(text)), style, label)


def _height(parts: list[Any], room: float) -> float:
    """The space between two parts is the larger of what they ask."""
    spaces = (max(a.getSpaceAfter(), b.getSpaceBefore()) for a, b in pairwise(parts))
    return sum(spaces) + sum(part.wrap(room, math.inf)[1] for part in parts)


def _words(block: Heading | str | Remark | Reference) -> Any:
    match block:
        case Heading():
            heading = _paragraph(block.text, _HEADINGS[block.level])
            heading.bookmark = block
            return heading
        case Remark():
            return _paragraph(block.text, _NOTICE[block.level])
        case Reference():
            return _paragraph(block.text, _REFERENCE)
    return _paragraph(block, _BODY)


def _title(report: Report) -> Iterator[Any]:
    if logo := report.setup.logo:
        size = logo_size(logo, layout.LOGO_BOX)
        yield platypus.Image(io.BytesIO(logo.png), *size, hAlign="LEFT")
    yield _paragraph(report.title, _TITLE)
    for label, text in report.particulars.items():
        yield _paragraph(text, _PARTICULAR, label)
    if lacking := fonts.lacking_letters("".join(report.texts())):
        yield _words(Remark(f"Check: {lacking}", "check"))


def _story(report: Report, pictures: dict[int, Picture]) -> Iterator[Any]:
    """Headings wait for what follows them, and stay on its page."""
    headings: list[Any] = []
    for block in report.blocks:
        if isinstance(block, Heading):
            if block.new_page:
                yield platypus.PageBreak()
            headings.append(_words(block))
            continue
        for parts in _pieces(block, layout.text_width(report), pictures):
            if isinstance(block, NumberedTable) and len(block.table.rows) >= layout.SHORT_TABLE:
                yield from (platypus.CondPageBreak(ROOM_FOR_LONG_TABLE), *headings, *parts)
            else:
                yield platypus.KeepTogether([*headings, *parts])
            headings = []


def _pieces(block: Block, room: float, pictures: dict[int, Picture]) -> Iterator[list[Any]]:
    """A page may end between two pieces."""
    match block:
        case NumberedFigure():
            picture = pictures[block.number]
            yield [
                platypus.Spacer(0, 6),
                platypus.Image(io.BytesIO(picture.png), *picture.size),
                _paragraph(f"Figure {block.number}. {block.figure.title}", _UNDER_FIGURE),
            ]
        case NumberedTable():
            yield from _table(block, room)
        case _:
            yield [_words(block)]


def _table(block: NumberedTable, room: float) -> Iterator[list[Any]]:
    table, grids = block.table, list(layout.grids(block.table, room))
    caption = f"Table {block.number}. {table.title}"
    for grid in grids:
        parts = [_paragraph(caption, _CAPTION), _grid(grid, table.colours)]
        if table.remark and grid is grids[-1]:
            parts.append(_paragraph(table.remark, _REMARK))
        yield parts
        caption = f"Table {block.number}, continued"


def _grid(grid: Grid, colours: tuple[str, ...]) -> Any:
    styles = [_NUMBER if numeric else _CELL for numeric in grid.numeric]
    whole = ((0, 0), (-1, -1))
    style: list[tuple[Any, ...]] = [
        ("BACKGROUND", (0, 0), (-1, 0), layout.HEADER_COLOUR),
        ("LINEBELOW", *whole, 0.25, layout.RULE_COLOUR),
        ("VALIGN", *whole, "MIDDLE"),
        *((f"{side}PADDING", *whole, layout.CELL_PADDING) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", *whole, 2) for side in ("TOP", "BOTTOM")),
        *(("LINEBEFORE", (0, row), (0, row), 3, c, 0) for row, c in enumerate(colours, 1)),
    ]
    cells = [list(map(_paragraph, row, styles)) for row in grid.rows]
    return platypus.Table(cells, grid.widths, style=style, repeatRows=1, hAlign="LEFT")
