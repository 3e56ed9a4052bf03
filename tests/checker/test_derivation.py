"""The polynomial of a node, where no forgery shows the rule."""

import json

import pytest
from checker.building import changed, define, root
from checker.forgeries_written import TRUE, absurd, call, power, product, terms

import exactspp as spp
from exactspp.checker.reader import read
from exactspp.model.polynomials import text


def objective(definitions, *nodes):
    """The first nodes are 0, x and 1, and the last is F."""
    document = changed(absurd(*nodes), {"problem.definitions": definitions})
    return text(read(json.dumps(document))[0].polynomial, ["x", "@1", "@2"])


def test_a_lone_term_is_parted_from_its_coefficient():
    nodes = terms("6*x"), product("-//", 2, 3, 2)
    assert objective([define("quotient", "1", "x")], *nodes) == "-1/6*@1"


def test_only_roots_of_positive_rationals_are_lowered():
    assert objective([root("2")], terms("2"), power(3, "3/2")) == "2*@1"
    assert objective([root("-2")], terms("-2"), power(3, "3/2")) == "@1^3"
    assert objective([root("x")], power(1, "3/2")) == "@1^3"


def test_a_maximum_is_found_in_any_order_and_nesting():
    definitions = [define("max", "x", "1"), define("max", "-x", "@1")]
    assert objective(definitions, terms("-x"), call("max", 0, 3, 2, 1)) == "@2"
    assert objective(definitions, call("max", 2, 1), call("max", 1, 3)) == "@1"


def test_the_same_formulas_are_derived_anew_with_other_definitions():
    document = TRUE["a root"]
    moved = {"problem.minimize.definitions": [], "problem.definitions": [root("x")]}
    for changes in (moved, {"problem.minimize.definitions": [root("x - 1")]}):
        read(json.dumps(document))
        with pytest.raises(spp.InvalidCertificate, match="no definition"):
            read(json.dumps(changed(document, changes)))
