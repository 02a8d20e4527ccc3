"""Play, pause, step and the time slider."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from core.i18n import tr
from gui.desktop import style
from gui.widgets.basics import Slider, icon_button, label, row, tooltip

STEP_MS = 600
LONGEST_PLAY_MS = 20_000


class Playback(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.slider, self._text = Slider(tr("network.step")), label()
        self.play = icon_button("play", tr("playback.play"), self._toggle)
        self.back = icon_button("back", tr("playback.back"), lambda: self._go(-1))
        self.forward = icon_button("forward", tr("playback.forward"), lambda: self._go(1))
        self._text.setMinimumWidth(self.fontMetrics().horizontalAdvance(tr("playback.step", step=100, steps=100)))
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._advance)
        self.setLayout(row(self.play, self.back, self.forward, (self.slider, 1), self._text))
        self.slider.valueChanged.connect(self._describe)
        self.set_steps(0)

    def set_steps(self, steps: int) -> None:
        self.slider.setMaximum(steps)
        self._describe()

    def rewind(self) -> None:
        self._set_playing(False)
        self.slider.setValue(0)

    def _toggle(self) -> None:
        if not self._timer.isActive() and self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
        self._set_playing(not self._timer.isActive())

    def _set_playing(self, playing: bool) -> None:
        name = "pause" if playing else "play"
        self.play.setIcon(style.icon(name))
        self.play.setAccessibleName(tr(f"playback.{name}"))
        self.play.setToolTip(tooltip(tr(f"playback.{name}")))
        if playing:
            self._timer.start(max(50, min(STEP_MS, LONGEST_PLAY_MS // max(self.slider.maximum(), 1))))
        else:
            self._timer.stop()

    def _advance(self) -> None:
        stride = max(1, self.slider.maximum() * self._timer.interval() // LONGEST_PLAY_MS)
        self.slider.setValue(self.slider.value() + stride)
        if self.slider.value() == self.slider.maximum():
            self._set_playing(False)

    def _go(self, steps: int) -> None:
        self._set_playing(False)
        self.slider.setValue(self.slider.value() + steps)

    def _describe(self) -> None:
        self._text.setText(tr("playback.step", step=self.slider.value(), steps=self.slider.maximum()))
