"""Forged certificates. Each is a title, a part of the message that refuses it, and the data."""

from checker.building import (
    block,
    certificate,
    changed,
    constants,
    empty,
    guarantee,
    identity,
    pair,
    player,
    poly,
    reply,
    sample,
    times,
)

LINE, NOBODY = player("x"), player()
PAIR, FOR_X = "proof.pairs.0", "proof.pairs.0.refutations.0"
BY_SLACK = identity([], times("1", 0))  # refutes a first fact that reads -1 ≥ 0
NO_GAIN = identity([0])  # refutes a first fact that reads 0 > 0
UNIT_Y = player("y", "y - y^2")


def gap_for_zero(*against_and_level):
    """F = 0 has saddle points everywhere, though each guarantee here is true."""
    proofs = [guarantee(p, c, [reply("0")], None, BY_SLACK) for p, c in against_and_level]
    return certificate("0", LINE, player("y"), "gap", guarantees=proofs)


def mean_of_y_above(level, points, weights, scale):
    """The largest y in [0, 1] is 1."""
    replies = [reply(point) for point in points]
    proof = guarantee("x", level, replies, weights, identity([], times(scale, 0)))
    return certificate("y", LINE, UNIT_Y, "bounds", guarantees=[proof])


def zero_at(side, point, refutation, definition=None):
    proof = pair(point, refutation, NO_GAIN, definition)
    return certificate("0", side, NOBODY, "saddle", pairs=[proof])


def root_in(equations, *box):
    return zero_at(LINE, ["0"], NO_GAIN, constants(equations, box))


def chain_in(last, *ends):
    """Forty constants, enough for sparse elimination. All but the last two are plainly 1."""
    equations = ["#1 - 1", *(f"3*#{i + 1} - #{i} - 2" for i in range(1, 38)), *last]
    return root_in(equations, *[("1/2", "3/2")] * 38, *ends)


def kkt(objective, side, inverse, cuts, refutation):
    parts = {"inverses": [inverse, []], "cuts": [cuts, []], "refutation": refutation}
    return certificate(objective, side, NOBODY, "kkt", constants=constants(), **parts)


def step_out(cut):
    """The minimum of x over x ≥ 0 is attained, and only x - 1 would do better."""
    refutation = identity([], times("1", 2), multipliers=["0", "0"])
    return kkt("x", player("x", "x"), [["1", "0"]], [cut], refutation)


