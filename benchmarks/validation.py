"""`python -m benchmarks.validation` prints the accuracy tables of docs/validation.md.

With `--write`, it also makes the table of each method's own error.
"""

import json
import math
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from pathlib import Path

import numpy as np

from benchmarks.engine import FAR_FIELD
from benchmarks.measures import NEW_ZEALAND, left_out_errors, measure_errors
from spo2frag_app import LimitState, Project, analyse, read_pushover
from spo2frag_app.engine import tables
from spo2frag_app.engine.fragility.bootstrap import median_interval, median_range
from spo2frag_app.engine.fragility.estimates import FragilityCurve
from spo2frag_app.engine.fragility.method_error import InputKind, method_error
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.motions.suite_spectra import suite_column
from spo2frag_app.engine.values import with_values_at
from spo2frag_app.files.records import read_records
from tests.frames import DATA, DRIFTS, SYSTEMS, building_of, stopped_roof, true_fragility

OUTSIDE = FAR_FIELD.parents[1] / "outside_buildings"
ERROR_TABLE = Path(tables.__file__).parent / "data" / "method_error.csv"
FAMILIES = {"steel4": "steel", "steel12": "steel", "infill4": "infilled", "wall8": "wall"}
INPUTS = {
    "every_storey": "every storey",
    "completed": "roof only",
    "roof_only": "roof only, nothing added",
}


@dataclass(frozen=True)
class Trial:
    """A row of the table: some buildings, as the user would have them, by one method."""

    method: str
    kind: InputKind
    outside: bool = False
    far_field: bool = False  # the P-695 records, in place of the built-in motions

    @property
    def title(self) -> str:
        buildings = "Outside buildings" if self.outside else "Seven frames"
        method = "SPO2IDA"
        if self.method == "dynamic":
            method = "dynamic, P-695 records" if self.far_field else "dynamic"
        return f"{buildings}, {INPUTS[self.kind]}: {method}"

    @property
    def can_run(self) -> bool:
        return (OUTSIDE.is_dir() or not self.outside) and (FAR_FIELD.is_dir() or not self.far_field)


TRIALS = (
    Trial("dynamic", "every_storey", far_field=True),
    *(
        Trial(method, kind, outside)
        for kind in INPUTS
        for outside in (False, True)
        for method in ("dynamic", "spo2ida")
        if not (outside and kind == "every_storey")
    ),
)


@dataclass(frozen=True)
class Miss:
    """One median against full dynamic analysis."""

    family: str
    building: str
    trial: Trial
    curve: FragilityCurve
    sample_size: int
    truth: float

    @property
    def log_error(self) -> float:
        """Above 0 is unsafe."""
        return math.log(self.curve.median / self.truth)

    @property
    def row(self) -> tuple[str, str, str]:
        """Its row in the table of the method's own error."""
        collapsed = self.curve.threshold.is_collapse or self.curve.capped
        return self.trial.method, self.trial.kind, "collapse" if collapsed else "drift"


def measured_errors(trial: Trial) -> Iterator[Miss]:
    folders = [DATA / "frames" / name for name in SYSTEMS]
    if trial.outside:
        folders = sorted(file.parent for file in OUTSIDE.glob("*/building.json"))
    for folder in folders:
        data = json.loads((folder / "building.json").read_text())
        states = list(data.get("true_median_g", [*DRIFTS, "collapse"]))
        results = analyse(
            _project(trial, folder, data, [float(s) for s in states if s != "collapse"])
        )
        period, fragility = results.oscillator.period, results.fragility
        if trial.outside:
            ours, theirs = suite_column(
                "p695_geomean_g", np.array([period, data["truth_period_s"]])
            )
            truths = np.array(list(data["true_median_g"].values())) * ours / theirs
        else:
            truths = true_fragility(folder.name, period)[0]
        family = data.get("family") or FAMILIES.get(folder.name, "concrete")
        for curve, truth in zip(fragility.curves, truths, strict=False):
            yield Miss(family, folder.name, trial, curve, fragility.sample_size, truth)


