"""Exports that need Qt, and the menu that offers them all."""
