"""One self-contained Coq file: the statement, the library that it needs, and the data."""

import re
from collections.abc import Iterable
from importlib.resources import files

from exactspp.checker.proofs import Proof
from exactspp.coq.fields import in_small_fields
from exactspp.coq.game import same_game
from exactspp.coq.names import quoted
from exactspp.coq.phrases import paragraph
from exactspp.coq.ranges import DIGITS
from exactspp.coq.rules import Translation
from exactspp.coq.sheet import Sheet
from exactspp.coq.vocabulary import Vocabulary
from exactspp.model.statement import Statement
from exactspp.version import __version__

_REQUIRED = re.compile(r"^From Exactspp Require \w+ ([\w ]+)\.\n", re.MULTILINE)
_FOREIGN = re.compile(r"^From (Coq|Bignums) Require Export (.*)\n", re.MULTILINE)
_HEAD = """\
(* {title}

   Written by exactspp {version}. To check it, run coqc on this file. That needs Coq, and for
   long numbers its Bignums library. Read up to the row of stars: the last lines prove
   [statement], and list what the proof assumes. *)

From Coq Require Import Reals List.
Import ListNotations.
Local Open Scope R_scope."""
_LIGHT_CHARACTERS = 40_000  # of the data
_LIGHT_DIGITS = 120  # of its longest number, to the power of the problem's degree
_RULE = f"(*{'*' * 88}*)"
_END = """\
(* The tactics leave their work to the kernel, which does it at Qed.
   With the plain ones it would be done twice. *)
Lemma conclusion : statement.
Proof.
  exact_no_check ({rule} stated_game same_game {premises}).
Qed.

End Support.

Theorem proved : statement.
Proof. exact Support.conclusion. Qed.

Print Assumptions proved.
"""


def coq_file(problem: Statement, proof: Proof, digits: int = DIGITS) -> str:
    """Return the file. This checks nothing: Coq accepts it only if the statement is true."""
    sheet = Sheet()
    words = Vocabulary(problem, sheet)
    translation = Translation(words, sheet, digits)
    theorem = translation.theorem(in_small_fields(proof))
    title = f"The problem {quoted(problem.name)}." if problem.name else "A proved claim."
    data = "\n".join(sheet.lines)
    prelude, *modules = library([*theorem.modules, *sheet.modules])
    # The proof that an irrational constant exists computes with long numbers.
    if "Existence" not in sheet.modules and _is_light(problem, data + theorem.rule):
        prelude = source("PlainPrelude")
    parts = [
        _HEAD.format(title=title, version=__version__),
        *words.definitions(),
        paragraph("Definition statement : Prop :=", theorem.statement),
        _RULE,
        # Whoever requires or imports this file gets nothing that it imports, or that Support sets.
        "".join(
            f"From {root} Require Import {names}\n" for root, names in _FOREIGN.findall(prelude)
        ),
        "Module Support.",
        _FOREIGN.sub("", prelude),
        *modules,
        "(** The certificate. *)",
        data,
        same_game(words),
        _END.format(rule=theorem.rule, premises=theorem.premises),
    ]
    return re.sub(r"\n{3,}", "\n\n", "\n\n".join(parts))


def source(module: str) -> str:
    """Return a file of the support library."""
    return (files("exactspp.coq") / "library" / f"{module}.v").read_text(encoding="utf-8")


def library(modules: Iterable[str]) -> list[str]:
    """Return the texts of the modules and of all that they require, each after what it needs."""
    order: dict[str, None] = {}

    def visit(name: str) -> None:
        if name not in order:
            for required in " ".join(_REQUIRED.findall(source(name))).split():
                visit(required)
            order[name] = None

    for module in modules:
        visit(module)
    # In one file no setting need be global, and a global one would reach whoever requires it.
    return [_REQUIRED.sub("", source(name)).replace("Global ", "") for name in order]


def _is_light(problem: Statement, data: str) -> bool:
    """Whether Coq's plain integers would do the arithmetic sooner than Bignums is loaded."""
    if len(data) > _LIGHT_CHARACTERS:
        return False
    polys = [problem.polynomial, *(g for side in problem.sides for g in side.constraints)]
    polys += [argument for definition in problem.definitions for argument in definition.arguments]
    degrees = [int(p.total_degree()) for p in polys] + [d.degree or 2 for d in problem.definitions]
    digits = [len(number) for number in re.findall(r"0x\w+|\d+", data)]
    digits += [int(bits) // 3 for bits in re.findall(r"\(2 \^ (\d+)\)", data)]
    return max(digits) * max(*degrees, 2) <= _LIGHT_DIGITS
