"""Users' names and labels stay text."""

import json

import pytest
from checker.building import sample
from coq.compiling import coqc, needs_coq

import exactspp as spp
from exactspp.coq import names
from exactspp.coq.names import identifiers, quoted

HOSTILE = 'a *) Axiom no : False. (* "b\n\u202e'


def test_a_name_is_kept_wherever_that_is_safe():
    given = ["x1", "λ", "F", "fun", "_", "漢", "Χ", "admit", "v", "a_b"]
    kept = ["x1", "λ", "F''", "fun''", "v''5", "v''6", "v''7", "v''8", "v", "a_b"]
    assert identifiers(given) == kept


def test_a_label_has_nothing_that_ends_a_comment():
    assert quoted(HOSTILE) == r'"a \x2a) \x41xiom no : False. (\x2a \x22b\n\u202e"'


@pytest.mark.parametrize("label", [HOSTILE, "*)", '"', "(*"])
def test_a_label_changes_only_its_own_line(label, tmp_path):
    def lines(name):
        document = sample("gap")
        document["problem"]["name"] = name
        spp.export(spp.Certificate(json.dumps(document)), tmp_path / "Proof.v")
        return (tmp_path / "Proof.v").read_text(encoding="utf-8").splitlines()

    first, *rest = lines(label)
    assert rest == lines("plain")[1:] and (first.count("*"), first.count('"')) == (1, 2)


@needs_coq
def test_coq_accepts_any_names(tmp_path):
    known = ["S", "O", "I", "nil", "nat", "pow", "Rplus", "o", "Zero", "Min", "Support", "proved"]
    given = [*sorted(names._TAKEN), *known, "_", "_x", "α₁", "é", "x\u0302", "漢", "Axiom"]
    first, *others = given
    objective = " + ".join([f"({first}^2 - 1)^2", *(f"{name}^2" for name in others)])
    result = spp.solve(spp.Problem(objective, spp.space(given), name=HOSTILE))
    assert len(result.points) == 2
    spp.export(result, tmp_path / "Proof.v")
    run = coqc(tmp_path / "Proof.v")
    assert (run.returncode, run.stderr) == (0, "") and "False" not in run.stdout
