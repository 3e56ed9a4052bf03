"""Forged formulas, in the three kinds of `forgeries.py`.

Most alter what a true certificate states, and keep its definitions and its proof.
"""

from checker.building import (
    block,
    changed,
    define,
    empty,
    identity,
    player,
    poly,
    root,
    times,
    version_2,
    version_3,
)


def terms(text):
    table = poly(text)
    return {"terms": table if isinstance(table, dict) else {"1": table}}


def call(function, *arguments):
    return {"function": function, "arguments": list(arguments)}


def product(signs, *factors):
    return {"product": list(factors), "signs": signs}


def power(base, exponent):
    return {"power": base, "exponent": exponent}


def emptied(nodes, constraints, refutation, *definitions, of_f=()):
    """Claim that no x meets the constraints. The first nodes are 0, x and 1."""
    document = version_2(empty(player("x"), refutation), x=definitions, f=of_f)
    return changed(
        version_3(document),
        {
            "problem.nodes": [terms("0"), terms("x"), terms("1"), *nodes],
            "problem.objective": 0,
            "problem.minimize.constraints": constraints,
        },
    )


def absurd(*nodes):
    """A true claim, since 0 ≥ 1, with further nodes of which the last is F."""
    document = emptied(nodes, [[0, ">=", 2]], ABSURD)
    return changed(document, {"problem.objective": 2 + len(nodes)})


def never_negative(node, definition):
    """Claim that node 3 is never -1 or less, by the fact @1 ≥ 0."""
    proof = identity([], times("1", 0), times("1", 1), multipliers=["0"])
    return emptied([node, terms("-1")], [[3, "<=", 4]], proof, definition)


def at_least_x(node, definition):
    """Claim that node 4 is never x - 1 or less, by the fact @1 ≥ x, which comes first."""
    proof = identity([], times("1", 0), times("1", 1), multipliers=["0"])
    return emptied([terms("x - 1"), node], [[4, "<=", 3]], proof, definition)


def reciprocal(*nodes):
    """Claim that the last node is never 0, by the fact @1·x = 1."""
    proof = identity([], multipliers=["-x", "1"])
    return emptied(nodes, [[2 + len(nodes), "=", 0]], proof, define("quotient", "1", "x"))


def negative_square(*nodes, relation="<="):
    """Claim that the last node, taken for x², is never -1 or less."""
    proof = identity([], times("1", 0), block([], ["x"], ["1"]))
    return emptied([*nodes, terms("-1")], [[2 + len(nodes), relation, 3 + len(nodes)]], proof)


ABSURD = identity([], times("1", 0))  # refutes a first fact -1 ≥ 0
TRUE = {
    "a root": never_negative(call("sqrt", 1), root("x")),
    "a maximum": at_least_x(call("max", 2, 1), define("max", "x", "1")),
    "an absolute value": at_least_x(call("abs", 1), define("abs", "x")),
    "a quotient": reciprocal(product("+/", 2, 1)),
    "a negative power": reciprocal(power(1, "-1")),
    "a square": negative_square(power(1, "2")),
    "an even power of an absolute value": negative_square(call("abs", 1), power(3, "2.0")),
    "a product": negative_square(terms("-x"), product("-*", 1, 3)),
}

NO_SUM = "the identity does not sum to zero"
NOT_LISTED = "no definition that it may use is this operation"

