import random

import mpmath
import numpy as np
import pytest
from flint import fmpq

import exactspp as spp
from exactspp import schedule
from exactspp.kkt import newton as module
from exactspp.kkt.newton import newton
from exactspp.kkt.systems import System
from exactspp.model.polynomials import ring

A, B = ring(2).gens()
START = (fmpq(141, 100), fmpq(34, 100))


@pytest.fixture(params=["in mpmath", "as if large"])
def either_solve(request, monkeypatch):
    if request.param == "as if large":
        monkeypatch.setattr(schedule, "MOST_UNKNOWNS_FOR_MPMATH", 0)


@pytest.mark.parametrize(
    "equations",
    [
        [A**2 - 2, 3 * B - 1],
        [(A**2 - 2) ** 3, (3 * B - 1) ** 2],  # a singular Jacobian
        [A**2 - 2, (3 * B - 1) / 10**40],  # one that double precision takes for singular
        [A**2 - 2, 3 * B - 1, 3 * A * B - A],  # more equations than unknowns
    ],
)
def test_a_root_to_many_bits(equations, either_solve):
    a, b = newton(System(equations, 2), START, 256)
    assert abs(a**2 - 2) + abs(3 * b - 1) < fmpq(2) ** -240


def test_a_point_of_a_continuum_near_the_start(either_solve):
    a, b = newton(System([A**2 + B**2 - 2], 2), START, 256)
    assert abs(a**2 + b**2 - 2) < fmpq(2) ** -250 and abs(b - START[1]) < fmpq(1, 20)


def test_a_fixed_coordinate_stays_exact_at_any_precision(either_solve):
    a, b = newton(System([A**2 + B**2 - 2], 2), START, 5000, [1])
    assert b == START[1] and abs(a**2 + b**2 - 2) < fmpq(2) ** -4990


def test_nothing_to_solve_for():
    assert newton(System([], 2), (fmpq(1, 2), fmpq(3)), 64) == (fmpq(1, 2), 3)
    assert newton(System([100 * A - 141], 2), START, 64, [0, 1]) == START
    assert newton(System([A - 1], 2), START, 64, [0, 1]) is None


@pytest.mark.parametrize("equations", [[A**2 + 1, B], [A - 1, A - 1 - fmpq(1, 10**30), B]])
def test_no_root_gives_none(equations, either_solve):
    assert newton(System(equations, 2), START, 256) is None


def test_a_large_system():
    symbols = ring(60).gens()
    equations = [v**2 - k for k, v in enumerate(symbols, 2)]
    root = newton(System(equations, 60), tuple(fmpq(int(k**0.5) + 1) for k in range(2, 62)), 512)
    assert max(abs(e(*root)) for e in equations) < fmpq(2) ** -500


def test_a_long_chain_is_solved_with_sparse_steps(monkeypatch):
    monkeypatch.setattr(np.linalg, "pinv", None)
    symbols = ring(300).gens()
    equations = [v**2 + symbols[k - 1] / 4 - 1 for k, v in enumerate(symbols)]
    root = newton(System(equations, 300), (fmpq(9, 10),) * 300, 256)
    assert abs(root[0] ** 2 + root[-1] / 4 - 1) < fmpq(2) ** -250


def test_a_continuum_that_rounding_has_broken_is_not_followed():
    equations = [A**2 - 2, (A**2 - 2) * B + (B - 5) * fmpq(2) ** -300]
    a, b = newton(System(equations, 2), (fmpq(14142135623731, 10**13), START[1]), 256)
    assert abs(a**2 - 2) < fmpq(2) ** -250 and abs(b - START[1]) < fmpq(1, 10**9)


def test_the_callers_context_is_neither_used_nor_changed():
    system = System([A**2 - 2, 3 * B - 1], 2)
    with mpmath.workprec(7):
        root = newton(system, START, 256)
        assert mpmath.mp.prec == 7
    assert root == newton(system, START, 256)


@pytest.mark.parametrize("method", ["auto", "reference"])
def test_both_methods_get_their_point_from_it(method, monkeypatch):
    problem = spp.Problem("x^4 - x + x*y - y^2", spp.cube("x"), spp.cube("y"))
    assert spp.solve(problem, method=method).status == "saddle"
    monkeypatch.setattr(schedule, "ROUNDS", [[schedule.FIRST]])
    monkeypatch.setattr(module.Steps, "solve", lambda *_: None)
    assert spp.solve(problem, method=method).status == "undecided"


def test_a_root_that_is_irrational_and_multiple_from_far_away(either_solve):
    a, _ = newton(System([(A**2 - 2) ** 2, B], 2), (fmpq(20), fmpq(1)), 128)
    assert abs(a**2 - 2) < fmpq(2) ** -120


def test_a_steep_equation_is_solved_wherever_the_tolerance_falls(either_solve):
    system = System([1000 * (A**2 - 2), 3 * B - 1], 2)
    assert [bits for bits in range(60, 200, 3) if newton(system, START, bits) is None] == []


@pytest.mark.parametrize("flaw", [lambda e: e, lambda e: e**2, lambda e: e / 10**12])
def test_planted_roots_are_found_from_two_digits(flaw, either_solve):
    for seed in range(8):
        rng, symbols = random.Random(seed), ring(3).gens()
        root = [fmpq(rng.randint(-99, 99), 101) for _ in symbols]
        polys = [3 * v + rng.choice(symbols) * rng.choice(symbols) / 2 for v in symbols]
        first, *rest = (p - p(*root) for p in polys)
        start = tuple(value + fmpq(rng.randint(-9, 9), 1000) for value in root)
        found = newton(System([flaw(first), *rest], 3), start, 128)
        assert max(abs(a - b) for a, b in zip(found, root, strict=True)) < fmpq(2) ** -120
