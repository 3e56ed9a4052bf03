"""Exact arithmetic on polynomials that may come from anyone.

Each function returns just what its name says, or raises `LimitError` before it starts on work that
is too large. So whoever calls these need not think of limits.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import chain, islice, starmap
from math import comb, prod
from operator import mul

from flint import fmpq, fmpz

from exactspp.model import limits
from exactspp.model.budget import spend
from exactspp.model.costs import (
    OBJECT_BITS,
    PYTHON_STEPS,
    SCAN_STEPS,
    Size,
    admit,
    measure,
    product_steps,
    require_bytes,
    size_of,
    width,
)
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import (
    Monomial,
    Poly,
    Ring,
    embed,
    from_terms,
    height,
    numbers_of,
    power_of,
    rational,
    terms,
    total,
    variables_of,
)
from exactspp.model.sparse import SparsePoly, SparseRing

_Terms = list[tuple[Monomial, fmpq]]
_SHORT_BITS = 6_000  # a product of such numbers costs less than taking a term apart
_SHORT_TERMS, _SHORT_DEGREE = 150_000, 100  # with short numbers these fit the limit on memory
_BATCH = 64  # products that are looked at together
_FEW_EACH = 32  # terms into which a monomial expands, on average
_FEW_TERMS = 200  # into which numbers are put like any other polynomials
_FEW_PAIRS = 10_000  # of terms: so few need no sharp estimate


def collect(polys: Iterable[Poly]) -> tuple[Poly, ...]:
    """Return the polynomials as a tuple, which is limited as a whole."""
    kept, memory = [], 0
    for poly in polys:
        size = size_of(poly)
        memory += admit(poly.context(), size.length, size.degree, size.bits)
        require_bytes(memory)
        kept.append(poly)
    return tuple(kept)


def memory_with(memory: int, poly: Poly) -> int:
    """Return the memory of a list with one more polynomial. A list over the limit cannot grow."""
    require_bytes(memory)
    size = size_of(poly)
    return memory + admit(poly.context(), size.length, size.degree, size.bits)


def extend(polys: tuple[Poly, ...], more: Iterable[Poly]) -> tuple[Poly, ...]:
    """Return the polynomials, and then some more."""
    spend(8 * len(polys))
    return polys + collect(more)


def widen(poly: Poly, target: Ring) -> Poly:
    """Return `poly` in a ring with at least its variables."""
    if poly.context() is target:
        return poly
    size = size_of(poly)
    admit(target, size.length, size.degree, size.bits + OBJECT_BITS)
    return embed(poly, target)


def add(target: Ring, polys: Iterable[Poly]) -> Poly:
    """Return the sum of polynomials in the ring `target`."""
    stack: list[tuple[Poly, Size]] = []

    def merge() -> None:
        (a, s), (b, t) = stack.pop(), stack.pop()
        size = Size(
            len(a) + len(b),
            max(s.degree, t.degree),
            max(s.magnitude, t.magnitude) + 1,
            s.denominator.lcm(t.denominator),
        )
        bits, steps = size.bits, product_steps(s.bits, t.bits) - 1
        if isinstance(target, SparseRing) and bits > _SHORT_BITS:  # it has no common denominator
            spend(steps)
            bits = min(bits, height(a) + height(b) + 1)
            steps = min(steps, product_steps(bits, bits))
        admit(target, size.length, size.degree, bits)
        spend(size.length * steps)
        stack.append((a + b, size))

    # Summands of like length are added first, so a long sum takes near-linear time and memory.
    for poly in filter(None, polys):
        stack.append((poly, size_of(poly)))
        while len(stack) > 1 and len(stack[-2][0]) < 2 * len(stack[-1][0]):
            merge()
    while len(stack) > 1:
        merge()
    return stack[0][0] if stack else target.constant(0)


def subtract(a: Poly, b: Poly) -> Poly:
    return add(a.context(), [a, -b])


def multiply(a: Poly, b: Poly) -> Poly:
    """Return a·b."""
    length = pairs = len(a) * len(b)
    if not pairs:
        spend(PYTHON_STEPS)
        return a * b
    s, t, target = size_of(a), size_of(b), a.context()
    steps = pairs * (product_steps(s.bits, t.bits) + width(target) // 64)
    if steps > limits.PRODUCT_STEPS:
        raise LimitError(f"a product could take more than {limits.PRODUCT_STEPS:,} steps")
    if pairs > _FEW_PAIRS:
        used = len(variables_of(a) | variables_of(b))
        length = min(pairs, comb(used + s.degree + t.degree, used))
    admit(target, length, s.degree + t.degree, s.bits + t.bits)
    spend(steps)
    return a * b


def power(base: Poly, exponent: int) -> Poly:
    """Return a power with an exponent from 0 up."""
    if exponent <= 1:
        return base if exponent else base.context().constant(1)
    half = power(base, exponent // 2)
    return multiply(multiply(half, half), base) if exponent % 2 else multiply(half, half)


def dot(target: Ring, left: Sequence[Poly], right: Sequence[Poly]) -> Poly:
    """Return Σ leftᵢ·rightᵢ as far as both go."""
    spend(len(left) * PYTHON_STEPS)
    factors = [(a, b) for a, b in zip(left, right, strict=False) if a and b]
    pairs = sum(len(a) * len(b) for a, b in factors)
    if not 0 < pairs <= _FEW_PAIRS:
        return add(target, starmap(multiply, factors))
    # Estimating short products one by one would take far longer than computing them.
    s, t = (size_of(*polys) for polys in zip(*factors, strict=True))
    admit(target, pairs, s.degree + t.degree, s.bits + t.bits)
    spend(pairs * (PYTHON_STEPS + product_steps(s.bits, t.bits)))
    return total(target, starmap(mul, factors))


def sum_of_products(target: Ring, rows: Iterable[Sequence[Poly]]) -> Poly:
    """Return the sum of the products of the rows, none of which is empty."""

    def parts(rest: Iterator[Sequence[Poly]]) -> Iterator[Poly]:
        for first in rest:
            batch, pairs = [], 0
            for row in chain([first], islice(rest, _BATCH - 1)):
                batch.append(row)
                pairs += prod(map(len, row))
                # A last factor may be made just for its row, so large ones must not pile up.
                if pairs > _FEW_PAIRS or height(row[-1]) > _SHORT_BITS:
                    break
            if pairs <= _SHORT_TERMS and _is_short(batch):
                yield total(target, (reduce(_short_product, row) for row in batch))
            else:
                yield from (reduce(multiply, row) for row in batch)

    return add(target, parts(filter(all, rows)))


def quadratic_form(target: Ring, basis: Sequence[Poly], triangle: Sequence[Sequence[Poly]]) -> Poly:
    """Return basisᵀ·Q·basis for the symmetric Q with this lower triangle."""
    halves = (dot(target, [*row[:-1], row[-1] * fmpq(1, 2)], basis) for row in triangle)
    return 2 * add(target, map(multiply, basis, halves))


def remainder(poly: Poly, modulus: Poly) -> Poly:
    """Return `poly` modulo a polynomial in the ring's last variable."""
    last = poly.context().nvars() - 1
    highest, degree = power_of(poly, last), int(modulus.total_degree())
    if highest < degree:
        return poly
    s, m, groups = size_of(poly), size_of(modulus), len(poly)
    if groups * highest > _FEW_PAIRS:
        groups = len({tuple(i for i in monomial if i < last) for monomial, _ in terms(poly)})
    # Each step of the long division may multiply by the modulus's coefficients once more.
    bits = s.bits + (highest - degree + 1) * m.bits
    admit(poly.context(), groups * (highest + 1), s.degree, bits)
    spend(groups * (highest - degree + 1) * m.length * product_steps(bits, m.bits))
    return poly % modulus


