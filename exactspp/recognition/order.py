"""The order of two exact numbers, and rounding, which rests on it. Nothing here guesses."""

from collections.abc import Callable, Iterable

from flint import arb, fmpq, fmpz

from exactspp.model.constants import Constants, Interval
from exactspp.model.digits import Number, exponent_of
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import height, renumbered, ring
from exactspp.model.precision import LOCK, precision, rising
from exactspp.recognition.closed_forms import closed_form, enclosure, in_number_field

Digits = Callable[[int], Interval]  # ends around a number that agree to so many digits

FEW_DIGITS = (20, 100)  # which are compared before exact forms are sought
_MANY_DIGITS = 2_000  # and after none was found
_NO_CONSTANTS = Constants(0)


def as_number(value: fmpq) -> Number:
    return Number(_NO_CONSTANTS, _NO_CONSTANTS.ring.constant(value))


def compare(first: Number, second: Number) -> int:
    """Return the sign of first - second, or raise `LimitError` if it cannot be decided."""
    if order := apart(first.ends, second.ends, FEW_DIGITS):
        return order
    if first.rational is None and second.rational is None and _are_plainly_equal(first, second):
        return 0
    if (a := in_number_field(first.constants, first.scalar)) and (
        b := in_number_field(second.constants, second.scalar)
    ):
        if closed_form(*a) == closed_form(*b):
            return 0
        return apart(Number(*a).ends, Number(*b).ends, rising(_MANY_DIGITS, 1 << 40))
    longest = max(height(first.scalar), height(second.scalar))
    return apart_at_last(first.ends, second.ends, longest)


def apart(first: Digits, second: Digits, counts: Iterable[int]) -> int:
    """Return the sign of first - second if so many digits show it. Zero proves nothing."""
    for count in counts:
        (a, b), (c, d) = first(count), second(count)
        if b < c or d < a:
            return 1 if d < a else -1
    return 0


def apart_at_last(first: Digits, second: Digits, more_digits: int = 0) -> int:
    """Return the sign of first - second where only digits can show it, or raise `LimitError`."""
    if order := apart(first, second, [count := _MANY_DIGITS + more_digits]):
        return order
    raise LimitError(
        f"it cannot be decided whether these numbers are equal. They agree to {count:,} digits, "
        "but an exact form that would settle it is out of reach. Compare them with a tolerance, "
        "by interval(), digits() or float()."
    )


def floor(number: Number) -> fmpz:
    guess = _near(number).floor()
    return guess - 1 if compare(number, as_number(fmpq(guess))) < 0 else guess


def nearest(number: Number, place: int = 0) -> fmpz:
    """Return the integer that is nearest to number/10^place; of two, the even one."""
    unit = fmpq(10) ** place
    below = (_near(number, place) / unit).floor()
    order = compare(number, as_number((below + fmpq(1, 2)) * unit))
    return below + (below % 2 if order == 0 else int(order > 0))


def _near(number: Number, place: int = 0) -> fmpq:
    """Return a rational that is no less than the number, and far less than 10^place above it."""
    size = max(map(abs, enclosure(number, 1)))
    return enclosure(number, max(exponent_of(size) - place, 0) + 5)[1]


def _are_plainly_equal(first: Number, second: Number) -> bool:
    """Return True only if both are the same expression in the same solution of one system."""
    a, b = _alone(first), _alone(second)
    ours, theirs = a.constants, b.constants
    if len(ours.box) != len(theirs.box) or ours.equations != theirs.equations:
        return False
    if ours.reduce(a.scalar - b.scalar):
        return False
    if ours.box == theirs.box:
        return True
    bits = 128 + max(int(end.height_bits()) for pair in theirs.box for end in pair)
    balls = ours.enclose(ours.ring.gens(), bits)
    with LOCK, precision(bits):  # their box holds only one solution
        return all(
            arb(low) < ball and ball < arb(high)
            for ball, (low, high) in zip(balls, theirs.box, strict=True)
        )


def _alone(number: Number) -> Number:
    """Return the same number in a ring that has only its constants."""
    constants = number.constants
    target = ring(len(constants.box))
    places = {constants.first + k: k for k in range(len(constants.box))}
    equations = tuple(renumbered(row, target, places) for row in constants.equations)
    return Number(Constants(0, equations, constants.box), renumbered(number.scalar, target, places))
