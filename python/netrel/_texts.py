"""Python's values as the text that the library reads, and its exact numbers as Python's."""

import sys
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any


def is_from(package: str, kind: str, value: object) -> bool:
    """As `isinstance`, without importing the package."""
    return isinstance(value, getattr(sys.modules.get(package), kind, ()))


def plain(value: Any) -> Any:
    """NumPy's scalars as Python's. A short float keeps the digits that it shows, so its 0.9 stays 0.9."""
    if not is_from("numpy", "generic", value):
        return value
    if value.dtype.kind in "mM":
        return value.astype(f"{value.dtype.char}8[us]").item()
    return float(str(value)) if value.dtype.kind == "f" else value.item()


def text_of(value: Any) -> str:
    """Empty for a missing value. Numbers that are equal in Python, such as 7 and 7.0, have the same text."""
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(Decimal(value))  # Python refuses to write an integer of thousands of digits
    if isinstance(value, float):
        return "" if value != value else str(int(value)) if value.is_integer() and abs(value) <= 2**53 else float.__repr__(value)
    if isinstance(value, Fraction):
        return text_of(value.numerator) + ("" if value.denominator == 1 else "/" + text_of(value.denominator))
    if isinstance(value, tuple):
        return str(tuple(map(plain, value)))
    if is_from("numpy", "generic", value):
        return text_of(plain(value))
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, timedelta):
        return text_of(Fraction(value // timedelta(microseconds=1), 3_600_000_000)) + " h"
    if is_from("numpy", "ndarray", value):
        return text_of(list(value) if value.ndim else value[()])
    if isinstance(value, (list, set, frozenset)):
        return str(sorted(map(text_of, value)))
    return str(value)


def read_count(text: str) -> int:
    return int(Decimal(text))


def read_fraction(text: str) -> Fraction:
    return Fraction(*map(read_count, text.split("/")))
