"""The file that a save is first written to, and the removal of those whose writer was killed."""

import contextlib
import os
import re
import secrets
import stat
import sys
import time
from collections.abc import Iterator
from pathlib import Path

_NAME = re.compile(r"\.horizonte-[0-9a-f]{12}\.tmp")
# How long a file must lie untouched where no lock tells whether its writer lives.
GRACE_SECONDS = 600


@contextlib.contextmanager
def temporary_file(folder: Path, content: bytes) -> Iterator[Path]:
    """Holds `content`, safely on disk. It is removed afterwards unless it has been renamed."""
    path = folder / f".horizonte-{secrets.token_hex(6)}.tmp"
    file = path.open("xb")
    try:
        with file:
            with contextlib.suppress(OSError):
                _lock(file.fileno(), wait=True)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
            if sys.platform == "win32":
                # Windows renames no open file.
                file.close()
            yield path
    finally:
        with contextlib.suppress(OSError):
            path.unlink()


def remove_abandoned(folder: Path) -> None:
    """Never raises: tidying must not get in the way of the work."""
    with contextlib.suppress(OSError), os.scandir(folder) as entries:
        for path in [Path(each) for each in entries if _NAME.fullmatch(each.name)]:
            with contextlib.suppress(OSError):
                if _is_abandoned(path):
                    path.unlink()


def _is_abandoned(path: Path) -> bool:
    status = path.lstat()
    if not stat.S_ISREG(status.st_mode):
        return False
    is_old = time.time() - status.st_mtime > GRACE_SECONDS
    with path.open("rb") as file:
        try:
            _lock(file.fileno(), wait=False)
        except BlockingIOError:
            return False
        except OSError:
            return is_old
    # A writer locks before its first byte, so an empty file may be one just made.
    return is_old or status.st_size > 0


def _lock(descriptor: int, wait: bool) -> None:
    """The lock ends with its process. Raises BlockingIOError if it is held, and OSError where there are no locks."""
    if sys.platform == "win32":
        # Nor is one needed while the file is open, which Windows refuses to remove.
        raise OSError
    import fcntl

    fcntl.flock(descriptor, fcntl.LOCK_EX if wait else fcntl.LOCK_SH | fcntl.LOCK_NB)
