from core.simulation.run import simulate

__all__ = ["simulate"]
