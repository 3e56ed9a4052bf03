(** Stands in for Prelude.v where all numbers are short: what the library uses of Bignums,
    on the standard library's own integers. Those are slower, but they load faster, and
    leave only the axioms of the reals to be listed. *)

From Coq Require Export Reals ZArith NArith List Bool Lia Lra FunctionalExtensionality.
Export ListNotations.

Declare Scope bigZ_scope.
Delimit Scope bigZ_scope with bigZ.

Module BigZ.
  Record t := wrap { to_Z : Z }.
  Bind Scope bigZ_scope with t.
  Definition of_Z := wrap.

  Definition unary f a := wrap (f (to_Z a)).
  Definition binary f a b := wrap (f (to_Z a) (to_Z b)).

  Definition opp := unary Z.opp.
  Definition abs := unary Z.abs.
  Definition sqrt := unary Z.sqrt.
  Definition log2 := unary Z.log2.
  Definition add := binary Z.add.
  Definition sub := binary Z.sub.
  Definition mul := binary Z.mul.
  Definition div := binary Z.div.
  Definition pow := binary Z.pow.
  Definition gcd := binary Z.gcd.
  Definition max := binary Z.max.
  Definition min := binary Z.min.
  Definition eqb a b := Z.eqb (to_Z a) (to_Z b).
  Definition leb a b := Z.leb (to_Z a) (to_Z b).
  Definition ltb a b := Z.ltb (to_Z a) (to_Z b).

  Definition spec_of_Z n : to_Z (of_Z n) = n := eq_refl.
  Definition spec_opp a : to_Z (opp a) = Z.opp (to_Z a) := eq_refl.
  Definition spec_abs a : to_Z (abs a) = Z.abs (to_Z a) := eq_refl.
  Definition spec_add a b : to_Z (add a b) = Z.add (to_Z a) (to_Z b) := eq_refl.
  Definition spec_sub a b : to_Z (sub a b) = Z.sub (to_Z a) (to_Z b) := eq_refl.
  Definition spec_mul a b : to_Z (mul a b) = Z.mul (to_Z a) (to_Z b) := eq_refl.
  Definition spec_div a b : to_Z (div a b) = Z.div (to_Z a) (to_Z b) := eq_refl.
  Definition spec_gcd a b : to_Z (gcd a b) = Z.gcd (to_Z a) (to_Z b) := eq_refl.
  Definition spec_max a b : to_Z (max a b) = Z.max (to_Z a) (to_Z b) := eq_refl.
  Definition spec_min a b : to_Z (min a b) = Z.min (to_Z a) (to_Z b) := eq_refl.
  Definition spec_eqb a b : eqb a b = Z.eqb (to_Z a) (to_Z b) := eq_refl.
  Definition spec_leb a b : leb a b = Z.leb (to_Z a) (to_Z b) := eq_refl.
  Definition spec_ltb a b : ltb a b = Z.ltb (to_Z a) (to_Z b) := eq_refl.
End BigZ.

Notation bigZ := BigZ.t.
Bind Scope bigZ_scope with BigZ.t.
Number Notation BigZ.t BigZ.wrap BigZ.to_Z : bigZ_scope.

Notation "- a" := (BigZ.opp a) : bigZ_scope.
Infix "+" := BigZ.add : bigZ_scope.
Infix "-" := BigZ.sub : bigZ_scope.
Infix "*" := BigZ.mul : bigZ_scope.
Infix "/" := BigZ.div : bigZ_scope.
Infix "^" := BigZ.pow : bigZ_scope.
Infix "=?" := BigZ.eqb : bigZ_scope.
Infix "<=?" := BigZ.leb : bigZ_scope.
Infix "<?" := BigZ.ltb : bigZ_scope.
