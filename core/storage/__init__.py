"""Scenarios of either kind to and from their files, and the shipped examples."""
