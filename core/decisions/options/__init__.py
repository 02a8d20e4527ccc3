"""Strategies in a programme's own terms. `terms` and `placing` load no solver, so the window may import them at once."""
