"""The rows of a storey table as levels: which count, which way up, and which is the base."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.storey_columns import Column, Role, StoreyTable

_BASE = re.compile(r"base( level)?|foundations?|footings?|fondazione|cimentacion")
_GROUND = re.compile(r"ground( floor| level)?|gf?|gl|(level|floor|stor(e?y)|l)? ?0+")
_ROOF = re.compile(r"\b(roof|rf|top|terrace|penthouse|copertura|azotea|techo|cubierta|toit)\b")
_BELOW_GROUND = re.compile(r"basement|sotano|^(b|p|s|lg) ?\d")
_TOTAL = re.compile(r"(grand )?(totals?|totale|sum|suma|somma|all)\b.*")


class Doubt(InputError):
    """A question about a storey table. Each answer is a label, and the value of the option."""

    def __init__(self, question: str, option: str, answers: dict[str, str]) -> None:
        super().__init__(question, option)
        self.answers = answers

    @property
    def with_option(self) -> str:
        return f"{self} (option {self.option}: {', '.join(self.answers.values())})"


@dataclass
class Dialogue:
    """The user's answers so far, by option, and what is to be told in return."""

    answers: dict[str, str]
    said: list[str] = field(default_factory=list)

    def ask(self, question: str, option: str, answers: dict[str, str]) -> str:
        if option not in self.answers:
            raise Doubt(question, option, answers)
        return self.answers[option]

    def say(self, text: str) -> None:
        if text not in self.said:
            self.said.append(text)


@dataclass(frozen=True)
class Level:
    name: str
    rows: tuple[int, ...]  # one for each diaphragm


def value_of(table: StoreyTable, level: Level, column: Column) -> float:
    """In the table's own unit. The masses of a level's diaphragms are added up."""
    values = table.sheet.numbers(np.array(level.rows), [column.index])
    return float(values.sum() if column.role == "mass" else values[0, 0])


def levels_of(table: StoreyTable, dialogue: Dialogue) -> tuple[Level | None, list[Level]]:
    """The base, if it has a row, and the floors from the ground up."""
    levels = _ground_up(table, _listed(table, dialogue), dialogue)
    if not _is_base(table, levels[0], dialogue):
        return None, levels
    if len(levels) == 1:
        raise InputError(f"{table.sheet.title} has a base, but no storey. Copy the whole table.")
    dialogue.say("the base row was left out")
    return levels[0], levels[1:]


def _listed(table: StoreyTable, dialogue: Dialogue) -> list[Level]:
    sheet, rows = table.sheet, _storey_rows(table, dialogue)
    names = table.columns_of("name")
    for other in (column for column in names[1:] if column.header == names[0].header):
        if sheet.column_texts(rows, other.index) != sheet.column_texts(rows, names[0].index):
            raise InputError(
                f"{sheet.title} has tables side by side whose storeys differ. Put one under the "
                "other."
            )
    if not names:
        return [Level("", (row,)) for row in rows]
    named: dict[str, tuple[int, ...]] = {}
    for row in rows:
        name = table.name(row)
        if not name or (name in named and not table.by_diaphragm):
            raise InputError(
                f"{sheet.title}, cell {sheet.address(row, names[0].index)}: each storey needs one "
                "row, and a name of its own."
            )
        named[name] = (*named.get(name, ()), row)
    if len(named) < len(rows):
        dialogue.say("the diaphragms of each storey were added up")
    return [Level(name, own) for name, own in named.items()]


def _storey_rows(table: StoreyTable, dialogue: Dialogue) -> list[int]:
    """Without totals and remarks. A storey whose cells are empty stays, to be complained of."""
    sheet, rows = table.sheet, []
    valued = [column.index for column in table.columns_of("mass", "height", "elevation")]
    for row in table.rows:
        if any(_TOTAL.fullmatch(plain_words(text)) for text in sheet.texts(row)[: valued[0]]):
            dialogue.say("the total was left out")
        else:
            rows.append(row)
    while rows and not (sheet.numeric[rows[-1], valued].any() or _is_storey(table.name(rows[-1]))):
        rows.pop()
    if not rows:
        raise InputError(f"{sheet.title} has a total, but no storey. Copy the whole table.")
    # With no names, two equal floors or a heavy third one would look like a total.
    if len(rows) > (2 if table.columns_of("name") else 3) and not table.name(rows[-1]):
        for column in table.columns_of("mass", "height"):
            *values, last = sheet.values[rows, column.index]
            if np.isclose(np.nansum(values), last, rtol=1e-3):
                dialogue.say("the total was left out")
                return rows[:-1]
    return rows


def _is_storey(name: str) -> bool:
    words = plain_words(name)
    if len(words.split()) > 2:  # a remark
        return False
    return any(re.search(pattern, words) for pattern in (_BASE, _ROOF, "ground", r"\d"))


