"""`spo2frag records`: how each accelerogram is read."""

import argparse
from pathlib import Path

from spo2frag_app.cli.output import Output
from spo2frag_app.engine.motions.record import record_notices
from spo2frag_app.engine.notices import in_step
from spo2frag_app.files.records import horizontal_records
from spo2frag_app.jobs.options.importing import DECIMAL, RECORD_ANSWERS, record_options
from spo2frag_app.jobs.options.words import add_settings
from spo2frag_app.views.records import record_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "records", nargs="+", type=Path, metavar="FILE", help="an accelerogram, or a folder of them"
    )
    add_settings(parser, "what a file leaves unsaid", [*RECORD_ANSWERS, DECIMAL])


def run(arguments: argparse.Namespace) -> Output:
    records, notes = horizontal_records(arguments.records, record_options(arguments))
    fields = [
        {
            "name": record.name,
            "pga_g": record.pga,
            "time_step_s": record.time_step,
            "points": record.acceleration.size,
            "reading": record.reading,
        }
        for record in records
    ]
    notices = in_step("records", record_notices(notes))
    return Output({"records": fields}, [record_table(records)], notices)