def derivative(poly: Poly, variable: int) -> Poly:
    """FLINT's own result keeps as much memory as `poly` has; a copy does not."""
    slope = poly.derivative(variable)
    return slope if isinstance(slope, SparsePoly) else slope * 1


def is_irreducible(poly: Poly) -> bool:
    """Return whether a polynomial in one variable is irreducible over ℚ, which no constant is."""
    size = size_of(poly)
    if (bits := (size.degree + 1) * size.bits) > limits.FIELD_BITS:
        raise LimitError("the polynomial of the number field is too long")
    spend(size.degree * (bits + 10 * size.degree**2))
    return [power for _, power in poly.factor()[1]] == [1]


def substitute(poly: Poly, images: Mapping[int, Poly]) -> Poly:
    """Return `poly` with the given variables replaced."""
    target = poly.context()
    if not isinstance(poly, SparsePoly) and 0 < target.nvars() <= len(poly) <= _FEW_PAIRS:
        values = [images.get(i, v) for i, v in enumerate(target.gens())]
        s, t, powers = size_of(poly), size_of(*values), int(sum(poly.degrees()))
        each, degree = max(1, *map(len, values)) ** s.degree, s.degree * max(t.degree, 1)
        bits = s.bits + powers * t.bits + (s.length * each).bit_length()
        if each <= 2 * _FEW_EACH and bits <= _SHORT_BITS and max(degree, powers) <= _SHORT_DEGREE:
            admit(target, s.length * each, degree, bits)
            spend(s.length * (each + powers) * product_steps(bits, t.bits))
            return poly.compose(*values)
    pairs = charged_terms(poly)
    if len(pairs) > _FEW_TERMS:
        pairs = _with_numbers(poly, pairs, images)
    if isinstance(poly, SparsePoly) and all(len(monomial) <= 1 for monomial, _ in pairs):
        values = [_image(target, monomial, images) for monomial, _ in pairs]
        if (length := sum(map(len, values))) <= _FEW_PAIRS:
            return _combination(target, [c for _, c in pairs], values, length)
    return _horner(target, _parts(target, pairs, images, 0), images)


def as_function(poly: Poly, variables: range) -> Callable[[Sequence[Poly]], Poly]:
    """Return the function that puts values in place of the variables, for use many times."""
    target = poly.context()
    return partial(_horner, target, _parts(target, charged_terms(poly), variables, variables.start))


