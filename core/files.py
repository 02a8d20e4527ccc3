"""Reading and writing whole files, so that a failure is explained and destroys nothing."""

import contextlib
import errno
import os
import shutil
from pathlib import Path

from core.errors import InputError
from core.i18n import Message
from core.temporary_files import remove_abandoned, temporary_file

MAX_MEGABYTES = 200
MAX_BYTES = MAX_MEGABYTES * 1_000_000

_CAUSES = {
    errno.ENOENT: "missing",
    errno.ENOTDIR: "missing",
    errno.EISDIR: "folder",
    errno.EACCES: "denied",
    errno.EPERM: "denied",
    errno.EROFS: "denied",
    errno.ENOSPC: "full",
    errno.EDQUOT: "full",
}


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size <= MAX_BYTES:
            with path.open("rb") as file:
                # A pipe reports no size, so the limit is also applied while reading.
                content = file.read(MAX_BYTES + 1)
            if len(content) <= MAX_BYTES:
                return content
    except OSError as error:
        raise InputError(Message("error.read", cause=_cause(error)), file=str(path)) from None
    raise InputError(Message("error.large_file", limit=MAX_MEGABYTES), file=str(path))


def write_atomically(path: Path, content: bytes) -> None:
    """Whatever happens, `path` holds either what it held before or all of `content`."""
    target = Path(os.path.realpath(path))
    remove_abandoned(target.parent)
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "")
        with temporary_file(target.parent, content) as temporary:
            with contextlib.suppress(OSError):
                shutil.copymode(target, temporary)
            temporary.replace(target)
    except OSError as error:
        raise InputError(Message("error.write", cause=_cause(error)), file=str(path)) from None


def _cause(error: OSError) -> Message:
    return Message(f"cause.{_CAUSES.get(error.errno or 0, 'other')}", detail=error.strerror)


def names_in(folder: Path) -> list[str]:
    """Empty if the folder is gone or cannot be read."""
    try:
        return sorted(each.name for each in folder.iterdir())
    except OSError:
        return []


def is_accessible_folder(path: Path) -> bool:
    """Unlike `Path.is_dir`, it does not raise for a drive that is locked or disconnected."""
    try:
        os.scandir(path).close()
    except (OSError, ValueError):
        return False
    return True


def file_stamp(path: Path) -> str | None:
    """Differs once the file has been written again. None if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return f"{status.st_mtime_ns}-{status.st_size}"
