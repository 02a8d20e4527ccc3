import html


def symbol_markup(symbol: str) -> str:
    """Declarations write a subscript after an underscore."""
    letter, _, subscript = html.escape(symbol).partition("_")
    return f"<i>{letter}</i><sub>{subscript}</sub>" if subscript else f"<i>{letter}</i>"
