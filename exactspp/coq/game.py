"""The proof that the statement's F, X and Y describe the library's problem."""

from exactspp.coq.vocabulary import Vocabulary

_SAME_GAME = """\
(* Unfolding an operation would repeat its arguments, and so double the work with each level. *)
Local Strategy opaque [Rmax Rmin Rabs sqrt].

Lemma same_game : describes {problem} stated_game.
Proof.
  apply describes_by_items, (written_rule {terms}).
  - {comparing} (eq_refl (written_game {terms})).
  - vm_cast_no_check (eq_refl true).
Qed."""


def same_game(words: Vocabulary) -> str:
    """Return the definition `stated_game`, and the lemma `same_game` that every rule takes."""
    written = words.written
    # The fast evaluator would unfold each abs and max, and so double its work with each level.
    comparing = "vm_cast_no_check" if written.is_polynomial else "exact_no_check"
    lemma = _SAME_GAME.format(problem=written.term, terms=written.terms, comparing=comparing)
    return f"{_stated_game(words)}\n\n{lemma}"


def _stated_game(words: Vocabulary) -> str:
    """Return the statement's own F, X and Y as functions of lists, for Coq to compare."""
    sides = words.problem.sides
    counts = [f"(N.to_nat {len(side.variables)})" for side in sides]
    sets = [side.letter.upper() if side.variables else "True" for side in sides]
    has_value = "(Some F_has_a_value)" if words.may_lack_value else "None"
    fields = " ".join([*counts, "F", *sets, has_value])
    return f"Definition stated_game := named_game in_turn {fields}."
