"""The open scenario, its undo stack and the results that follow it."""