def _project(trial: Trial, folder: Path, data: dict, drifts: list[float]) -> Project:
    """The defaults for new work, with the system named and a roof-only curve taken as stopped."""
    curve = read_pushover(folder / "pushover.csv").curve
    system = SYSTEMS.get(folder.name, "moment_frame")
    if trial.kind != "every_storey" and not trial.outside:
        curve = stopped_roof(curve, system)
    changes = {"drift.system": system, "drift.measure": "storey", "method": trial.method}
    if trial.kind == "roof_only":
        changes["completion.add_floors"] = False
    else:
        changes["completion.curve_end"] = "stopped"
    if trial.far_field:
        changes["dynamic.records"] = _far_field()
    states = tuple(LimitState(f"{100 * drift:g}%", drift) for drift in drifts)
    project = Project(pushover=curve, building=building_of(data), limit_states=states)
    return with_values_at(project, changes)


@cache
def _far_field() -> tuple[Record, ...]:
    return read_records([FAR_FIELD])[0]


def error_table(misses: Iterable[Miss]) -> dict[tuple[str, str, str], tuple[float, int]]:
    """For each row, the root mean square of the log errors, and the number of buildings."""
    rows = defaultdict(list)
    for miss in misses:
        rows[miss.row].append(miss)
    return {
        row: (math.sqrt(np.mean([m.log_error**2 for m in own])), len({m.building for m in own}))
        for row, own in sorted(rows.items())
    }


def _coverage(misses: list[Miss], everything: list[Miss]) -> list[str]:
    """How often each range holds the truth. No family is in the table that is tried on it."""
    sampling, whole = [], []
    for miss in misses:
        others = error_table(m for m in everything if m.family != miss.family)
        curve = replace(miss.curve, method_error=method_error(*others[miss.row]))
        for held, interval in ((sampling, median_interval), (whole, median_range)):
            low, high = interval(curve, miss.sample_size)
            held.append(low <= miss.truth <= high)
    return [f"{np.mean(sampling):.0%}", f"{np.mean(whole):.0%}"]


def _summary(misses: list[Miss]) -> list[str]:
    """Bias, mean size, lowest and highest of the errors of the median."""
    errors = np.expm1([miss.log_error for miss in misses])
    return [
        f"{errors.mean():+.1%}",
        f"{np.abs(errors).mean():.1%}",
        f"{errors.min():+.0%}",
        f"{errors.max():+.0%}",
    ]


def _print_table(header: list[str], rows: list[list[str]]) -> None:
    print()
    for cells in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(cells)} |")


def _print_buildings(trial: Trial, misses: list[Miss]) -> None:
    states, rows = [*(f"{100 * drift:g}%" for drift in DRIFTS), "Collapse"], []
    for building, own in groupby(misses, lambda miss: miss.building):
        cells = {m.curve.name: f"{math.expm1(m.log_error):+.0%} ({m.curve.beta:.2f})" for m in own}
        rows.append([building, *(cells.get(state, "") for state in states)])
    _print_table([trial.title, *states], rows)


def main() -> None:
    found = {}
    for trial in TRIALS:
        if trial.can_run:
            found[trial] = list(measured_errors(trial))
            _print_buildings(trial, found[trial])
        else:
            print(f"\nSkipped, for want of ../shared: {trial.title}")
    tabled = [miss for trial, misses in found.items() if not trial.far_field for miss in misses]
    _print_table(
        [
            "Error of the median",
            "Bias",
            "Mean",
            "Lowest",
            "Highest (unsafe)",
            "Truth in the interval",
            "Truth in the range",
        ],
        [[trial.title, *_summary(own), *_coverage(own, tabled)] for trial, own in found.items()],
    )
    print("\nAll states, truth in the interval and in the range:", *_coverage(tabled, tabled))
    if FAR_FIELD.is_dir() and NEW_ZEALAND.is_dir():
        _print_table(
            ["Measure", "Median", "β"],
            [
                [name, f"{median:.1%}", f"{beta:.3f}"]
                for name, (median, beta) in measure_errors().items()
            ],
        )
        _print_table(
            ["Site", "Sa, 475 years", "Sa, 2475 years", "Rate, weaker", "Rate, stronger"],
            [[site, *(f"{e:+.1%}" for e in errors)] for site, errors in left_out_errors()],
        )
    if "--write" in sys.argv:
        if len(found) < len(TRIALS):
            sys.exit("The table needs every trial, and so ../shared.")
        lines = [
            f"{','.join(row)},{count},{error:.3f}"
            for row, (error, count) in error_table(tabled).items()
        ]
        ERROR_TABLE.write_text("\n".join(["method,input,state,buildings,log_error", *lines, ""]))


if __name__ == "__main__":
    main()
