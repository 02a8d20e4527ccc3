"""The left panel: strategies and parameters."""
