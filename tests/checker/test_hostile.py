"""A certificate is untrusted: damage or size may get it refused, and nothing worse."""

import json
import random
from fractions import Fraction
from itertools import product

import pytest
from checker.building import NAMES, NAMES_2, NAMES_3, changed, check, sample
from checker.oversized import OVERSIZED, PILING_UP
from flint import fmpz

import exactspp as spp
from exactspp.inputs.numbers import to_rational
from exactspp.model import limits
from exactspp.model.polynomials import fraction, terms

SMALL = [name for name in NAMES + NAMES_2 + NAMES_3 if not name.startswith("example")]
NUMBERS = ["0", "1", "-1", "2", "-2", "1/2", "-1/2", "3/2", "1/8", "1/1000", "9" * 5000]
ODDITIES = [None, True, 0, 1, 2, -1, 10**17, 0.5, float("nan"), "", "x", "y", "\ud800", [], {}]
ODDITIES += [[[]], ["0"], [0], {"x": "1"}, {"y": "-1"}, {"#1": "1"}, {"x*y": "1"}, {"x^200": "1"}]
ODDITIES += [{"@1": "1"}, {"@1.1": "-1"}, "abs", "max", "min", "quotient", 3, [None]]
GRID = [Fraction(k, 2) for k in range(-6, 7)]
SLACK = Fraction(1, 10**20)  # for the 30 digits that stand in for an irrational point


