"""Fragility curves for OpenQuake (NRML 0.5) and for pelicun."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import geometric_mean
from xml.etree import ElementTree

from spo2frag_app import __version__
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.measure import GEM_SPAN, IntensityMeasure
from spo2frag_app.engine.motions.suite_spectra import firm_soil_ratio
from spo2frag_app.files.exports.tables import printable, table_text
from spo2frag_app.views.content import Cell, Table
from spo2frag_app.views.summaries import FragilityFunction

LOWEST_SA, HIGHEST_SA = 0.001, 10.0  # OpenQuake clamps the intensity to a range
MOST_PERIODS = 100  # OpenQuake takes 256 intensity measures, and other models need theirs too
PERIODS_PER_DECADE = 40  # so no period moves by over 3%
# OpenQuake makes a column of each state, beside its own.
_OPENQUAKE_COLUMNS = re.compile(
    r"no_damage|(asset|event|rlz|agg|loss|site)_id|loss_type|taxonomy|lon|lat|id|number", re.I
)
# pelicun reads these as a number, a truth value or a blank.
_PELICUN_WORDS = re.compile(r"[\d.]+(e\d+)?|inf(inity)?|nan?|null|none|true|false", re.I)


def on_shared_periods(functions: Sequence[FragilityFunction]) -> list[FragilityFunction]:
    """Returns each at the nearest period of one grid, its medians times the suite's ratio."""
    moved = []
    for function in functions:
        own = function.measure
        if not own.period:
            moved.append(function)
            continue
        place = round(PERIODS_PER_DECADE * math.log10(own.period))
        measure = replace(own, period=round(10 ** (place / PERIODS_PER_DECADE), 3), own=False)
        ratio = geometric_mean(firm_soil_ratio(measure.periods, own.periods))
        states = tuple((name, median * ratio, beta) for name, median, beta in function.states)
        moved.append(replace(function, measure=measure, states=states))
    return moved


def openquake_name(measure: IntensityMeasure) -> str:
    """Its AvgSA(T) is over GEM's range. Plain AvgSA is over the periods that a job lists."""
    if measure.span not in (None, GEM_SPAN):
        return "AvgSA"
    if not measure.period:
        return "PGA"
    return f"{'AvgSA' if measure.span else 'SA'}({round(measure.period, 3)})"


def _description(title: str, functions: Sequence[FragilityFunction], remark: str) -> str:
    text = f"{title}, by SPO2FRAG for Python {__version__}"
    listed = {f.measure for f in functions if openquake_name(f.measure) == "AvgSA"}
    if len(listed) > 1:
        raise InputError(
            "OpenQuake's AvgSA has one list of periods for all buildings. Fix the period, as in "
            "avgsa:0.2-3@1.0, or use plain avgsa.",
            "--im",
        )
    for measure in listed:
        text += f". AvgSA is over the periods {' '.join(f'{t:.4g}' for t in measure.periods)} s"
    return printable(f"{text}. {remark}" if remark else text)


def _pelicun_demand(measure: IntensityMeasure) -> str:
    if measure.span:
        raise InputError(
            "pelicun has no demand for average Sa. Export the curves in Sa or PGA.", "--im"
        )
    return (
        f"Spectral Acceleration|{round(measure.period, 3)}"
        if measure.period
        else "Peak Ground Acceleration"
    )


def _identifiers(
    names: Iterable[str], forbidden: str, kind: str, reserved: re.Pattern[str] | None = None
) -> list[str]:
    """ASCII, unique and short enough. `kind` stands for an empty name, or before a reserved one."""
    taken: dict[str, None] = {}
    for name in names:
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        stem = re.sub(forbidden, "_", letters).strip("_-") or kind
        if reserved and reserved.fullmatch(stem):
            stem = f"{kind}_{stem}"
        identifier, number = stem[:68], 1
        while identifier in taken:
            number += 1
            identifier = f"{stem[:68]}_{number}"
        taken[identifier] = None
    return list(taken)


def nrml_bytes(title: str, functions: Sequence[FragilityFunction], remark: str = "") -> bytes:
    """All the functions must have the same limit states."""
    names = [name for name, _, _ in functions[0].states]
    states = _identifiers(names, r"[^\w:-]+", "state", _OPENQUAKE_COLUMNS)
    root = ElementTree.Element("nrml", xmlns="http://openquake.org/xmlns/nrml/0.5")
    model_id = _identifiers([title], r"[^\w-]+", "model")[0]
    model = ElementTree.SubElement(
        root, "fragilityModel", id=model_id, assetCategory="buildings", lossCategory="structural"
    )
    ElementTree.SubElement(model, "description").text = _description(title, functions, remark)
    ElementTree.SubElement(model, "limitStates").text = " ".join(states)
    for function, identifier in zip(
        functions,
        _identifiers((f.name for f in functions), r"[^\w.:/+-]+", "building"),
        strict=True,
    ):
        element = ElementTree.SubElement(
            model, "fragilityFunction", id=identifier, format="continuous", shape="logncdf"
        )
        lowest = min(
            LOWEST_SA, *(median * math.exp(-6 * beta) for _, median, beta in function.states)
        )
        highest = max(
            HIGHEST_SA, *(median * math.exp(4 * beta) for _, median, beta in function.states)
        )
        ElementTree.SubElement(
            element,
            "imls",
            imt=openquake_name(function.measure),
            noDamageLimit=f"{lowest:.3g}",
            minIML=f"{lowest:.3g}",
            maxIML=f"{highest:.3g}",
        )
        for state, (_, median, beta) in zip(states, function.states, strict=True):
            mean = median * math.exp(beta**2 / 2)  # NRML takes arithmetic moments
            ElementTree.SubElement(
                element,
                "params",
                ls=state,
                mean=f"{mean:.8g}",
                stddev=f"{mean * math.sqrt(math.expm1(beta**2)):.8g}",
            )
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"


def pelicun_bytes(*functions: FragilityFunction) -> bytes:
    """A row for each. One with fewer limit states than another ends in blanks."""
    names = _identifiers((function.name for function in functions), r"[^A-Za-z0-9.]+", "building")
    rows = [
        _pelicun_row(f, name.replace("_", ".")) for f, name in zip(functions, names, strict=True)
    ]
    headers = tuple(dict.fromkeys(header for row in rows for header in row))
    table = Table("pelicun", headers, tuple(tuple(map(row.get, headers)) for row in rows))
    return table_text(table).encode("ascii")


def _pelicun_row(function: FragilityFunction, name: str) -> dict[str, Cell]:
    # pelicun multiplies a non-directional demand by 1.2, and splits ids at '-'.
    cells: dict[str, Cell] = {
        "ID": f"building.{name}" if _PELICUN_WORDS.fullmatch(name) else name,
        "Incomplete": 0,
        "Demand-Type": _pelicun_demand(function.measure),
        "Demand-Unit": "g",
        "Demand-Offset": 0,
        "Demand-Directional": 1,
    }
    for number, (_, median, beta) in enumerate(function.states, 1):
        fields: dict[str, Cell] = {
            "Family": "lognormal",
            "Theta_0": median,
            "Theta_1": beta,
            "DamageStateWeights": None,
        }
        cells |= {f"LS{number}-{field}": value for field, value in fields.items()}
    return cells
