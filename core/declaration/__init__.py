"""The vocabulary in which a model is declared. Solvers, panels and exports read only this."""
