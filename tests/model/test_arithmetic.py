import random
from itertools import product, repeat
from math import prod
from operator import mul

import pytest
from flint import fmpq

from exactspp.algebra.monomials import monomials
from exactspp.model import limits
from exactspp.model.arithmetic import (
    add,
    collect,
    dot,
    multiply,
    quadratic_form,
    remainder,
    substitute,
    sum_of_products,
    widen,
)
from exactspp.model.budget import Budget, charged_to
from exactspp.model.costs import size_of
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import from_terms, ring, terms


def dense(variables, degree, coefficient=lambda i: fmpq(i + 1, 2**40)):
    pairs = ((m, coefficient(i)) for i, m in enumerate(monomials(variables, degree)))
    return from_terms(ring(20), pairs)


def test_large_honest_work_is_done():
    a = dense(range(20), 2)
    square = multiply(a, a)
    assert square == a * a and len(square) > 10_000
    point = {i: ring(20).constant(fmpq(1, 10**20 + i)) for i in range(10)}
    assert substitute(square, point) == substitute(a, point) ** 2


def test_too_many_terms():
    with pytest.raises(LimitError):
        multiply(dense(range(10), 5), dense(range(10, 20), 5))
    with pytest.raises(LimitError), charged_to(Budget(10**7, "no more steps")):
        substitute(ring(20).gen(0) ** 200, {0: dense(range(20), 1)})


def test_distinct_denominators_count_in_full():
    a = dense(range(10), 4, lambda i: fmpq(1, 10**9 + i))
    with pytest.raises(LimitError):
        multiply(a, dense(range(10, 20), 4))


def random_poly(rng, target, length=6, degree=3):
    pairs = [
        (
            tuple(sorted(rng.choices(range(target.nvars()), k=rng.randint(0, degree)))),
            fmpq(rng.randint(-9, 9), rng.randint(1, 9)),
        )
        for _ in range(rng.randint(0, length))
    ]
    return from_terms(target, pairs)


@pytest.mark.parametrize("width", [1, 4, 20])
def test_guarded_arithmetic_agrees_with_flint(width):
    rng, target = random.Random(width), ring(width)
    for _ in range(60):
        left, right = ([random_poly(rng, target) for _ in range(5)] for _ in range(2))
        assert add(target, iter(left)) == sum(left)
        assert dot(target, left, right) == sum(map(mul, left, right))
        replaced = rng.sample(range(width), rng.randint(0, width))
        images = {i: random_poly(rng, target, 3, 2) for i in replaced}
        expected = left[0].compose(*(images.get(i, v) for i, v in enumerate(target.gens())))
        assert substitute(left[0], images) == expected
        modulus = 3 * target.gen(width - 1) ** 2 - 2
        assert remainder(left[0], modulus) == left[0] % modulus


def test_a_long_dot_product_agrees_with_a_short_one():
    a = dense(range(20), 2)
    assert dot(ring(20), [a, a], [a, -a + 1]) == a


def test_a_budget_ends_with_its_block():
    a = dense(range(5), 2)
    with (
        pytest.raises(LimitError, match="more steps"),
        charged_to(Budget(100_000, "no more steps")),
    ):
        for _ in range(1000):
            multiply(a, a)
    assert multiply(a, a) == a * a


def test_many_small_polynomials_count_together(monkeypatch):
    monkeypatch.setattr(limits, "POLYNOMIAL_BYTES", 100_000)
    assert collect([dense(range(5), 2)] * 10)
    with pytest.raises(LimitError):
        collect(repeat(dense(range(5), 2)))
    with pytest.raises(LimitError):
        widen(dense(range(5), 6), ring(1000))
    with pytest.raises(LimitError):
        add(ring(20), (ring(20).gen(0) ** k / (10**300 + k) for k in range(100)))


def test_numbers_go_into_a_long_polynomial_as_they_do_into_a_short_one():
    a, b, c, d, e = symbols = ring(5).gens()
    poly = (a - 2 * b + c / 3 + d - e + 1) ** 14
    images = {0: 0 * a, 1: a**0 * fmpq(2, 7), 2: a**0 * fmpq(-5, 3), 3: a + d}
    assert len(poly) > 10_000
    assert substitute(poly, images) == poly.compose(
        *(images.get(i, v) for i, v in enumerate(symbols))
    )


@pytest.mark.parametrize("width", [3, 150])
@pytest.mark.parametrize("scale", [1, fmpq(3, 10**2000 + 1)], ids=["short", "long"])
def test_short_and_long_numbers_give_the_plain_sums(width, scale):
    rng, target = random.Random(width), ring(width)

    def some(count):
        return [random_poly(rng, target, 3, 2) * rng.choice([1, scale]) for _ in range(count)]

    for count in (0, 1, 64, 65, 130):
        rows = [some(rng.randint(1, 3)) for _ in range(count)]
        assert sum_of_products(target, iter(rows)) == sum(map(prod, rows))
    for size in (1, 2, 3, 4) * 3:
        basis, triangle = some(size), [some(k + 1) for k in range(size)]
        places = product(range(size), repeat=2)
        expected = sum(basis[i] * triangle[max(i, j)][min(i, j)] * basis[j] for i, j in places)
        assert quadratic_form(target, basis, triangle) == expected
        poly, images = random_poly(rng, target), some(width)
        expected = sum(c * prod(images[i] for i in m) for m, c in terms(poly))
        assert substitute(poly, dict(enumerate(images))) == expected


def test_short_work_is_paid_for():
    a = dense(range(3), 2)
    with pytest.raises(LimitError), charged_to(Budget(10**6)):
        sum_of_products(ring(20), repeat([a, a]))


def test_a_sparse_sum_pays_for_no_common_denominator(monkeypatch):
    monkeypatch.setattr(limits, "POLYNOMIAL_BYTES", 1_000_000)
    parts = [v / (10**30 + i) for i, v in enumerate(ring(1000).gens())]
    assert len(add(ring(1000), parts)) == 1000
    with pytest.raises(LimitError):
        add(ring(1000), (ring(1000).constant(fmpq(1, 10**30_000 + i)) for i in range(1000)))


def test_a_zero_multiplier_costs_nothing():
    with charged_to(Budget(0)):
        assert not sum_of_products(ring(20), [[dense(range(20), 2), ring(20).constant(0)]])


def test_a_long_common_denominator_is_not_tried_on_every_term(monkeypatch):
    monkeypatch.setattr(limits, "POLYNOMIAL_BYTES", 1_000_000)
    poly = add(ring(1000), (v / (10**30 + i) for i, v in enumerate(ring(1000).gens())))
    with pytest.raises(LimitError):
        size_of(poly)


def test_a_short_substitution_is_paid_for_by_the_terms_that_it_may_give():
    poly, v = dense(range(3), 4), ring(20).gens()
    images = {i: v[i] + v[i + 10] / 3 for i in range(3)}
    assert substitute(poly, images) == poly.compose(*images.values(), *v[3:])
    with pytest.raises(LimitError), charged_to(Budget(100 * len(poly) * 2**4, "no more steps")):
        substitute(poly, images)
