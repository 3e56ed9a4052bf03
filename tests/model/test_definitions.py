"""The facts of a definition fix its value, and its enclosure holds that value."""

from itertools import product

import pytest
from flint import arb, fmpq

from exactspp.model.definitions import Definition, Operation, spelled_out
from exactspp.model.polynomials import ring
from exactspp.model.precision import precision

A, B, T = ring(3).gens()
QUOTIENT = Definition(Operation.QUOTIENT, (A, B))
ABS = Definition(Operation.ABS, (A,))
MAX, MIN = Definition(Operation.MAX, (A, B)), Definition(Operation.MIN, (A, B))
ROOTS = [Definition(Operation.ROOT, (A,), k) for k in (2, 3, 4, 7, 199, 200)]
ALL = [QUOTIENT, ABS, MAX, MIN, *ROOTS]
NUMBERS = [fmpq(n, d) for n, d in [(-3, 1), (-1, 1), (-1, 3), (0, 1), (1, 3), (1, 1), (3, 1)]]


def title(definition):
    return definition.text(["a", "b"])


def graph(definition):
    """Return every (a, b, value) on a grid, worked out without the definition's own methods."""
    if k := definition.degree:
        return [(t**k, fmpq(0), t) for t in NUMBERS if t >= 0 or k % 2]
    if definition is QUOTIENT:
        return [(a, b, a / b) for a, b in product(NUMBERS, repeat=2) if b]
    value = {"abs": lambda a, _: abs(a), "max": max, "min": min}[definition.operation]
    return [(a, b, value(a, b)) for a, b in product(NUMBERS, repeat=2)]


def ball(low, high):
    return arb(low).union(arb(high))


@pytest.mark.parametrize("definition", ALL, ids=title)
def test_the_facts_hold_at_the_value_and_nowhere_else(definition):
    equality, inequalities = definition.equality(T), definition.inequalities(T)
    for a, b, value in graph(definition):
        for t in (value, -value, a, b, *NUMBERS):
            holds = equality(a, b, t) == 0 and all(g(a, b, t) >= 0 for g in inequalities)
            assert holds == (t == value)


@pytest.mark.parametrize(
    ("definition", "equality", "inequalities"),
    [
        (QUOTIENT, T * B - A, ()),
        (ROOTS[0], T**2 - A, (T,)),
        (ROOTS[4], T**199 - A, ()),
        (ABS, (T - A) * (T + A), (T - A, T + A)),
        (MAX, (T - A) * (T - B), (T - A, T - B)),
        (MIN, (A - T) * (B - T), (A - T, B - T)),
    ],
)
def test_the_facts_are_those_of_the_format(definition, equality, inequalities):
    assert (definition.equality(T), definition.inequalities(T)) == (equality, inequalities)


def test_only_quotients_and_even_roots_can_lack_a_value():
    assert [d for d in ALL if not d.is_total] == [QUOTIENT, ROOTS[0], ROOTS[2], ROOTS[5]]


@pytest.mark.parametrize("bits", [10, 53, 1024])
@pytest.mark.parametrize("definition", ALL, ids=title)
def test_the_enclosure_holds_the_value(definition, bits):
    reaches = [(0, 0), (0, 1), (1, 0), (fmpq(1, 1000), 5), (5, 5)]
    for (*arguments, value), (below, above) in product(graph(definition), reaches):
        with precision(bits):
            balls = [ball(a - below, a + above) for a in arguments[: len(definition.arguments)]]
            enclosure = definition.enclosure(balls)
        with precision(5000):
            assert not enclosure.is_finite() or enclosure.contains(arb(value))
        assert enclosure.is_finite() or definition is QUOTIENT


@pytest.mark.parametrize(
    ("definition", "ends", "low", "high"),
    [
        (ROOTS[1], [(-27, -8)], -3, -2),
        (ROOTS[1], [(-8, 27)], -2, 3),
        (ROOTS[0], [(-4, 9)], 0, 3),
        (ROOTS[0], [(0, 0)], 0, 0),
        (ABS, [(-3, -2)], 2, 3),
        (MAX, [(0, 3), (1, 2)], 1, 3),
        (MIN, [(0, 3), (1, 2)], 0, 2),
    ],
)
def test_the_enclosure_is_tight(definition, ends, low, high):
    enclosure = definition.enclosure([ball(*pair) for pair in ends])
    assert low - 0.01 < enclosure.lower() <= low and high <= enclosure.upper() < high + 0.01


@pytest.mark.parametrize("divisor", [arb(0), ball(0, 1), ball(-1, 1)])
@pytest.mark.parametrize("dividend", [arb(0), arb(1)])
def test_a_divisor_that_may_be_zero_gives_no_sign(dividend, divisor):
    enclosure = QUOTIENT.enclosure([dividend, divisor])
    assert not (enclosure > 0 or enclosure < 0 or enclosure * enclosure + 1 > 0)


@pytest.mark.parametrize("unknown", [arb.nan(), arb.pos_inf(), arb.neg_inf(), arb(0, "inf")])
@pytest.mark.parametrize("definition", ALL, ids=title)
def test_a_ball_that_is_not_finite_gives_nothing(definition, unknown):
    for balls in product([unknown, arb(1)], repeat=len(definition.arguments)):
        assert definition.enclosure(balls).is_nan() == any(b is unknown for b in balls)


def test_definitions_that_differ_have_different_keys():
    others = [Definition(Operation.QUOTIENT, (B, A)), ABS.mapped(lambda a: 2 * a)]
    assert len({d.key for d in ALL + others}) == len(ALL + others)
    assert MAX.mapped(lambda a: a + 0).key == MAX.key


def test_a_chain_of_definitions_is_spelled_out_in_linear_space():
    variables = ring(61).gens()
    chain = [Definition(Operation.MAX, (v, v + 1)) for v in variables[:-1]]
    names, lines = spelled_out(["x"], chain)
    assert names[1:3] == ["max(x, x + 1)", "max(max(x, x + 1), max(x, x + 1) + 1)"]
    assert names[3] == "@3" and lines[3] == f"@3 = max({names[2]}, {names[2]} + 1)"
    assert max(map(len, [*names, *lines.values()])) < 200
