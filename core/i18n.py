"""The catalogue of every text a user sees, and the current language."""

import locale
import os
import re
import sys
import tomllib
from functools import cache

import resources
from core.numbers import NumberStyle

# In the order of each catalogue entry.
LANGUAGES = {"en": "English", "es": "Español", "pt": "Português"}
_DECIMAL_MARKS = {"en": ".", "es": ",", "pt": ","}

_language = "en"
_style = NumberStyle()


@cache
def catalogue() -> dict[str, dict[str, str]]:
    entries = {}
    for path in sorted((resources.FOLDER / "translations").rglob("*.toml")):
        for key, texts in tomllib.loads(path.read_text(encoding="utf-8")).items():
            entries[key] = dict(zip(LANGUAGES, texts, strict=True))
    return entries


def set_language(code: str, decimal_mark: str | None = None) -> None:
    global _language, _style
    _style = NumberStyle(decimal_mark or _DECIMAL_MARKS[code])
    _language = code


def language() -> str:
    return _language


def number_style() -> NumberStyle:
    return _style


def system_language() -> str:
    names = [os.environ.get(variable, "") for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    if sys.platform == "win32":
        import ctypes

        names.append(locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), ""))
    code = next((name for name in names if name), "")[:2].lower()
    return code if code in LANGUAGES else "en"


def tr(key: str, /, **arguments: object) -> str:
    """The text for `key` in the current language, with numbers written in its style."""
    text = catalogue()[key][_language]
    # Mexico writes Spanish with a decimal point. Shipped names are looked up by their text, so stay as they are.
    if _style.decimal_mark == "." and _language != "en" and not key.startswith("stock."):
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return text.format_map({name: _written(value) for name, value in arguments.items()})


def _written(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _style.rounded(value)
    if isinstance(value, tuple):
        return ", ".join(_written(item) for item in value)
    return str(value)


class Message:
    """A text that is put into words only when shown, so it follows a change of language."""

    def __init__(self, key: str, /, **arguments: object) -> None:
        self.key = key
        self.arguments = arguments

    def __str__(self) -> str:
        return tr(self.key, **self.arguments)

    def __repr__(self) -> str:
        return f"Message({self.key!r}, {self.arguments!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.key, self.arguments) == (other.key, other.arguments)

    def __hash__(self) -> int:
        return hash(self.key)


@cache
def _stock_names() -> dict[str, str]:
    return {text: key for key, texts in catalogue().items() if key.startswith("stock.") for text in texts.values()}


def in_current_language(name: str) -> str:
    """A shipped title or strategy name in the current language; a user's own text unchanged."""
    key = _stock_names().get(name)
    return tr(key) if key else name


def is_stock_name(name: str) -> bool:
    return name in _stock_names()
