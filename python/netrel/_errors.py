"""What netrel raises, and what it warns of."""

import sys
import warnings
from types import FrameType


class Error(Exception):
    """The base of every error that netrel raises."""


class InputError(Error, ValueError):
    """A bad argument, table or file. The message names the value and its place."""


class HypothesisError(InputError):
    """The input is well formed, but the method or the theorem does not cover it."""


class MonotonicityError(HypothesisError):
    """A rule has lost less in a worse state, or has contradicted a witness of its own."""


class LimitError(Error, RuntimeError):
    """The work met a limit. `cause` is "time", "memory" or "size"."""

    def __init__(self, message: str, cause: str = "size") -> None:
        super().__init__(message)
        self.cause = cause


class Notice(UserWarning):
    """A doubt about the input or the result. A result keeps these in its `notices`."""


# These two are also what Python itself would raise.


class ArgumentError(InputError, TypeError):
    """A keyword that a function does not take, or a value of the wrong type."""


class MissingFileError(InputError, FileNotFoundError):
    """There is no file of this name."""


def warn(text: str) -> None:
    """At the user's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("netrel."):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, Notice, stacklevel=level)
