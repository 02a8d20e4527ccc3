"""Texts too long for their place."""

import re
from textwrap import wrap

# No word of the three languages is longer. What is, such as a file's name given to a strategy, may be broken.
LONGEST_WORD = 24
ZERO_WIDTH_SPACE = "\u200b"
_LONG_WORD = re.compile(rf"\S{{{LONGEST_WORD + 1},}}")


def breakable(text: str) -> str:
    """Lets a line end within an overlong word: after a separator, or else after twelve characters."""
    return _LONG_WORD.sub(lambda word: ZERO_WIDTH_SPACE.join(re.findall(r"[^_/-]{1,12}[_/-]?|.", word[0])), text)


def balanced_lines(text: str, most: int) -> list[str]:
    """At most that many lines, the longest as short as it can be."""
    for width in range(max(len(text) // most, 1), len(text)):
        if len(lines := wrap(text, width, break_long_words=width >= LONGEST_WORD, break_on_hyphens=False)) <= most:
            return lines
    return [text]


def abridged(name: str, length: int) -> str:
    """Whole words are left out, from the middle: the end often tells names apart, and a cut number misleads."""
    if len(name) > length:
        half = max(length, LONGEST_WORD) // 2 - 1
        name = _LONG_WORD.sub(lambda word: min(word[0], f"{word[0][:half]}…{word[0][-half:]}", key=len), name)
    words, kept = name.split(" "), name
    for head in range(len(words) - 2, 0, -1):
        if len(kept) > length:
            kept = " ".join([*words[:head], "…", words[-1]])
    return kept if len(kept) <= 2 * length else kept[:length] + "…"
