(** Real roots of any degree. A statement that needs these two spells them out again. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Basics.

Definition root (k : nat) (a : R) : R := if Rlt_dec 0 a then Rpower a (/ INR k) else 0.
Definition odd_root (k : nat) (a : R) : R := root k a - root k (- a).

Lemma root_nonnegative k a : 0 <= root k a.
Proof. unfold root. destruct (Rlt_dec 0 a); [apply Rlt_le, exp_pos | lra]. Qed.

Lemma root_below_zero k a : a <= 0 -> root k a = 0.
Proof. unfold root. destruct (Rlt_dec 0 a); lra. Qed.

Lemma root_power k a : 0 <= a -> root (S k) a ^ S k = a.
Proof.
  unfold root. destruct (Rlt_dec 0 a); [intros _ | simpl; lra].
  rewrite <- Rpower_pow, Rpower_mult, Rinv_l; [now apply Rpower_1 | | apply exp_pos].
  now apply not_0_INR.
Qed.

Lemma power_le_reverse k s t : 0 <= t -> s ^ S k <= t ^ S k -> s <= t.
Proof.
  intros Ht H. apply Rnot_lt_le. intros Hs. simpl in H.
  pose proof (pow_incr t s k ltac:(lra)). pose proof (pow_lt s k ltac:(lra)). nra.
Qed.

Lemma root_of_power k t : 0 <= t -> root (S k) (t ^ S k) = t.
Proof.
  intros. apply Rle_antisym; apply (power_le_reverse k);
    rewrite ?root_power; auto using root_nonnegative, pow_le, Rle_refl.
Qed.

Lemma sqrt_is_root a : sqrt a = root 2 a.
Proof.
  destruct (Rle_dec a 0). { now rewrite root_below_zero, sqrt_neg_0. }
  rewrite <- (root_of_power 1 (sqrt a)), pow2_sqrt by (apply sqrt_pos || lra). easy.
Qed.

Lemma odd_power_opp k t : Nat.even k = false -> (- t) ^ k = - t ^ k.
Proof.
  intros H. assert (Nat.Odd k) as [m ->] by (apply Nat.odd_spec, negb_true_iff, H).
  rewrite !pow_add, !pow_mult. replace ((- t) ^ 2) with (t ^ 2) by lra. lra.
Qed.

Lemma odd_root_iff k a t : Nat.even (S k) = false -> t = odd_root (S k) a <-> t ^ S k = a.
Proof.
  intros Hodd. unfold odd_root. split; [intros -> | intros <-].
  - destruct (Rle_dec a 0).
    + rewrite root_below_zero, Rminus_0_l, odd_power_opp, root_power; easy || lra.
    + rewrite (root_below_zero _ (- a)), Rminus_0_r, root_power; lra.
  - destruct (Rle_dec 0 t) as [H|].
    + pose proof (pow_le _ (S k) H). rewrite root_of_power, root_below_zero; lra.
    + pose proof (pow_le (- t) (S k) ltac:(lra)) as H. rewrite odd_power_opp in H by easy.
      rewrite root_below_zero, <- odd_power_opp, root_of_power; easy || lra.
Qed.
