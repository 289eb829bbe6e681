"""A batch's results table, and its NRML."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.measure import measure_named
from spo2frag_app.engine.notices import Notice, check
from spo2frag_app.files.atomic import write_atomically
from spo2frag_app.files.exports.risk_engines import (
    MOST_PERIODS,
    nrml_bytes,
    on_shared_periods,
    openquake_name,
)
from spo2frag_app.jobs.exports import export_item
from spo2frag_app.views.content import Cell, Table
from spo2frag_app.views.summaries import FragilityFunction

Outcome: TypeAlias = dict[str, Any]
HEADERS = (
    "name",
    "limit_state",
    "median_g",
    "beta",
    "annual_rate",
    "period_s",
    "method",
    "error",
    "warnings",
    "unsafe",
    "measure",
)
# Added where any building has a verdict: the JSON's keys for a state, then for its building.
OF_A_CHECK = (
    "return_period_years",
    "demand_m",
    "capacity_m",
    "ratio",
    "met",
    "capacity_pga_g",
    "probability",
)
OF_A_RATING = ("pam", "is_v", "class")


def check_outputs(out: Path, nrml: Path | None) -> None:
    if out.suffix.lower() not in (".csv", ".xlsx", ".json"):
        raise InputError(f"{out.name} must end in .csv, .xlsx or .json.", "--out")
    if nrml and nrml.suffix.lower() != ".xml":
        raise InputError(f"{nrml.name} must end in .xml.", "--nrml")


def write_results(out: Path, outcomes: Iterable[Outcome]) -> None:
    if out.suffix.lower() == ".json":
        write_atomically(out, json.dumps({"buildings": list(outcomes)}, indent=1).encode())
    else:
        rows = [row for outcome in outcomes for row in _rows(outcome)]
        headers: tuple[str, ...] = (*HEADERS, *OF_A_CHECK, *OF_A_RATING)
        if all(cell is None for row in rows for cell in row[len(HEADERS) :]):
            headers = HEADERS
        filled = tuple((*row, *[None] * len(headers))[: len(headers)] for row in rows)
        export_item(Table("Batch", headers, filled), out)


def unsafe_texts(outcome: Outcome) -> list[str]:
    return [n["text"] for n in outcome.get("notices", ()) if n["level"] == "unsafe"]


def _rows(outcome: Outcome) -> Iterator[tuple[Cell, ...]]:
    """A row for each limit state, with the warnings on the first; or one row with the error."""
    if "error" in outcome:
        yield (outcome["name"], *[None] * 6, outcome["error"])
    for index, state in enumerate(outcome.get("limit_states", ())):
        numbers = (state["median_g"], state["beta"], state["annual_rate"], outcome["period_s"])
        yield (
            outcome["name"],
            state["name"],
            *numbers,
            outcome["method"],
            None,
            None if index else " | ".join(outcome["warnings"]),
            " | ".join(unsafe_texts(outcome)) or None,
            outcome["measure"]["name"],
            *_verdict_cells(outcome.get("verdict"), state["name"]),
        )


def _verdict_cells(verdict: Outcome | None, state: str) -> list[Cell]:
    if verdict is None:
        return []
    checked: Outcome = next((s for s in verdict["limit_states"] if s["name"] == state), {})
    if checked:
        checked = checked | {"met": "yes" if checked["met"] else "no"}
    return [*map(checked.get, OF_A_CHECK), *map((verdict["sismabonus"] or {}).get, OF_A_RATING)]


def write_nrml(path: Path, title: str, outcomes: Iterable[Outcome]) -> tuple[Notice, ...]:
    """One model has one list of limit states, so buildings with another list are left out."""
    functions, notices = [], []
    for outcome in outcomes:
        states = sorted(
            outcome.get("limit_states", ()), key=lambda state: state["drift"] or float("inf")
        )
        if not states:
            continue
        curves = tuple((s["name"], s["median_g"], s["beta"]) for s in states)
        try:
            functions.append(
                FragilityFunction(
                    outcome["name"], measure_named(outcome["measure"]["im"], None), curves
                )
            )
        except InputError as error:
            notices.append(check(f"{outcome['name']} is not in the NRML: {error}"))
    if not functions:
        return (*notices, check(f"No building has curves, so {path.name} was not written."))
    lists = [tuple(name for name, _, _ in function.states) for function in functions]
    usual = Counter(lists).most_common(1)[0][0]
    kept = [f for f, names in zip(functions, lists, strict=True) if names == usual]
    if (periods := len({openquake_name(f.measure) for f in kept})) > MOST_PERIODS:
        kept = on_shared_periods(kept)
        notices.append(
            check(
                f"The buildings have {periods} different periods, and OpenQuake takes 256 "
                f"intensity measures in all. In {path.name} they share a grid of "
                f"{len({f.measure for f in kept})}, each within about 3% of T*, and the medians "
                "are converted by the spectral ratio of the firm-soil suite. The results table "
                "stays at T*."
            )
        )
    try:
        content = nrml_bytes(title, kept)
    except InputError as error:
        return (*notices, check(f"{path.name} was not written. {error}"))
    write_atomically(path, content)
    if others := [f.name for f, names in zip(functions, lists, strict=True) if names != usual]:
        notices.append(
            check(
                "These buildings are not in the NRML, because their limit states are not "
                f"{', '.join(usual)}: {', '.join(others)}."
            )
        )
    return tuple(notices)
