"""Forgeries of format version 2, in the three kinds of `forgeries.py`."""

from checker.building import (
    block,
    certificate,
    changed,
    define,
    empty,
    exclusion,
    guarantee,
    identity,
    pair,
    player,
    reply,
    root,
    times,
    valued,
    version_2,
)
from checker.forgeries import BY_SLACK, LINE, NO_GAIN, NOBODY, PAIR, kkt

FREE_Y = player("y")
BY_OTHER_SET = identity([], times("1", 0), multipliers=["0"])
FIRST_REPLY = "proof.guarantees.0.replies.0"


def minimum(objective, side, point, values, refutation, **definitions):
    proof = valued(pair([point], refutation, NO_GAIN), *values)
    return version_2(certificate(objective, side, NOBODY, "saddle", pairs=[proof]), **definitions)


def above(objective, level, replies, refutation, sides=(LINE, FREE_Y), **definitions):
    """Claim that for every x one of the replies makes F exceed the level."""
    proof = guarantee("x", level, replies, None, refutation)
    return version_2(certificate(objective, *sides, "bounds", guarantees=[proof]), **definitions)


def with_a_pole(defined):
    """The least x in {0, 1} is 0, but the fact x·@1 = 1 leaves only 1."""
    refutation = identity([0], multipliers=["1 + @1", "-x"])
    side, f = player("x", equalities=["x^2 - x"]), [define("quotient", "1", "x")]
    return minimum("x", side, "1", ["1"], refutation, f=f, defined=defined)


def with_a_negative_radicand(defined):
    """The least x ≥ -1 is -1, but the fact @1² = x leaves only x ≥ 0."""
    refutation = identity([2], block([], ["@1"], ["1"]), multipliers=["-1"])
    return minimum(
        "x", player("x", "x + 1"), "0", ["0"], refutation, f=[root("x")], defined=defined
    )


def five_at_one(definition, defined=None):
    """Claim that the definition is 5 at the only y, which is 1."""
    sides, replies = (LINE, player("y", equalities=["y - 1"])), [valued(reply("1"), "5")]
    return above("@1", "4", replies, BY_SLACK, sides, f=[definition], defined=defined)


def by_a_negative_square(y_value, **definitions):
    """F = 0 is not above 100, but the last equality says that @1.1² = -1."""
    zeros = ["0"] * len(definitions.get("x", []))
    refutation = identity([], block([], ["@1.1"], ["1"]), multipliers=[*zeros, "-1"])
    return above("0", "100", [reply(y_value)], refutation, **definitions)


# At x = 0, the facts t² = x² and t² = (x - 2)² would contradict each other.
ONE_COPY_FOR_TWO = above(
    "@1",
    "100",
    [reply("0"), reply("2")],
    identity([], multipliers=["-1", "-1/4", "1/4"]),
    (player("x", equalities=["x"]), FREE_Y),
    f=[define("abs", "x - y")],
)

