"""The best use of a budget among programmes, and how it is told."""
