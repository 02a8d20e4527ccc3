"""Files shipped with the application: translations, presets, examples and icons."""

from pathlib import Path

FOLDER = Path(__file__).parent
