"""Numba set up for Horizonte: kernels release the GIL and are cached per user."""

import hashlib
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

import numba

from core import VERSION
from core.folders import cache_folder

Function = TypeVar("Function", bound=Callable[..., object])


def _prepare_cache() -> bool:
    # Numba notices a change to a kernel's own file only, so the folder is named after all of them.
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    folder = cache_folder() / "kernels" / f"{VERSION}-{hashlib.sha256(sources).hexdigest()[:12]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    numba.config.CACHE_DIR = str(folder)
    return True


_CACHED = _prepare_cache()
_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    # Sums may be reordered, so that they vectorise; NaN and infinity keep their meaning.
    "fastmath": {"reassoc", "contract"},
    # Kernels allocate nothing. Without reference counts, threads do not contend for shared arrays.
    "_nrt": False,
}


def inner(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(
        Function, numba.njit(forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS)(function)
    )


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    return cast(Function, numba.njit(cache=_CACHED, no_cfunc_wrapper=True, **_OPTIONS)(function))
