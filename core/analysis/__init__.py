"""Questions asked of a scenario. Each takes a scenario and returns an immutable result."""
