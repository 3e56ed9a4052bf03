"""Size limits on untrusted input, and arithmetic that refuses to grow past them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import starmap
from math import comb
from operator import mul
from typing import NamedTuple

from flint import fmpq, fmpz

from exactspp.model import deadline
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import (
    Monomial,
    Poly,
    Ring,
    embed,
    from_terms,
    terms,
    total,
    variables_of,
)

PROBLEM_BYTES = 20_000_000
CERTIFICATE_BYTES = 50_000_000
CERTIFICATE_MARKS = 4_000_000  # of , : [ and {, which bound the memory that JSON takes
NESTING = 100  # brackets in an expression, or case splits in a proof
VARIABLES = 1_000  # of a problem
CONSTANTS = 2_000  # of one part of a proof
PAIRS = 256  # saddle points that one certificate lists
FIELD_BITS = 1_000_000  # of all coefficients of a number field's polynomial
DEGREE = 200  # of any polynomial that is read
PRODUCT_DEGREE = 2_000  # of any polynomial that is computed
NUMBER_DIGITS = 100_000  # of a numerator or denominator that is read
NUMBER_BITS = NUMBER_DIGITS * 3_321_928 // 1_000_000  # so many bits never take more digits
TERMS = 2_000_000  # of any polynomial after expansion
POLYNOMIAL_BYTES = 200_000_000  # estimated memory of one polynomial, list of them, or matrix
READ_BYTES = 400_000_000  # estimated memory of all polynomials of a certificate
PRODUCT_STEPS = 1_000_000_000  # of one product; a step is about a product of two short numbers
CHECK_STEPS = 500_000_000  # of checking a certificate,
CHECK_STEPS_PER_BYTE = 2_000  # and so many more for each character of it
EXPANSION_BYTES = 400_000_000  # estimated memory of all that one problem's reader builds
EXPANSION_STEPS = 1_000_000_000  # estimated word operations of one problem's reader
PRECISION = 1 << 15  # bits that the checker spends on deciding a sign

OBJECT_BITS = 1_600  # of a polynomial, without its terms

_FEW_PAIRS = 10_000  # of terms: so few need no sharp estimate
_PYTHON_STEPS = 100  # of a short statement
_STEPS_LEFT: ContextVar[int | None] = ContextVar("steps left", default=None)


class Size(NamedTuple):
    """Bounds on a polynomial. FLINT keeps all its coefficients over one denominator."""

    length: int
    degree: int
    magnitude: int  # bits that no coefficient's whole part exceeds
    denominator: fmpz

    @property
    def bits(self) -> int:
        return self.magnitude + self.denominator.bit_length()


@contextmanager
def allowance(steps: int) -> Iterator[None]:
    """Let the work that is priced inside take so many steps in all."""
    token = _STEPS_LEFT.set(steps)
    try:
        yield
    finally:
        _STEPS_LEFT.reset(token)


def spend(steps: int) -> None:
    """Pay for work before it is done. Outside an `allowance` it is free."""
    deadline.check()
    if (left := _STEPS_LEFT.get()) is not None:
        if steps > left:
            raise LimitError("checking would take more steps than a certificate of this size may")
        _STEPS_LEFT.set(left - steps)


def spend_on_balls(products: int, bits: int) -> None:
    """Pay for products of balls that are made one by one."""
    spend(products * (_PYTHON_STEPS + _product_steps(bits, bits)))


def spend_on_matrix(size: int, bits: int) -> None:
    """Pay for solving with a square matrix of balls."""
    if _STEPS_LEFT.get() is not None:
        _require_bytes(size**2 * (bits // 8 + 128))
        spend(size**3 * _product_steps(bits, bits) + size**2 * _PYTHON_STEPS)


def measure(values: Sequence[fmpq], degree: int, most_bits: int | None = None) -> Size:
    """Return the size of a polynomial with these coefficients."""
    common = fmpz(1)
    for value in values:
        if common % value.q:
            common = common.lcm(value.q)
            spend(common.bit_length() // 32)
            if most_bits is not None and common.bit_length() > most_bits:
                raise LimitError(f"a common denominator has {NUMBER_DIGITS:,} digits or more")
    return Size(len(values), degree, max(map(fmpq.height_bits, values), default=0), common)


def size_of(*polys: Poly) -> Size:
    """Return a size that no sum of the polynomials exceeds by more than its carries."""
    spend(sum(map(len, polys)) * _PYTHON_STEPS)
    values = [value for poly in polys for value in poly.coeffs()]
    return measure(values, int(max(map(Poly.total_degree, polys))))


def admit(target: Ring, length: int, degree: int, bits: int) -> int:
    """Pay for building a polynomial of this size, and return its estimated memory."""
    if degree > PRODUCT_DEGREE:
        raise LimitError(f"a polynomial could have a degree above {PRODUCT_DEGREE:,}")
    if length > TERMS:
        raise LimitError(f"a polynomial could expand to more than {TERMS:,} terms")
    exponents = target.nvars() * (1 if degree < 128 else 2) + 8 * degree
    memory = OBJECT_BITS // 8 + length * (16 + exponents + bits // 8)
    _require_bytes(memory)
    spend(5 * _PYTHON_STEPS + length * _PYTHON_STEPS + memory // 8)
    return memory


def held(polys: Iterable[Poly]) -> tuple[Poly, ...]:
    """Return the polynomials, or raise `LimitError` as soon as they are too large together."""
    kept, memory = [], 0
    for poly in polys:
        size = size_of(poly)
        memory += admit(poly.context(), size.length, size.degree, size.bits)
        _require_bytes(memory)
        kept.append(poly)
    return tuple(kept)


def widen(poly: Poly, target: Ring) -> Poly:
    """Return `poly` in a ring with at least its variables, or raise `LimitError`."""
    if poly.context() is target:
        return poly
    size = size_of(poly)
    admit(target, size.length, size.degree, size.bits + OBJECT_BITS)
    return embed(poly, target)


def add(target: Ring, polys: Iterable[Poly]) -> Poly:
    """Return the sum, or raise `LimitError` before a partial sum could be too large."""
    stack: list[tuple[Poly, Size]] = []

    def merge() -> None:
        (a, s), (b, t) = stack.pop(), stack.pop()
        size = Size(
            len(a) + len(b),
            max(s.degree, t.degree),
            max(s.magnitude, t.magnitude) + 1,
            s.denominator.lcm(t.denominator),
        )
        admit(target, size.length, size.degree, size.bits)
        spend(size.length * (_product_steps(s.bits, t.bits) - 1))
        stack.append((a + b, size))

    # Summands of like length are added first, so a long sum takes near-linear time and memory.
    for poly in filter(None, polys):
        stack.append((poly, size_of(poly)))
        while len(stack) > 1 and len(stack[-2][0]) < 2 * len(stack[-1][0]):
            merge()
    while len(stack) > 1:
        merge()
    return stack[0][0] if stack else target.constant(0)


def multiply(a: Poly, b: Poly) -> Poly:
    """Return a·b, or raise `LimitError` before any work if it could be too large."""
    length = pairs = len(a) * len(b)
    if not pairs:
        spend(_PYTHON_STEPS)
        return a * b
    s, t, target = size_of(a), size_of(b), a.context()
    steps = pairs * (_product_steps(s.bits, t.bits) + target.nvars() // 64)
    if steps > PRODUCT_STEPS:
        raise LimitError(f"a product could take more than {PRODUCT_STEPS:,} steps")
    if pairs > _FEW_PAIRS:
        used = len(variables_of(a) | variables_of(b))
        length = min(pairs, comb(used + s.degree + t.degree, used))
    admit(target, length, s.degree + t.degree, s.bits + t.bits)
    spend(steps)
    return a * b


def dot(target: Ring, left: Sequence[Poly], right: Sequence[Poly]) -> Poly:
    """Return Σ leftᵢ·rightᵢ as far as both go, or raise `LimitError` if it could be too large."""
    spend(len(left) * _PYTHON_STEPS)
    factors = [(a, b) for a, b in zip(left, right, strict=False) if a and b]
    pairs = sum(len(a) * len(b) for a, b in factors)
    if not 0 < pairs <= _FEW_PAIRS:
        return add(target, starmap(multiply, factors))
    # Pricing short products one by one would take far longer than computing them.
    s, t = (size_of(*polys) for polys in zip(*factors, strict=True))
    admit(target, pairs, s.degree + t.degree, s.bits + t.bits)
    spend(pairs * (_PYTHON_STEPS + _product_steps(s.bits, t.bits)))
    return total(target, starmap(mul, factors))


def remainder(poly: Poly, modulus: Poly) -> Poly:
    """Return `poly` modulo a polynomial in the ring's last variable, or raise `LimitError`."""
    last = poly.context().nvars() - 1
    power, degree = int(poly.degrees()[last]), int(modulus.total_degree())
    if power < degree:
        return poly
    s, m, groups = size_of(poly), size_of(modulus), len(poly)
    if groups * power > _FEW_PAIRS:
        groups = len({tuple(i for i in monomial if i < last) for monomial, _ in terms(poly)})
    # Each step of the long division may multiply by the modulus's coefficients once more.
    bits = s.bits + (power - degree + 1) * m.bits
    admit(poly.context(), groups * (power + 1), s.degree, bits)
    spend(groups * (power - degree + 1) * m.length * _product_steps(bits, m.bits))
    return poly % modulus


