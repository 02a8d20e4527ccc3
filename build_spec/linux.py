"""The frozen Linux program, as a portable archive and as a Debian package."""

import ast
import platform
import shutil
import sys
import sysconfig
from pathlib import Path

from build_spec import icons
from build_spec.dev import QT_SYSTEM_PACKAGES, install_system_packages
from build_spec.licence_files import write_licences
from build_spec.tools import BUILD, DIST, freeze_arguments, frozen_folder, output, run
from core import VERSION
from core.i18n import catalogue

PROGRAM = frozen_folder("linux")
ARCHIVE = DIST / f"Horizonte-{VERSION}-linux-x86_64.tar.gz"
PACKAGE = DIST / f"horizonte_{VERSION}_amd64.deb"
MIME_TYPE = "application/x-horizonte-scenario"


def freeze() -> None:
    install_system_packages(["binutils"])
    run(sys.executable, *freeze_arguments("linux"))
    standard_library = Path(sysconfig.get_path("stdlib"))
    write_licences(PROGRAM, Path(sysconfig.get_path("purelib")), standard_library / "LICENSE.txt")
    (PROGRAM / "licences" / "system").mkdir()
    for package in set(_system_libraries().values()):
        shutil.copy(f"/usr/share/doc/{package}/copyright", PROGRAM / "licences" / "system" / f"{package}.txt")


def _system_libraries() -> dict[str, str]:
    """The bundled libraries that came from this machine's packages, Python apart; and those packages."""
    if not shutil.which("dpkg-query"):
        return {}
    (entries,) = ast.literal_eval((BUILD / "linux/work/horizonte/COLLECT-00.toc").read_text())
    owners = {}
    for name, source, kind in entries:
        if kind == "BINARY" and source.startswith(("/lib", "/usr/lib")) and "python" not in source:
            # Debian knows some under /lib and others under /usr/lib.
            found = output("dpkg-query", "-S", f"*/{Path(source).parent.name}/{Path(source).name}")
            owners[name] = found.partition(":")[0]
    return {name: owner for name, owner in owners.items() if owner}


def package() -> None:
    run("tar", "czf", ARCHIVE, "--owner=0", "--group=0", "-C", PROGRAM.parent, PROGRAM.name)
    if not shutil.which("dpkg-deb"):
        print("No dpkg-deb on this machine, so no Debian package.")
        return
    root = BUILD / "linux" / "deb"
    shutil.rmtree(root, ignore_errors=True)
    installed = root / "opt" / "horizonte"
    shutil.copytree(PROGRAM, installed, symlinks=True)
    # The package depends on the system's libraries instead, which get security updates.
    libraries = _system_libraries()
    for name in libraries:
        (installed / "_internal" / name).unlink()
    shutil.rmtree(installed / "licences" / "system")
    needs = sorted(
        {f"libc6 (>= {platform.libc_ver()[1]})", *QT_SYSTEM_PACKAGES, *_linked_packages(installed, libraries)}
    )
    kilobytes = int(output("du", "-sk", installed).split()[0])
    for name, content in {
        "DEBIAN/control": _control(needs, kilobytes),
        "usr/share/applications/horizonte.desktop": _desktop_entry(),
        "usr/share/mime/packages/horizonte.xml": _mime_type(),
        "usr/share/icons/hicolor/scalable/apps/horizonte.svg": icons.SOURCE.read_text(),
        "usr/share/doc/horizonte/copyright": "The licences of the bundled software are in /opt/horizonte/licences.\n",
    }.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(content, encoding="utf-8")
    (root / "usr/bin").mkdir()
    (root / "usr/bin/horizonte").symlink_to("/opt/horizonte/horizonte")
    run("chmod", "-R", "u=rwX,go=rX", root)
    run("dpkg-deb", "--root-owner-group", "-Zxz", "-z3", "--build", root, PACKAGE)


def _linked_packages(installed: Path, libraries: dict[str, str]) -> set[str]:
    """Only those linked directly: what they need in turn is their own affair, and differs between releases."""
    binaries = [path for path in installed.rglob("*.so*") if not path.is_symlink()]
    needed = {line.split()[1] for line in output("objdump", "-p", *binaries).splitlines() if "NEEDED" in line}
    return {package for name, package in libraries.items() if name in needed}


def _control(needs: list[str], kilobytes: int) -> str:
    return (
        f"Package: horizonte\nVersion: {VERSION}\nArchitecture: amd64\nMaintainer: Horizonte maintainers\n"
        f"Installed-Size: {kilobytes}\nDepends: {', '.join(needs)}\nRecommends: shared-mime-info, desktop-file-utils\n"
        f"Section: science\nPriority: optional\nDescription: {catalogue()['start.tagline']['en']}\n"
    )


def _desktop_entry() -> str:
    tagline = catalogue()["start.tagline"]
    comments = "".join(f"Comment[{code}]={text}\n" for code, text in tagline.items())
    return (
        f"[Desktop Entry]\nType=Application\nName=Horizonte\nComment={tagline['en']}\n{comments}Exec=horizonte %f\n"
        f"Icon=horizonte\nTerminal=false\nCategories=Science;\nMimeType={MIME_TYPE};\nStartupWMClass=Horizonte\n"
    )


def _mime_type() -> str:
    kind = catalogue()["file.kind"]
    comments = "".join(f'<comment xml:lang="{code}">{text}</comment>' for code, text in kind.items())
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">'
        f'<mime-type type="{MIME_TYPE}"><comment>{kind["en"]}</comment>{comments}<icon name="horizonte"/>'
        '<sub-class-of type="application/json"/><glob pattern="*.horizonte"/></mime-type></mime-info>\n'
    )