# The claim is false, and the one condition is all that stands in its way.
FALSE = [
    (
        "multipliers for equations of the constants that contradict each other",
        "exactly one solution",
        certificate(
            "x",
            player("x"),
            player(),
            "saddle",
            pairs=[
                pair(
                    ["0"],
                    identity([], multipliers=["-1", "1"]),
                    identity([], multipliers=["-1", "1"]),
                    constants(["#1 - #2", "#1 - #2 - 1"], [("0", "1"), ("0", "1")]),
                )
            ],
        ),
    ),
    (
        "a weak fact taken as strict",
        "not a strict inequality",
        empty(player("x", "x", "-x"), identity([0], times("1", 1))),
    ),
    ("a negative Gram matrix", "positive definite", empty(LINE, identity([], times("-1")))),
    (
        "an indefinite Gram matrix with a positive diagonal",
        "positive definite",
        empty(LINE, identity([], block([], ["1", "1"], ["1"], ["-3/2", "1"]))),
    ),
    ("no argument at all", "does not sum to zero", empty(LINE, identity([]))),
    (
        "a wrong point",
        "does not sum to zero",
        changed("saddle-rational", {f"{PAIR}.point": ["2", "0"]}),
    ),
    (
        "a wrong point of the maximiser",
        "proof for y: the identity does not sum to zero",
        changed("saddle-rational", {f"{PAIR}.point": ["1", "1"]}),
    ),
    (
        "a wrong second pair",
        "pair 1: proof for x: the identity does not sum",
        changed("saddle-product", {"proof.pairs.1.point": ["0", "-1"]}),
    ),
    (
        "a proof of another problem",
        "does not sum to zero",
        changed("saddle-rational", {"problem.objective": poly("x^2 + y^2")}),
    ),
    (
        "an unproved negative case",
        "negative case: the identity",
        empty(
            LINE,
            {"split": "-1", "negative": identity([]), "nonnegative": BY_SLACK},
        ),
    ),
    (
        "an unproved nonnegative case",
        "nonnegative case: the identity",
        empty(LINE, {"split": "0", "negative": NO_GAIN, "nonnegative": identity([])}),
    ),
    (
        "a split whose two cases are both strict",
        "nonnegative case: a positive factor",
        empty(LINE, {"split": "0", "negative": NO_GAIN, "nonnegative": NO_GAIN}),
    ),
    (
        "a point off its equality",
        "equality 0 is not proved",
        zero_at(player("x", equalities=["x - 1"]), ["0"], identity([0], multipliers=["0"])),
    ),
    (
        "a point outside by 1e-200",
        "inequality 0 is not proved",
        zero_at(player("x", "x"), [f"-1/{10**200}"], identity([1])),
    ),
    (
        "a violated inactive constraint",
        "inequality 0 is not proved",
        changed("saddle-enclosure", {"problem.minimize.inequalities": [poly("x + 1")]}),
    ),
    (
        "the wrong real root",
        "positive definite",
        changed("saddle-field", {f"{PAIR}.constants.box": [["4/3", "3/2"]]}),
    ),
    (
        "a multiplier of the wrong sign",
        "proof for y: block 0: the Gram matrix is not proved positive",
        changed(
            "saddle-enclosure",
            {
                f"{PAIR}.constants.box.1": ["-143/100", "-7/5"],
                f"{PAIR}.constants.box.2": ["-3/8", "-1/3"],
            },
        ),
    ),
    (
        "a merely local minimum",
        "proof for x: block 0: the Gram matrix is not proved positive",
        changed("saddle-enclosure", {f"{PAIR}.constants.box.0": ["67/50", "27/20"]}),
    ),
    (
        "an equation that is not the point's",
        "does not sum to zero",
        changed(
            "saddle-enclosure", {f"{PAIR}.constants.equations.0": poly("4*#1^3 - 8*#1 + 1001/1000")}
        ),
    ),
    ("a gap against one player", "against x, then y", gap_for_zero(("x", "-1"), ("x", "-1"))),
    ("a gap at two levels", "levels differ", gap_for_zero(("x", "-1"), ("y", "1"))),
    ("a negative weight", "weight is negative", mean_of_y_above("3/2", "01", ["-1", "2"], "2")),
    ("a point outside its set", "inequality 0", mean_of_y_above("3/2", "2", ["1"], "2")),
    (
        "a bound moved past the value",
        "guarantee 0: the identity does not sum",
        changed("bounds", {"proof.guarantees.0.level": "26/100"}),
    ),
    (
        "a strategy that sees the opponent's move",
        "a variable that it may not use",
        certificate(
            "x^2 - 2*x*y + y^2",
            LINE,
            player("y"),
            "bounds",
            guarantees=[guarantee("y", "1", [reply("y")], ["1"], BY_SLACK)],
        ),
    ),
    (
        "a polynomial cut that leaves its set",
        "landing proof 0: the identity",
        step_out(reply("x - 1", landing=[identity([1], times("1", 0))])),
    ),
    (
        "an infeasible cut",
        "cut 0 for x: inequality 0",
        changed(step_out(reply("-1")), {"proof.refutation.blocks": lambda b: [*b, times("1", 0)]}),
    ),
    (
        "a singular constraint passed off as regular",
        "product with G is not I",
        kkt("x", player("x", "x^3"), [["0", "0"]], [], identity([], multipliers=["-1", "0"])),
    ),
    (
        "a region that holds the saddle point",
        "not proved better",
        changed("exclusion-reply", {"proof.region.0": ["1", "3"]}),
    ),
    (
        "a region that touches the set",
        "no constraint is proved to fail",
        changed("exclusion-infeasible", {"proof.region.0": ["0", "1"]}),
    ),
    (
        "a better reply that is infeasible",
        "inequality 0",
        changed("exclusion-reply", {"proof.region.0": ["1", "1"], "proof.reply": reply("0")}),
    ),
]

