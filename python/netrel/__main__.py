"""The program `netrel`, as the wheel installs it."""

import os
import signal
import sys

from . import _core


def main() -> int:
    for name in ("SIGINT", "SIGPIPE"):  # these end the program at once, as they end the one that is built from C++
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_DFL)
    return _core.run_program([b"netrel", *map(os.fsencode, sys.argv[1:])])


if __name__ == "__main__":
    sys.exit(main())
