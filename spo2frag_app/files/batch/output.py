"""A batch's results table, and its NRML."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.atomic import write_atomically
from spo2frag_app.files.exports.findings import export_item
from spo2frag_app.files.exports.risk_engines import FragilityFunction, nrml_bytes
from spo2frag_app.plots.content import Cell, Table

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
)


def check_outputs(out: Path, nrml: Path | None) -> None:
    if out.suffix.lower() not in (".csv", ".xlsx", ".json"):
        raise InputError(f"{out.name} must end in .csv, .xlsx or .json.", "--out")
    if nrml and nrml.suffix.lower() != ".xml":
        raise InputError(f"{nrml.name} must end in .xml.", "--nrml")


def write_results(out: Path, outcomes: Iterable[Outcome]) -> None:
    if out.suffix.lower() == ".json":
        write_atomically(out, json.dumps({"buildings": list(outcomes)}, indent=1).encode())
    else:
        export_item(
            Table("Batch", HEADERS, tuple(row for outcome in outcomes for row in _rows(outcome))),
            out,
        )


def _rows(outcome: Outcome) -> Iterator[tuple[Cell, ...]]:
    """A row for each limit state, with the warnings on the first; or one row with the error."""
    if "error" in outcome:
        yield (outcome["name"], *[None] * 6, outcome["error"], None)
    for index, state in enumerate(outcome.get("limit_states", ())):
        numbers = (state["median_g"], state["beta"], state["annual_rate"], outcome["period_s"])
        yield (
            outcome["name"],
            state["name"],
            *numbers,
            outcome["method"],
            None,
            None if index else " | ".join(outcome["warnings"]),
        )


def write_nrml(path: Path, title: str, outcomes: Iterable[Outcome]) -> tuple[str, ...]:
    """One model has one list of limit states, so buildings with another list are left out."""
    functions, warnings = [], []
    for outcome in outcomes:
        states = sorted(
            outcome.get("limit_states", ()), key=lambda state: state["drift"] or float("inf")
        )
        if not states:
            continue
        curves = tuple((s["name"], s["median_g"], s["beta"]) for s in states)
        try:
            functions.append(FragilityFunction(outcome["name"], outcome["period_s"], curves))
        except InputError as error:
            warnings.append(f"{outcome['name']} is not in the NRML: {error}")
    if not functions:
        return (*warnings, f"No building has curves, so {path.name} was not written.")
    lists = [tuple(name for name, _, _ in function.states) for function in functions]
    usual = Counter(lists).most_common(1)[0][0]
    write_atomically(
        path,
        nrml_bytes(title, [f for f, names in zip(functions, lists, strict=True) if names == usual]),
    )
    if others := [f.name for f, names in zip(functions, lists, strict=True) if names != usual]:
        warnings.append(
            "These buildings are not in the NRML, because their limit states are not "
            f"{', '.join(usual)}: {', '.join(others)}."
        )
    return tuple(warnings)
