"""Scenario files on disk."""

from pathlib import Path

from core import files
from core.errors import InputError
from core.i18n import Message
from core.storage import json_text
from core.storage.kinds import AnyScenario
from core.storage.reading import scenario_from


def load(path: Path) -> AnyScenario:
    try:
        return scenario_from(json_text.parse(files.read_bytes(path)))
    except InputError as error:
        raise error.in_file(path) from None


def save(scenario: AnyScenario, path: Path) -> None:
    content = (json_text.write(scenario.model_dump(mode="json", exclude_none=True)) + "\n").encode()
    if len(content) > files.MAX_BYTES:
        # It could be written, but never opened again.
        raise InputError(Message("error.too_large_to_save", limit=files.MAX_MEGABYTES), file=str(path))
    files.write_atomically(path, content)
