"""Shows how long work is going, and gives its notices as warnings."""

import sys
import time
from collections.abc import Callable

from ._errors import ArgumentError, warn

Progress = bool | Callable[[str, float], object] | None

_QUIET_SECONDS = 0.5
_BAR_WIDTH = 30


class Watcher:
    """The library calls this ten times a second, and without a stage once the work has ended."""

    def __init__(self, progress: Progress) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise ArgumentError(f"`progress` is True, False or a function, not {progress!r}")
        self._progress = progress
        self._start = time.monotonic()
        self._drawn = 0

    def __call__(self, notices: list[str], stage: str, fraction: float) -> None:
        for text in notices:
            self.clear()
            warn(text)
        if stage and callable(self._progress):
            self._progress(stage, fraction)
        elif stage and self._wants_a_bar() and (seconds := time.monotonic() - self._start) > _QUIET_SECONDS:
            bar = "#" * int(fraction * _BAR_WIDTH)
            self._draw(f"{stage}: [{bar:<{_BAR_WIDTH}}] {fraction:4.0%}  {seconds:.0f} s")

    def clear(self) -> None:
        if self._drawn:
            self._draw("", end="\r")

    def _wants_a_bar(self) -> bool:
        if self._progress is not None:
            return bool(self._progress)
        return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())

    def _draw(self, line: str, end: str = "") -> None:
        print("\r" + line.ljust(self._drawn), end=end, file=sys.stderr, flush=True)
        self._drawn = len(line)
