"""Forged proofs that a list is complete, in the three kinds of `forgeries.py`."""

from checker.building import (
    block,
    cell,
    changed,
    complete,
    constants,
    define,
    identity,
    pair,
    pins,
    player,
    poly,
    reply,
    split,
    times,
    valued,
    zero_sum,
)
from checker.forgeries import LINE, NO_GAIN, NOBODY

ABSENT = cell(0, pins())  # for a player without variables
FIRST = pins([0])
OWN_SQUARE = zero_sum([[0, 0]], FIRST)

# -x² on [-1, 1] is least at both ends. The constraint is zero there, and a wall tells them apart.
ENDS = [pair([end], identity([1], times("1", 0)), NO_GAIN) for end in ("-1", "1")]


def at_end(number, *walls):
    """x·(constraint) is ∓x²·(1 + wall)."""
    blocks = [block(factors, ["x"], ["1"]) for factors in ([], *walls)]
    rest = zero_sum([[0, 0]], pins([1]), *blocks, multipliers=[("-x", "x")[number]])
    return cell(number, zero_sum([[0, 0]], rest))


def ends(cover, pairs=ENDS):
    return complete("-x^2", player("x", "1 - x^2"), NOBODY, pairs, [cover, ABSENT])


BOTH_ENDS = ends(split("x", at_end(0, [2]), at_end(1, [2])))


def only_zero(objective, cover, refutation=NO_GAIN, side=LINE):
    """Claim that the origin is the only minimiser."""
    origin = pair(["0"] * len(side["variables"]), refutation, NO_GAIN)
    return complete(objective, side, NOBODY, [origin], [cover, ABSENT])


def against_zero(for_x, y_set=None, for_y=FIRST, x_set=LINE):
    """F = x·y where Y holds only 0, so that every x is half of a saddle point."""
    y_set = y_set or player("y", equalities=["y"])
    halves = (
        identity([len(s["inequalities"])], multipliers=["0"] * len(s["equalities"]))
        for s in (x_set, y_set)
    )
    return complete("x*y", x_set, y_set, [pair(["0", "0"], *halves)], [for_x, cell(0, for_y)])


def y_squared(*blocks, multipliers=()):
    return zero_sum(
        [[0, 0]],
        pins([len(multipliers)]),
        block([], ["y"], ["1"]),
        *blocks,
        multipliers=multipliers,
    )


def through(definition, for_x, for_y, covers, defined=None):
    """F = x·y - @1, with a saddle point at the origin."""
    origin = valued(pair(["0", "0"], for_x, for_y), "0")
    return complete(
        "x*y - @1", LINE, player("y"), [origin], covers, f=[definition], defined=defined
    )


