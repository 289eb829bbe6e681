"""From a file's bytes to text."""

import codecs
from pathlib import Path

from spo2frag_app.engine.errors import InputError

MAX_FILE_BYTES = 500_000_000
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"GIF8": "a GIF picture",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a gzip archive",
    b"Rar!": "a RAR archive",
    b"MATLAB 5": "a MATLAB data file",
}
_WESTERN = set("àáâãäçèéêëìíîïñòóôõöùúûüÀÁÂÃÄÇÈÉÊÌÍÑÒÓÔÕÖÙÚÜßµ°²³·€£º–—’“”\u00a0")


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Choose a file.")
        size = path.stat().st_size
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1) if size <= MAX_FILE_BYTES else b""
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


def decode(content: bytes, name: str) -> str:
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            raise InputError(
                f"{name} is {kind}, not a spreadsheet or text. Export the table itself."
            )
    text = content.decode(_encoding(content), errors="replace").lstrip("\ufeff").rstrip("\x1a\0")
    start = text[:4096]
    if sum(c < " " and c not in "\t\n\r\f\x1a" for c in start) > 0.01 * len(start) or "\0" in text:
        raise InputError(
            f"{name} is binary data, not a spreadsheet or text. Export it as csv or xlsx."
        )
    return text


def _encoding(content: bytes) -> str:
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
        pass
    else:
        return "utf-8"
    # A table has too few words for statistics, so first try the code pages of Western accents.
    unusual = bytes(set(content[:1_000_000]) - set(range(128)))
    for encoding in ("cp1252", "mac_roman", "cp850"):
        if set(unusual.decode(encoding, errors="replace")) <= _WESTERN:
            return encoding
    from charset_normalizer import from_bytes

    guess = from_bytes(content[:100_000]).best()
    ascii_safe = guess and b"1.5\n".decode(guess.encoding, errors="replace") == "1.5\n"
    return guess.encoding if guess and ascii_safe else "cp1252"