# False claims. Each would pass if its formula were given the polynomial of a true one above.
MISREAD = [
    ("an odd root for an even one", NOT_LISTED, never_negative(power(1, "1/3"), root("x"))),
    ("a minimum for a maximum", NOT_LISTED, at_least_x(call("min", 2, 1), define("max", "x", "1"))),
    (
        "a maximum with another argument",
        NOT_LISTED,
        at_least_x(call("max", 2, 3), define("max", "x", "1")),
    ),
    (
        "a maximum of numbers for one with a variable",
        NO_SUM,
        at_least_x(call("max", 0, 2), define("max", "x", "1")),
    ),
    (
        "the absolute value of something else",
        NOT_LISTED,
        at_least_x(call("abs", 3), define("abs", "x")),
    ),
    ("a quotient upside down", NO_SUM, reciprocal(product("+/", 1, 2))),
    (
        "a quotient with another dividend",
        NOT_LISTED,
        reciprocal(terms("x - 1"), product("+/", 3, 1)),
    ),
    ("a quotient of zero", NO_SUM, reciprocal(product("+/", 0, 1))),
    (
        "an irrational root rounded down",
        NOT_LISTED,
        emptied(
            [terms("5"), call("sqrt", 3), terms("11/5")],
            [[4, ">=", 5]],
            identity([], times("5", 0)),
        ),
    ),
    (
        "a minimum of numbers that keeps the greatest",
        NO_SUM,
        emptied([call("min", 0, 2)], [[3, "<=", 0]], ABSURD),
    ),
    (
        "a maximum of numbers that keeps the least",
        NO_SUM,
        emptied([call("max", 0, 2)], [[3, ">=", 2]], ABSURD),
    ),
    ("a comparison the other way", NO_SUM, negative_square(power(1, "2"), relation=">=")),
    ("a product without its sign", NO_SUM, negative_square(product("-*", 1, 1))),
    ("an odd power for an even one", NO_SUM, negative_square(power(1, "3"))),
    (
        "an odd power of an absolute value without its definition",
        NOT_LISTED,
        emptied(
            [call("abs", 1), power(3, "1"), terms("x + 1")],
            [[4, ">=", 5]],
            ABSURD,
        ),
    ),
]

FALSE = []

IRREGULAR = [
    (
        "a constraint in which the other player's variable cancels",
        "a constraint uses the other player's variables",
        changed(
            emptied([terms("y"), product("+*", 0, 3)], [[4, ">=", 2]], ABSURD),
            {"problem.maximize.variables": ["y"]},
        ),
    ),
]

SHAPELESS = [
    *MISREAD,
    (
        "a set whose root is not among its definitions, and so would not narrow it",
        NOT_LISTED,
        emptied(
            [call("sqrt", 1), product("+*", 0, 3)],
            [[4, ">=", 2]],
            ABSURD,
            of_f=[root("x")],
        ),
    ),
    ("a quotient that F does not list", NOT_LISTED, absurd(product("+/", 2, 1))),
    ("an even root of a negative number", NOT_LISTED, absurd(terms("-4"), call("sqrt", 3))),
    ("a division by zero", "node 3: it divides by zero", absurd(product("+/", 1, 0))),
    ("a negative power of zero", "it divides by zero", absurd(power(0, "-1"))),
    ("a root of too high a degree", "a denominator above 200", absurd(power(2, "1/201"))),
    ("too large an exponent", "a numerator above 1,000,000", absurd(power(2, "1e7"))),
    ("a formula of too high a degree", "a degree above 200", absurd(power(1, "201"))),
    ("a formula with too long a number", "332,192 bits", absurd(terms("10"), power(3, "-1e6"))),
    (
        "a root of an absolute value, squared, without the definition of that",
        NOT_LISTED,
        changed(absurd(call("abs", 1), power(3, "2/3")), {"problem.definitions": [root("x", 3)]}),
    ),
    ("a node made of itself", "node 3: expected the number of an earlier", absurd({"sum": [3]})),
    ("a node counted from the end", "an earlier node", absurd({"sum": [-1]})),
    ("a truth value for a node", "an earlier node", absurd({"sum": [True]})),
    (
        "an objective that is no node",
        "an earlier node",
        changed(absurd(), {"problem.objective": 3}),
    ),
    ("an empty sum", "it has no arguments", absurd({"sum": []})),
    ("a polynomial without terms", "an object with some terms", absurd({"terms": {}})),
    ("a numeral with a comma", "expected a numeral", absurd({"terms": {"x": "0,5"}})),
    ("a decimal over a number", "expected a numeral", absurd(power(1, "0.5/2"))),
    ("a product that begins by dividing", "the signs are not", absurd(product("/", 2))),
    ("a factor without a sign", "the signs are not", absurd(product("+", 2, 0))),
    ("a function that is not algebraic", "the function is unknown", absurd(call("exp", 1))),
    ("a maximum of one", "two or more arguments", absurd(call("max", 1))),
    ("a root of two", "two or more arguments", absurd(call("sqrt", 2, 1))),
    *(
        (title, "two or more nodes", changed(absurd(), {"problem.minimize.constraints.0": chain}))
        for title, chain in [
            ("a strict comparison", [0, ">", 2]),
            ("a comparison with one side", [0]),
            ("a chain with a loose end", [0, ">=", 2, ">="]),
        ]
    ),
    (
        "formulas in version 2",
        "exactly the keys",
        changed(absurd(), {"version": 2}),
    ),
]