ALONG_Y = cell(0, FIRST, lines=["y"])
FALSE = [
    (
        "a list with a point left out",
        "do not sum to zero",
        ends(changed(at_end(1), {"pair": 0}), ENDS[1:]),
    ),
    ("nothing pinned", "is not pinned", only_zero("0", cell(0, pins()))),
    (
        "a gain that is strict in a cell",
        "not a strict inequality",
        only_zero("0", cell(0, NO_GAIN)),
    ),
    (
        "one pin for two variables",
        "square and regular",
        only_zero(
            "a^2 + 2*a*b + b^2",
            cell(0, OWN_SQUARE),
            identity([0], block([], ["a + b"], ["1"])),
            player("a b"),
        ),
    ),
    (
        "one pin taken twice",
        "square and regular",
        only_zero(
            "a^2 + 2*a*b + b^2",
            cell(0, zero_sum([[0, 0]], pins([0, 0]))),
            identity([0], block([], ["a + b"], ["1"])),
            player("a b"),
        ),
    ),
    (
        "a zero sum with a negative term",
        "positive definite",
        only_zero(
            "0",
            cell(0, zero_sum([[0, 0]], FIRST, block([], ["x"], ["1"]), block([], ["x"], ["-1"]))),
        ),
    ),
    (
        "an infeasible reply in a cell",
        "equality 0 is not proved",
        against_zero(
            cell(
                0, zero_sum([[0, 0]], FIRST, times("1", 1), times("1", 2)), reply("1"), reply("-1")
            )
        ),
    ),
    (
        "a cell that takes the value to be -1",
        "does not sum to zero",
        against_zero(cell(0, identity([], times("1", 1)), reply("0"))),
    ),
    ("a line out of the set", "keep the active constraints", against_zero(ALONG_Y)),
    (
        "a line across a bound",
        "keep the active constraints",
        against_zero(
            ALONG_Y, player("y", "y", "-y"), zero_sum([[0, 0]], FIRST, times("1", 0), times("1", 1))
        ),
    ),
    (
        "rays out of the set",
        "keep the active constraints",
        against_zero(
            cell(0, zero_sum([[0, 0]], FIRST, times("1", 1), times("1", 2)), rays=["y", "-y"]),
            player("y", "y", "-y"),
            zero_sum([[0, 0]], FIRST, times("1", 0), times("1", 1)),
        ),
    ),
    (
        "a tangent to a set that has no inside",
        "inside the curved",
        against_zero(ALONG_Y, player("y", "-y^2"), y_squared(times("1", 0))),
    ),
    (
        "an inward direction that is a tangent",
        "inside the curved",
        against_zero(
            cell(0, FIRST, lines=["y"], inward="y"), player("y", "-y^2"), y_squared(times("1", 0))
        ),
    ),
    (
        "a tangent to a singular equality",
        "no variable of its own",
        against_zero(ALONG_Y, player("y", equalities=["y^2"]), y_squared(multipliers=["-1"])),
    ),
    (
        "a direction of the player itself",
        "what the opponent does not",
        ends(cell(0, FIRST, lines=["x"]), ENDS[1:]),
    ),
    (
        "a direction through a kink",
        "not proved smooth",
        through(
            define("abs", "y"),
            NO_GAIN,
            identity([2], times("1/2", 0), times("1/2", 1), multipliers=["0"]),
            [ALONG_Y, cell(0, zero_sum([[0, 0], [1, 0]], pins([1, 2])))],
        ),
    ),
    (
        "a direction through a definition of both players",
        "depends on both players",
        through(
            define("quotient", "x*y", "1"),
            identity([0], multipliers=["-1"]),
            identity([0], multipliers=["1"]),
            [cell(0, pins([1]), lines=[v]) for v in "yx"],
            [identity([], multipliers=["-1"])],
        ),
    ),
]

# The circle touches the line v = 1 at one point, so u cannot move. Both have the tangent u.
FALSE += [
    (
        "a tangent to a circle that a line holds fast",
        "no variable of its own",
        complete(
            "x*u",
            LINE,
            player("u v", equalities=["u^2 + v^2 - 1", "v - 1"]),
            [pair(["0", "0", "1"], NO_GAIN, identity([0], multipliers=["0", "0"]))],
            [
                cell(0, FIRST, lines=["u"]),
                cell(
                    0,
                    zero_sum(
                        [[0, 0]],
                        pins([1], [2]),
                        block([], ["u"], ["1"]),
                        multipliers=["-1", "v + 2"],
                    ),
                ),
            ],
        ),
    ),
]


def held_fast(side, *values, numbers=None, **definitions):
    """F = x·u where Y keeps u at zero, though u is a tangent of its first equality."""
    count = len(side["equalities"]) + len(values)
    gain = len(side["inequalities"])
    for_x, for_y = NO_GAIN, identity([gain], multipliers=["0"] * count)
    origin = valued(pair(["0"] * 3, for_x, for_y, numbers), *values)
    covers = [cell(0, FIRST, lines=["u"]), ABSENT]
    return complete("x*u", LINE, side, [origin], covers, **definitions)


