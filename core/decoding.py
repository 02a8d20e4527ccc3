"""Bytes to text, for every file that people save with their own programs."""

import contextlib
import json

from core.errors import InputError
from core.i18n import Message


def decode(content: bytes) -> str:
    # It goes by byte-order marks and zero bytes, so it serves for any text, not JSON alone.
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    # "ANSI" leaves no mark, and is Windows-1252 wherever the three languages are spoken.
    # Reading UTF-8 with one stray byte that way would garble all its accents.
    if encoding == "utf-8" and not _is_mostly_utf8(content):
        with contextlib.suppress(UnicodeDecodeError):
            return content.decode("cp1252")
    raise InputError(Message("error.not_text", line=line))


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")
