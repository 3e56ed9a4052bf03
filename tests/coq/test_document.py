"""Coq accepts each true certificate's file, and rejects that of each false claim."""

import json
import re
import sys
from pathlib import Path

import pytest
from checker import forgeries, forgeries_2, forgeries_complete, forgeries_steps, forgeries_written
from checker.building import NAMES, NAMES_2, NAMES_3, path_of
from coq.compiling import MODULES, RULES, Batch, coqc, needs_coq, without_library

import exactspp as spp
from exactspp.checker import reader
from exactspp.coq.document import coq_file, library, source

SAVED = [
    *map(path_of, NAMES + NAMES_2 + NAMES_3),
    *Path(__file__).parents[1].glob("release/*/*.json"),
]
FALSE = forgeries.FALSE + forgeries_2.FALSE + forgeries_complete.FALSE + forgeries_steps.FALSE
# The others have no polynomials to export, and are in test_written.py.
FALSE += [forged for forged in forgeries_written.MISREAD if forged[1] == forgeries_written.NO_SUM]
STANDARD = re.compile(
    r"(Uint63|PrimInt63|ClassicalDedekindReals|Classical_Prop)\.\w+|functional_extensionality_dep"
)


def exported(certificate, folder):
    spp.export(certificate, folder / "Proof.v")
    return (folder / "Proof.v").read_text(encoding="utf-8")


@needs_coq
def test_every_saved_certificate_is_accepted(batch, tmp_path):
    texts = {"/".join(path.parts[-3:]): exported(path, tmp_path) for path in SAVED}
    batch.assert_accepted(texts)
    light = {title: text for title, text in texts.items() if "From Bignums" not in text}
    assert "samples/v1/kkt.json" in light and "samples/v1/example-6-09.json" not in light
    Batch(tmp_path, "PlainPrelude").assert_accepted(light)


@needs_coq
@pytest.mark.parametrize("name", ["v2/complete-copies", "v2/saddle-enclosure"])
def test_a_file_stands_alone_and_assumes_only_what_the_standard_library_does(name, tmp_path):
    assert exported(path_of(name), tmp_path).endswith("\nPrint Assumptions proved.\n")
    run = coqc(tmp_path / "Proof.v")
    assert (run.returncode, run.stderr) == (0, "")
    head, *assumed = (line.split()[0] for line in run.stdout.splitlines() if line[0] != " ")
    assert head == "Axioms:" and [a for a in assumed if not STANDARD.fullmatch(a)] == []
    assert not list(tmp_path.glob(".*.cache"))


@needs_coq
def test_without_our_checker_coq_rejects_every_false_claim(batch, monkeypatch):
    def script(number, document):
        try:
            statement_and_proof, is_readable = reader.read(json.dumps(document)), True
        except spp.InvalidCertificate:
            with monkeypatch.context() as patch:
                for name, module in list(sys.modules.items()):
                    if name.startswith("exactspp.checker.read"):
                        patch.setattr(module, "require", lambda *_: None, raising=False)
                statement_and_proof, is_readable = reader.read(json.dumps(document)), False
        text = without_library(coq_file(*statement_and_proof))
        if is_readable:  # so all is well until the kernel evaluates the checks
            return "Fail Qed. Abort.".join(text.rsplit("Qed.", 1))
        batch.saved(f"Forged{number}.v", text)
        return f'Fail Load "Forged{number}.v".'

    batch.assert_passes({t: script(k, document) for k, (t, _, document) in enumerate(FALSE)})


@needs_coq
def test_a_changed_statement_is_rejected(batch, tmp_path):
    text = without_library(exported(path_of("saddle-field"), tmp_path))
    changes = {
        "the objective": ("R :=\n  x.", "R :=\n  -x."),
        "the set": ("-x^2 + 2 >= 0", "-x^2 + 3 >= 0"),
        "the order": ("F x <= F x'", "F x >= F x'"),
        "a digit": ("1.41421356237309504881 <= x", "1.41421356237309504879 <= x"),
    }
    for number, (old, new) in enumerate(changes.values()):
        assert old in text
        batch.saved(f"Changed{number}.v", text.replace(old, new))
    batch.saved("Unchanged.v", text)
    rejected = {title: f'Fail Load "Changed{k}.v".' for k, title in enumerate(changes)}
    batch.assert_passes({"nothing": 'Load "Unchanged.v".', **rejected})


@pytest.mark.parametrize("module", MODULES)
def test_the_library_assumes_nothing_and_can_be_read(module):
    text = source(module)
    forbidden = r"Admitted|admit|Axiom|Parameter|Conjecture|bypass_check|Checking|Primitive"
    assert re.findall(rf"\b({forbidden})\b", text) == []
    assert text.startswith("(** ") and max(map(len, text.splitlines())) <= 92


def test_the_library_avoids_the_names_that_later_versions_of_coq_deprecate():
    lists = r"(?:app|map|seq|rev|combine|firstn|skipn|repeat)_length|app_ass\w*_reverse|app_nil_end"
    reals = r"Rinv_(?:involutive|mult_distr|Rdiv)|Ropp_(?:inv_permute|div_den)|Rminus_eq_0|Rle_Rinv"
    others = r"(?:plus|mult)_(?:comm|assoc)|beq_nat\w*|Zeq_bool\w*|omega|intuition|elimtype"
    assert re.findall(rf"\b(?:{lists}|{reals}|{others})\b", "".join(map(source, MODULES))) == []


@pytest.mark.parametrize("module", RULES)
def test_a_module_requires_all_that_it_mentions(module):
    """So a file stands alone whatever it includes, although most tests share one library."""

    def defined(texts):
        kinds = "Definition|Fixpoint|Lemma|Theorem|Ltac|Record|Inductive"
        return set(re.findall(rf"^ *(?:{kinds}) (\w+_\w+)", "".join(texts), re.M))

    code = re.sub(r"\(\*.*?\*\)", "", source(module), flags=re.S)
    bound = set(re.findall(r"(?:Let|let|Hypothesis) (\w+)", code))
    foreign = defined(library(RULES)) - defined(library([module])) - bound
    assert foreign.isdisjoint(re.findall(r"\w+", code))
