"""Texts that the reader refuses: a title, a part of the message, and the data or its maker."""

import json

from checker.building import changed, define, empty, identity, player, root, sample, version_2
from checker.forgeries import LINE, NO_GAIN, NOBODY, root_in


def _objective(value):
    return changed("empty", {"problem.objective": value})


def _nested(depth):
    proof = NO_GAIN
    for _ in range(depth):
        proof = {"split": "0", "negative": NO_GAIN, "nonnegative": proof}
    return empty(LINE, proof)


def _names(count):
    return player(" ".join(f"x{i}" for i in range(count)))


def _defining(*definitions):
    return version_2(empty(LINE, NO_GAIN), f=definitions)


def _many_copies():
    document = changed("v2/gap", {"problem.definitions": lambda d: d * 1000})
    return changed(document, {"proof.guarantees.0.replies": lambda r: r * 51})


_TEXT = json.dumps(sample("empty"))

UNREADABLE = [
    ("cut short", "not valid JSON", _TEXT[:-1]),
    ("deep brackets", "not valid JSON", "[" * 100_000),
    ("a repeated key", "repeats a key", _TEXT.replace('"claim"', '"claim": "gap", "claim"')),
    ("a long integer", "outside quotes", _TEXT.replace('"version": 1', '"version": ' + "1" * 5000)),
    ("a long text", "50,000,000 characters", lambda: _TEXT + " " * 50_000_000),
    ("many items", "commas, colons", lambda: "[" + "[]," * 2_000_000 + "[]]"),
    ("another format", "not an exactspp certificate", changed("empty", {"format": "other"})),
    ("a later version", "versions up to 3", changed("empty", {"version": 4})),
    ("true for 1", "not a whole number", changed("empty", {"version": True})),
    ("a version in quotes", "without quotes", changed("empty", {"version": "1"})),
    ("an earlier version", "from 1 up", changed("empty", {"version": 0})),
    ("an unknown key", "exactly the keys", changed("empty", {"proof.facts": ["-1"]})),
    ("an unknown claim", "claim is unknown", changed("empty", {"claim": "unique"})),
    ("a number as a name", "name is not text", changed("empty", {"problem.name": 1})),
    ("no variables", "no variables", empty(NOBODY, NO_GAIN)),
    ("a shared variable", "declared twice", changed("empty", {"problem.maximize": LINE})),
    ("many variables", "over 5,000 variables", empty(_names(5001), NO_GAIN)),
    ("a constant's name", "variable's name", empty(player("#1"), NO_GAIN)),
    ("a control character", "variable's name", empty(player("x\x1b"), NO_GAIN)),
    (
        "a coupled constraint",
        "other player's variables",
        changed("gap", {"problem.minimize": player("x", "x - y")}),
    ),
    (
        "a constraint on nobody",
        "constraints on no variables",
        changed("empty", {"problem.maximize": player("", "-1")}),
    ),
    ("many pairs", "over 256 pairs", changed("saddle-field", {"proof.pairs": lambda p: p * 257})),
    ("many constants", "over 2,000 constants", root_in([], *[("0", "1")] * 2001)),
    ("deep splits", "nested over 100", _nested(101)),
    ("an undeclared variable", "not a monomial", _objective({"y": "1"})),
    ("a constant in the problem", "not a monomial", _objective({"#1": "1"})),
    ("a negative power", "not a monomial", _objective({"x^-1": "1"})),
    ("a lone surrogate", "not a monomial", _objective({"\ud800": "1"})),
    ("a high degree", "degree is above", _objective({"x^999999": "1"})),
    ("a float", "rational in quotes", _objective(0.5)),
    ("a decimal", "rational in quotes", _objective("0.5")),
    ("a zero denominator", "rational in quotes", _objective("1/0")),
    ("other digits", "rational in quotes", _objective("٣")),
    ("a long number", "100,000 digits", _objective("1" * 100_001)),
    ("text for a list", "expected a list", changed("empty", {"proof.refutation.blocks": ""})),
    ("one guarantee", "list of two", changed("gap", {"proof.guarantees": lambda g: g[:1]})),
    ("a third player", "expected the player", changed("empty", {"proof.player": ""})),
    ("false for 0", "numbers of facts", empty(LINE, identity([False]))),
    ("a long product", "over 200 factors", empty(LINE, identity([0] * 201))),
    ("definitions in version 1", "exactly the keys", changed("v2/empty", {"version": 1})),
    ("version 2 without its keys", "exactly the keys", changed("empty", {"version": 2})),
    ("a definition's name in version 1", "not a monomial", _objective({"@1": "1"})),
    ("a variable named like a definition", "variable's name", empty(player("@1"), NO_GAIN)),
    ("no player", "no variables", version_2(empty(NOBODY, NO_GAIN))),
    (
        "a maximiser alone in version 1",
        "no variables",
        changed(empty(NOBODY, NO_GAIN), {"problem.maximize": LINE}),
    ),
    ("an unknown operation", "operation of a definition", _defining(define("exp", "x"))),
    ("a list for an operation", "operation of a definition", _defining(define([], "x"))),
    ("a root without a degree", "exactly the keys", _defining(define("root", "x"))),
    ("a degree of a maximum", "exactly the keys", _defining(define("max", "x", "0", degree=2))),
    ("a root of degree 0", "from 2 to 200", _defining(root("x", 0))),
    ("a root of a high degree", "from 2 to 200", _defining(root("x", 201))),
    ("a degree in quotes", "from 2 to 200", _defining(root("x", "2"))),
    ("a maximum of three", "number of arguments", _defining(define("max", "x", "0", "1"))),
    ("an absolute value of two", "number of arguments", _defining(define("abs", "x", "0"))),
    ("many definitions", "over 5,000 variables", _defining(*[root("x")] * 5000)),
    ("many copies", "over 100,000 copies", _many_copies),
    ("deeper splits", "nested over 200", lambda: version_2(_nested(201))),
    ("a copy in the problem", "not a monomial", _defining(root("x"), root("@1.1"))),
    (
        "a copy for no reply",
        "not a monomial",
        changed("v2/gap", {"proof.guarantees.0.refutation.multipliers.0": {"@1.3": "1"}}),
    ),
    (
        "a pair with a value left out",
        "rational in quotes",
        changed("v2/saddle-quotient", {"proof.pairs.0.values": [None]}),
    ),
    (
        "a constraint with a definition of F",
        "a definition not of its set",
        changed("v2/gap", {"problem.minimize.inequalities.0": {"@1": "1"}}),
    ),
    (
        "a constraint with a definition of the other set",
        "a definition not of its set",
        changed("v2/bounds", {"problem.maximize.inequalities.0": {"@1": "1"}}),
    ),
    (
        "a definition of nobody's set",
        "constraints on no variables",
        version_2(empty(LINE, NO_GAIN), y=[root("-1")]),
    ),
]
