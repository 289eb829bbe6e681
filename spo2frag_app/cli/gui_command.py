"""`spo2frag gui`: open the window."""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        type=Path,
        metavar="FILE",
        help="a project, a pushover file, or a pair of recorder files",
    )


def run(arguments: argparse.Namespace) -> None:
    from spo2frag_app.gui.system_check import check_display

    check_display()  # before Qt is loaded, since Qt aborts where it cannot start
    from spo2frag_app.gui.application import run_window

    run_window(arguments.files)
