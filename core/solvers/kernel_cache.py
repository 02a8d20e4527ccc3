"""Compiled kernels kept per user, in a cache that can be missing, unwritable or damaged without harm.

Numba's own cache trusts its files, and damaged machine code could give wrong numbers. It also notices
changes to a kernel's own file only, and loads the whole compiler, which doubles the time to start.
"""

import contextlib
import hashlib
import pickle
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, compiler, serialize

import resources
from core import VERSION
from core.errors import InputError
from core.files import write_atomically
from core.folders import cache_folder

# Filled when the program is frozen.
SHIPPED = resources.FOLDER / "kernels"


@cache
def _sources_digest() -> bytes:
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return hashlib.sha256(sources + f"{VERSION} {numba.__version__} {sys.version}".encode()).digest()


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """One file for each kernel, signature and processor: a checksum, then Numba's pickled result."""

    def __init__(self, function: Callable[..., object]) -> None:
        self._name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        path = self._path(signature, context.codegen())
        for each in (SHIPPED / path.name, path):
            try:
                content = each.read_bytes()
            except OSError:
                continue
            if hashlib.sha256(content[32:]).digest() == content[:32]:
                return compiler.CompileResult._rebuild(context, *pickle.loads(content[32:]))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:
            return
        path, content = self._path(signature, result.codegen), serialize.dumps(result._reduce())
        with contextlib.suppress(OSError, InputError):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, hashlib.sha256(content).digest() + content)

    def _path(self, signature: Any, codegen: Any) -> Path:
        identity = hashlib.sha256(_sources_digest() + f"{signature} {codegen.magic_tuple()}".encode()).hexdigest()
        return cache_folder() / "kernels" / f"{self._name}-{identity[:24]}"
