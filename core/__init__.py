"""Everything that needs no display: models, solvers, scenarios, analyses and commands."""

import os

# Workers fill the cores already, and idle BLAS threads spin: a fit's draws would take twice as long.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

VERSION = "0.2.0"
