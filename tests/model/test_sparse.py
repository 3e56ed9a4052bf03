"""The sparse ring gives just what FLINT's gives, term for term and in the same order."""

import operator
import pickle
import random

import pytest
from flint import fmpq, fmpz

from exactspp.model import dense
from exactspp.model import polynomials as p
from exactspp.model.sparse import SparsePoly

COUNT = dense.WIDEST + 20
RINGS = SPARSE, FLINT = p.ring(COUNT), dense.ring(COUNT)
NUMBERS = [0, 1, -1, 2, fmpz(-3), fmpq(0), fmpq(1, 2), fmpq(-1, 2), fmpq(10**30, 7)]


def twins(rng, variables, length=6, degree=3):
    pairs = [
        (tuple(rng.choices(variables, k=rng.randint(0, degree))), rng.choice(NUMBERS))
        for _ in range(length)
    ]
    return [p.from_terms(target, pairs) for target in RINGS]


def plain(value):
    if isinstance(value, p.Poly):
        return p.terms(value)
    return list(map(plain, value)) if isinstance(value, list | tuple) else value


def outcome(operation, *operands):
    try:
        return plain(operation(*operands))
    except Exception as error:
        if type(error).__name__ not in ("ZeroDivisionError", "ArithmeticError", "DomainError"):
            raise
        return "undefined"


def require_alike(operation, *operands):
    sparse, flint = (outcome(operation, *own) for own in zip(*operands, strict=True))
    assert sparse == flint


@pytest.mark.parametrize("seed", range(4))
def test_every_operation_agrees_with_flint(seed):
    rng = random.Random(seed)
    for _ in range(60):
        variables = rng.sample(range(COUNT), rng.randint(1, 5))
        a, b = (twins(rng, variables, rng.randint(0, 6), rng.randint(0, 3)) for _ in range(2))
        number, i = rng.choice(NUMBERS), rng.choice(variables)
        point = [fmpq(rng.choice(NUMBERS)) for _ in range(COUNT)]
        for name in ("add", "sub", "mul", "eq", "ne"):
            require_alike(getattr(operator, name), [number] * 2, a)
        for name in ("add", "sub", "mul", "eq", "ne", "truediv", "floordiv", "mod"):
            for other in (a, b, [number] * 2):
                require_alike(getattr(operator, name), a, other)
        for name in ("is_constant", "total_degree", "coeffs", "leading_coefficient", "factor"):
            require_alike(operator.methodcaller(name), a)
        for operation in (operator.neg, bool, len, p.variables_of, p.height, p.fingerprint):
            require_alike(operation, a)
        require_alike(operator.pow, a, [rng.randint(-1, 6)] * 2)
        require_alike(p.power_of, a, [i] * 2)
        require_alike(operator.methodcaller("derivative", i), a)
        require_alike(operator.methodcaller("subs", {i: number, variables[0]: fmpq(2, 3)}), a)
        require_alike(operator.methodcaller("__call__", *point), a)
        require_alike(lambda a, b: divmod(a * b + a, b), a, b)
        require_alike(lambda a, b: a * b / b, a, b)
        require_alike(lambda a, b: (a * b * b).factor_squarefree(), a, b)
        require_alike(lambda a, b: p.total(a.context(), [a, b, -a, b, a * b]), a, b)


@pytest.mark.parametrize("used", [4, COUNT])
def test_long_products_agree_with_flint(used):
    rng = random.Random(used)
    a, b = (twins(rng, range(COUNT - used, COUNT), 250, 5) for _ in range(2))
    assert len(a[0]) * len(b[0]) > 4_000
    assert p.embed(a[0] * b[0], FLINT) == a[1] * b[1]


def test_rings_do_not_mix():
    x = SPARSE.gen(0)
    for other in (FLINT.gen(0), p.ring(COUNT + 1).gen(0), 0.5, "1"):
        assert x != other
        for operation in (operator.add, operator.mul):
            with pytest.raises(TypeError):
                operation(x, other)
    for i in (-1, COUNT):
        with pytest.raises(ValueError):
            SPARSE.gen(i)


def test_a_pickle_comes_back_in_the_same_ring():
    poly = SPARSE.gen(3) ** 2 / 7 - 1
    copy, target = pickle.loads(pickle.dumps((poly, SPARSE)))
    assert isinstance(copy, SparsePoly) and copy == poly and target is SPARSE


def test_a_product_with_zero_looks_at_no_term():
    class Unread(dict):
        def items(self):
            return self

        def __iter__(self):
            raise AssertionError

    poly, zero = SparsePoly(SPARSE, Unread({(0,): fmpq(1)})), SPARSE.constant(0)
    assert poly * zero == zero * poly == poly * 0 == 0
