"""Saddle points that are planted by construction are found again."""

import random

import pytest
import sympy

import exactspp as spp

X, Y = sympy.symbols("x1:4"), sympy.symbols("y1:3")


def rationals(rng, count):
    return [sympy.Rational(rng.randint(-4, 4), rng.randint(5, 11)) for _ in range(count)]


def bowl(rng, offsets):
    """Return a polynomial, seldom convex, that is positive unless all the offsets vanish."""
    tilt = sum(rng.randint(-2, 2) * d for d in offsets)
    return sum(rng.randint(1, 3) * d**2 for d in offsets) + tilt**2


def game(rng, dx, dy):
    coupling = sum(rng.randint(-3, 3) * a * b for a in dx for b in dy)
    return bowl(rng, dx) - bowl(rng, dy) + coupling


def on_sphere(rng, count):
    t = rationals(rng, count - 1)
    norm = sum(s**2 for s in t)
    return [2 * s / (norm + 1) for s in t] + [(norm - 1) / (norm + 1)]


def planted(rng, variables):
    """Return a set, a point of it, and a term that presses the player against the boundary."""
    count, kind = len(variables), rng.choice(["space", "box", "simplex", "ball", "sphere"])
    if kind in ("ball", "sphere"):
        pressure = rng.randint(1, 3) * (1 - sum(v**2 for v in variables))
        return getattr(spp, kind)(variables), on_sphere(rng, count), pressure
    if kind == "space":
        return spp.space(variables), rationals(rng, count), 0
    weights = [0] + [rng.randint(1, 5) for _ in variables[1:]]
    point = [sympy.Rational(w, sum(weights)) for w in weights]
    return getattr(spp, kind)(variables), point, rng.randint(0, 2) * variables[0]


@pytest.mark.parametrize("seed", range(12))
def test_a_rational_saddle_point(seed):
    rng = random.Random(seed)
    (xs, x, push_x), (ys, y, push_y) = planted(rng, X), planted(rng, Y)
    dx, dy = ([v - c for v, c in zip(*pair, strict=True)] for pair in ((X, x), (Y, y)))
    dx[1] += rng.randint(-2, 2) * dx[0] ** 2
    result = spp.solve(spp.Problem(game(rng, dx, dy) + push_x - push_y + 7, xs, ys))
    (point,) = result.points
    assert [v.exact() for v in point.x + point.y] == x + y
    assert result.value.exact() == 7


@pytest.mark.parametrize("seed", range(8))
def test_an_irrational_saddle_point(seed):
    rng = random.Random(seed)
    a, b = rng.sample([2, 3, 5, 6, 7], 2)
    dx = [X[0] ** 2 - a, X[1] - X[0] * rationals(rng, 1)[0], X[2] - X[1] + 1]
    dy = [Y[0] ** rng.choice([2, 3]) - b, Y[1] + Y[0] / 2]
    xs, ys = spp.Domain(X, [X[0] >= 0]), spp.Domain(Y, [Y[0] >= 0])
    result = spp.solve(spp.Problem(game(rng, dx, dy), xs, ys))
    (point,) = result.points
    found = {v: c.exact() for v, c in zip(X + Y, point.x + point.y, strict=True)}
    assert [sympy.simplify(d.subs(found)) for d in dx + dy] == [0] * 5
    assert result.value.exact() == 0


@pytest.mark.parametrize("weight", ["1e-7", "1e-10", "1e-13"])
def test_a_bound_that_is_active_with_a_faint_multiplier(weight):
    objective = f"(x - 1/3)^2 + x*y - y^2 + {weight}*z*(1 + x^2)"
    result = spp.solve(spp.Problem(objective, spp.space(["x"]), spp.cube(["y", "z"])))
    assert [point.y[1].exact() for point in result.points] == [1]


@pytest.mark.parametrize("seed", range(4))
def test_a_generic_point_satisfies_its_equations_to_a_thousand_digits(seed):
    rng = random.Random(seed)
    dx, dy = ([v - c for v, c in zip(own, rationals(rng, len(own)), strict=True)] for own in (X, Y))
    objective = game(rng, dx, dy) + sum(v**4 for v in X) - sum(v**4 for v in Y)
    (point,) = spp.solve(spp.Problem(objective, spp.space(X), spp.space(Y))).points
    near = {v: c.interval(1000)[0] for v, c in zip(X + Y, point.x + point.y, strict=True)}
    assert all(abs(objective.diff(v).subs(near)) * 10**990 < 1 for v in X + Y)