def charged_terms(poly: Poly) -> _Terms:
    """Return the terms, for a loop over them."""
    spend(len(poly) * 4 * PYTHON_STEPS + width(poly.context()) * 10)
    return terms(poly)


def _is_short(rows: Sequence[Sequence[Poly]]) -> bool:
    """Whether the sum of the rows' products has short numbers and a low degree.

    That one look stands in for the estimates of each step, which take longer than the steps.
    """
    polys, factors = {id(poly): poly for poly in chain(*rows)}.values(), max(map(len, rows))
    common, bits = fmpz(1), _SHORT_BITS // (4 * factors)
    spend(sum(map(len, polys)) * SCAN_STEPS)
    for number in chain.from_iterable(map(numbers_of, polys)):
        if number.height_bits() > bits or (common := common.lcm(number.q)).bit_length() > bits:
            return False
    return all(poly.total_degree() * factors <= _SHORT_DEGREE for poly in polys)


def _short_product(a: Poly, b: Poly) -> Poly:
    if (pairs := len(a) * len(b)) > _FEW_PAIRS:
        return multiply(a, b)
    spend((pairs + 1) * PYTHON_STEPS)
    return a * b


def _image(target: Ring, monomial: Monomial, images: Mapping[int, Poly]) -> Poly:
    if not monomial:
        return target.constant(1)
    return images[monomial[0]] if monomial[0] in images else target.gen(monomial[0])


def _combination(target: Ring, weights: list[fmpq], polys: list[Poly], length: int) -> Poly:
    """Return Σ weight·poly, of so many terms in all, without a polynomial for each product."""
    s, t = measure(weights, 0), size_of(target.constant(0), *polys)
    admit(target, length, t.degree, s.bits + t.bits)
    spend(length * product_steps(s.bits + t.bits, s.bits + t.bits))
    products = zip(weights, map(terms, polys), strict=True)
    return from_terms(target, ((m, w * c) for w, pairs in products for m, c in pairs))


def _with_numbers(poly: Poly, pairs: _Terms, images: Mapping[int, Poly]) -> _Terms:
    """Put in the images that are numbers, if short, without a polynomial or a gcd for each term."""
    used = (i for i in variables_of(poly) if i in images and images[i].is_constant())
    numbers, denominator = {i: rational(images[i]) for i in used}, fmpz(1)
    for number in numbers.values():
        if (denominator := denominator.lcm(number.q)).bit_length() > _SHORT_BITS:
            return pairs
    longest = max(map(fmpq.height_bits, numbers.values()), default=0) + denominator.bit_length()
    bits = size_of(poly).bits + poly.total_degree() * longest
    if not numbers or bits > _SHORT_BITS or len(pairs) * bits // 8 > limits.POLYNOMIAL_BYTES:
        return pairs
    whole = {i: number * denominator for i, number in numbers.items()}
    sums: dict[tuple[Monomial, int], fmpq] = defaultdict(fmpq)
    for monomial, coefficient in pairs:
        factors = [whole[i] for i in monomial if i in whole]
        if all(factors):
            rest = tuple(i for i in monomial if i not in whole)
            sums[rest, len(factors)] += prod(factors, start=coefficient)
    return [(rest, value / denominator**count) for (rest, count), value in sums.items()]


def _parts(
    target: Ring, pairs: _Terms, variables: Container[int], first: int
) -> dict[Monomial, Poly]:
    """Return what multiplies each monomial in the variables, which are numbered from `first`."""
    rests = defaultdict(list)
    for monomial, coefficient in pairs:
        head = tuple(i - first for i in monomial if i in variables)
        rests[head].append((tuple(i for i in monomial if i not in variables), coefficient))
    return {head: from_terms(target, group) for head, group in rests.items()}


def _horner(
    target: Ring, parts: Mapping[Monomial, Poly], values: Sequence[Poly] | Mapping[int, Poly]
) -> Poly:
    """Return the sum of each part times its monomial in the values."""
    if not any(parts):
        return parts.get((), target.constant(0))
    spend(sum(map(len, parts)) * PYTHON_STEPS)
    rows = [(*(values[i] for i in head), part) for head, part in parts.items()]
    if sum(prod(map(len, row)) for row in rows) <= _FEW_EACH * len(rows):
        return sum_of_products(target, rows)  # there is little for Horner's scheme to save
    # Layer k lists, for each monomial of degree k, the products whose sum it multiplies.
    layers: list[dict[Monomial, list[tuple[Poly, Poly]]]]
    layers = [defaultdict(list) for _ in range(max(map(len, parts)))]
    for head, part in parts.items():
        factor = values[head[-1]] if head else target.constant(1)
        layers[len(head[:-1])][head[:-1]].append((part, factor))
    while True:
        layer = layers.pop()
        sums = collect(dot(target, *zip(*products, strict=True)) for products in layer.values())
        if not layers:
            return sums[0]
        for head, value in zip(layer, sums, strict=True):
            layers[-1][head[:-1]].append((value, values[head[-1]]))
