"""Numerical methods. They read a declaration and know no model by name."""
