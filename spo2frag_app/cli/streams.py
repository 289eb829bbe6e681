"""Standard output and error, whatever they lead to: a console, a file, a pipe or nothing."""

import codecs
import errno
import io
import os
import sys
import unicodedata
from typing import TextIO

from spo2frag_app.engine.errors import InputError

CLOSED = (errno.EPIPE, errno.EINVAL)  # Windows gives the second for a pipe that nobody reads
SIGNS = {"−": "-", "–": "-", "—": "-", "×": "x", "·": "*", "±": "+/-", "≤": "<=", "≥": ">="}


def prepare_streams() -> None:
    """Files and pipes get UTF-8, unless the user names an encoding. Windows would lose Greek."""
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keeps_own = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if keeps_own else "utf-8", errors="spell_out")


def say(text: str, stream: TextIO | None, end: str = "\n") -> None:
    """Print at once. A reader that has had enough, as `head` does, is no fault."""
    if stream is None:  # a program with no console
        return
    try:
        print(text, end=end, file=stream, flush=True)
    except OSError as error:
        # Or what is left in the buffer would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if stream is sys.stdout and error.errno not in CLOSED:
            raise InputError(f"Cannot write the output: {error.strerror}.") from error


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(character: str) -> str:
    """'beta' for β, and 2 for ². What has no spelling keeps its code, so that it is not lost."""
    parts = unicodedata.normalize("NFKD", character)
    name = unicodedata.name(parts[0], "")
    if name.startswith("GREEK"):
        letter = name.split()[-1]
        return letter.title() if character.isupper() else letter.lower()
    plain = SIGNS.get(character) or parts.encode("ascii", "ignore").decode()
    return plain or character.encode("ascii", "backslashreplace").decode()
