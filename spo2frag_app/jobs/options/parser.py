"""An argument parser whose complaints are input errors. It imports nothing slow."""

import argparse
import re
from typing import Any, NoReturn

from spo2frag_app.engine.errors import InputError


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        # So that '--masses -5,80' is refused for its mass, not for being an unknown option.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def add_encoding(self) -> None:
        """Whoever runs the parsed arguments does so within `reading_in(arguments.encoding)`."""
        self.add_argument(
            "--encoding", metavar="NAME", help="of text files that are not Unicode, such as cp1253"
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")
