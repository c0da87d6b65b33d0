"""Writes the type stubs of the commands, from the signatures that the built module gives them.

usage: write_stubs.py BUILT_MODULE STUB_FILE
"""

import importlib
import inspect
import sys
import textwrap
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

PRELUDE = """\
from collections.abc import Callable, Hashable, Iterable, Mapping
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import IO, Any, TypeAlias

from ._network import Network
from ._prepared import PreparedNetwork
from ._result import Result
from ._rules import ElementSet

_Number: TypeAlias = float | Fraction | Decimal | str
_Time: TypeAlias = _Number | timedelta
_Path: TypeAlias = str | PathLike[str]
_Data: TypeAlias = Network | _Path | IO[Any] | Iterable[Any]
_Progress: TypeAlias = bool | Callable[[str, float], object]
"""


def main(built_module: str, stub_file: str) -> None:
    spec = spec_from_file_location("netrel._core", built_module)
    assert spec is not None and spec.loader is not None
    core = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(core)
    commands = importlib.import_module("netrel._commands")
    parts = [PRELUDE, f"__all__ = {commands.__all__}\n"]
    for name in commands.__all__:
        function = getattr(commands, name)
        parts.append(f"def {name}{inspect.signature(function)}:\n" + textwrap.indent(f'r"""{function.__doc__}"""\n', "    "))
    Path(stub_file).write_text("\n".join(parts), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
