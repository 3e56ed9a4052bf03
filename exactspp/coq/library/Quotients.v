(** The operation a / b. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Definitions.

Section Inverse.
  Variable unit : bigZ.

  Definition positive_inverse I :=
    match I with
    | Between a b =>
        if (0 <? a)%bigZ then Between (unit * unit / b) (unit * unit / a + 1) else Anything
    | Anything => Anything
    end.

  Definition interval_inverse I :=
    if above_zero I then positive_inverse I else interval_opp
      (positive_inverse (interval_opp I)).

  Hypothesis unit_positive : 0 < real unit.

  Lemma positive_inverse_sound I x :
    contains unit I x -> contains unit (positive_inverse I) (/ x).
  Proof.
    destruct I as [|a b]; simpl; [easy|]. destruct (0 <? a)%bigZ eqn:Ha; [|easy]. intros H.
    to_reals.
    assert (Hx : 0 < x) by nra.
    assert (0 < / x * real unit) by auto using Rmult_lt_0_compat, Rinv_0_lt_compat.
    assert (Hb : 0 < real b) by lra.
    generalize (real_div (unit * unit) _ Ha) (real_div (unit * unit) _ Hb). simpl. to_reals.
    replace (real unit * real unit) with (/ x * real unit * (x * real unit))
      by (field; lra).
    generalize dependent (/ x * real unit). generalize dependent (x * real unit).
    intros y ? t.
    split; [apply (Rmult_le_reg_r _ _ _ Hb) | apply (Rmult_le_reg_r _ _ _ Ha)]; nra.
  Qed.

  Lemma interval_inverse_sound I x :
    contains unit I x -> contains unit (interval_inverse I) (/ x).
  Proof.
    intros. unfold interval_inverse.
    destruct (above_zero I); [now apply positive_inverse_sound|].
    rewrite <- (Ropp_involutive (/ x)), <- Rinv_opp.
    auto using interval_opp_sound, positive_inverse_sound.
  Qed.
End Inverse.

Definition quotient_equality t a b := Sub (Mul t b) a.

(** Any number meets the equality of 0/0, so the divisor must be shown nonzero. *)
Lemma is_quotient P t a b :
  interpret P (quotient_equality t a b) = 0 -> interpret P b <> 0 ->
  is_result Rdiv [Nonzero] P t a b.
Proof.
  simpl. intros E%Rminus_diag_uniq ?. split; [now unlist|]. rewrite <- E. now field.
Qed.

Definition Quotient : operation.
Proof.
  refine {| apply_to := Rdiv; needs := [Nonzero];
            equality_for := quotient_equality;
            inequalities_for _ _ _ := [];
            ways_for t a b := [[(Zero, quotient_equality t a b); (Nonzero, b)]];
            branch_for _ _ b := Mul b b;
            interval_for unit I J := interval_mul unit I (interval_inverse unit J) |}.
  - abstract (intros P t a b [? E]; unfold quotient_equality; unlist; rewrite E; now field).
  - abstract (intros; apply Forall_cons, Forall_nil; intro; apply is_quotient; now unlist).
  - abstract (intros; apply is_quotient; [easy | simpl in *; nra]).
  - abstract (intros; apply interval_mul_sound; auto using interval_inverse_sound).
Defined.
