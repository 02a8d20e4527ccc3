import errno
import os
import subprocess
import sys

import pytest

from core import files
from core.errors import InputError
from tests.helpers import ROOT

# Stops with everything written, just before the rename.
WRITER = """
import pathlib, shutil, sys
from core.files import write_atomically
shutil.copymode = lambda *_: (print(flush=True), sys.stdin.readline())
write_atomically(pathlib.Path(sys.argv[1]), b"theirs")
"""


@pytest.mark.skipif(sys.platform == "win32", reason="goes by age alone")
@pytest.mark.parametrize("killed", [True, False])
def test_a_save_removes_the_temporary_file_of_a_killed_writer_but_not_of_a_live_one(tmp_path, killed):
    command = [sys.executable, "-c", WRITER, tmp_path / "theirs"]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        (temporary,) = tmp_path.iterdir()
        if killed:
            writer.kill()
            writer.wait()
        else:
            os.utime(temporary, (0, 0))
        files.write_atomically(tmp_path / "mine", b"mine")
    assert files.names_in(tmp_path) == (["mine"] if killed else ["mine", "theirs"])


def test_tidying_spares_a_users_files_and_a_temporary_file_just_made(tmp_path):
    users, just_made = (
        [".horizonte-notes.tmp", "a.tmp", ".horizonte-0123456789ab.tmp.bak"],
        ".horizonte-00000000000a.tmp",
    )
    for name in (*users, ".horizonte-0123456789ab.tmp"):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (0, 0))
    (tmp_path / just_made).touch()
    files.write_atomically(tmp_path / "mine", b"")
    assert files.names_in(tmp_path) == sorted([*users, just_made, "mine"])


def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    path = tmp_path / "work.horizonte"
    path.write_bytes(b"old")

    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"work\.horizonte.*disk is full"):
        files.write_atomically(path, b"new")
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]


def test_saving_keeps_links_and_permissions(tmp_path):
    path, link = tmp_path / "real", tmp_path / "link"
    path.write_bytes(b"old")
    path.chmod(0o640)
    link.symlink_to(path)
    files.write_atomically(link, b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777, link.is_symlink()) == (b"new", 0o640, True)


def test_an_oversized_file_is_refused_unread(tmp_path):
    path = tmp_path / "huge"
    with path.open("wb") as file:
        file.truncate(files.MAX_BYTES + 1)
    with pytest.raises(InputError, match="200 MB"):
        files.read_bytes(path)


@pytest.mark.parametrize(("name", "cause"), [("absent", "does not exist"), (".", "folder")])
def test_an_unreadable_path_is_explained(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        files.read_bytes(tmp_path / name)
