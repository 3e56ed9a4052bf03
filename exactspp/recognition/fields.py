"""Guess number fields from digits. Whoever uses a guess must confirm it exactly."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from flint import arb, arb_mat, fmpq, fmpq_mpoly, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from exactspp import schedule
from exactspp.algebra.univariate import as_scalar, as_univariate
from exactspp.model import deadline, dense, limits
from exactspp.model.budget import Budget, charged_to
from exactspp.model.constants import Constants
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import Poly, ring
from exactspp.model.precision import LOCK, precision
from exactspp.recognition.rationals import SPARE_BITS, exactly, guess_rational, interval_around

Digits = Callable[[int], Sequence[arb]]  # some fixed numbers, correct to the given bits
_Basis = list[list[fmpz]]  # of a lattice of integer combinations

_DEGREES = (2, 4, 6, 12, 20)  # the minimal polynomials that are sought, by their largest degree
_MOST_DEFERRED = 1
_MOST_BOX_STEPS = 4 * limits.CHECK_STEPS  # the dense test of a large system would take minutes


@dataclass(frozen=True)
class FieldGuess:
    """A field ℚ(α), and some numbers as polynomials in α."""

    modulus: fmpz_poly
    root: fmpq  # close to α
    root_bits: int
    numbers: tuple[fmpq_poly, ...]

    def confirmed(self, first: int) -> tuple[Constants, list[Poly]] | None:
        """Return the field, proved to be one, and the numbers as its scalars."""
        if self.modulus.degree() == 1:
            return Constants(first), [ring(first).constant(p[0]) for p in self.numbers]
        equation = as_scalar(fmpq_poly(self.modulus), first)
        for bits in (6, 20, 64, self.root_bits // 2, self.root_bits - 8):
            field = Constants(first, (equation,), (interval_around(self.root, bits),))
            if is_portable(field):
                return field, [as_scalar(p, first) for p in self.numbers]
        return None


def is_portable(constants: Constants) -> bool:
    """Whether a box from `interval_around` has the margin that other checkers need.

    It has if the checker's test still passes four times as far from the centre.
    """
    wide = tuple(((5 * a - 3 * b) / 2, (5 * b - 3 * a) / 2) for a, b in constants.box)
    with suppress(LimitError), charged_to(Budget(_MOST_BOX_STEPS)):
        return Constants(constants.first, constants.equations, wide).is_isolated()
    return False


def guess_field(digits: Digits, most_degree: int = schedule.MOST_FIELD_DEGREE) -> FieldGuess | None:
    """Return one field that seems to hold all the numbers, grown by one of them at a time."""
    weights: dict[int, int] = {}  # α is this combination of the numbers
    modulus = fmpz_poly([0, 1])
    count, numbers = len(digits(64)), dict[int, fmpq_poly]()
    waiting = list(range(count))
    for turn, i in enumerate(waiting):
        number = _combination(digits, {i: 1})
        alpha = _combination(digits, weights)
        if (found := guess_element(number, alpha, modulus)) is not None:
            numbers[i] = found
            continue
        if turn >= count or (minimal := guess_minimal_polynomial(number, most_degree)) is None:
            if turn >= count or len(waiting) >= count + _MOST_DEFERRED:
                return None
            waiting.append(i)  # its degree is high, but the others may generate it
            continue
        for step in (1, 2, -3):  # all but finitely many steps give a primitive element
            gamma = _combination(digits, weights | {i: step})
            larger = _polynomial_of_sum(modulus, minimal, step, gamma)
            if larger is None or larger.degree() > most_degree:
                return None
            if (old := guess_element(alpha, gamma, larger)) is not None:
                break
        else:
            return None
        weights[i], modulus = step, larger
        numbers = {k: compose_modulo(p, old, fmpq_poly(modulus)) for k, p in numbers.items()}
        numbers[i] = (fmpq_poly([0, 1]) - old) / step
    bits = 128 + 2 * modulus.height_bits() + 4 * modulus.degree()
    root = exactly(_combination(digits, weights)(bits))
    return FieldGuess(modulus, root, bits, tuple(numbers[i] for i in range(count)))


def guess_minimal_polynomial(number: Callable[[int], arb], most_degree: int) -> fmpz_poly | None:
    """Return an irreducible polynomial that seems to vanish at the number."""
    for degree in (d for d in _DEGREES if d <= most_degree):
        bits = max(1200, 80 * degree)
        value = number(bits + 64)
        with LOCK, precision(bits + 64):
            if relation := _relation([value**k for k in range(degree + 1)], bits):
                return _vanishing_factor(fmpz_poly(relation), value)
    return None


def guess_element(
    number: Callable[[int], arb],
    alpha: Callable[[int], arb],
    modulus: fmpz_poly,
    most_bits: int = 1 << 14,
) -> fmpq_poly | None:
    """Return a polynomial p for which the number seems to be p(α), where modulus(α) = 0."""
    degree, size = modulus.degree(), modulus.height_bits()
    if (ratio := guess_rational(number(min(400, most_bits)), min(384, most_bits))) is not None:
        return fmpq_poly([ratio])
    if degree == 1:
        return None
    # Times modulus'(α), an element has coefficients about as short as the modulus's own.
    slope = fmpq_poly(modulus.derivative())
    for each in (size + 16, 3 * size + 100):  # the bits allowed for a coefficient
        bits = min((degree + 1) * each + SPARE_BITS, most_bits)
        value, root = number(bits + 64), alpha(bits + 64)
        with LOCK, precision(bits + 64):
            values = [root**k for k in range(degree)] + [value * modulus.derivative()(root)]
            relation = _relation(values, bits, min((degree + 1) * (size + 4), bits))
        if relation or bits == most_bits:
            break
    if not relation or not relation[-1]:
        return None
    numerator = fmpq_poly(relation[:-1]) / -relation[-1]
    return numerator * slope.xgcd(fmpq_poly(modulus))[1] % fmpq_poly(modulus)


def compose_modulo(outer: fmpq_poly, inner: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    """Return outer(inner), reduced at every step."""
    value = fmpq_poly(0)
    for coefficient in reversed(outer.coeffs()):
        value = (value * inner + coefficient) % modulus
    return value


def _combination(digits: Digits, weights: dict[int, int]) -> Callable[[int], arb]:
    def value(bits: int) -> arb:
        numbers = digits(bits)
        with LOCK, precision(bits + 64):
            return sum((w * numbers[i] for i, w in weights.items()), arb(0)).mid()

    return value


def _polynomial_of_sum(
    first: fmpz_poly, second: fmpz_poly, step: int, gamma: Callable[[int], arb]
) -> fmpz_poly | None:
    """Return the minimal polynomial of γ = α + step·β from those of α and β."""
    if first.degree() * second.degree() > schedule.MOST_RESULTANT_DEGREE:
        return None
    t, a = dense.ring(2).gens()
    of_alpha, of_beta = (cast(fmpq_mpoly, as_scalar(fmpq_poly(p), 1)) for p in (first, second))
    resultant = as_univariate(of_alpha.resultant(of_beta.compose(t, (t - a) / step), 1)).numer()
    bits = 256 + 2 * resultant.height_bits()
    value = gamma(bits)
    with LOCK, precision(bits):
        return _vanishing_factor(resultant, value)


def _vanishing_factor(poly: fmpz_poly, value: arb) -> fmpz_poly | None:
    return min((f for f, _ in poly.factor()[1]), key=lambda f: abs(f(value)).mid(), default=None)


def _relation(values: list[arb], most_bits: int, shared_bits: int = 0) -> list[fmpz] | None:
    """Return short integers whose combination of the values seems to vanish.

    The work on `shared_bits` of all values but the last serves the next last value too.
    """
    count, column = len(values), _integers(values, most_bits)
    start = _head_start(values, shared_bits) if shared_bits else _unit_basis(count)
    for shortest, *_ in _reductions(column, start, shared_bits):
        size = max(map(abs, shortest)).bit_length()
        # A true relation holds to all the digits, not only to those that found it.
        residual = sum(c * value for c, value in zip(shortest, column, strict=True))
        if residual.bit_length() <= size + 16 and count * size + SPARE_BITS + count < most_bits:
            return shortest
    return None


def _integers(values: list[arb], bits: int) -> tuple[fmpz, ...]:
    """Return integers in about the same ratios, the largest of which is about ±2^bits."""
    with LOCK, precision(bits + 64):
        scale = arb(2) ** bits / max(abs(v.mid()) for v in values)
        return tuple((v * scale).mid().floor().unique_fmpz() for v in values)


def _unit_basis(count: int) -> _Basis:
    return [[int(i == j) for j in range(count)] for i in range(count)]


def _head_start(values: list[arb], bits: int) -> _Basis:
    """Return a reduced basis without the last value, and that value less its nearest combination.

    LLL would find the latter too, but only by working with long floats throughout.
    """
    basis = _reduced(_integers(values[:-1], bits))
    *others, last = _integers(values, bits)
    rows = fmpz_mat(basis)
    sums = rows * fmpz_mat(len(others), 1, others)
    gram = rows * rows.transpose() + sums * sums.transpose()
    with LOCK, precision(bits + 64):
        shares = arb_mat(gram).solve(arb_mat(sums * last), True, "approx").entries()
    nearest = fmpz_mat([[exactly(s).round() if s.is_finite() else 0 for s in shares]]) * rows
    return [*([*row, 0] for row in basis), [*(-nearest).entries(), 1]]


@lru_cache(maxsize=4)
def _reduced(column: tuple[fmpz, ...]) -> _Basis:
    *_, basis = _reductions(column, _unit_basis(len(column)))
    return basis


def _reductions(column: tuple[fmpz, ...], basis: _Basis, first_bits: int = 0) -> Iterator[_Basis]:
    """Yield short combinations that cancel ever more of the column's leading bits.

    LLL gets the digits a portion at a time, so a short relation costs little.
    """
    portion, most_bits = 18 * len(column) + 200, max(column, key=abs).bit_length() - 1
    for bits in [*range(first_bits or portion, most_bits, portion), most_bits]:
        deadline.check()
        sums = (fmpz_mat(basis) * fmpz_mat(len(column), 1, column)).entries()
        lattice = [[*row, s >> (most_bits - bits)] for row, s in zip(basis, sums, strict=True)]
        reduced = fmpz_mat(lattice).lll(delta=0.75 if bits == most_bits else 0.5, eta=0.55)
        basis = [row[:-1] for row in reduced.tolist()]
        yield basis
