"""A scenario of a compartment model made into numbers, for one set of values or many."""
