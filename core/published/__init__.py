"""The figures that the sources report, set beside what Horizonte computes."""