FALSE = [
    ("a pole in the set, and no word of it", "one entry for each definition", with_a_pole([])),
    ("a pole in the set, and no proof", "a proof is missing", with_a_pole([None])),
    (
        "a pole in the set, and a wrong proof",
        "value of @1: the identity does not sum",
        with_a_pole([identity([], multipliers=["0", "0"])]),
    ),
    ("a negative radicand, and no proof", "a proof is missing", with_a_negative_radicand([None])),
    (
        "a negative radicand, and a wrong proof",
        "value of @1: the identity does not sum",
        with_a_negative_radicand([identity([1], times("1", 0))]),
    ),
    (
        "a negative radicand under a guarantee",
        "a proof is missing",
        above(
            "x",
            "-1",
            [reply("0")],
            identity([], times("1", 1), block([], ["@1"], ["1"]), multipliers=["-1"]),
            f=[root("x")],
        ),
    ),
    (
        "the wrong sign of a root",
        "right branch",
        minimum(
            "@1",
            player("x", equalities=["x - 1"]),
            "1",
            ["-1"],
            identity([1], times("1", 0), times("1"), multipliers=["0", "0"]),
            f=[root("x")],
            defined=[identity([0], times("1"), multipliers=["1"])],
        ),
    ),
    (
        "the wrong branch of a maximum",
        "right branch",
        minimum(
            "@1",
            player("x", equalities=["x - 1"]),
            "1",
            ["0"],
            identity([2], times("1", 1), multipliers=["0", "0"]),
            f=[define("max", "x", "0")],
        ),
    ),
    ("the wrong branch of a minimum", "right branch", five_at_one(define("min", "y", "5"))),
    (
        "the wrong branch of an absolute value",
        "right branch",
        above("-@1", "0", [valued(reply("1"), "-1")], BY_SLACK, f=[define("abs", "y")]),
    ),
    ("a maximum above both", "to be the definition's", five_at_one(define("max", "y", "0"))),
    ("a wrong root", "to be the definition's", five_at_one(root("y", 3))),
    (
        "a wrong quotient",
        "to be the definition's",
        five_at_one(define("quotient", "1", "y"), [identity([], multipliers=["1", "-1"])]),
    ),
    (
        "0/0 at a point",
        "differ from zero",
        above("@1", "4", [valued(reply("0"), "5")], BY_SLACK, y=[define("quotient", "y", "y")]),
    ),
    (
        "a wrong value for a definition of the other set",
        "to be the definition's",
        above("@1", "4", [valued(reply("0"), "5")], BY_OTHER_SET, x=[root("8", 3)]),
    ),
    (
        "a point at which its set's definition has no value",
        "a definition of the set has no value",
        by_a_negative_square("-1", y=[root("y")]),
    ),
    (
        "a point that fails a constraint through a definition",
        "inequality 0",
        above(
            "y",
            "2",
            [valued(reply("3"), "3")],
            BY_SLACK,
            (LINE, player("y", "1 - @1")),
            y=[define("abs", "y")],
        ),
    ),
    (
        "a map into a set with definitions",
        "a map must land in a set without",
        above(
            "x",
            "-1",
            [reply("x")],
            identity([], times("1", 1), block([], ["@1.1"], ["1"]), multipliers=["-1"]),
            y=[root("y")],
        ),
    ),
    ("one copy of a definition for two replies", "does not sum to zero", ONE_COPY_FOR_TWO),
    (
        "a definition that uses itself",
        "itself or a later one",
        version_2(
            empty(LINE, identity([], times("1", 0), multipliers=["0"])),
            x=[define("max", "@1 + 1", "0")],
        ),
    ),
    (
        "a definition that uses a later one",
        "itself or a later one",
        version_2(
            empty(LINE, identity([], times("1", 0), times("1", 2), multipliers=["0", "0"])),
            x=[define("max", "@2 + 1", "0"), define("abs", "@1")],
        ),
    ),
    (
        "a set that reaches the other player through a definition",
        "other player's variables",
        by_a_negative_square("-1", x=[root("y")]),
    ),
    (
        "the KKT rule at a kink",
        "only for polynomials",
        version_2(
            kkt("x + 2*@1", LINE, [], [], identity([], multipliers=["-1"])), f=[define("abs", "x")]
        ),
    ),
    (
        "a region that holds a kink",
        "not proved better",
        version_2(exclusion("@1", LINE, NOBODY, [["-1", "1"]], reply("0")), f=[define("abs", "x")]),
    ),
    (
        "a region that touches the domain of a root",
        "no constraint is proved to fail",
        changed("v2/exclusion-infeasible", {"proof.region.0": ["-1", "0"]}),
    ),
    (
        "a negative radicand of an odd root",
        "no constraint is proved to fail",
        version_2(exclusion("x^2 + 2*x", LINE, NOBODY, [["-2", "-1"]]), x=[root("x", 3)]),
    ),
    (
        "a region around a pole, with the minimiser in it",
        "no constraint is proved to fail",
        version_2(
            exclusion("-x", player("x", "@1 - 1"), NOBODY, [["-2", "1"]]),
            x=[define("quotient", "1", "x")],
        ),
    ),
]

IRREGULAR = [
    (
        "a proof that an absolute value has a value",
        "or needless",
        changed("v2/gap", {"proof.defined": [NO_GAIN]}),
    ),
    (
        "a value that moves",
        "what is not a number",
        above("0", "-1", [valued(reply("x"), "x")], BY_SLACK, f=[root("y^3", 3)]),
    ),
]

SHAPELESS = [
    (
        "a root whose own facts show that it has a value",
        "one multiplier for each equality",
        with_a_negative_radicand([identity([1], block([], ["@1"], ["1"]), multipliers=["-1"])]),
    ),
    (
        "a pair without values",
        "one value for each",
        changed("v2/saddle-quotient", {f"{PAIR}.values": []}),
    ),
    (
        "a reply with a value too many",
        "one value for each",
        changed("v2/gap", {f"{FIRST_REPLY}.values": [None, None]}),
    ),
    (
        "a value for what the opponent moves",
        "what is not a number",
        changed("v2/gap", {f"{FIRST_REPLY}.values": ["0"]}),
    ),
    (
        "a map that uses a definition",
        "may not use",
        above("0", "-1", [reply("@1")], BY_SLACK, x=[define("abs", "x")]),
    ),
    (
        "a definition in a Gram matrix",
        "not a scalar",
        version_2(empty(LINE, identity([], times("@1"), multipliers=["0"])), x=[root("2")]),
    ),
]