IRREGULAR = [
    (
        "two cells with one point",
        "not proved to differ",
        changed(
            only_zero(
                "x^2",
                split("x", cell(0, OWN_SQUARE), cell(1, OWN_SQUARE)),
                identity([0], block([], ["x"], ["1"])),
            ),
            {"proof.pairs": lambda pairs: pairs * 2},
        ),
    ),
    (
        "a direction that is a number",
        "not a linear form",
        only_zero("x^2", cell(0, OWN_SQUARE, rays=["1"]), identity([0], block([], ["x"], ["1"]))),
    ),
]

SHAPELESS = [
    (
        "an own variable that a bound holds",
        "no variable of its own",
        held_fast(player("u v", "-v", equalities=["v - u^2"])),
    ),
    (
        "an own variable that a definition cancels",
        "no variable of its own",
        held_fast(
            player("u v", equalities=["v - @1 - u^2"]), "0", y=[define("quotient", "v", "1")]
        ),
    ),
    (
        "an own variable whose slope is secretly zero",
        "no variable of its own",
        changed(
            held_fast(
                player("u v a b", equalities=["a*v - b*v - u^2"]),
                numbers=constants(["#1^2 - 2", "#2^2 - 2"], [("7/5", "143/100")] * 2),
            ),
            {"proof.pairs.0.point": ["0", "0", "0", poly("#1"), poly("#2")]},
        ),
    ),
    (
        "a direction without a definition's derivative",
        "and the definitions",
        complete(
            "x*y - x*@1",
            LINE,
            player("y", "y + 1", "1 - y"),
            [valued(pair(["0", "0"], NO_GAIN, identity([2], multipliers=["0"])), "0")],
            [ALONG_Y, cell(0, pins([0], [1]), lines=["x"], rays=[])],
            f=[define("quotient", "y", "1")],
            defined=[identity([], multipliers=["-1"])],
        ),
    ),
    (
        "a wall in the opponent's variables",
        "what is not the player's",
        complete(
            "x^2 - y^2",
            LINE,
            player("y"),
            [pair(["0", "0"], *(identity([0], block([], [v], ["1"])) for v in "xy"))] * 2,
            [split("y", cell(0, OWN_SQUARE), cell(1, OWN_SQUARE)), cell(0, OWN_SQUARE)],
        ),
    ),
    (
        "a wall with both points on one side",
        "do not sum to zero",
        ends(split("x + 2", at_end(0, [2]), at_end(1, [2]))),
    ),
    ("a cell that no case covers", "not one of the facts", ends(at_end(1, [2]))),
    (
        "a split of a cover with one case",
        "exactly the keys",
        ends({"split": poly("x"), "nonnegative": at_end(1, [2])}),
    ),
    (
        "a cover for one player only",
        "a list of two",
        changed(BOTH_ENDS, {"proof.covers": lambda c: c[:1]}),
    ),
    ("a cell with a value of its own", "exactly the keys", ends(at_end(1) | {"value": "-2"})),
    ("a cell without a pair", "no pair of its own", ends(at_end(1), ENDS[1:])),
    (
        "one pair for two cells",
        "no pair of its own",
        ends(split("x", at_end(1, [2]), at_end(1, [2]))),
    ),
    ("a pin that is curved", "a pin is not a linear form", ends(cell(0, OWN_SQUARE), ENDS[1:])),
    ("a pin that is no equality", "not one of the equalities", only_zero("0", cell(0, FIRST))),
    (
        "a pin from the end",
        "not one of the equalities",
        against_zero(cell(0, pins([-1]), lines=["0"])),
    ),
    (
        "a zero that is in no block",
        "not an element of a block",
        only_zero("0", cell(0, OWN_SQUARE)),
    ),
    (
        "the pair's own sum, where it has cases",
        "no single identity",
        only_zero("0", cell(0, OWN_SQUARE), split("x", NO_GAIN, NO_GAIN)),
    ),
    (
        "a map as a cell's reply",
        "may not use",
        against_zero(cell(0, FIRST, reply("x", landing=[NO_GAIN, NO_GAIN]))),
    ),
    (
        "covers in version 1",
        "exactly the keys",
        changed("saddle-rational", {"proof.covers": [cell(0, FIRST)] * 2}),
    ),
]