@pytest.mark.parametrize("make", OVERSIZED, ids=lambda make: make.__name__)
def test_oversized_work_is_refused(make, monkeypatch):
    monkeypatch.setattr(limits, "CHECK_STEPS", limits.CHECK_STEPS // 20)  # to keep the test short
    monkeypatch.setattr(limits, "READ_BYTES", limits.READ_BYTES // 20)
    with pytest.raises(spp.InvalidCertificate, match=r"could|would|too long|digits or more"):
        check(make())


@pytest.mark.parametrize("padding", ["blanks", "name"])
def test_padding_buys_no_steps(padding, monkeypatch):
    def is_accepted(text, steps_per_character):
        monkeypatch.setattr(limits, "CHECK_STEPS_PER_BYTE", steps_per_character)
        try:
            return bool(check(text))
        except spp.InvalidCertificate as error:
            assert "more steps" in str(error)
            return False

    monkeypatch.setattr(limits, "CHECK_STEPS", 0)
    plain = json.dumps(sample("gap"))
    padded = {
        "blanks": plain + " " * 2_000_000,
        "name": changed("gap", {"problem.name": " " * 2_000_000}),
    }[padding]
    enough = next(2.0**k for k in range(-10, 20) if is_accepted(plain, 2.0**k))
    assert is_accepted(padded, enough) and not is_accepted(padded, enough / 2 / limits.LAYOUT)


@pytest.mark.parametrize(
    ("path", "items"), [("pairs", "pairs"), ("pairs.0.constants.box", "constants")]
)
def test_items_are_counted_before_they_are_read(path, items):
    with pytest.raises(spp.InvalidCertificate, match=f"there are over [0-9,]+ {items}"):
        check(changed("saddle-field", {f"proof.{path}": [None] * 10_000}))


@pytest.mark.parametrize("make", PILING_UP, ids=lambda make: make.__name__)
def test_copies_of_definitions_are_limited_as_a_whole(make, monkeypatch):
    monkeypatch.setattr(limits, "POLYNOMIAL_BYTES", 200_000)
    with pytest.raises(spp.InvalidCertificate, match=r"does not sum|one multiplier|not proved"):
        check(make(2))
    with pytest.raises(spp.InvalidCertificate, match="could need more than 200,000 bytes"):
        check(make(100))


def nodes(value, path=""):
    if isinstance(value, dict | list):
        for key, child in value.items() if isinstance(value, dict) else enumerate(value):
            if key != "1" and "." not in str(key):  # a path would misread those
                yield f"{path}{key}", child
                yield from nodes(child, f"{path}{key}.")


def mutated(document, rng):
    found = list(nodes(document))
    path, value = rng.choice(found)
    if isinstance(value, dict) and "1" in value and rng.random() < 0.5:
        new = value | {"1": rng.choice(NUMBERS)}
    elif isinstance(value, str) and rng.random() < 0.8:
        new = rng.choice(NUMBERS)
    elif isinstance(value, list) and value and rng.random() < 0.7:
        new = rng.choice([value[1:], value[:-1], value[::-1], value + value[-1:]])
    else:
        new = rng.choice(ODDITIES) if rng.random() < 0.6 else rng.choice(found)[1]
    return changed(document, {path: new})


def value_at(polynomial, point):
    value = Fraction(0)
    for monomial, coefficient in terms(polynomial):
        term = fraction(coefficient)
        for i in monomial:
            term *= point[i]
        value += term
    return value


def with_values(problem, point, numbers):
    """Add the values of these definitions, or return None if one has none."""
    for i in numbers:
        definition = problem.numbered[i]
        a, *rest = (value_at(argument, point) for argument in definition.arguments)
        if k := definition.degree:
            if a < 0 and k % 2 == 0:
                return None
            size = Fraction(int(fmpz(int(abs(a) * 10 ** (40 * k))).root(k)), 10**40)
            point[i] = -size if a < 0 else size
        elif definition.operation == "quotient":
            if not rest[0]:
                return None
            point[i] = a / rest[0]
        else:
            point[i] = {"abs": abs, "max": max, "min": min}[definition.operation](a, *rest)
    return point


def holds(problem, side, own, slack=0):
    point = with_values(problem, dict(zip(side.variables, own, strict=True)), side.definitions)
    return (
        point is not None
        and all(abs(value_at(h, point)) <= slack for h in side.equalities)
        and all(value_at(g, point) >= -slack for g in side.inequalities)
    )


def require_true_on_a_grid(claim, document):
    """Test what the claim says of single points, with arithmetic that the checker does not use."""
    problem = claim.problem
    grids = [
        [p for p in product(GRID, repeat=len(side.variables)) if holds(problem, side, p)]
        for side in problem.sides
    ]

    def payoff(x, y):
        point = with_values(problem, dict(enumerate(x + y)), problem.numbered)
        return None if point is None else value_at(problem.polynomial, point)

    def near(reals):
        return tuple(real.interval(30)[0] for real in reals)

    for point in claim.points:
        x, y = near(point.x), near(point.y)
        assert all(map(holds, [problem] * 2, problem.sides, (x, y), [SLACK] * 2))
        assert all(payoff(u, y) >= payoff(x, y) - SLACK for u in grids[0])
        assert all(payoff(x, v) <= payoff(x, y) + SLACK for v in grids[1])
    if mixture := claim.mixed.lower_strategy:
        pairs = list(zip(mixture.weights, map(near, mixture.points), strict=True))
        assert all(holds(problem, problem.sides[1], v) for _, v in pairs)
        assert all(sum(w * payoff(u, v) for w, v in pairs) > mixture.level for u in grids[0])
    if mixture := claim.mixed.upper_strategy:
        pairs = list(zip(mixture.weights, map(near, mixture.points), strict=True))
        assert all(holds(problem, problem.sides[0], u) for _, u in pairs)
        assert all(sum(w * payoff(u, v) for w, u in pairs) < mixture.level for v in grids[1])
    proof = document["proof"]
    if proof.get("defined"):
        assert all(payoff(u, v) is not None for u, v in product(*grids))
    if document["claim"] == "empty":
        assert not grids["xy".index(proof["player"])]
    if document["claim"] == "exclusion":
        side = problem.sides["xy".index(proof["player"])]
        region = [[fraction(to_rational(e)) for e in i] for i in proof["region"]]
        for corner in product(*region):
            if claim.better_reply is None:
                assert not holds(problem, side, [corner[i] for i in side.variables])
            elif payoff(corner, ()) is not None:
                other = list(corner)
                other[side.variables.start : side.variables.stop] = near(claim.better_reply[1])
                better = payoff(tuple(other), ())
                assert better is None or side.sign * (payoff(corner, ()) - better) > 0


def fuzz(name, seed, rounds):
    rng, original, accepted = random.Random(f"{name} {seed}"), sample(name), 0
    document = original
    for _ in range(rounds):
        candidate = mutated(document, rng)
        try:
            claim = check(candidate)
        except spp.InvalidCertificate:
            document = candidate if rng.random() < 0.1 and document is original else original
        else:
            require_true_on_a_grid(claim, candidate)
            document, accepted = candidate, accepted + 1
    return accepted


@pytest.mark.parametrize("name", SMALL)
def test_a_changed_certificate_is_refused_or_still_true(name):
    assert fuzz(name, 0, 250)


@pytest.mark.parametrize("name", SMALL)
def test_damaged_text_is_refused_or_still_true(name):
    rng, text = random.Random(name), json.dumps(sample(name))
    for _ in range(100):
        start = rng.randrange(len(text))
        patch = rng.choice(['"', "-", "0", "9", "[", "}", ",", "\\", "\0", "\ud800", "e9", ""])
        damaged = text[:start] + patch + text[start + rng.randrange(3) :]
        try:
            claim = check(damaged)
        except spp.InvalidCertificate as error:
            assert str(error).isprintable()
        else:
            require_true_on_a_grid(claim, json.loads(damaged))
