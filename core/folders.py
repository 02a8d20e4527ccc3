"""Where Horizonte keeps a user's settings, recovery copies and compiled kernels."""

import os
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    home = os.environ.get("HORIZONTE_HOME")
    return Path(home) if home else platformdirs.user_data_path("Horizonte", appauthor=False)


def cache_folder() -> Path:
    cache = os.environ.get("HORIZONTE_CACHE")
    return Path(cache) if cache else platformdirs.user_cache_path("Horizonte", appauthor=False)
