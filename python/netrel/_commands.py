"""A function for each command of the library's catalogue, with its signature and its docstring.

The build writes the stub of this module from those signatures, so a new command needs no line here.
"""

from collections.abc import Callable, Mapping
from inspect import Parameter, Signature
from typing import Any

from . import _calls, _core, _network, _prepared, _rules
from ._errors import ArgumentError
from ._keywords import COMMANDS, OPTIONS, keyword_of, options_among
from ._progress import Watcher

_OUTPUT = ("output", "_Path", "The file to write. Without one, the text is returned")
_PROGRESS = ("progress", "_Progress", "Whether long work shows a bar, as it does on a terminal and in a notebook; or a function "
             "that is given the stage and its fraction")
_NETWORK = ("network", "_Data", "A Network, a path, a NetworkX graph, or links as a DataFrame, an array or a list")
_RULE = ("rule", "Callable[[ElementSet], Any]", "Is given what is down, and returns whether that state works, or how much is lost in it. "
         "It may return a witness too, as a pair. It must never lose less when more is down")

# The commands that give no figures: how each is run, what it returns, and its keywords beside the catalogue's.
_WRITERS: dict[str, tuple[Callable[..., Any], str, list[tuple[str, str, str]]]] = {
    "generate": (_calls.generate, "Network", []),
    "report": (_calls.report, "str | None", [_OUTPUT]),
    "convert": (_calls.convert, "str | None", [_OUTPUT, ("to", "str", "The format; by default that of the output's extension")]),
}


class _Type(str):
    """An annotation that shows without quotes."""

    def __repr__(self) -> str:
        return self


def _type_of(option: _core.Option) -> str:
    one = {"toggle": "bool", "count": "int", "number": "_Number", "file": "_Data", "network": "_Data", "node": "Hashable",
           "text": {"TIME": "_Time", "TYPE": "str | int | type", "NAME": "str"}.get(option.placeholder, "_Number")}[option.type]
    if option.shape == "repeated":
        return "str | Iterable[str] | Mapping[Any, str | None]"
    return f"{one} | Iterable[{one}]" if option.takes_several and option.shape != "arguments" else one


def _describe(function: Callable[..., Any], summary: str, returns: str, rows: list[tuple[Parameter, str]]) -> None:
    rows = sorted([*rows, _row(*_PROGRESS)], key=lambda row: row[0].kind)
    signature = Signature([parameter for parameter, _ in rows], return_annotation=_Type(returns))
    setattr(function, "__signature__", signature)
    function.__doc__ = f"{summary}.\n\nParameters\n----------\n" + "".join(f"{one.name}\n    {text}.\n" for one, text in rows)
    globals()[function.__name__] = function


def _row(name: str, annotation: str, text: str, kind: Any = Parameter.KEYWORD_ONLY, is_needed: bool = False) -> tuple[Parameter, str]:
    if is_needed or kind == Parameter.VAR_POSITIONAL:
        return Parameter(name, kind, annotation=_Type(annotation)), text
    return Parameter(name, kind, default=None, annotation=_Type(annotation + " | None")), text


def _rows(options: Mapping[str, _core.Option], needs: Callable[[_core.Option], bool]) -> list[tuple[Parameter, str]]:
    kinds = {"argument": Parameter.POSITIONAL_OR_KEYWORD, "arguments": Parameter.VAR_POSITIONAL}
    return [_row(keyword_of(option), _type_of(option), option.help, kinds.get(option.shape, Parameter.KEYWORD_ONLY), needs(option))
            for option in options.values()]


def _define(command: _core.Command) -> None:
    name, taken = command.name, OPTIONS[command.name]
    run, returns, own = _WRITERS.get(name, (_calls.study, "Result", []))
    by_place = ["network"] * command.reads_a_network + [key for key, option in taken.items() if option.shape == "argument"]
    by_place += [row[0] for row in own[:1]]
    rest = next((key for key, option in taken.items() if option.shape == "arguments"), None)

    def function(*arguments: Any, progress: Any = None, **keywords: Any) -> Any:
        placed = dict(zip(by_place, arguments))
        if len(arguments) > len(by_place):
            if rest is None:
                raise ArgumentError(f"netrel.{name}() takes {' and '.join(by_place) or 'nothing'} by position, and all else by keyword")
            placed[rest] = arguments[len(by_place):]
        for twice in placed.keys() & keywords.keys():
            raise ArgumentError(f"netrel.{name}() is given `{twice}` twice")
        keywords.update(placed)
        if command.reads_a_network and "network" not in keywords:
            raise ArgumentError(f"netrel.{name}() needs a network")
        network = _network.as_network(keywords.pop("network")) if command.reads_a_network else None
        extra = {key: keywords.pop(key) for key, _, _ in own if key in keywords}
        watcher = Watcher(progress)
        try:
            return run(name, network, options_among(keywords, name, taken), watcher, **extra)
        finally:
            watcher.clear()

    function.__name__ = function.__qualname__ = name
    rows = [_row(*_NETWORK, Parameter.POSITIONAL_OR_KEYWORD, True)] * command.reads_a_network + _rows(taken, command.is_required)
    rows += [_row(*row, Parameter.POSITIONAL_OR_KEYWORD if row[0] in by_place else Parameter.KEYWORD_ONLY) for row in own]
    _describe(function, command.summary, returns, rows)


for _command in COMMANDS.values():
    _define(_command)
_describe(_network.read, "Reads a network once, for any number of studies. Its keywords hold in each of them, unless that gives others",
          "Network", [_row(*_NETWORK, Parameter.POSITIONAL_ONLY, True), *_rows(_network.READ_OPTIONS, lambda option: False)])
_describe(_prepared.prepare, "Plans once, for reliability and service at many sets of probabilities", "PreparedNetwork",
          [_row(*_NETWORK, Parameter.POSITIONAL_ONLY, True), *_rows(_prepared.PREPARE_OPTIONS, lambda option: False)])
_describe(_rules.expected_loss, _core.rule_command().summary, "Result",
          [_row(*_NETWORK, Parameter.POSITIONAL_ONLY, True), _row(*_RULE, Parameter.POSITIONAL_ONLY, True),
           *_rows(OPTIONS[_core.rule_command().name], lambda option: False)])

__all__ = [_network.read.__name__, _prepared.prepare.__name__, _rules.expected_loss.__name__, *COMMANDS]
