"""Strategies in a programme's own terms."""
