(** Long integers on machine words, which the kernel computes with, as real numbers. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Basics.

Definition real (n : bigZ) : R := IZR (BigZ.to_Z n).

Lemma real_of_Z n : real (BigZ.of_Z n) = IZR n.
Proof. unfold real. now rewrite BigZ.spec_of_Z. Qed.

Lemma real_0 : real 0 = 0. Proof. reflexivity. Qed.
Lemma real_1 : real 1 = 1. Proof. reflexivity. Qed.
Lemma real_2 : real 2 = 2. Proof. reflexivity. Qed.

Lemma real_add a b : real (a + b) = real a + real b.
Proof. unfold real. now rewrite BigZ.spec_add, plus_IZR. Qed.

Lemma real_sub a b : real (a - b) = real a - real b.
Proof. unfold real. now rewrite BigZ.spec_sub, minus_IZR. Qed.

Lemma real_mul a b : real (a * b) = real a * real b.
Proof. unfold real. now rewrite BigZ.spec_mul, mult_IZR. Qed.

Lemma real_opp a : real (- a) = - real a.
Proof. unfold real. now rewrite BigZ.spec_opp, opp_IZR. Qed.

Lemma real_abs a : real (BigZ.abs a) = Rabs (real a).
Proof. unfold real. now rewrite BigZ.spec_abs, abs_IZR. Qed.

Lemma real_max a b : real (BigZ.max a b) = Rmax (real a) (real b).
Proof.
  unfold real. rewrite BigZ.spec_max.
  apply Z.max_case_strong; intros ?%IZR_le; [rewrite Rmax_left | rewrite Rmax_right]; easy.
Qed.

Lemma real_min a b : real (BigZ.min a b) = Rmin (real a) (real b).
Proof.
  unfold real. rewrite BigZ.spec_min.
  apply Z.min_case_strong; intros ?%IZR_le; [rewrite Rmin_left | rewrite Rmin_right]; easy.
Qed.

Lemma real_eqb a b : (a =? b)%bigZ = true -> real a = real b.
Proof. unfold real. rewrite BigZ.spec_eqb. now intros ->%Z.eqb_eq. Qed.

Lemma real_leb a b : (a <=? b)%bigZ = true -> real a <= real b.
Proof. unfold real. rewrite BigZ.spec_leb. now intros ?%Z.leb_le%IZR_le. Qed.

Lemma real_ltb a b : (a <? b)%bigZ = true -> real a < real b.
Proof. unfold real. rewrite BigZ.spec_ltb. now intros ?%Z.ltb_lt%IZR_lt. Qed.

(** Division rounds down. *)
Lemma real_div a b : 0 < real b ->
  real (a / b) * real b <= real a <= (real (a / b) + 1) * real b.
Proof.
  unfold real. rewrite BigZ.spec_div, <- plus_IZR, <- !mult_IZR. intros Hb%lt_IZR.
  pose proof (Z.div_mod (BigZ.to_Z a) (BigZ.to_Z b)).
  pose proof (Z.mod_pos_bound (BigZ.to_Z a) _ Hb).
  split; apply IZR_le; lia.
Qed.

Lemma real_gcd a b (g := BigZ.gcd a b) : 0 < real a ->
  0 < real g /\ real a = real (a / g) * real g /\ real b = real (b / g) * real g.
Proof.
  unfold real, g. rewrite !BigZ.spec_div, BigZ.spec_gcd, <- !mult_IZR.
  generalize (BigZ.to_Z a) (BigZ.to_Z b). intros m n ?%lt_IZR.
  pose proof (Z.gcd_nonneg m n). pose proof (Z.gcd_eq_0_l m n).
  destruct (Z.gcd_divide_l m n) as [i Hi], (Z.gcd_divide_r m n) as [j Hj].
  set (d := Z.gcd m n) in *. clearbody d. subst m n.
  rewrite !Z.div_mul by lia. repeat split. apply IZR_lt. lia.
Qed.

(** A divisor that is read is made positive, so that nothing has to check it. *)
Definition at_least_one (n : bigZ) := BigZ.max 1 n.

Lemma at_least_one_positive n : 0 < real (at_least_one n).
Proof.
  unfold at_least_one. rewrite real_max, real_1. pose proof (Rmax_l 1 (real n)). lra.
Qed.

Lemma at_least_one_id n : 0 < real n -> real (at_least_one n) = real n.
Proof.
  unfold at_least_one. rewrite real_max, real_1. intros ?%lt_IZR.
  apply Rmax_right, IZR_le. lia.
Qed.

(** Move [real] inwards. Matching first is several times faster than [autorewrite]. *)
Ltac push_real :=
  repeat match goal with
  | |- context [real ?n] =>
      lazymatch n with
      | (?a + ?b)%bigZ => rewrite (real_add a b)
      | (?a - ?b)%bigZ => rewrite (real_sub a b)
      | (?a * ?b)%bigZ => rewrite (real_mul a b)
      | (- ?a)%bigZ => rewrite (real_opp a)
      | BigZ.abs ?a => rewrite (real_abs a)
      | BigZ.max ?a ?b => rewrite (real_max a b)
      | BigZ.min ?a ?b => rewrite (real_min a b)
      | 0%bigZ => rewrite real_0
      | 1%bigZ => rewrite real_1
      | 2%bigZ => rewrite real_2
      end
  end.

Ltac push_real_in H := revert H; push_real; intro H.

(** Turn the comparisons that were passed into facts about reals. *)
Ltac to_reals :=
  split_checks;
  repeat match goal with
  | H : (_ =? _)%bigZ = true |- _ => apply real_eqb in H; push_real_in H
  | H : (_ <=? _)%bigZ = true |- _ => apply real_leb in H; push_real_in H
  | H : (_ <? _)%bigZ = true |- _ => apply real_ltb in H; push_real_in H
  end;
  push_real.

(* Proofs never look inside these. The kernel's evaluator still does. *)
Global Opaque real BigZ.add BigZ.sub BigZ.mul BigZ.opp BigZ.abs BigZ.div BigZ.gcd
  BigZ.max BigZ.min BigZ.eqb BigZ.leb BigZ.ltb BigZ.sqrt BigZ.pow BigZ.of_Z.
