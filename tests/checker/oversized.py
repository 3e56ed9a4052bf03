"""Well-formed certificates that would take far more time or memory than their size suggests."""

import random

from checker.building import (
    block,
    certificate,
    changed,
    constants,
    define,
    empty,
    exclusion,
    identity,
    pair,
    player,
    poly,
    reply,
    root,
    valued,
    version_2,
)
from checker.forgeries import FOR_X, LINE, NO_GAIN, NOBODY, root_in
from checker.forgeries_2 import above, minimum
from checker.forgeries_written import absurd, call, power, product, terms

LONG = "9" * 4000


def wide(count, *inequalities):
    return player(" ".join(f"x{i}" for i in range(count)), *inequalities)


def linear(count):
    return " + ".join(f"x{i}" for i in range(count))


def many_denominators():
    document = empty(wide(200), NO_GAIN)
    pairs = ((i, j) for i in range(200) for j in range(i))
    document["problem"]["objective"] = {f"x{i}*x{j}": f"1/{10**15 + 200 * i + j}" for i, j in pairs}
    return document


def a_high_power():
    return empty(wide(50, linear(50)), identity([], block([0] * 200, ["1"], ["1"])))


def a_high_degree():
    return empty(player("x", "x^200"), identity([], block([0] * 200, ["1"], ["1"])))


def a_long_power():
    return empty(player("x", f"{LONG}*x + {LONG}7"), identity([], block([0] * 200, ["1"], ["1"])))


def a_shift_with_many_terms():
    proof = pair(["1"] * 40, NO_GAIN, NO_GAIN)
    objective = "*".join(f"x{i}^5" for i in range(40))
    return certificate(objective, wide(40), NOBODY, "saddle", pairs=[proof])


def a_long_division():
    field = constants([f"#1^2 + {LONG}*#1 - 1"], [("-1", "1")])
    proof = pair(["#1^200"], NO_GAIN, NO_GAIN, field)
    return certificate("x^10", LINE, NOBODY, "saddle", pairs=[proof])


def many_long_constants():
    equations = ["#1 + 2", *(f"#{i + 1}" for i in range(1, 2000))]  # left to the dense test
    return root_in(equations, (f"-1/{LONG}", "1"), *[("-1", "1")] * 1999)


def constants_that_fill_in():
    rng = random.Random(0)
    rows = ([i, *rng.sample(range(1, i), 3)] if i > 3 else [i] for i in range(1, 2001))
    equations = [" + ".join(f"#{j}" for j in {*row, rng.randint(1, 2000)}) for row in rows]
    return root_in(equations, (f"-1/{LONG}", "1"), *[("-1", "1")] * 1999)


def a_long_field():
    digits = random.Random(1)
    document = root_in([], ("-1", "1"))
    equation = {f"#1^{k}": str(digits.getrandbits(13_000)) for k in range(1, 201)}
    document["proof"]["pairs"][0]["constants"]["equations"] = [equation | {"1": "1"}]
    return document


def a_huge_gram_matrix():
    size = 1200
    gram = [["0"] * k + ["1"] for k in range(size)]
    return empty(LINE, identity([], {"factors": [], "basis": [poly("x")] * size, "gram": gram}))


def wide_numbers():
    return changed(
        root_in([], *[("0", "1")] * 2000), {f"{FOR_X}.multipliers": [*map(str, range(70_000))]}
    )


def many_denominators_of_weights():
    weights = [f"1/{10**15 + k}" for k in range(20_000)]
    return changed("gap", {"proof.guarantees.0.weights": weights})


def a_long_sparse_field():
    return root_in([f"#1^200 + {10**3000}*#1 - 2"], ("-1/2", "1/2"))


def a_high_root_of_a_wide_value():
    numbers = constants([f"#{i + 1} - 1" for i in range(12)], [("0", "2")] * 12)
    proof = valued(pair(["1"], NO_GAIN, NO_GAIN, numbers), linear(13)[5:].replace("x", "#"))
    return version_2(certificate("0", LINE, NOBODY, "saddle", pairs=[proof]), f=[root("x", 199)])


def a_maximum_of_long_arguments():
    square = " + ".join(f"x{i}*x{j}" for i in range(70) for j in range(i))
    return version_2(empty(wide(70), NO_GAIN), x=[define("max", square, square + " + 1")])


# In these, each copy of a definition is small, and there are as many as asked for.


def copies_for_replies(count):
    return above("0", "0", [reply(LONG)] * count, identity([]), f=[root("y^10", 3)])


def facts_for_replies(count):
    sides = wide(12), player("y")
    f = [define("abs", f"{linear(12)} + y")]
    return above("0", "0", [reply("1")] * count, identity([]), sides, f=f)


def copies_for_one_reply(count):
    document = exclusion("0", LINE, NOBODY, [["0", "1"]], reply(LONG))
    return version_2(document, f=[root("x^10", 3)] * count)


def copies_for_a_displacement(count):
    f = [root(f"x^30 - {10**300}", 3)] * count
    return minimum("0", LINE, str(10**10), ["0"] * count, identity([]), f=f)


def facts_before_a_quotient(count):
    f = [*[define("abs", linear(12))] * count, define("quotient", "1", "2")]
    document = exclusion("0", wide(12), NOBODY, [["0", "1"]] * 12)
    return version_2(document, f=f, defined=[*[None] * count, identity([])])


def a_long_numeral():
    return absurd({"terms": {"x": "1e100001"}})


def many_long_numerals():
    return absurd(*[{"terms": {"x": "1e99999"}}] * 2000, {"sum": [*range(3, 2003)]})


def a_huge_power_of_a_number():
    return absurd({"terms": {"1": "1e9999"}}, power(3, "1000000"))


def a_formula_with_many_terms():
    document = absurd(terms(linear(30)), power(3, "30"))
    return changed(document, {"problem.minimize.variables": lambda x: x + wide(30)["variables"]})


def a_long_argument_many_times():
    nodes = terms("x + 1"), power(3, "100"), {"terms": {"1": "1e9999"}}, product("+*", 4, 5)
    return absurd(*nodes, call("max", *[6] * 2000))


def a_long_constraint_many_times():
    document = absurd(terms(linear(8)), power(3, "8"))
    changes = {
        "variables": lambda x: x + wide(8)["variables"],
        "constraints": [[4, ">=", 0]] * 1000,
    }
    return changed(document, {f"problem.minimize.{key}": value for key, value in changes.items()})


PILING_UP = [
    copies_for_replies,
    facts_for_replies,
    copies_for_one_reply,
    copies_for_a_displacement,
    facts_before_a_quotient,
]
OVERSIZED = [
    a_long_numeral,
    a_long_argument_many_times,
    a_long_constraint_many_times,
    many_long_numerals,
    a_huge_power_of_a_number,
    a_formula_with_many_terms,
    a_high_root_of_a_wide_value,
    a_maximum_of_long_arguments,
    a_long_sparse_field,
    wide_numbers,
    many_denominators_of_weights,
    many_denominators,
    a_high_power,
    a_high_degree,
    a_long_power,
    a_shift_with_many_terms,
    a_long_division,
    many_long_constants,
    constants_that_fill_in,
    a_long_field,
    a_huge_gram_matrix,
]
