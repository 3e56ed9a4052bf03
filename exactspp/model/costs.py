"""What arithmetic will cost, estimated before it is done.

A step is about one product of two short numbers.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpz

from exactspp.model import limits
from exactspp.model.budget import is_charged, spend
from exactspp.model.dense import WIDEST
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import Poly, Ring, numbers_of

OBJECT_BITS = 1_600  # of a polynomial, without its terms
PYTHON_STEPS = 100  # of a short statement
SCAN_STEPS = 20  # of a look at one coefficient


class Size(NamedTuple):
    """Bounds on a polynomial. FLINT keeps all its coefficients over one denominator."""

    length: int
    degree: int
    magnitude: int  # bits that no coefficient's whole part exceeds
    denominator: fmpz

    @property
    def bits(self) -> int:
        return self.magnitude + self.denominator.bit_length()


def spend_on_balls(products: int, bits: int) -> None:
    """Pay for products of balls that are made one by one."""
    spend(products * (PYTHON_STEPS + product_steps(bits, bits)))


def spend_on_matrix(size: int, bits: int) -> None:
    """Pay for solving with a square matrix of balls, beyond one product for each entry."""
    require_balls(size**2, bits)
    spend((size - 1) * size**2 * product_steps(bits, bits))


def require_balls(count: int, bits: int) -> None:
    if is_charged():  # whoever asks for many digits may have them
        require_bytes(count * (bits // 8 + 128))


def measure(values: Sequence[fmpq], degree: int, most_bits: int | None = None) -> Size:
    """Return the size of a polynomial with these coefficients."""
    common = fmpz(1)
    for value in values:
        if common % value.q:
            common = common.lcm(value.q)
            spend(common.bit_length() // 32)
            if most_bits is not None and common.bit_length() > most_bits:
                raise LimitError(
                    f"a common denominator has {limits.NUMBER_DIGITS:,} digits or more"
                )
            require_bytes(len(values) * common.bit_length() // 8)  # bounds this loop's time too
    return Size(len(values), degree, max(map(fmpq.height_bits, values), default=0), common)


def size_of(*polys: Poly) -> Size:
    """Return a size that no sum of the polynomials exceeds by more than its carries."""
    spend(sum(map(len, polys)) * 4 * SCAN_STEPS)
    values = [value for poly in polys for value in numbers_of(poly)]
    return measure(values, int(max([poly.total_degree() for poly in polys])))


def width(target: Ring) -> int:
    """Return the bytes that hold a term's monomial: one a variable, or a sparse term's objects."""
    return min(target.nvars(), WIDEST)


def admit(target: Ring, length: int, degree: int, bits: int) -> int:
    """Pay for building a polynomial of this size, and return its estimated memory."""
    if degree > limits.PRODUCT_DEGREE:
        raise LimitError(f"a polynomial could have a degree above {limits.PRODUCT_DEGREE:,}")
    if length > limits.TERMS:
        raise LimitError(f"a polynomial could expand to more than {limits.TERMS:,} terms")
    exponents = width(target) * (1 if degree < 128 else 2) + 8 * degree
    memory = OBJECT_BITS // 8 + length * (16 + exponents + bits // 8)
    require_bytes(memory)
    spend(5 * PYTHON_STEPS + length * PYTHON_STEPS + memory // 8)
    return memory


def product_steps(bits: int, other_bits: int) -> int:
    short, long = sorted((bits, other_bits))
    return int((1 + long // 128) * (1 + short // 128) ** 0.5)


def require_bytes(memory: int) -> None:
    if memory > limits.POLYNOMIAL_BYTES:
        raise LimitError(f"a step could need more than {limits.POLYNOMIAL_BYTES:,} bytes")
