"""Numba set up for Horizonte: kernels release the GIL and are cached per user."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

from core.solvers import processor
from core.solvers.kernel_cache import KernelCache

processor.choose()

Function = TypeVar("Function", bound=Callable[..., object])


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
    compiled = numba.njit(no_cfunc_wrapper=True, **_OPTIONS)(function)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)
