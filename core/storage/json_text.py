"""JSON as people save it, to data; and data to JSON that people can read."""

import json
from typing import Any

from core.decoding import decode
from core.errors import InputError, shortened
from core.i18n import Message

MAX_DEPTH = 32


def parse(content: bytes) -> Any:
    text = decode(content)
    if not text.strip():
        raise InputError(Message("error.empty_file"))
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        near = shortened(" ".join(text[max(0, error.pos - 25) : error.pos + 25].split()))
        raise InputError(Message("error.json", line=error.lineno, column=error.colno, near=near)) from None
    except RecursionError:
        raise InputError(Message("error.nesting", limit=MAX_DEPTH)) from None
    except ValueError:
        raise InputError(Message("error.long_number")) from None
    _check_depth(data)
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = {}
    for key, value in pairs:
        if key in data:
            raise InputError(Message("error.repeated_key", key=shortened(key)))
        data[key] = value
    return data


def _check_depth(data: Any) -> None:
    level = [data]
    for _ in range(MAX_DEPTH):
        level = [
            child
            for item in level
            if isinstance(item, list | dict)
            for child in (item.values() if isinstance(item, dict) else item)
            if isinstance(child, list | dict)
        ]
    if level:
        raise InputError(Message("error.nesting", limit=MAX_DEPTH))


def write(data: Any, indent: str = "") -> str:
    """Indented JSON in which a list of numbers stays on one line."""
    inner = indent + "  "
    if isinstance(data, dict) and data:
        items = [f"{inner}{write(key)}: {write(value, inner)}" for key, value in data.items()]
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    if isinstance(data, list) and data and isinstance(data[0], dict):
        return "[\n" + ",\n".join(inner + write(item, inner) for item in data) + f"\n{indent}]"
    return json.dumps(data, ensure_ascii=False, allow_nan=False)
