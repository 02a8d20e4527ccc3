"""Tables and JSON for a terminal."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np


def table(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [headers, *rows]
    widths = [max(len(line[column]) for line in lines) for column in range(len(headers))]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(
        "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]).rstrip() for line in lines
    )


def as_json(data: Mapping[str, Any], **ready: Any) -> str:
    """What is `ready` has no arrays or undefined numbers, and is spared the search for them."""
    return json.dumps({**ready, **_plain(data)}, allow_nan=False)


def _plain(data: Any) -> Any:
    if isinstance(data, np.ndarray):
        return [value if math.isfinite(value) else None for value in data.tolist()]
    if isinstance(data, Mapping):
        return {key: _plain(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_plain(value) for value in data]
    return None if isinstance(data, float) and not math.isfinite(data) else data
