"""Text for an output whose encoding lacks some of its characters, such as a file redirected on Windows."""

import unicodedata

_SIGNS = {
    "−": "-", "–": "-", "—": "-", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "←": "<-", "×": "x", "·": "-", "∞": "inf",
    "“": '"', "”": '"', "«": '"', "»": '"', "‘": "'", "’": "'", "′": "'", "⋯": "...", "★": "*", "●": "*", "○": "o",
}  # fmt: skip


def spelled_for(encoding: str, text: str) -> str:
    """β becomes "beta" and ≥ becomes ">=". What has no such spelling is escaped, so that nothing is lost."""
    missing = {ord(each): _spelled(each, encoding) for each in set(text) if not _fits(each, encoding)}
    return text.translate(missing) if missing else text


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _spelled(character: str, encoding: str) -> str:
    bare = (each for each in unicodedata.normalize("NFKD", character) if not unicodedata.combining(each))
    plain = "".join(_SIGNS.get(each) or _greek_name(each) or each for each in bare)
    return plain if plain and _fits(plain, encoding) else character.encode("ascii", "backslashreplace").decode()


def _greek_name(character: str) -> str:
    name = unicodedata.name(character, "")
    if not name.startswith(("GREEK SMALL LETTER", "GREEK CAPITAL LETTER")):
        return ""
    # Unicode spells it "lamda".
    letter = name.split()[-1].lower().replace("lamda", "lambda")
    return letter.capitalize() if character.isupper() else letter
