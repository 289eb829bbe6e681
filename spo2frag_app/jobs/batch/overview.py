"""A batch's results for a person to look over. The results file is for programs."""

from collections.abc import Iterable

from spo2frag_app.jobs.batch.output import Outcome, unsafe_texts
from spo2frag_app.views.content import Cell, Table

HEADERS = ("Building", "Limit state", "Measure", "Median (g)", "β", "Annual rate", "Standing")


def results_overview(outcomes: Iterable[Outcome]) -> Table:
    """A row for each building and limit state. A column with nothing in it is left out."""
    rows: list[tuple[Cell, ...]] = []
    for outcome in outcomes:
        if "error" in outcome:
            rows.append((outcome["name"], None, None, None, None, None, "Failed"))
        for state in outcome.get("limit_states", ()):
            curve = (state["name"], outcome["measure"]["name"], state["median_g"], state["beta"])
            rows.append((outcome["name"], *curve, state["annual_rate"], _standing(outcome)))
    filled = [c for c in range(len(HEADERS)) if any(row[c] is not None for row in rows)]
    return Table(
        "Batch results",
        tuple(HEADERS[c] for c in filled),
        tuple(tuple(row[c] for c in filled) for row in rows),
    )


def building_remarks(outcomes: Iterable[Outcome]) -> tuple[str, ...]:
    """Each building's notices above a note, the unsafe ones first."""
    remarks: dict[str, list[str]] = {"unsafe": [], "check": []}
    for outcome in outcomes:
        for notice in outcome.get("notices", ()):
            if notice["level"] in remarks:
                remarks[notice["level"]].append(
                    f"Row {outcome['row']}, {outcome['name']} ({notice['level']}): {notice['text']}"
                )
    return (*remarks["unsafe"], *remarks["check"])


def _standing(outcome: Outcome) -> str | None:
    if unsafe_texts(outcome):
        return "Unsafe"
    checks = sum(notice["level"] == "check" for notice in outcome["notices"])
    return f"{checks} to check" if checks else None
