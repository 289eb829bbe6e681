"""`spo2frag batch`: fragility curves for a table of buildings."""

import argparse
import dataclasses
import sys
from pathlib import Path

from spo2frag_app.cli.output import Output
from spo2frag_app.cli.streams import say
from spo2frag_app.engine.methods import PREDICTORS
from spo2frag_app.jobs.batch.runner import BatchJob, run_batch

BAR_WIDTH = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "table",
        type=Path,
        metavar="TABLE",
        help="columns name, file, masses, heights and any other option of run",
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FILE", help="the results: .csv, .xlsx or .json"
    )
    parser.add_argument("--nrml", type=Path, metavar="FILE", help="also write one OpenQuake model")
    parser.add_argument("--method", choices=PREDICTORS, help="for rows that name none")
    parser.add_argument(
        "--second-opinion", action="store_true", help="check SPO2IDA by the dynamic method"
    )
    parser.add_argument("--workers", type=int, metavar="N", help="processes; all cores by default")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="hand the work to a Dask cluster")


def _show(share: float) -> None:
    if sys.stderr and sys.stderr.isatty():
        bar = "#" * round(share * BAR_WIDTH)
        say(f"\r[{bar:{BAR_WIDTH}}] {share:4.0%}", sys.stderr, end="\n" if share == 1 else "")


def run(arguments: argparse.Namespace) -> Output:
    job = BatchJob(
        **{field.name: getattr(arguments, field.name) for field in dataclasses.fields(BatchJob)}
    )
    report = run_batch(job, _show)
    fields = {
        "buildings": report.buildings,
        "failed": len(report.failures),
        "resumed": report.resumed,
        "out": str(job.out),
    }
    return Output(fields, [f"{report.summary} The results are in {job.out}."], report.notices)
