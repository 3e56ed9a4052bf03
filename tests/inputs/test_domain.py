import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

from exactspp.inputs.domain import Domain, ball, box, cube, orthant, simplex, space, sphere
from exactspp.model.errors import InputError

X = a, b = sympy.symbols("a b")
ROOT = sympy.sqrt(2)


@pytest.mark.parametrize(
    ("domain", "constraints"),
    [
        (space(X), []),
        (orthant(X), ["a >= 0", "b >= 0"]),
        (simplex(np.array(X)), ["a + b == 1", "a >= 0", "b >= 0"]),
        (cube(sympy.Matrix(X)), ["a^2 <= 1", "b^2 <= 1"]),
        (box(X), ["a >= 0", "b >= 0", "a <= 1", "b <= 1"]),
        (box(X, np.float32([0.1, -np.inf]), [None, Fraction(1, 3)]), ["a >= 0.1", "b <= 1/3"]),
        (box(X, -sympy.oo, np.array(2)), ["a <= 2", "b <= 2"]),
        (ball(X, 0.5, [1, "1/3"]), ["(a - 1)^2 + (b - 1/3)^2 <= 1/4"]),
        (sphere(X), ["1 == a^2 + b^2"]),
        (Domain(X, [[a >= 0], sympy.And(b <= 1, b <= 1)]), ["a >= 0", "b <= 1"]),
        (Domain(X, sympy.And(a >= 0, b >= 0)), ["a >= 0", "b >= 0"]),
        (Domain(X, (v >= 0.1 for v in X)), ["a >= 0.1", "b >= 0.1"]),
        (Domain(X, sympy.Eq(sympy.Matrix(X), sympy.Matrix([1, 2]))), ["a == 1", "b == 2"]),
        (orthant(a) & Domain([b, a], "b <= 2a"), ["a >= 0", "b <= 2a"]),
        (space(a) & Domain(b, "1 >= 0"), ["1 >= 0"]),
        (box(X, -ROOT, [None, "sqrt(2)"]), ["a >= -sqrt(2)", "b >= -sqrt(2)", "b <= sqrt(2)"]),
        (ball(X, 2 * ROOT), ["a^2 + b^2 <= 8"]),
        (ball(X, ROOT - 1), ["a^2 + b^2 <= 3 - 2 sqrt(2)"]),
        (sphere(X, 0, np.array([ROOT, 0])), ["0 == (a - sqrt(2))^2 + b^2"]),
        (Domain(X, sympy.Max(a, b) <= 1 / abs(a)), ["max(b, a) <= 1/abs(-a)"]),
        (box(a, ROOT, None) & box(b, None, ROOT), ["a >= sqrt(2)", "b <= sqrt(2)"]),
        (
            Domain(a, "sqrt(a) <= 2") & Domain([b, a], ["1/b >= sqrt(a)", "abs(b) <= 1"]),
            ["sqrt(a) <= 2", "1/b >= sqrt(a)", "abs(b) <= 1"],
        ),
        (Domain(X, "a + 0/b >= 0"), ["a >= 0/b - 0/b"]),
    ],
    ids=str,
)
def test_sets(domain, constraints):
    assert domain == Domain(["a", "b"], constraints)
    assert domain == Domain(domain.variables, domain.constraints)
    assert domain == pickle.loads(pickle.dumps(domain))


def test_different_sets_differ():
    assert len({ball(X), sphere(X), ball(X, 2), ball(X)}) == 3


def test_a_part_that_cancels_still_needs_a_value():
    narrow = Domain("a", "a + 0*sqrt(a) <= 1")
    assert narrow != Domain("a", "a <= 1") == Domain("a", "a + 0*abs(a) <= 1")
    assert repr(narrow) == "Domain(['a'], ['-a + 1 + 0*sqrt(a) >= 0'])"


def test_a_bound_is_a_number_whatever_the_variables_are_called():
    assert box("e1", "2e1", None) == Domain("e1", "e1 >= 20")


POSITIVE = sympy.Symbol("p", positive=True)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Domain(X, [a >= 0, a == 1]), "constraint 2: it is False.*sympy.Eq"),
        (lambda: Domain(POSITIVE, POSITIVE >= 0), "it is True.*assumptions"),
        (lambda: Domain(X, np.array(X) == 1), "sympy.Eq"),
        (lambda: space(POSITIVE), "assumed to be positive"),
        (lambda: space(sympy.Symbol("n", integer=True)), "assumed to be integer"),
        (lambda: Domain(X, a > 0), "Strict"),
        (lambda: Domain(X, a + b), "not a constraint"),
        (lambda: Domain(X, sympy.Or(a >= 1, b >= 1)), "not a constraint"),
        (lambda: Domain(a, b >= 0), "not a declared variable"),
        (lambda: space([a, a]), "declared twice"),
        (lambda: space({a, b}), "Use a list"),
        (lambda: space(a + b), "not a variable"),
        (lambda: space([]), "no variables"),
        (lambda: box(X, [0, 0, 0]), "3 values for 2 variables"),
        (lambda: box(X, np.inf), "lower: .*finite"),
        (lambda: ball(X, -1), "negative"),
        (lambda: ball(X, 1 - ROOT), "negative"),
        (lambda: ball(X, "sqrt(2)*sqrt(3) - sqrt(6)"), "sign cannot be told"),
        (lambda: ball(X, 1, sympy.pi), "center: .*not algebraic"),
        (lambda: box(X, 0, "2*pi"), "upper: .*not algebraic"),
        (lambda: box(X, 0, abs(b)), "upper: it has a variable"),
        (lambda: Domain(a, abs(b) <= 1), "not a declared variable"),
    ],
)
def test_messages(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_two_dummies_of_one_name_are_not_merged():
    a, b = sympy.Dummy("x"), sympy.Dummy("x")
    for other in (b, sympy.Symbol("x"), "x"):
        for first, second in ((a, other), (other, a)):
            with pytest.raises(InputError, match="two different symbols are called x"):
                box([first], 0, 1) & box([second], 2, 3)
    assert (box([a], 0, 1) & box([a], None, 3)).variables == (a,)
