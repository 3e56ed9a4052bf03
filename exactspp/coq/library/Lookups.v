(** Finding a quotient, root or extremum of a formula among the problem's definitions. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Written.

(** A slot that holds f of two polynomials. *)
Record lookup pb (f : R -> R -> R) := Lookup {
  entry_slot : N;
  entry_first : poly;
  entry_second : poly;
  is_found : bool;
  entry_law : forall P, is_found = true -> is_consistent pb P ->
    P entry_slot = f (value (read_at P) entry_first) (value (read_at P) entry_second)
}.

Arguments entry_slot {pb f}.
Arguments entry_first {pb f}.
Arguments entry_second {pb f}.
Arguments is_found {pb f}.

Definition function_in (found : option definition) :=
  match found with Some d => apply_to (operation_of d) | None => Rplus end.

Definition entry_of pb found :
  (forall d, found = Some d -> In d (definitions pb)) -> lookup pb (function_in found).
Proof.
  destruct found as [d|]; intro H.
  - refine (Lookup _ _ (slot d)
      (multiplied_out (first d)) (multiplied_out (second d)) true _).
    abstract (intros P _ HP; rewrite !value_multiplied_out; now apply HP, H).
  - refine (Lookup _ _ 0 zero zero false _). abstract easy.
Defined.

(** Definition k, from 0. Its operation is in its type, so no other can take its place. *)
Definition look_up C k :=
  entry_of (subject C)
    (nth_error (definitions (subject C)) (N.to_nat k)) (nth_error_In _ _).

Section Entries.
  Context (C : context) {f : R -> R -> R} (e : lookup (subject C) f).

  Definition its_value := variable 0 (entry_slot e).
  Definition its_first := shorten C (entry_first e).
  Definition its_second := shorten C (entry_second e).

  Lemma its_law P : is_found e = true -> is_consistent (subject C) P ->
    value (read_at P) its_value =
    f (value (read_at P) its_first) (value (read_at P) its_second).
  Proof.
    intros. unfold its_first, its_second. rewrite !shorten_law, <- entry_law by easy.
    apply value_variable.
  Qed.
End Entries.