def substitute(poly: Poly, images: Mapping[int, Poly]) -> Poly:
    """Return `poly` with the given variables replaced, or raise `LimitError` if too large."""
    return as_function(poly, list(images))(list(images.values()))


def as_function(poly: Poly, variables: Sequence[int]) -> Callable[[Sequence[Poly]], Poly]:
    """Return the function that puts values in place of the variables, for use many times."""
    target, places = poly.context(), {i: k for k, i in enumerate(variables)}
    spend(len(poly) * 5 * _PYTHON_STEPS + target.nvars() * 10)
    if not variables_of(poly) & places.keys():
        return lambda values: poly
    rests = defaultdict(list)
    for monomial, coefficient in terms(poly):
        rest = tuple(i for i in monomial if i not in places)
        rests[tuple(places[i] for i in monomial if i in places)].append((rest, coefficient))
    parts = {head: from_terms(target, pairs) for head, pairs in rests.items()}
    return lambda values: _horner(target, parts, values)


def _horner(target: Ring, parts: Mapping[Monomial, Poly], values: Sequence[Poly]) -> Poly:
    """Return the sum of each part times its monomial in the values."""
    # Layer k lists, for each monomial of degree k, the products whose sum it multiplies.
    layers: list[dict[Monomial, list[tuple[Poly, Poly]]]]
    layers = [defaultdict(list) for _ in range(max(map(len, parts)))]
    for head, part in parts.items():
        factor = values[head[-1]] if head else target.constant(1)
        layers[len(head[:-1])][head[:-1]].append((part, factor))
    while True:
        layer = layers.pop()
        sums = held(dot(target, *zip(*products, strict=True)) for products in layer.values())
        if not layers:
            return sums[0]
        for head, value in zip(layer, sums, strict=True):
            layers[-1][head[:-1]].append((value, values[head[-1]]))


def _product_steps(bits: int, other_bits: int) -> int:
    short, long = sorted((bits, other_bits))
    return int((1 + long // 128) * (1 + short // 128) ** 0.5)


def _require_bytes(memory: int) -> None:
    if memory > POLYNOMIAL_BYTES:
        raise LimitError(f"a step could need more than {POLYNOMIAL_BYTES:,} bytes")
