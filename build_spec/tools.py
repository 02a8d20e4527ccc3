"""What every build step needs."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

from build_spec.dev import ROOT

SPEC = ROOT / "build_spec"
BUILD = ROOT / "build"
DIST = ROOT / "dist"


def run(*words: object, environment: Mapping[str, str] | None = None, timeout: float = 3600) -> None:
    print("+", *words, file=sys.stderr, flush=True)
    subprocess.run([*map(str, words)], check=True, env={**os.environ, **(environment or {})}, timeout=timeout)


def output(*words: object, environment: Mapping[str, str] | None = None) -> str:
    env = {**os.environ, **(environment or {})}
    return subprocess.run(
        [*map(str, words)], env=env, input="", capture_output=True, text=True, errors="replace"
    ).stdout


def pip(*words: object) -> None:
    run(sys.executable, "-m", "pip", "-q", *words)


def require(condition: object, what: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {what}")
    print(f"ok: {what}", flush=True)


def wait_for(condition: Callable[[], object], what: str, seconds: int = 180) -> None:
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(1)
    require(condition(), what)


def freeze_arguments(platform: str) -> list[str]:
    """For a Python that has PyInstaller. The program appears in `frozen_folder(platform)`."""
    folder = BUILD / platform
    return [
        "-m",
        "PyInstaller",
        "-y",
        "--log-level=ERROR",
        f"--distpath={folder}",
        f"--workpath={folder / 'work'}",
        str(SPEC / "horizonte.spec"),
    ]


def frozen_folder(platform: str) -> Path:
    return BUILD / platform / "horizonte"
