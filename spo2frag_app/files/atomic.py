"""Writing a file so that a failure leaves the old one whole."""

import contextlib
import errno
import os
import shutil
import uuid
from pathlib import Path

from spo2frag_app.engine.errors import InputError

REMEDIES = {
    errno.ENOSPC: "the disk is full. Free some space or choose another disk",
    errno.ENOENT: "its folder does not exist. Make the folder or choose another",
    errno.EROFS: "the disk is read-only. Choose another folder",
    errno.EISDIR: "a folder has that name. Choose another name",
    **dict.fromkeys(
        (errno.EACCES, errno.EPERM, errno.EBUSY),
        "the file or its folder is read-only, or another program has the file open. "
        "Close it there or choose another place",
    ),
}


def write_failure(path: Path, error: OSError) -> InputError:
    reason = REMEDIES.get(error.errno or 0, error.strerror or str(error))
    return InputError(f"Cannot write {path}: {reason}. Nothing there was changed.")


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside `path`, then swap the finished file in."""
    target = path.resolve()
    draft = target.parent / f".{uuid.uuid4().hex}.part"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise write_failure(path, error) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
