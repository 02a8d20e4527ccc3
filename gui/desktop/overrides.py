"""Keeps a fault in a method that Qt calls from taking the program down with it.

Python 3.11 leaves errors such as IndexError half built until something catches them, and PySide 6.9 crashes when
one leaves a reimplemented method. Catching it and raising it again is enough. Python 3.12 builds them at once.
"""

import functools
import sys
from collections.abc import Callable
from types import FunctionType
from typing import Any

from PySide6.QtCore import QMetaObject
from shiboken6 import Shiboken

_QT_BASE: Any = Shiboken.Object


def guard_overrides() -> None:
    """In each of the window's subclasses of a Qt class, those still to be imported too."""
    if sys.version_info < (3, 12) and "__init_subclass__" not in vars(_QT_BASE):
        _QT_BASE.__init_subclass__ = classmethod(_guard_new)
        for each in _descendants(_QT_BASE):
            _guard(each)


def _guard_new(subclass: Any, /, **options: Any) -> None:
    super(_QT_BASE, subclass).__init_subclass__(**options)
    _guard(subclass)


def _descendants(base: type[object]) -> set[type]:
    return {each for child in base.__subclasses__() for each in (child, *_descendants(child))}


def _guard(subclass: type) -> None:
    if not subclass.__module__.startswith("gui."):
        return
    qt_class = next(each for each in subclass.__mro__ if each.__module__.startswith("PySide6."))
    for name, method in list(vars(subclass).items()):
        is_override = isinstance(method, FunctionType) and not name.startswith("_") and hasattr(qt_class, name)
        # PySide counts a slot's arguments to know how many of a signal's it wants, and a wrapper would hide them.
        if is_override and name not in _slots(qt_class):
            setattr(subclass, name, _raising_whole_errors(method))


@functools.cache
def _slots(qt_class: type) -> set[str]:
    meta: QMetaObject | None = getattr(qt_class, "staticMetaObject", None)
    return {meta.method(index).name().toStdString() for index in range(meta.methodCount())} if meta else set()


def _raising_whole_errors(method: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(method)
    def guarded(*arguments: Any, **options: Any) -> Any:
        try:
            return method(*arguments, **options)
        except Exception:
            raise

    return guarded
