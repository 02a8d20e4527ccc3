"""The window. It shows results and makes edits; `core` does all the computing."""
