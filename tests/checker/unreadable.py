"""Texts that the reader refuses: a title, a part of the message, and the data or its maker."""

import json

from checker.building import changed, empty, identity, player, sample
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


_TEXT = json.dumps(sample("empty"))

UNREADABLE = [
    ("cut short", "not valid JSON", _TEXT[:-1]),
    ("deep brackets", "not valid JSON", "[" * 100_000),
    ("a repeated key", "repeats a key", _TEXT.replace('"claim"', '"claim": "gap", "claim"')),
    ("a long integer", "outside quotes", _TEXT.replace('"version": 1', '"version": ' + "1" * 5000)),
    ("a long text", "50,000,000 characters", lambda: _TEXT + " " * 50_000_000),
    ("many items", "commas, colons", lambda: "[" + "[]," * 2_000_000 + "[]]"),
    ("another format", "not an exactspp certificate", changed("empty", {"format": "other"})),
    ("a later version", "versions up to 2", changed("empty", {"version": 3})),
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
]
