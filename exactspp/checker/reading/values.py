"""The plain JSON values of a certificate: objects, lists and rationals."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from flint import fmpq, fmpz

from exactspp.checker.errors import InvalidCertificate, require
from exactspp.model import limits

T = TypeVar("T")
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")


def fields(data: Any, keys: str) -> list[Any]:
    require(
        isinstance(data, dict) and data.keys() == set(keys.split()),
        f"expected an object with exactly the keys: {keys}",
    )
    return [data[key] for key in keys.split()]


def has(data: Any, key: str) -> bool:
    return isinstance(data, dict) and key in data


def same(data: Any) -> Any:
    return data


def versioned(data: Any, keys: str, later: str, version: int) -> list[Any]:
    """Read an object that has more keys from version 2 on. Before, an empty list stands in."""
    return fields(data, f"{keys} {later}") if version > 1 else [*fields(data, keys), []]


def each(reader: Callable[[Any], T], data: Any) -> tuple[T, ...]:
    require(isinstance(data, list), "expected a list")
    return tuple(map(reader, data))


def count(data: Any) -> int:
    return len(each(same, data))


def two(reader: Callable[[Any], T], data: Any) -> tuple[T, T]:
    require(isinstance(data, list) and len(data) == 2, "expected a list of two")
    return reader(data[0]), reader(data[1])


def rational(data: Any) -> fmpq:
    match = _RATIONAL.fullmatch(data) if isinstance(data, str) else None
    if match is None:
        raise InvalidCertificate('expected a rational in quotes, such as "-3/4"')
    numerator, denominator = match.groups("1")
    if len(numerator.lstrip("-")) > limits.NUMBER_DIGITS or len(denominator) > limits.NUMBER_DIGITS:
        raise InvalidCertificate(f"a number has over {limits.NUMBER_DIGITS:,} digits")
    return fmpq(fmpz(numerator), fmpz(denominator))
