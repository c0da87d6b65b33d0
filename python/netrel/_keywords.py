"""From a keyword's value to the words that the library's option takes."""

import os
from collections.abc import Hashable, Iterable, Mapping
from datetime import timedelta
from decimal import Decimal, getcontext
from fractions import Fraction
from keyword import iskeyword
from typing import Any

from . import _core
from ._errors import ArgumentError
from ._texts import is_from, plain, text_of

COMMANDS = {command.name: command for command in _core.commands()}
OPTIONS = {command.name: {option.name: option for option in command.options()} for command in (*COMMANDS.values(), _core.rule_command())}


def keyword_of(option: _core.Option) -> str:
    return option.name + "_" * iskeyword(option.name)


def options_among(keywords: Mapping[str, Any], function: str, taken: Mapping[str, _core.Option]) -> dict[str, Any]:
    """By the options' own names. Any that the function does not take is refused."""
    found = {}
    for keyword, value in keywords.items():
        name = keyword[:-1] if iskeyword(keyword[:-1]) and keyword.endswith("_") else keyword
        if name in taken:
            found[name] = value
        elif any(name in options for options in OPTIONS.values()):
            raise ArgumentError(f"netrel.{function}() cannot honour `{keyword}`")
        else:
            from difflib import get_close_matches
            hint = "".join(f"; is `{near}` meant?" for near in get_close_matches(name, list(map(keyword_of, taken.values())), 1))
            raise ArgumentError(f"netrel.{function}() has no keyword `{keyword}`{hint}")
    return found


def is_given(option: _core.Option, value: Any) -> bool:
    if option.type != "toggle" or value is None:
        return value is not None
    if plain(value) not in (True, False):
        raise ArgumentError(f"`{keyword_of(option)}` is True or False, not {value!r}")
    return bool(value)


def words_of(option: _core.Option, value: Any, ids: Mapping[Hashable, str]) -> list[str]:
    """`ids` has those of the nodes that are the user's own objects."""
    if option.type == "toggle":
        return []
    if option.type == "node":
        def id_of(node: Any) -> str | None:
            return ids.get(node) if isinstance(node, Hashable) else None

        nodes = _items_of(value) if option.takes_several and id_of(value) is None else [value]
        if isinstance(value, dict) or any(isinstance(plain(node), bool) and id_of(node) != text_of(node) for node in nodes):
            raise ArgumentError(f"`{keyword_of(option)}` lists the nodes themselves, and not True or False for each")
        return [id_of(node) or text_of(node).encode(errors="replace").decode() for node in nodes]
    if option.shape == "repeated":
        if isinstance(value, Mapping):
            return [f"{text_of(name)}={text_of(meaning)}" for name, meaning in value.items()]
        return [_word_of(option, item) for item in ([value] if isinstance(value, str) else _items_of(value))]
    return [_word_of(option, item) for item in (_items_of(value) if option.takes_several else [value])]


def _items_of(value: Any) -> list[Any]:
    """A string is a list between commas, as on the command line."""
    if isinstance(value, str):
        return [item.strip() for item in value.split(",")]
    return list(value) if isinstance(value, Iterable) else [value]


def _word_of(option: _core.Option, value: Any) -> str:
    if option.name == "number" and isinstance(value, type):
        return {float: "double", Fraction: "rational", Decimal: str(getcontext().prec)}.get(value, value.__name__)
    if isinstance(value, timedelta) and option.placeholder == "SECONDS":
        value = value.total_seconds()
    is_one_value = isinstance(value, (str, os.PathLike)) or not isinstance(value, Iterable)
    if not is_one_value or isinstance(value, bool) or is_from("numpy", "bool_", value):
        advice = "; for each link or node to have its own, give a column or an attribute" if option.group and not is_one_value else ""
        raise ArgumentError(f"`{keyword_of(option)}` cannot be a {type(value).__name__}{advice}")
    return text_of(value)


def number_preferred_by(values: Iterable[Any]) -> str:
    """A Fraction asks for fractions in return, and a Decimal for as many digits as its context has."""
    kinds = set(map(type, values))
    return "rational" if Fraction in kinds else str(getcontext().prec) if Decimal in kinds else ""
