"""The report for Word: real tables, and a style for every kind of paragraph."""

import datetime
import io
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor
from reportlab.lib.utils import simpleSplit

from spo2frag_app.engine.progress import Progress, unwatched
from spo2frag_app.files.exports import report_layout as layout
from spo2frag_app.files.exports.report_layout import Grid, one_line
from spo2frag_app.files.logo import logo_size
from spo2frag_app.views.report import (
    PROGRAM,
    Heading,
    NumberedFigure,
    NumberedTable,
    Reference,
    Remark,
    Report,
)

FONT = "Arial"
LINE_HEIGHT = 1.22  # of the font's size
LONGEST_PROPERTY = 255  # letters; Word's own limit
# Size, space before and space after, in points.
STYLES = {
    "Normal": (9.5, 0, 5),
    "Title": (18, 4, 6),
    "Heading 1": (13, 14, 5),
    "Heading 2": (11, 9, 3),
    "Caption": (8.5, 6, 4),
    "Footer": (7.5, 0, 0),
    "Particulars": (9.5, 0, 1),
    "Figure": (9.5, 6, 0),
    "Table Text": (8, 2, 2),
    "Table Number": (8, 2, 2),
    "Table Note": (8, 3, 6),
    "Bibliography": (9.5, 0, 4),
    **{level.capitalize(): (9, 2, 4) for level in layout.NOTICE_COLOURS},
}


def docx_bytes(report: Report, progress: Progress = unwatched) -> bytes:
    document, room = docx.Document(), layout.text_width(report)
    _set_styles(document.styles)
    _set_page(document, report)
    _add_title(document, report)
    pictures = layout.pictures(report, _page_one_height(report), progress)
    for block in report.blocks:
        match block:
            case Heading():
                heading = document.add_heading(one_line(block.text), block.level)
                heading.paragraph_format.page_break_before = block.new_page or None
            case str():
                document.add_paragraph(one_line(block))
            case Remark():
                document.add_paragraph(one_line(block.text), block.level.capitalize())
            case Reference():
                document.add_paragraph(one_line(block.text), "Bibliography")
            case NumberedTable():
                _add_table(document, block, room)
            case NumberedFigure():
                picture = pictures[block.number]
                paragraph = document.add_paragraph(style="Figure")
                _add_picture(paragraph, picture.png, picture.size, block.figure.title)
                caption = _add_caption(document, "Figure", block.number, block.figure.title)
                caption.alignment = WD_ALIGN_PARAGRAPH.CENTER
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _page_one_height(report: Report) -> float:
    """Of its words, as Word should set them: Arial is as wide as Helvetica."""
    paragraphs = [("Title", report.title)]
    paragraphs += [("Particulars", f"{k}      {v}") for k, v in report.particulars.items()]
    for block in report.page_one:
        if isinstance(block, str):
            paragraphs.append(("Normal", block))
        else:
            paragraphs.append(("Heading 2" if isinstance(block, Heading) else "Unsafe", block.text))
    height = layout.LOGO_BOX[1] + 12 if report.setup.logo else 0.0
    for style, text in paragraphs:
        size, before, after = STYLES[style]
        lines = simpleSplit(text, "Helvetica", size, 0.97 * layout.text_width(report))
        height += before + after + len(lines) * size * LINE_HEIGHT
    return height


def _element(tag: str, *children: Any, **attributes: object) -> Any:
    element = OxmlElement(f"w:{tag}", {qn(f"w:{k}"): str(v) for k, v in attributes.items()})
    element.extend(children)
    return element


def _shading(colour: str) -> Any:
    return _element("shd", val="clear", color="auto", fill=colour[1:])


