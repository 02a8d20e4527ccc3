"""A clean Debian in a folder, and commands run inside it. Needs root."""

import os
import re
import shlex
import shutil
from collections.abc import Iterable
from pathlib import Path

import platformdirs

from build_spec.dev import install_system_packages
from build_spec.tools import BUILD, output, require, run

RELEASE = "bookworm"
BASES = platformdirs.user_cache_path("horizonte-build")


def clean_root(name: str, packages: Iterable[str] = ()) -> Path:
    """A new copy of the smallest Debian that has `packages`, with this machine's way to reach the archive."""
    root = BUILD / name
    _remove(root)
    BUILD.mkdir(exist_ok=True)
    run("cp", "-a", _base(sorted(packages)), root)
    shutil.copy("/etc/resolv.conf", root / "etc")
    # Proxies and the like. The index targets are left to that Debian's own apt.
    settings = [line for line in output("apt-config", "dump", "Acquire").splitlines() if "IndexTargets" not in line]
    (root / "etc/apt/apt.conf.d/99host").write_text("\n".join(settings) + "\n")
    return root


def inside(root: Path, script: str, lent: Iterable[Path] = ()) -> list[str]:
    """The command that runs `script` there, with this machine's `lent` paths in their own places, read-only.

    Its mounts and processes are in namespaces of their own, and end with it.
    """
    steps = [["mount", "--rbind", "/dev", f"{root}/dev"]]
    for path in lent:
        place = root / path.relative_to("/")
        place.parent.mkdir(parents=True, exist_ok=True)
        place.mkdir(exist_ok=True) if path.is_dir() else place.touch()
        steps.append(["mount", "--bind", "-o", "ro", str(path), str(place)])
    # This machine's screen cannot be reached from there.
    steps.append(["unset", "DISPLAY", "WAYLAND_DISPLAY"])
    steps.append(["exec", "chroot", str(root), "sh", "-ec", script])
    namespaces = ["unshare", "--mount", "--pid", "--kill-child", f"--mount-proc={root}/proc"]
    return [*namespaces, "sh", "-ec", "\n".join(map(shlex.join, steps))]


def _base(packages: list[str]) -> Path:
    base = BASES / "-".join([RELEASE, *packages])
    if not base.exists():
        install_system_packages(["debootstrap"])
        unfinished = base.with_name(f"{base.name}.unfinished")
        _remove(unfinished)
        unfinished.mkdir(parents=True)
        mirror = re.search(rf"'(\S+)/dists/{RELEASE}/InRelease'", output("apt-get", "update", "--print-uris"))
        options = ["--variant=minbase", *([f"--include={','.join(packages)}"] if packages else [])]
        run("unshare", "--mount", "debootstrap", *options, RELEASE, unfinished, *([mirror[1]] if mirror else []))
        unfinished.rename(base)
    return base


def _remove(root: Path) -> None:
    require(not any(os.path.ismount(root / name) for name in ("proc", "dev")), f"nothing is mounted in {root.name}")
    shutil.rmtree(root, ignore_errors=True)
