"""The README's two commands, on a clone of HEAD in a Debian that has only Python and git."""

import ast
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import unquote, urlsplit

from build_spec import debian, wine
from build_spec.dev import ROOT, install_system_packages
from build_spec.tools import output, require, run, wait_for

_CLONE = "/root/horizonte"
_CERTIFICATES = "/etc/pip-certificates.pem"
_PIP_SOURCES = ("index-url", "extra-index-url", "find-links", "constraint", "cert", "proxy", "trusted-host", "no-index")


def check_fresh(test_arguments: list[str]) -> None:
    install_system_packages(["xdotool"])
    root = debian.clean_root("fresh", ["git", "python3"])
    run("git", "-C", ROOT, "bundle", "create", "--quiet", root / "tmp/head.bundle", "HEAD")
    run(*debian.inside(root, f"git -c advice.detachedHead=false clone --quiet /tmp/head.bundle {_CLONE}"))
    pip = _pip_settings()
    if "cert" in pip:
        # Its usual place belongs to a package that dev.py installs.
        shutil.copy(pip["cert"], root / _CERTIFICATES.lstrip("/"))
        pip["cert"] = _CERTIFICATES
    (root / "etc/pip.conf").write_text("[global]\n" + "".join(f"{name} = {value}\n" for name, value in pip.items()))

    def dev(arguments: list[str], *settings: str) -> list[str]:
        environment = ["env", "-i", "HOME=/root", "LANG=C.UTF-8", "PATH=/usr/sbin:/usr/bin:/sbin:/bin", *settings]
        command = shlex.join([*environment, "python3", "build_spec/dev.py", *arguments])
        return debian.inside(root, f"cd {_CLONE}; {command}", _local_paths(pip))

    # The screen is this machine's, so that no X package in there supplies a library that dev.py forgot.
    with wine.screen("-noreset") as display:
        _require_a_window(dev(["run"], f"DISPLAY={display}"), display)
    require(subprocess.run(dev(["test", *test_arguments])).returncode == 0, "`dev.py test` passes")


def _require_a_window(command: list[str], display: str) -> None:
    def is_shown() -> bool:
        return bool(
            output("xdotool", "search", "--onlyvisible", "--name", "Horizonte", environment={"DISPLAY": display})
        )

    with subprocess.Popen(command) as program:
        try:
            wait_for(lambda: program.poll() is not None or is_shown(), "set-up has ended", seconds=1800)
            time.sleep(3)
            require(program.poll() is None and is_shown(), "`dev.py run` opens the window, and it stays open")
        finally:
            program.kill()


def _pip_settings() -> dict[str, str]:
    """Where this machine's pip finds packages. The environment overrides the files."""
    lines = output(sys.executable, "-m", "pip", "config", "list").splitlines()
    listed = dict(line.split("=", 1) for line in lines)
    return {
        name: " ".join(ast.literal_eval(listed[f"{section}.{name}"]).split())
        for section in ("global", "install", ":env:")
        for name in _PIP_SOURCES
        if f"{section}.{name}" in listed
    }


def _local_paths(pip: dict[str, str]) -> list[Path]:
    paths = set()
    for name, value in pip.items():
        for address in map(urlsplit, value.split()):
            path = Path(unquote(address.path))
            if address.scheme in ("", "file") and path.is_absolute() and path.exists():
                # An index's pages link to files that lie beside it.
                paths.add(path.parent if name.endswith("index-url") and path.name == "simple" else path)
    return sorted(paths)
