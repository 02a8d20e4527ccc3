"""dev.py build [linux] [windows]: the installers, with their checksums, in dist/."""

import hashlib
import platform
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

from build_spec import icons, linux, windows
from build_spec.tools import BUILD, DIST, freeze_arguments, run
from core import VERSION

PLATFORMS = {"Linux": ["linux", "windows"], "Windows": ["windows"], "Darwin": ["macos"]}


def _build(target: str) -> None:
    if target == "macos":
        run(sys.executable, *freeze_arguments(target))
        shutil.make_archive(str(DIST / f"Horizonte-{VERSION}-macos"), "gztar", BUILD / target, "Horizonte.app")
    else:
        steps = linux if target == "linux" else windows
        steps.freeze()
        steps.package()


def main(targets: list[str]) -> None:
    possible = PLATFORMS[platform.system()]
    if not set(targets) <= set(possible):
        sys.exit(f"This machine can build for: {', '.join(possible)}")
    DIST.mkdir(exist_ok=True)
    icons.write_icons()
    # Freezing and packing each use one core, and the platforms share no folder.
    with ThreadPoolExecutor() as pool:
        list(pool.map(_build, dict.fromkeys(targets or possible)))
    made = sorted(DIST.glob(f"*{VERSION}*"))
    (DIST / "SHA256SUMS").write_text(
        "".join(f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in made)
    )
    for path in made:
        print(f"{path.stat().st_size / 1e6:6.1f} MB  {path.name}")


if __name__ == "__main__":
    main(sys.argv[1:])
