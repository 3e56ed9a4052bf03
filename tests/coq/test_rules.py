"""Coq accepts what the prover finds, with the hints that the exporter works out."""

import json
from fractions import Fraction

import catalogue
from checker.building import path_of
from checker.test_steps import CONFINED, IN_CASES, ladder
from coq.compiling import needs_coq

import exactspp as spp
from exactspp.checker.reader import read
from exactspp.coq.document import coq_file

X, Y = spp.box("x", -2, 2), spp.box("y", -1, 2)
NESTED = "max(" + ", ".join(f"{k}*x^2 - {k * k}*x + {k}/7" for k in range(1, 9)) + ")"
MANY = [f"x{i}" for i in range(33)]


def results():
    for name in "example-6-06", "example-6-07", "example-6-10":
        yield name, spp.solve(catalogue.problem(name))
    for title, problem in {
        "huge and tiny numbers": spp.Problem("10^40*(x^2 - 2/10^30)^2 + x/10^20 - y^2", X, Y),
        "points that agree to many digits": spp.Problem("((x - 1)^2 - 2/10^60)^2", X),
        "roots of odd and even degree": spp.Problem("(x + 3)^(1/4) + (x - 3)^(1/3) + x^2", X),
        "formulas too long to stand in place": spp.Problem(NESTED, X),
        "a sum too long for one bracket": spp.Problem(
            f"({' + '.join(MANY)})^2 + " + " + ".join(f"({x} - 1)^2" for x in MANY), spp.space(MANY)
        ),
        "enclosed constants that lie in a small field": spp.Problem(
            "x + abs(x - y) - 2*y^2", spp.Domain(["x"], ["(x - 1)^2 <= 2"]), spp.box("y", 1, 2)
        ),
        "directions along a sphere": spp.Problem(
            "x*y + z", spp.space(["x"]), spp.sphere(["y", "z"])
        ),
    }.items():
        yield title, spp.solve(problem)
    yield (
        "an irrational mixture",
        spp.bounds(spp.Problem("(x - y)^2", X, spp.Domain(["y"], ["y^2 == 2"])), tolerance="1e-3"),
    )
    formulas = spp.Problem("abs(x - y) + sqrt(x + 3) + 1/(x + 4) + min(x, y) + x^(1/3)", X, Y)
    yield "a refuted point", spp.certify(formulas, [Fraction(3, 2)], [0])


@needs_coq
def test_proofs_of_many_kinds_are_accepted(batch):
    found = dict(results())
    assert [title for title, result in found.items() if result.status == "undecided"] == []
    texts = {title: coq_file(*read(result.certificate.text)) for title, result in found.items()}
    batch.assert_accepted(texts)


@needs_coq
def test_lists_of_steps_are_accepted(batch):
    documents = {"many steps": ladder(600), "in a confinement": CONFINED, "in cases": IN_CASES}
    batch.assert_accepted({t: coq_file(*read(json.dumps(d))) for t, d in documents.items()})


@needs_coq
def test_few_and_many_digits_are_accepted(batch):
    names = "saddle-field", "saddle-enclosure", "saddle-mirror"
    read_in = {name: read(path_of(name).read_text(encoding="utf-8")) for name in names}
    batch.assert_accepted(
        {f"{name} {n}": coq_file(*read_in[name], n) for name in names for n in (1, 100)}
    )