# The proof breaks a rule, and is accepted once that rule is lifted.
IRREGULAR = [
    (
        "a missing block",
        "does not sum to zero",
        changed("saddle-rational", {f"{FOR_X}.blocks": lambda blocks: blocks[1:]}),
    ),
    (
        "an extra block",
        "does not sum to zero",
        changed("saddle-rational", {f"{FOR_X}.blocks": lambda b: [*b, times(f"1/{10**300}")]}),
    ),
    (
        "a singular Gram matrix",
        "positive definite",
        changed(
            "saddle-rational",
            {f"{FOR_X}.blocks.1": block([], ["1/3*x", "2/3*x"], ["1"], ["1", "1"])},
        ),
    ),
    (
        "a fact counted from the end",
        "not one of the facts",
        changed("saddle-rational", {f"{FOR_X}.blocks.0.factors": [-2]}),
    ),
    (
        "a multiplier for no equality",
        "one multiplier for each",
        changed("saddle-rational", {f"{FOR_X}.multipliers": ["1"]}),
    ),
    ("weights that sum to two", "sum to one", mean_of_y_above("1/2", "1", ["2"], "1")),
    ("an interval with no root", "exactly one solution", root_in(["#1^2 + 1"], ("1", "2"))),
    ("an interval with two roots", "exactly one solution", root_in(["#1^2 - 2"], ("-2", "3"))),
    ("an inverted interval", "exactly one solution", root_in(["#1^2 - 2"], ("3/2", "4/3"))),
    ("a root just outside", "exactly one", root_in(["#1^2 - 2"], ("141422/100000", "3/2"))),
    (
        "a box with no solution",
        "exactly one solution",
        root_in(["#1^2 - 2", "#2 - #1"], ("4/3", "3/2"), ("0", "1")),
    ),
    (
        "a box with two solutions",
        "exactly one solution",
        root_in(["#1 - 1", "#2^2 - #1"], ("0", "2"), ("-2", "3")),
    ),
    (
        "a box with a line of solutions",
        "exactly one solution",
        root_in(["#1 - #2", "0"], ("0", "1"), ("0", "1")),
    ),
    (
        "a sparse system with no solution in its box",
        "exactly one solution",
        chain_in(["#39 - #38", "#40^2 - #39"], ("1/2", "3/2"), ("1001/1000", "11/10")),
    ),
    (
        "a sparse system with two solutions in its box",
        "exactly one solution",
        chain_in(["#39 - #38", "#40^2 - #39"], ("1/2", "3/2"), ("-2", "4")),
    ),
    (
        "a sparse system whose singular Jacobian shows only after elimination",
        "exactly one solution",
        chain_in(["#39 + #40 - #38", "3*#39 + 3*#40 - 3*#38"], ("0", "1"), ("0", "1")),
    ),
    (
        "a sparse system that leaves a constant out",
        "exactly one solution",
        chain_in(["#39 - #38", "#39 - 1"], ("1/2", "3/2"), ("0", "1")),
    ),
    (
        "a Gram matrix that is the number 0",
        "positive definite",
        changed("saddle-rational", {f"{FOR_X}.blocks": lambda b: [*b, times("0")]}),
    ),
    ("a reducible polynomial", "not irreducible", root_in(["#1^2 - 1"], ("9/10", "11/10"))),
    ("an interval that is a point", "exactly one solution", root_in(["#1 - 1"], ("1", "1"))),
    ("no guarantee", "no guarantee", changed("bounds", {"proof.guarantees": []})),
    (
        "a point with a landing proof",
        "takes no landing proofs",
        changed("exclusion-reply", {"proof.reply.landing": [NO_GAIN]}),
    ),
    (
        "an inverted region",
        "one interval for each",
        changed("exclusion-reply", {"proof.region.0": ["3", "2"]}),
    ),
    (
        "a long row of an inverse",
        "wrong shape",
        changed("kkt", {"proof.inverses.0.0": ["1", "0", "0"]}),
    ),
]

# Without the condition, the rest of the certificate would have no meaning.
SHAPELESS = [
    (
        "a fact that is not the problem's",
        "not one of the facts",
        changed("saddle-rational", {f"{FOR_X}.blocks.0.factors": [2]}),
    ),
    (
        "a square Gram matrix",
        "lower triangle",
        empty(LINE, identity([], block([], ["1", "x"], ["1", "-1"], ["0", "1"]))),
    ),
    ("an empty block", "lower triangle", empty(LINE, identity([], block([], [])))),
    ("a variable in a Gram matrix", "not a scalar", empty(LINE, identity([], times("x")))),
    ("no pair", "no saddle point is given", changed("saddle-rational", {"proof.pairs": []})),
    (
        "a short point",
        "the point has the wrong number",
        changed("saddle-rational", {f"{PAIR}.point": ["1"]}),
    ),
    ("a point that moves", "may not use", zero_at(LINE, ["x"], NO_GAIN)),
    ("no reply", "no reply", changed("bounds", {"proof.guarantees.2.replies": []})),
    ("too few weights", "one weight for each", mean_of_y_above("1/2", "11", ["1"], "2")),
    (
        "a reply in its own variable",
        "may not use",
        changed("gap", {"proof.guarantees.1.replies.0.coordinates": [poly("x")]}),
    ),
    ("a long reply", "wrong number of coordinates", step_out(reply("0", "0"))),
    ("no landing proof", "number of landing proofs", step_out(reply("x - 1"))),
    (
        "a landing proof for only one side of an equality",
        "number of landing proofs",
        changed("gap", {"problem.minimize": player("x", equalities=["x - x^2"])})
        | {"claim": "bounds", "proof": {"guarantees": sample("gap")["proof"]["guarantees"][1:]}},
    ),
    ("a short region", "one interval", changed("exclusion-reply", {"proof.region": [["2", "3"]]})),
    ("two equations, one constant", "one equation for each", root_in(["#1", "1"], ("-1", "1"))),
    ("a variable in an equation", "has a variable", root_in(["#1 - x"], ("-1", "1"))),
    ("the zero polynomial", "not irreducible", root_in(["0"], ("-1", "1"))),
    ("a double root", "not irreducible", root_in(["#1^2"], ("-1", "1"))),
]
