"""`python -m benchmarks.validation` prints the frame tables of docs/validation.md."""

from dataclasses import replace

import numpy as np

from benchmarks.engine import FAR_FIELD
from spo2frag_app import analyse
from spo2frag_app.engine.ida.dynamic_model import DynamicSettings
from spo2frag_app.files.records import read_records
from tests.frames import FRAMES, errors, frame_project, true_fragility


def main() -> None:
    methods = {"SPO2IDA": {}, "Dynamic, built-in suite": {"method": "dynamic"}}
    if FAR_FIELD.is_dir():
        records = read_records([FAR_FIELD])[0]
        methods["Dynamic, same records"] = {
            "method": "dynamic",
            "dynamic": DynamicSettings(records),
        }
        methods["Dynamic, same records, `--no-p-delta`"] = {
            "method": "dynamic",
            "dynamic": DynamicSettings(records, p_delta=False),
        }
    misses: dict[str, list[np.ndarray]] = {name: [] for name in methods}
    for frame in FRAMES:
        results = analyse(frame_project(frame))
        period = results.oscillator.period
        print(
            f"\n| {frame}, T* = {period:.2f} s, misfit {results.fit.misfit:.1%} | 0.5% | 1% | 2% "
            f"| 3% | 4% | Collapse |\n{'|---' * 7}|"
        )
        print(
            "| Full analysis: median (β) |",
            *(
                f"{m:.3f} g ({b:.2f}) |"
                for m, b in zip(*true_fragility(frame, period), strict=True)
            ),
        )
        for name, changes in methods.items():
            results = analyse(replace(frame_project(frame), **changes))
            misses[name].append(np.abs(errors(frame, results)))
            cells = (
                f"{round(100 * error):+d}% ({curve.beta:.2f}) |"
                for error, curve in zip(
                    errors(frame, results)[0], results.fragility.curves, strict=True
                )
            )
            print(f"| {name} |", *cells)
    print(f"\n| Method | Median, mean error | Median, worst error | β, mean error |\n{'|---' * 4}|")
    for name, found in misses.items():
        medians, betas = np.transpose(found, (1, 0, 2))
        print(f"| {name} | {medians.mean():.1%} | {medians.max():.0%} | {betas.mean():.3f} |")


if __name__ == "__main__":
    main()
