def as_spreadsheet_text(text: str) -> str:
    """The apostrophe keeps a name such as "=1+1" from becoming a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
