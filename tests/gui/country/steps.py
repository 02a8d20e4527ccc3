"""A step of the country's path on a session of its own."""

from contextlib import contextmanager

from PySide6.QtWidgets import QWidget

from gui.state.session import Session
from gui.widgets.basics import column
from gui.widgets.tab_order import focus_neighbour


class Frame(QWidget):
    def focusNextPrevChild(self, forward):
        return focus_neighbour(self, forward)


@contextmanager
def shown_step(make, scenario):
    session, frame = Session(scenario), Frame()
    step = make(session)
    frame.setLayout(column(step))
    frame.setFixedSize(1250, 480)
    frame.show()
    frame.activateWindow()
    try:
        yield step, session
    finally:
        frame.close()
        frame.deleteLater()
        session.close()
