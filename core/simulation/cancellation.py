import numpy as np

from core.errors import Cancelled


class Cancellation:
    """A request to stop, held in an array so that compiled kernels see it too."""

    def __init__(self) -> None:
        self.flag = np.zeros(1, dtype=np.bool_)

    def cancel(self) -> None:
        self.flag[0] = True

    @property
    def requested(self) -> bool:
        return bool(self.flag[0])

    def check(self) -> None:
        if self.flag[0]:
            raise Cancelled
