"""Everything that needs no display: models, solvers, scenarios, analyses and commands."""

VERSION = "0.1.0"