def _set_styles(styles: Any) -> None:
    for name, (size, before, after) in STYLES.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        for inherited in style.element.xpath(".//w:rFonts | .//w:pBdr | .//w:tabs"):
            inherited.getparent().remove(inherited)  # the template's theme would outrank ours
        # Word wants a paragraph's shading before its spacing.
        if colour := layout.NOTICE_COLOURS.get(name.lower()):
            style.element.get_or_add_pPr().append(_shading(colour))
        style.font.name, style.font.size = FONT, Pt(size)
        form = style.paragraph_format
        form.space_before, form.space_after, form.line_spacing = Pt(before), Pt(after), 1.05
    for name in ("Title", "Heading 1", "Heading 2", "Caption"):
        styles[name].font.bold = True
        styles[name].font.color.rgb = RGBColor.from_string(layout.HEADING_COLOUR[1:])
    styles["Figure"].paragraph_format.keep_with_next = True
    styles["Figure"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    for name, indent in (("Particulars", layout.PARTICULARS_TAB), ("Bibliography", 18)):
        form = styles[name].paragraph_format
        form.left_indent, form.first_line_indent = Pt(indent), Pt(-indent)
    rule = {"val": "single", "sz": 2, "color": layout.RULE_COLOUR[1:]}
    padding = {"w": round(20 * layout.CELL_PADDING), "type": "dxa"}
    styles.add_style("Report Table", WD_STYLE_TYPE.TABLE).element.append(
        _element(
            "tblPr",
            _element("tblBorders", _element("bottom", **rule), _element("insideH", **rule)),
            _element("tblCellMar", _element("left", **padding), _element("right", **padding)),
        )
    )


def _set_page(document: Any, report: Report) -> None:
    (page,) = document.sections
    page.page_width, page.page_height = map(Pt, layout.PAPERS[report.setup.paper])
    page.left_margin = page.right_margin = Pt(layout.MARGIN)
    page.top_margin = page.bottom_margin = Pt(layout.MARGIN)
    page.footer_distance = Pt(layout.MARGIN / 2)
    (footer,) = page.footer.paragraphs
    footer.paragraph_format.tab_stops.add_tab_stop(
        Pt(layout.text_width(report)), WD_TAB_ALIGNMENT.RIGHT
    )
    footer.add_run(f"{one_line(report.footer)}\tPage ")
    _add_field(footer, "PAGE", 1)
    about = document.core_properties
    about.title = one_line(report.title)[:LONGEST_PROPERTY]
    about.author = about.last_modified_by = one_line(report.setup.engineer)[:LONGEST_PROPERTY]
    about.comments = f"Made by {PROGRAM}"
    about.created = about.modified = datetime.datetime.now(datetime.UTC)


def _add_title(document: Any, report: Report) -> None:
    if logo := report.setup.logo:
        size = logo_size(logo, layout.LOGO_BOX)
        _add_picture(document.add_paragraph(), logo.png, size, "Logo")
    document.add_paragraph(one_line(report.title), "Title")
    for label, text in report.particulars.items():
        line = document.add_paragraph(style="Particulars")
        line.add_run(f"{label}\t", "Strong")
        line.add_run(one_line(text))


def _add_picture(paragraph: Any, png: bytes, size: tuple[float, float], meaning: str) -> None:
    inline = paragraph.add_run().add_picture(io.BytesIO(png), *map(Pt, size))._inline
    inline.attrib.update({"distL": "0", "distR": "0"})  # or LibreOffice indents it
    inline.docPr.set("descr", one_line(meaning))  # for screen readers


def _add_field(paragraph: Any, instruction: str, shown: int) -> None:
    """A number that Word keeps up to date."""
    run = paragraph.add_run(str(shown))
    paragraph._p.append(_element("fldSimple", run._r, instr=instruction))


def _add_caption(document: Any, kind: str, number: int, title: str) -> Any:
    caption = document.add_paragraph(f"{kind} ", "Caption")
    _add_field(caption, f"SEQ {kind} \\* ARABIC", number)
    caption.add_run(f". {one_line(title)}")
    return caption


def _add_table(document: Any, block: NumberedTable, room: float) -> None:
    for index, grid in enumerate(layout.grids(block.table, room)):
        if index:
            caption = document.add_paragraph(f"Table {block.number}, continued", "Caption")
        else:
            caption = _add_caption(document, "Table", block.number, block.table.title)
        caption.paragraph_format.keep_with_next = True
        _add_grid(document, grid, bool(block.table.remark))
    if block.table.remark:
        document.add_paragraph(one_line(block.table.remark), "Table Note")


def _add_grid(document: Any, grid: Grid, has_remark: bool) -> None:
    table = document.add_table(0, len(grid.widths), "Report Table")
    table.autofit = False
    for column, width in zip(table.columns, grid.widths, strict=True):
        column.width = Pt(width)
    # By their ids, since python-docx would search the styles again for every cell.
    styles = [document.styles["Table Number" if n else "Table Text"].style_id for n in grid.numeric]
    last = len(grid.rows) - 1
    for index, texts in enumerate(grid.rows):
        row = table.add_row()
        row._tr.get_or_add_trPr().append(_element("cantSplit"))
        if not index:
            row._tr.trPr.append(_element("tblHeader"))
        stays = not index or (last < layout.SHORT_TABLE and (index < last or has_remark))
        for cell, text, style in zip(row.cells, texts, styles, strict=True):
            (paragraph,) = cell.paragraphs
            paragraph._p.style = style
            paragraph.paragraph_format.keep_with_next = stays or None
            paragraph.add_run(text).bold = not index or None
            if not index:
                cell._tc.get_or_add_tcPr().append(_shading(layout.HEADER_COLOUR))
            cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
