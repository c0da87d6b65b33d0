"""Runs one command: reads its network, names its nodes, and wraps what it gives."""

import os
from typing import Any

from . import _core
from ._errors import InputError, warn
from ._keywords import OPTIONS, number_preferred_by, words_of
from ._network import Call, Network, Reading, as_network, numbered_network
from ._progress import Watcher
from ._result import Result

_NOT_CONVERGED = "a limit was reached before the tolerance was met; the result is the best so far"


def study(command: str, network: Network | None, options: dict[str, Any], watcher: Watcher) -> Result:
    call, reading = start_call(command, network, options, watcher)
    return result_of(call.native.run(reading.native if reading else None), call, reading)


def result_of(native: _core.Result, call: Call, reading: Reading | None) -> Result:
    result = Result(native, reading, call.network_as_read() if reading else None)
    if not result.converged:
        result.notices.append(_NOT_CONVERGED)
        warn(_NOT_CONVERGED)
    return result


def generate(command: str, network: None, options: dict[str, Any], watcher: Watcher) -> Network:
    return numbered_network(start_call(command, network, options, watcher)[0].native.generate())


def report(command: str, network: Network, options: dict[str, Any], watcher: Watcher, output: Any = None) -> str | None:
    call, reading = start_call(command, network, options, watcher)
    assert reading is not None
    title = os.path.splitext(os.path.basename(network._source.name))[0] if network._source.path else ""
    page = call.native.report(reading.native, _output_file(output, call), title)
    return page if output is None else None


def convert(command: str, network: Network, options: dict[str, Any], watcher: Watcher, output: Any = None, to: Any = None) -> str | None:
    call, reading = start_call(command, network, options, watcher)
    assert reading is not None
    text = call.native.convert(reading.native, _output_file(output, call), "automatic" if to is None else str(to))
    return text if output is None else None


def start_call(command: str, network: Network | None, options: dict[str, Any], watcher: Watcher) -> tuple[Call, Reading | None]:
    taken = OPTIONS[command]
    # A generator would be used up by the first of the two looks at it.
    options = {name: list(value) if taken[name].type == "node" and hasattr(value, "__next__") else value for name, value in options.items()}
    call = Call(command, network, options, watcher)
    reading = call.read() if network else None
    has_fractions = any(source.has_fractions for source in call.files.values())
    if "number" in taken:
        call.native.prefer("rational" if has_fractions else number_preferred_by(options.values()))
    for name, value in options.items():
        if value is not None and taken[name].type == "node" and reading:
            call.native.set(name, words_of(taken[name], value, reading.ids))
        if value is not None and taken[name].type == "network":
            call.native.compare_with(Call(command, as_network(value), options, watcher).read().native)
    return call, reading


def _output_file(output: Any, call: Call) -> str:
    if output is None:
        return ""
    file = os.fsdecode(output)
    if not file:
        raise InputError("`output` is empty")
    if os.path.exists(file) and any(os.path.exists(one.path) and os.path.samefile(one.path, file) for one in call.files.values()):
        raise InputError("`output`: this would replace the input file, and lose its attributes")
    return file
