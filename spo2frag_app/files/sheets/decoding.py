"""From a file's bytes to text."""

import codecs
import contextlib
import re
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.sheets.code_pages import CODE_PAGES, likeliest_code_page, system_code_page

MAX_FILE_BYTES = 500_000_000
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"(?![\t\n\r\f\x1a])[\0-\x1f]")
_SIGNATURES = {
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"GIF8": "a GIF picture",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a gzip archive",
    b"Rar!": "a RAR archive",
    b"MATLAB 5": "a MATLAB data file",
}
_chosen: ContextVar[str | None] = ContextVar("encoding", default=None)


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Choose a file.")
        size = path.stat().st_size
        most = -1 if path.is_file() else MAX_FILE_BYTES + 1  # a pipe states no size
        with path.open("rb") as file:
            content = file.read(most) if size <= MAX_FILE_BYTES else b""
    except FileNotFoundError as error:
        raise InputError(f"There is no file {path}. Check its name and folder.") from error
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    if max(size, len(content)) > MAX_FILE_BYTES:
        raise InputError(
            f"{path.name} is past the limit of {MAX_FILE_BYTES // 10**6} MB. Keep fewer rows or "
            "columns."
        )
    if not content or content.isspace():
        raise InputError(f"{path.name} is empty. Export it again.")
    return content


@contextlib.contextmanager
def reading_in(encoding: str | None) -> Iterator[None]:
    """Within it, every text that is not Unicode is read in this code page. None changes nothing."""
    try:
        fits = encoding is None or b"1.5\n".decode(encoding, errors="replace") == "1.5\n"
        fits = fits or codecs.lookup(str(encoding)).name.startswith("utf")
    except (LookupError, ValueError):
        fits = False
    if not fits:
        known = ", ".join(page.codec for page in CODE_PAGES)
        raise InputError(f"'{encoding}' is no code page. Use one such as {known}.", "--encoding")
    token = _chosen.set(encoding or _chosen.get())
    try:
        yield
    finally:
        _chosen.reset(token)


@dataclass(frozen=True)
class Decoded:
    text: str
    guess: str = ""  # a sentence, where the code page was guessed


def decode(content: bytes, name: str) -> str:
    return decoded(content, name).text


def decoded(content: bytes, name: str) -> Decoded:
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            raise InputError(
                f"{name} is {kind}, not a spreadsheet or text. Export the table itself."
            )
    known = _unicode_form(content) or _chosen.get()
    encoding = known or likeliest_code_page(content)
    text = content.decode(encoding, errors="replace").lstrip("\ufeff").rstrip("\x1a\0")
    start = text[:4096]
    if len(_CONTROL.findall(start)) > 0.01 * len(start) or "\0" in text:
        raise InputError(
            f"{name} is binary data, not a spreadsheet or text. Export it as csv or xlsx."
        )
    if known or encoding == system_code_page():
        return Decoded(text)
    script = next((f" ({page.script})" for page in CODE_PAGES if page.codec == encoding), "")
    return Decoded(
        text,
        f"{name} does not state its encoding, and {encoding}{script} was guessed. If its words "
        "look wrong, choose the encoding, or save it as UTF-8.",
    )


def _unicode_form(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4096]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 4:
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"
