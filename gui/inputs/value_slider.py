"""A slider over a parameter's values."""

import math

from PySide6.QtCore import QSignalBlocker, Signal

from core.declaration.parameter import Parameter, Value
from gui.widgets.basics import Slider


class ValueSlider(Slider):
    """It moves in round steps, and stretches to hold a typed value beyond its usual span."""

    moved = Signal(object)

    def __init__(self, parameter: Parameter, name: str) -> None:
        super().__init__(name)
        self._parameter = parameter
        self._step = 1.0
        # Tells one drag from the next; None between drags.
        self.gesture: object = None
        self.valueChanged.connect(self._move)
        self.sliderPressed.connect(self._press)
        self.sliderReleased.connect(self._release)

    def show_value(self, value: Value) -> None:
        parameter = self._parameter
        low, high = parameter.slider or (parameter.low, parameter.high)
        with QSignalBlocker(self):
            # While it is dragged, its scale must hold still under the mouse.
            if not self.isSliderDown():
                low, high = min(low, value), max(high, value)
                step = 10.0 ** math.floor(math.log10((high - low) / 100))
                self._step = max(step, 1.0) if parameter.whole else step
                self.setRange(math.ceil(low / self._step - 1e-9), math.floor(high / self._step + 1e-9))
                self.setPageStep(max(1, (self.maximum() - self.minimum()) // 10))
                self.setValue(round(value / self._step))

    def _move(self, position: int) -> None:
        self.moved.emit(min(max(float(f"{position * self._step:.12g}"), self._parameter.low), self._parameter.high))

    def _press(self) -> None:
        self.gesture = object()

    def _release(self) -> None:
        self.gesture = None
