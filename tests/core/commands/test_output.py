import errno
import io

import pytest

from core import i18n
from core.commands.dispatch import write
from core.commands.spelling import spelled_for


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp1252", "Año: beta >= Lambda - lambdaj \\u4e2d"),
        ("ascii", "Ano: beta >= Lambda - lambdaj \\u4e2d"),
        ("utf-8", "Año: β ≥ Λ − λⱼ 中"),
    ],
)
def test_what_the_output_cannot_encode_is_spelled_out(encoding, expected):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    write(stream, "Año: β ≥ Λ − λⱼ 中")
    assert stream.buffer.getvalue().decode(encoding).strip() == expected


def test_every_shipped_text_can_be_spelled_for_windows():
    texts = "".join(text for entry in i18n.catalogue().values() for text in entry.values())
    assert "\\u" not in spelled_for("cp1252", texts)


def failing_with(code, path):
    class Failing(io.TextIOWrapper):
        def write(self, _text):
            raise OSError(code, "")

    return Failing(path.open("wb"))


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL])
def test_a_closed_pipe_ends_the_output_quietly(tmp_path, code):
    with failing_with(code, tmp_path / "pipe") as stream:
        write(stream, "text")
        stream.buffer.write(b"flushed at exit")
    assert (tmp_path / "pipe").read_bytes() == b""


def test_output_lost_to_a_full_disk_does_not_pass_for_success(tmp_path):
    with failing_with(errno.ENOSPC, tmp_path / "file") as stream, pytest.raises(OSError, match=str(errno.ENOSPC)):
        write(stream, "text")
