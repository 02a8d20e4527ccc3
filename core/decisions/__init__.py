"""Strategies set against each other: what they avert, what they cost, and what reaches a goal."""
