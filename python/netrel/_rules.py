"""Rules that users write: whether a state works, or how much is lost in it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from typing import Any

from . import _core
from ._calls import result_of, start_call
from ._errors import ArgumentError, InputError
from ._keywords import OPTIONS, options_among
from ._network import Reading, as_network
from ._progress import Progress, Watcher
from ._result import Result
from ._texts import plain, text_of

_Places = list[list[int]]  # of links, nodes, risks and units


@dataclass(frozen=True)
class ElementSet:
    """Some of a network's elements. A rule is given those that are down, as sets, and may return some as its witness.

    Links and units go by their ids if each has its own, and else by their rows, from 0.
    """

    links: Collection[Hashable] = frozenset()
    nodes: Collection[Hashable] = frozenset()
    risks: Collection[Hashable] = frozenset()
    units: Collection[Hashable] = frozenset()


class _Translator:
    """Between the user's rule, which knows names, and the library, which knows places."""

    def __init__(self, rule: Callable[[ElementSet], Any], reading: Reading) -> None:
        native = reading.native
        self._rule = rule
        self._names: list[Sequence[Hashable]] = [
            _own_or_rows([reading.names[1].get(text, text) for text in native.link_ids()], native.edges), reading.nodes(),
            native.risk_names(), _own_or_rows(native.unit_names(), len(native.unit_names()))]
        self._places = [{name: place for place, name in enumerate(names)} for names in self._names]
        self.is_yes_or_no = isinstance(self._ask([[], [], [], []])[0], bool)

    def __call__(self, down: _Places) -> tuple[str, _Places | None]:
        value, witness = self._ask(down)
        if isinstance(value, bool) != self.is_yes_or_no:
            raise InputError("the rule must return True or False in every state, or an amount in every state")
        return text_of(int(not value) if self.is_yes_or_no else value), None if witness is None else self._places_of(witness)

    def _ask(self, down: _Places) -> tuple[Any, ElementSet | None]:
        state = ElementSet(*(frozenset(names[place] for place in places) for names, places in zip(self._names, down)))
        answer = self._rule(state)
        value, witness = answer if isinstance(answer, tuple) and len(answer) == 2 else (answer, None)
        value = plain(value)
        if not isinstance(value, (int, float, Fraction, Decimal)) or not isinstance(witness, ElementSet | None):
            raise InputError(f"the rule must return True, False or an amount, alone or with an ElementSet, and not {answer!r}")
        if not isfinite(value) or value < 0:
            raise InputError(f"the rule's loss must be a number of 0 or more, but it is {value} in {state}")
        return value, witness

    def _places_of(self, witness: ElementSet) -> _Places:
        found = []
        for field, places in zip(fields(ElementSet), self._places):
            names = list(getattr(witness, field.name))
            for unknown in (name for name in names if name not in places):
                raise InputError(f"the rule's witness has {unknown!r}, which is none of the network's {field.name}")
            found.append([places[name] for name in names])
        return found


def _own_or_rows(names: Sequence[Hashable], count: int) -> Sequence[Hashable]:
    return names if len(set(names) - {""}) == count else range(count)


def expected_loss(given: Any, rule: Callable[[ElementSet], Any], /, *, progress: Progress = None, **keywords: Any) -> Result:
    if not callable(rule):
        raise ArgumentError(f"netrel.expected_loss() takes a function as its rule, not a {type(rule).__name__}")
    command = _core.rule_command().name
    watcher = Watcher(progress)
    try:
        call, reading = start_call(command, as_network(given), options_among(keywords, command, OPTIONS[command]), watcher)
        assert reading is not None
        translator = _Translator(rule, reading)
        return result_of(call.native.run_rule(reading.native, translator.is_yes_or_no, translator), call, reading)
    finally:
        watcher.clear()
