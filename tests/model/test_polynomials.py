import pickle
import random
from itertools import product

import pytest
from flint import arb, fmpq

from exactspp.model import dense
from exactspp.model import polynomials as p


@pytest.mark.parametrize("width", [1, 3, 100, 101, 300])
def test_terms_agree_with_flints_own(width):
    rng, target = random.Random(width), p.ring(width)
    numbers = [fmpq(1), fmpq(-1), fmpq(-3, 4), fmpq(10**5000, 7)]
    for length, most in product([0, 1, 1, 1, 2, 2, 5, 30], [1, 2, 2, 3, 3]):
        table = {}
        for _ in range(length):
            powers = [0] * width
            for i in rng.choices(range(width), k=rng.randint(0, most)):
                powers[i] += rng.choice([1, 1, 2, 11]) if most > 2 else 1
            table[tuple(powers)] = rng.choice(numbers)
        flints = dense.ring(width).from_dict(table)
        expected = [
            (tuple(i for i, k in enumerate(powers) for _ in range(k)), c)
            for powers, c in flints.terms()
        ]
        poly = p.embed(flints, target)
        assert p.terms(poly) == expected
        assert p.from_terms(target, expected) == poly == pickle.loads(pickle.dumps(poly))
        assert p.variables_of(poly) == {i for monomial, _ in expected for i in monomial}


def test_like_terms_are_added():
    pairs = [((0, 1), fmpq(1)), ((), fmpq(0)), ((0, 1), fmpq(-1))]
    assert not p.from_terms(p.ring(2), pairs)


def test_embedding_moves_the_variables():
    x, y = p.ring(2).gens()
    _, u, v, _ = p.ring(4).gens()
    assert p.embed(x * y**2 - 1, p.ring(4), 1) == u * v**2 - 1


def test_text():
    x, y = p.ring(2).gens()
    assert p.text(-(x**2) * y + y / 2 - 1, ["a", "b"]) == "-a^2*b + 1/2*b - 1"
    assert p.text(0 * x, ["a", "b"]) == "0"


def test_an_enclosure_holds_every_value():
    x, y = p.ring(2).gens()
    ball = p.enclose(p.terms(x**2 - x * y), [arb(0, 1), arb(2)])
    assert all(ball.contains(t * t - 2 * t) for t in (-1, -0.5, 0, 0.5, 1))
