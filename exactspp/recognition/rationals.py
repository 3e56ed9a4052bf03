"""Short rationals near a number. Whoever uses a guess must confirm it exactly."""

from collections.abc import Sequence

from flint import arb, fmpq, fmpz

from exactspp.model.constants import Interval
from exactspp.model.precision import LOCK, precision

SPARE_BITS = 40  # a relation counts only if it holds this much better than chance


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """Return the rational with the smallest denominator in [low, high]."""
    if low <= 0 <= high:
        return fmpq(0)
    if high < 0:
        return -simplest_between(-high, -low)
    a, b, c, d = int(low.p), int(low.q), int(high.p), int(high.q)  # the ends are a/b and c/d
    p, q, last_p, last_q = 1, 0, 0, 1
    while (ceiling := -(-a // b)) * d > c:
        whole = ceiling - 1
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        a, b, c, d = d, c - whole * d, b, a - whole * b
    return fmpq(ceiling * p + last_p, ceiling * q + last_q)


def simplest_near(value: fmpq | float, error: fmpq | float) -> fmpq:
    """Return the rational with the smallest denominator within `error` of `value`."""
    value, error = exactly(value), exactly(error)
    return simplest_between(value - error, value + error)


def decimal_near(value: fmpq, error: fmpq) -> fmpq:
    """Return a decimal within `error` of `value`, with no more places than that asks for."""
    scale = fmpq(10) ** len(str((1 / (2 * error)).floor()))
    return (value * scale).round() / scale


def approx_log2(value: fmpq) -> int:
    """Return an integer within 1 of log2 |value|."""
    return int(value.p.bit_length() - value.q.bit_length())


def exactly(value: fmpq | arb | float) -> fmpq:
    """Return a float, or the middle of a ball, as the rational that it is."""
    if isinstance(value, float):
        return fmpq(*value.as_integer_ratio())
    return value.mid().fmpq() if isinstance(value, arb) else fmpq(value)


def guess_rational(value: fmpq | arb, bits: int) -> fmpq | None:
    """Return a rational that agrees with `bits` bits of `value` far better than chance."""
    guess = simplest_near(exactly(value), fmpq(1, fmpz(2) ** bits))
    return guess if 2 * guess.q.bit_length() + min(SPARE_BITS, bits // 2) < bits else None


def interval_around(value: fmpq, bits: int) -> Interval:
    """Return an interval with short ends and a width of 3/2^bits that has `value` well inside."""
    unit = fmpq(1, fmpz(2) ** bits)
    low = (value / unit).floor() - 1
    return low * unit, (low + 3) * unit


def as_balls(values: Sequence[fmpq], bits: int) -> list[arb]:
    """Return exact balls with about so many bits of each value."""
    with LOCK, precision(bits + 64):
        return [arb(value).mid() for value in values]
