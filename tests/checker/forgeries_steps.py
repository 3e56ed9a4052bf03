"""Forged lists of steps, in the three kinds of `forgeries.py`."""

from checker.building import (
    block,
    cell,
    empty,
    identity,
    nonnegative,
    pins,
    player,
    positive,
    split,
    steps,
    times,
    version_2,
    version_3,
)
from checker.forgeries_complete import only_zero


def emptied(refutation, *inequalities):
    """Claim that no x meets the inequalities."""
    return version_3(empty(player("x", *inequalities), refutation))


def absurd(number):
    """Refute the fact -1 ≥ 0, which has this number."""
    return identity([], times("1", number))


def opposed(strict, other):
    """Refute two facts whose sum is zero."""
    return identity([strict], times("1", other))


def nested_lemmas(depth):
    """Where -1 ≥ 0 is the first fact: a lemma whose proof has a lemma, and so on."""
    proof = absurd(0)
    for _ in range(depth):
        proof = steps(nonnegative("x", proof), then=absurd(0))
    return proof


SQUARE = nonnegative("x^2", identity([0], block([], ["x"], ["1"])))  # with no fact before it
TRUE = steps(nonnegative("x", absurd(0)), then=absurd(0))

FALSE = [
    (
        "a step that uses its own fact",
        "step 0: the identity does not sum to zero",
        emptied(steps(nonnegative("-1", absurd(0)), then=absurd(0))),
    ),
    (
        "a false step after a true one",
        "step 1: the identity does not sum to zero",
        emptied(steps(SQUARE, nonnegative("-1", absurd(0)), then=absurd(1))),
    ),
    (
        "a weak lemma used as strict",
        "not a strict inequality",
        emptied(steps(nonnegative("x", opposed(2, 0)), then=opposed(2, 1)), "x", "-x"),
    ),
    (
        "a strict lemma whose opposite is used as strict",
        "step 0: a positive factor is not a strict inequality",
        emptied(steps(positive("x", opposed(2, 0)), then=opposed(2, 1)), "x", "-x"),
    ),
    (
        "the opposite of a lemma used after it",
        "does not sum to zero",
        emptied(steps(positive("1", absurd(0)), then=absurd(0))),
    ),
    (
        "a false lemma in a confinement",
        "step 0: the identity does not sum to zero",
        version_3(only_zero("0", cell(0, steps(nonnegative("-1", absurd(1)), then=absurd(1))))),
    ),
    (
        "a confinement that ends with its steps",
        "is not pinned",
        version_3(only_zero("0", cell(0, steps(positive("1", absurd(1)), then=pins())))),
    ),
]

IRREGULAR = [
    ("steps in version 1", "needs format version 3", empty(player("x", "-1"), TRUE)),
    ("steps in version 2", "needs format version 3", version_2(empty(player("x", "-1"), TRUE))),
    ("steps after steps", "followed by another", emptied(steps(then=TRUE), "-1")),
]

SHAPELESS = [
    (
        "a step that uses a later fact",
        "step 0: block 0: a factor is not one of the facts",
        emptied(steps(nonnegative("-1", absurd(1)), nonnegative("-1", absurd(0)), then=absurd(0))),
    ),
    (
        "a lemma of one case used in the other",
        "nonnegative case: block 0: a factor is not one of the facts",
        emptied(
            split("x", steps(nonnegative("-1", opposed(1, 0)), then=absurd(2)), absurd(2)), "x"
        ),
    ),
    (
        "a fact from inside a lemma's proof used outside",
        "block 0: a factor is not one of the facts",
        emptied(
            steps(
                positive("1", steps(nonnegative("-1", absurd(0)), then=absurd(1))), then=absurd(1)
            )
        ),
    ),
    (
        "a step of no known kind",
        "step 0: the kind of step is unknown",
        emptied(steps({"zero": "1", "by": absurd(0)}, then=absurd(0)), "-1"),
    ),
    (
        "a step of two kinds",
        "exactly the keys",
        emptied(steps(SQUARE | {"positive": "1"}, then=absurd(0)), "-1"),
    ),
    (
        "a lemma proved by pins",
        "exactly the keys",
        version_3(only_zero("0", cell(0, steps(nonnegative("-1", pins()), then=absurd(1))))),
    ),
    ("deep lemmas", "nested over 200", lambda: emptied(nested_lemmas(201), "-1")),
]
