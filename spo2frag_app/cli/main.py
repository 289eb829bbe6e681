"""The `spo2frag` command. Only the chosen command's module is imported, so help is quick.

A command's module has `add_arguments(parser)` and `run(arguments) -> Output`.
"""

import argparse
import atexit
import gc
import importlib
import sys
from collections.abc import Sequence
from typing import Any

from spo2frag_app import __version__
from spo2frag_app.cli.streams import prepare_streams, say
from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.sheets.decoding import reading_in
from spo2frag_app.jobs.options.parser import Parser

COMMANDS = {
    "gui": "open the window (the default)",
    "inspect": "show how a pushover file is read",
    "spo2ida": "fractile IDA curves of one backbone",
    "run": "fragility curves from a pushover file or a project",
    "records": "show how accelerograms are read",
    "fit": "fragility curves from your own stripes, capacities, IDA curves or cloud",
    "imstar": "the modified intensity measure IM*, from samples or a project",
    "typology": "damage to a building class or an inventory",
    "batch": "fragility curves for a table of buildings",
}
INPUT_FAULT = 2
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv) or ["gui"]
    prepare_streams()
    gc.set_threshold(200_000)  # by default, modules and a sheet's rows are swept over and over
    atexit.register(gc.freeze)  # a last sweep of numba's objects would take 0.3 s
    try:
        arguments = _parser(words[0]).parse_args(words)
        with reading_in(getattr(arguments, "encoding", None)):
            output = arguments.run(arguments)
        if output is not None:
            output.print(arguments.json)
    except InputError as error:
        say(f"spo2frag: {error.with_option}", sys.stderr)
        return INPUT_FAULT
    except KeyboardInterrupt:
        say("spo2frag: interrupted", sys.stderr)
        return INTERRUPTED
    return 0


class _Parser(Parser):
    def _print_message(self, message: str, file: Any = None) -> None:
        say(message, file, end="")  # the help and the version


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = _Parser(prog="spo2frag", description="Seismic fragility curves from a pushover.")
    parser.add_argument("--version", action="version", version=f"spo2frag {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name == chosen:
            module = importlib.import_module(f"spo2frag_app.cli.{name}_command")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
            if name != "gui":
                command.add_argument("--json", action="store_true", help="print one JSON object")
            if name not in ("gui", "spo2ida"):
                command.add_encoding()
    return parser
