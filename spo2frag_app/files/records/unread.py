"""Formats that are known but not read, so that none passes for a plain table."""

import re

from spo2frag_app.engine.errors import InputError

SIGNED_BYTES = 4096
_CONVERT = "Save each horizontal component as text: time, and acceleration with its unit."
_UNPACK = "Unpack it, and choose the records inside."
_SIGNATURES = (
    (rb"[\d ]{6}[DRQM][ \0].{0,60}\0|MS\x03", "a miniSEED file", _CONVERT),
    (rb"\d{6}V 010", "a SEED volume", _CONVERT),
    # SAC fills the fields that are not set with -12345.
    (rb".{304}(\0\0\0[\6\7]|[\6\7]\0\0\0).*-12345", "a SAC file", _CONVERT),
    (rb".{0,400}-12345\.0*\s+-12345\.0*\s", "a SAC text file", _CONVERT),
    (rb"\x89HDF", "an HDF5 or ASDF file", _CONVERT),
    (rb"KMI", "a Kinemetrics EVT file", _CONVERT),
    (rb"(.*\n)?WID2 ", "a GSE2 file", _CONVERT),
    (rb"TIMESERIES \S+, \d+ samples", "an SLIST or TSPAIR file", _CONVERT),
    (rb"\* VOL1DS", "a BHRC volume 1", _CONVERT),
    (rb".*ARCHIVO ESTANDAR DE ACELERACION", "an ASA file of UNAM", _CONVERT),
    (rb"MATLAB \d", "a MATLAB data file", _CONVERT),
    (rb"\s*<(\?xml|!DOCTYPE|html)", "XML or HTML", _CONVERT),
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!|BZh\d|.{257}ustar", "an archive", _UNPACK),
)
_WORKBOOK_PARTS = (b"xl/workbook", b"opendocument.spreadsheet")


def refuse_unread_format(content: bytes, name: str) -> None:
    if content.startswith(b"PK\3\4") and not any(part in content for part in _WORKBOOK_PARTS):
        raise InputError(f"{name} is a zip archive, which is not read. {_UNPACK}")
    for signature, kind, remedy in _SIGNATURES:
        if re.match(signature, content[:SIGNED_BYTES], re.S):
            raise InputError(f"{name} is {kind}, which is not read. {remedy}")
