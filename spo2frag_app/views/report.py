"""The report as a list of blocks, numbered and in order. The PDF and the .docx both set these."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count, takewhile
from typing import TypeAlias

from spo2frag_app import __version__
from spo2frag_app.engine.notices import Level
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.report_setup import ReportSetup
from spo2frag_app.views.content import Section, Table, notice_label
from spo2frag_app.views.figure import Figure

PROGRAM = f"SPO2FRAG for Python {__version__}"
FOOTER_TITLE = 60  # letters
RECALLED = "Some details of these works are recalled. Check a citation before you repeat it."


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Remark:
    """A notice, shaded by its level."""

    text: str
    level: Level


@dataclass(frozen=True)
class Reference:
    text: str


@dataclass(frozen=True, eq=False)
class NumberedTable:
    number: int
    table: Table


@dataclass(frozen=True, eq=False)
class NumberedFigure:
    number: int
    figure: Figure


Block: TypeAlias = Heading | str | Remark | Reference | NumberedTable | NumberedFigure


@dataclass(frozen=True, eq=False)
class Front:
    """Page one, for the client."""

    assessed: tuple[str, ...]
    result: tuple[str, ...]
    warnings: tuple[str, ...]  # the unsafe notices
    figure: Figure | None


@dataclass(frozen=True, eq=False)
class Chapter:
    """Sections under one heading. Without a title, each section is a chapter of its own."""

    title: str
    sections: Sequence[Section]


@dataclass(frozen=True, eq=False)
class Report:
    title: str
    setup: ReportSetup
    particulars: dict[str, str]  # under the title
    blocks: tuple[Block, ...]

    @property
    def page_one(self) -> list[Heading | str | Remark]:
        """Its words, which stand above its figure."""
        blocks = takewhile(lambda b: not (isinstance(b, Heading) and b.new_page), self.blocks)
        return [block for block in blocks if isinstance(block, Heading | str | Remark)]

    def texts(self) -> Iterator[str]:
        """All that is set in type."""
        yield from (self.title, *self.particulars.values())
        for block in self.blocks:
            match block:
                case NumberedTable(table=table):
                    yield from (table.title, table.remark, *table.headers, *chain(*table.texts()))
                case NumberedFigure(figure=figure):
                    yield figure.title
                case _:
                    yield block if isinstance(block, str) else block.text

    @property
    def footer(self) -> str:
        title = self.title
        if len(title) > FOOTER_TITLE:
            title = f"{title[:FOOTER_TITLE]}…"
        revision = self.particulars.get("Revision")
        return f"{title}  |  Revision {revision[:20]}" if revision else title


def report(
    title: str, project: Project, front: Front, chapters: Sequence[Chapter], omitted: str = ""
) -> Report:
    """`omitted` is a sentence on what the set-up leaves out."""
    setup = project.report
    particulars = {
        "Client": setup.client,
        "Engineer": setup.engineer,
        "Checked by": setup.checker,
        "Revision": setup.revision,
        "Date": str(datetime.date.today()),
    }
    items = [*_front(front), *_body(chapters, front.figure), *_back(project, chapters, omitted)]
    given = {label: text.strip() for label, text in particulars.items() if text.strip()}
    return Report(title, setup, given, tuple(_numbered(items)))


_Item: TypeAlias = Block | Table | Figure


def _front(front: Front) -> Iterator[_Item]:
    # With no label: a client would read "Unsafe" as said of the building.
    remarks = [Remark(text, "unsafe") for text in front.warnings]
    for title, items in (
        ("What was assessed", front.assessed),
        ("Result", front.result),
        ("Why the result may be materially wrong", remarks),
    ):
        if items:
            yield Heading(title, 2)
            yield from items
    if front.figure:
        yield front.figure


def _body(chapters: Sequence[Chapter], shown: Figure | None) -> Iterator[_Item]:
    numbers = count(1)
    for chapter in chapters:
        sections = [(s.title, items) for s in chapter.sections if (items := _section(s, shown))]
        if chapter.title:
            number = next(numbers)
            yield Heading(f"{number}  {chapter.title}", new_page=True)
            for index, (title, items) in enumerate(sections, 1):
                yield from (Heading(f"{number}.{index}  {title}", 2), *items)
        else:
            for index, (title, items) in enumerate(sections):
                yield from (Heading(f"{next(numbers)}  {title}", new_page=not index), *items)


def _section(section: Section, shown: Figure | None) -> list[_Item]:
    """Less the figure that page one has shown, and any note that a paragraph has said."""
    said = " ".join(section.paragraphs)
    notices = [n for n in section.notices if n.level != "note" or n.text not in said]
    return [
        *section.paragraphs,
        *(Remark(f"{notice_label(n)}: {n.text}", n.level) for n in notices),
        *(table for table in section.tables if table.rows and not table.bulk),
        *(f for f in section.figures if not shown or f.title != shown.title),
    ]


def _back(project: Project, chapters: Sequence[Chapter], omitted: str) -> Iterator[_Item]:
    yield Heading("About this report")
    yield (
        f"Made by {PROGRAM}, an independent implementation of the published methods. Random seed: "
        f"{project.seed:.0f}. The code tables and coefficients are transcriptions, not checked "
        "against the standards themselves."
    )
    yield (
        "A notice marked Unsafe says that a result may be materially wrong: it is no verdict on "
        "the building. One marked Check is an assumption for the engineer to confirm."
    )
    if omitted:
        yield omitted
    works = {work for chapter in chapters for s in chapter.sections for work in s.references}
    if works:
        yield Heading("References")
        yield from map(Reference, sorted(works))
        yield RECALLED


def _numbered(items: Sequence[_Item]) -> Iterator[Block]:
    tables, figures = count(1), count(1)
    for item in items:
        if isinstance(item, Table):
            yield NumberedTable(next(tables), item)
        elif isinstance(item, Figure):
            yield NumberedFigure(next(figures), item)
        else:
            yield item


def chosen_sections(sections: Sequence[Section], left_out: Sequence[str]) -> list[Section]:
    """Of one case. Its results keep the unsafe notices, and the checks of the steps left out."""
    results, *steps = sections
    kept = tuple(
        n
        for n in results.notices
        if n.level == "unsafe" or (n.level == "check" and n.step in left_out)
    )
    return [replace(results, notices=kept), *(s for s in steps if s.step not in left_out)]
