"""The processor that kernels are compiled for.

Nearly every PC since 2015 has x86-64-v3. Compiling for that level, not for the very processor, lets an
installer bring its kernels ready made. Any other computer compiles its own.
"""

import numba
from llvmlite import binding

LEVEL = "x86-64-v3"
# What the level adds to x86-64. LLVM reports AVX only if the operating system supports it too.
FEATURES = "avx avx2 bmi bmi2 cx16 f16c fma lzcnt movbe popcnt sahf sse3 sse4.1 sse4.2 ssse3 xsave"


def has_level() -> bool:
    try:
        present = binding.get_host_cpu_features()
    except RuntimeError:
        return False
    return all(map(present.get, FEATURES.split()))


def choose() -> None:
    """Before the first kernel is declared. Numba's own setting, if someone made one, stands."""
    if numba.config.CPU_NAME is None and has_level():
        numba.config.CPU_NAME = LEVEL
        numba.config.CPU_FEATURES = ",".join(f"+{each}" for each in FEATURES.split())
