"""An export as another Coq file sees it: a user's own proofs, and a reader's check."""

import re
import subprocess
from pathlib import Path

import pytest
from checker.building import path_of
from coq.compiling import coqc, needs_coq

import exactspp as spp

pytestmark = needs_coq

TRUST = (Path(__file__).parents[2] / "docs" / "trust.md").read_text(encoding="utf-8")
ADVICE = next(block for block in re.findall(r"```sh\n(.*?)```", TRUST, re.S) if "Reader.v" in block)
REPORTS = """
Print Ltac easy. Print Visibility. Print Grammar tactic. Print Grammar constr. Print Options.
Print Strategies. Print HintDb core. Print Scope type_scope.
About List.nth. About Rdefinitions.Rplus.
"""
OWN_PROOFS = """
Goal 2 + 2 = Nat.double 2. reflexivity. Qed.
Goal forall n, S n <= 0 -> False. easy. Qed.
Goal forall n, S n <= 0 -> False. now intros. Qed.
"""


@pytest.fixture(scope="module", params=["gap", "saddle-field"], ids=["short", "long numbers"])
def folder(request, tmp_path_factory):
    """A folder with a compiled export."""
    folder = tmp_path_factory.mktemp("user")
    spp.export(path_of(request.param), folder / "Proof.v")
    assert coqc(folder / "Proof.v").returncode == 0
    return folder


def output_of(folder, script):
    (folder / "User.v").write_text(script, encoding="utf-8")
    run = coqc(folder / "User.v")
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


def test_an_export_changes_nothing_that_the_libraries_it_loads_do_not(folder):
    text = (folder / "Proof.v").read_text(encoding="utf-8")
    loads = re.findall(r"^(From \w+ Require) Import (.*)", text, re.M)
    only_libraries = "\n".join(map(" ".join, loads))
    script = OWN_PROOFS + REPORTS
    expected = output_of(folder, only_libraries + script)
    assert output_of(folder, "Require Import Proof." + script) == expected


def advised_check(folder, compiles_proof=True):
    """Run the commands of the manual. Return whether Coq accepts, and the assumptions' names."""
    script = ADVICE if compiles_proof else ADVICE.replace("coqc Proof.v", "true")
    run = subprocess.run(["sh", "-c", script], cwd=folder, capture_output=True, text=True)
    assert (folder / "Proof.vo").exists(), run.stderr
    names = [line.split()[0] for line in run.stdout.splitlines()[1:] if line[0] != " "]
    return run.returncode == 0, names


def test_the_readers_check_passes_an_honest_file(folder):
    is_accepted, names = advised_check(folder, compiles_proof=False)
    assert is_accepted and "sig_forall_dec" in names
    assert [name for name in names if "." in name] == []


def with_false_statement(folder, rest):
    """Write an export's top, for a problem that it is false of, and some proof below it."""
    spp.export(path_of("gap"), folder / "Proof.v")
    top, stars, _ = re.split(r"(\(\*{9,}\))", (folder / "Proof.v").read_text(encoding="utf-8"))
    top, count = re.subn(r"(Definition F .*\n).*", r"\1  0.", top)
    assert count == 1
    ending = "Print Assumptions proved."
    (folder / "Proof.v").write_text("\n".join([top, stars, rest, ending]), encoding="utf-8")


def test_the_readers_check_rejects_a_statement_that_is_redefined(tmp_path):
    with_false_statement(
        tmp_path,
        """Module Support. Definition statement := True. End Support. Import Support.
        Theorem proved : statement. Proof. exact I. Qed.""",
    )
    assert advised_check(tmp_path) == (False, [])


def test_the_readers_check_shows_an_axiom_with_a_familiar_name(tmp_path):
    with_false_statement(
        tmp_path,
        """Module Classical_Prop. Axiom classic : forall P : Prop, P. End Classical_Prop.
        Export Classical_Prop.
        Theorem proved : statement. Proof. apply classic. Qed.""",
    )
    _, names = advised_check(tmp_path)
    assert [name for name in names if "." in name] == ["Proof.Classical_Prop.classic"]
