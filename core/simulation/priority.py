"""Runs that take every core give way to the window, and to the user's other programs."""

import contextlib
import ctypes
import os
import sys
import threading

NICENESS = 10
WINDOWS_BELOW_NORMAL = -1


def lower_own() -> None:
    """Of the calling thread alone, where the system can do that."""
    if sys.platform == "win32":
        kernel = ctypes.windll.kernel32
        # The handle that means "this thread".
        kernel.SetThreadPriority(ctypes.c_void_p(-2), WINDOWS_BELOW_NORMAL)
    elif sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), NICENESS)
