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

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")
