"""Work done off the GUI thread. A job takes a scenario, returns a result and touches no widget."""
