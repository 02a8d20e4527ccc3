"""Bringing a model to its observations."""
