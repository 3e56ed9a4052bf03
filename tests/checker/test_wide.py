"""A certificate whose polynomials are sparse, and whose box is left to elimination."""

import json

import pytest
from checker.building import (
    block,
    certificate,
    changed,
    check,
    constants,
    identity,
    pair,
    player,
)

import exactspp as spp
from exactspp.checker.reader import read
from exactspp.model import constants as module
from exactspp.prover.writer import write

COUNT = 120
NUMBERS = range(1, COUNT + 1)


def quartics():
    """Each x⁴ + x² - x is least at the root of 4x³ + 2x - 1."""
    objective = " + ".join(f"x{i}^4 + x{i}^2 - x{i}" for i in NUMBERS)
    roots = constants([f"4*#{i}^3 + 2*#{i} - 1" for i in NUMBERS], [("38/100", "39/100")] * COUNT)
    blocks = (block([], [f"x{i}", f"x{i}^2"], [f"6*#{i}^2 + 1"], [f"2*#{i}", "1"]) for i in NUMBERS)
    proof = pair([f"#{i}" for i in NUMBERS], identity([0], *blocks), identity([0]), roots)
    names = " ".join(f"x{i}" for i in NUMBERS)
    return certificate(objective, player(names), player(), "saddle", pairs=[proof])


def test_it_is_accepted_without_a_dense_matrix(monkeypatch):
    monkeypatch.delattr(module, "_krawczyk")
    claim = check(quartics())
    assert claim.points[0].x[-1].decimal(8) == "0.38545850"
    monkeypatch.undo()
    assert claim.points[0].x[-1].exact() is not None


def test_one_wrong_entry_is_found():
    with pytest.raises(spp.InvalidCertificate, match="does not sum to zero"):
        check(changed(quartics(), {"proof.pairs.0.refutations.0.blocks.99.gram.1.1": "2"}))


def test_many_blocks_are_written_one_to_a_line():
    text = write(*read(json.dumps(quartics())))
    assert sum(line.startswith(' {"factors"') for line in text.splitlines()) == COUNT
    assert check(text).status == "saddle"
