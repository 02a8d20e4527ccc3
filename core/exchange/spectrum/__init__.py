"""Spectrum's `.PJNZ` files, in which ministries make their official HIV estimates."""

from core.exchange.spectrum.blocks import is_spectrum
from core.exchange.spectrum.reader import read_spectrum

__all__ = ["is_spectrum", "read_spectrum"]
