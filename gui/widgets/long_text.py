"""Texts too long for their place."""

from textwrap import wrap


def balanced_lines(text: str, most: int) -> list[str]:
    """At most that many lines, the longest as short as it can be."""
    for width in range(max(len(text) // most, 1), len(text)):
        if len(lines := wrap(text, width, break_long_words=False, break_on_hyphens=False)) <= most:
            return lines
    return [text]


def abridged(name: str, length: int) -> str:
    """Whole words are left out, from the middle: the end often tells names apart, and a cut number misleads."""
    words, kept = name.split(" "), name
    for head in range(len(words) - 2, 0, -1):
        if len(kept) > length:
            kept = " ".join([*words[:head], "…", words[-1]])
    return kept if len(kept) <= 2 * length else kept[:length] + "…"
