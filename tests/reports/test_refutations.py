"""A reader who checks a printed identity by hand must find that it holds."""

import re

import pytest
import sympy
from flint import fmpq

import exactspp as spp
from exactspp.checker import facts
from exactspp.checker.proofs import Block, EmptyProof, Identity, Lemma, Split, Steps
from exactspp.checker.reader import read
from exactspp.model.constants import Constants
from exactspp.prover.writer import write
from exactspp.reports.argument import proof_blocks
from exactspp.reports.formats.document import Display, Items, Paragraph, Strong
from exactspp.reports.formats.formulas import Atom, Grid, Quotient, Root, Script
from exactspp.reports.identities import identity_blocks
from exactspp.reports.notation import Notation


def python(row):
    """Return a formula as Python source."""
    source = ""
    for node in row:
        match node:
            case Quotient(top, bottom):
                token = f"(({python(top)})/({python(bottom)}))"
            case Script(base, below, above):
                token = (
                    base.text
                    + python(below).replace(",", "_")
                    + (f"**({python(above)})" if above else "")
                )
            case Root(radicand):
                token = f"sqrt({python(radicand)})"
            case Atom(_, text):
                token = {"−": "-", "×": "*", "·": "*"}.get(text, text)
        follows = source[-1:].isalnum() or source.endswith(")")
        source += "*" * (follows and (token[:1].isalnum() or token.startswith("("))) + token
    return source


def value(source):
    return sympy.sympify(source, rational=True)


@pytest.mark.parametrize(
    "name", ["rational", "several", "empty", "kkt", "quotient", "hollow", "kink"]
)
def test_the_printed_identities_hold(solved, name):
    problem, proof = read(solved(name).certificate.text)
    blocks = list(proof_blocks(Notation.of(problem), proof))
    known, checked = {}, 0
    for place, block in enumerate(blocks):
        if isinstance(block, Items):
            known |= _definitions(block)
        elif isinstance(block, Paragraph) and isinstance(block.text[0], Strong):
            for part in block.text:  # a lemma or a case, whose second fact names its first
                known |= {k: v.subs(known) for k, v in _definitions(Items([[part]])).items()}
        elif isinstance(block, Display):
            left, right = python(block.formula).split("=")
            where = _definitions(blocks[place + 2]) if right == "0," else {}
            if "∑" not in left and value(left).free_symbols <= _defined(problem, known | where):
                assert sympy.expand(value(left).subs(known | where)) == 0
                checked += 1
    assert checked


def _definitions(items):
    """Return the items of the form `name = polynomial`, with or without a relation after it."""
    rows = (item[0] for item in items.items if isinstance(item[0], tuple))
    sources = (python(row) for row in rows if not any(isinstance(node, Grid) for node in row))
    found = (re.fullmatch(r"([^\Wt]\w*\d)=(?!0$)([^,⊤]+?)([=≥>]0)?", source) for source in sources)
    return {value(match[1]): value(match[2]) for match in found if match} | dict(_grams(items))


def _grams(items):
    """Yield the items of the form `name = bᵀ·matrix·b for b = (…)`, multiplied out."""
    for row, *rest in (item for item in items.items if isinstance(item[0], tuple)):
        for grid in (node for node in row if isinstance(node, Grid)):
            matrix = sympy.Matrix([[value(python(cell)) for cell in line] for line in grid.rows])
            basis = sympy.Matrix(value(python(rest[1]).split("=")[1]))
            assert matrix.is_positive_definite
            yield value(python(row[:1])), (basis.T * matrix * basis)[0]


def _defined(problem, known):
    return {
        *known,
        *sympy.symbols([*problem.names, "d", "d1", "d2", "d3", "e1", "t1", "t1_1", "t1_2"]),
    }


@pytest.fixture
def impossible():
    """x ≥ 1 and x ≤ 0, with the identity 1 + (x - 1) + (-x) = 0."""
    x = sympy.Symbol("x1")
    problem = spp.Problem(x, spp.Domain([x], [x >= 1, x <= 0]))
    one = problem.ring.constant(1)
    return problem, Identity((), tuple(Block((k,), (one,), ((one,),)) for k in (0, 1)), ())


def test_splits_read_as_cases_and_lemmas(impossible, report):
    problem, identity = impossible
    x = problem.ring.gen(0)
    split = Split(x, Split(x - 2, identity, identity), identity)
    text = report(spp.Certificate(write(problem, EmptyProof(0, split))))
    assert "**Case 1.** Suppose that $s_{1}=-x_{1} > 0$" in text
    assert r"**Lemma 1.** We also have $g_{3}=x_{1}-2\ge 0$" in text
    assert r"**Case 2.** Suppose instead that $g_{3}=x_{1}\ge 0$" in text
    assert text.count("1+g_{1}+g_{2}=0") == 3


def test_steps_read_as_lemmas(impossible, report):
    problem, identity = impossible
    x = problem.ring.gen(0)
    steps = Lemma(x, True, identity), Lemma(x - 2, False, Split(x - 3, identity, identity))
    text = report(spp.Certificate(write(problem, EmptyProof(0, Steps(steps, identity)))))
    assert r"**Lemma 1.** We also have $s_{1}=x_{1} > 0$. For otherwise $g_{3}=-s_{1}\ge 0$" in text
    assert r"**Lemma 2.** We also have $g_{3}=x_{1}-2\ge 0$" in text
    assert "That proves Lemma 2." in text and text.count("1+g_{1}+g_{2}=0") == 4


def test_many_steps_are_summarised(impossible, report):
    problem, identity = impossible
    steps = Steps((Lemma(problem.ring.gen(0), False, identity),) * 40, identity)
    text = report(spp.Certificate(write(problem, EmptyProof(0, steps))))
    assert "proves 40 lemmas, and then a contradiction" in text


def test_many_cases_are_summarised(impossible, report):
    problem, refutation = impossible
    for k in range(3):
        refutation = Split(problem.ring.gen(0) - k, refutation, refutation)
    assert "into 8 cases" in report(spp.Certificate(write(problem, EmptyProof(0, refutation))))


def test_a_gram_matrix_becomes_weighted_squares(impossible):
    problem, _ = impossible
    ring, x = problem.ring, problem.ring.gen(0)
    rows = [[2], [-1, fmpq(5, 3)], [1, 0, 4]]
    gram = tuple(tuple(map(ring.constant, row)) for row in rows)
    identity = Identity((), (Block((), (ring.constant(1), x, x**2), gram),), ())
    given = facts.membership(Constants(1), [problem.sides[0]])
    *_, where = identity_blocks(Notation.of(problem), given, identity)
    (squares,) = _definitions(where).values()
    assert sympy.expand(squares) == value("2 - 2*x1 + 11*x1**2/3 + 4*x1**4")