def _ground_up(table: StoreyTable, levels: list[Level], dialogue: Dialogue) -> list[Level]:
    if len(levels) == 1:
        return levels
    places = _elevations(table, levels) or _shuffled_numbers(levels)
    if places:
        ordered = [levels[index] for index in np.argsort(places)]
    elif _roof_first(table, levels, dialogue):
        ordered = levels[::-1]
    else:
        ordered = levels
    if ordered == levels[::-1]:
        dialogue.say("the roof came first, so the order was reversed")
    elif ordered != levels:
        dialogue.say("the rows were sorted from the ground up")
    return ordered


def _elevations(table: StoreyTable, levels: list[Level]) -> list[float]:
    columns = table.columns_of("elevation")
    if not columns:
        return []
    elevations = [value_of(table, level, columns[0]) for level in levels]
    if not _rises(elevations) and not _rises(elevations[::-1]):
        raise InputError(
            f"{table.sheet.title}: the values under '{columns[0].header}' do not rise from floor "
            "to floor. Sort the rows, or head the column Height if it holds storey heights."
        )
    return elevations


def _rises(values: list[float]) -> bool:
    return all(lower < upper for lower, upper in pairwise(values))


def _numbers(levels: list[Level]) -> list[float]:
    """Those in the names, but not of basements, which count downwards."""
    found = (
        re.search(r"(?:(?<!\w)-)?\d+(?:\.\d+)?", level.name)
        for level in levels
        if not _BELOW_GROUND.search(plain_words(level.name))
        and not _ROOF.search(plain_words(level.name))
    )
    return [float(number[0]) for number in found if number]


def _shuffled_numbers(levels: list[Level]) -> list[float]:
    """Sorted as words, the storeys come as Base, Story1, Story10, Story2."""
    floors = [level for level in levels if not _BASE.fullmatch(plain_words(level.name))]
    numbers, stems = _numbers(floors), {re.sub(r"\d+", "", level.name) for level in floors}
    if (
        len(stems) > 1
        or len(set(numbers)) < len(floors)
        or _rises(numbers)
        or _rises(numbers[::-1])
    ):
        return []
    places = dict(zip(floors, numbers, strict=True))
    return [places.get(level, -np.inf) for level in levels]


def _roof_first(table: StoreyTable, levels: list[Level], dialogue: Dialogue) -> bool:
    signs = set()
    for level, is_first in ((levels[0], True), (levels[-1], False)):
        words = plain_words(level.name)
        if _ROOF.search(words):
            signs.add(is_first)
        if _BASE.fullmatch(words) or _GROUND.fullmatch(words):
            signs.add(not is_first)
    numbers = _numbers(levels)
    if not _rises(numbers):
        signs.add(True)
    if not _rises(numbers[::-1]):
        signs.add(False)
    if len(signs) == 1:
        return signs.pop()
    if table.from_etabs and not signs:
        return True
    answer = dialogue.ask(
        f"{table.sheet.title}: it is not clear which way up the storeys are. Which comes first?",
        "--storey-first",
        {"The roof": "roof", "The ground storey": "ground"},
    )
    return answer == "roof"


def _is_nil(table: StoreyTable, row: int, role: Role) -> bool:
    """Whether the table has such a column, with a zero, a dash or nothing in this row."""
    texts = [table.sheet.text(row, column.index) for column in table.columns_of(role)]
    return bool(texts) and all(re.fullmatch(r"[-+\u2013\u2014±0.,]*", text) for text in texts)


def _is_base(table: StoreyTable, lowest: Level, dialogue: Dialogue) -> bool:
    sheet, row, words = table.sheet, lowest.rows[0], plain_words(lowest.name)
    named_base, named_ground = bool(_BASE.fullmatch(words)), bool(_GROUND.fullmatch(words))
    at_zero = _is_nil(table, row, "elevation")
    if heights := table.columns_of("height"):
        if _is_nil(table, row, "height"):
            # Without another sign, an empty cell is a storey's missing height.
            written = bool(sheet.numeric[row, heights[0].index])
            return named_base or named_ground or at_zero or written
        in_doubt = named_base
    elif named_base or at_zero or (named_ground and _is_nil(table, row, "mass")):
        return True
    else:
        sunk = any(value_of(table, lowest, c) < 0 for c in table.columns_of("elevation"))
        in_doubt = named_ground or sunk
    if not in_doubt:
        return False
    answer = dialogue.ask(
        f"{sheet.title}: is row {row + 1} ({lowest.name or 'the lowest'}) the base, which does not "
        "move, or the lowest floor that does?",
        "--storey-lowest",
        {"The base": "base", "A floor": "floor"},
    )
    return answer == "base"
