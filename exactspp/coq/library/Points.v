(** Points, and their distance in the maximum norm. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Basics.

(** A point has a coordinate for each number, so that no lemma counts them. Those of a
    problem's slots are binary. A vector goes with a list, and so is numbered as that is. *)
Definition point := N -> R.
Definition vector := nat -> R.
Definition origin {I} : I -> R := fun _ => 0.
Definition near {I} r (u v : I -> R) := forall i, Rabs (u i - v i) <= r.

Lemma near_nonnegative {r} {u v : vector} : near r u v -> 0 <= r.
Proof. intros H. apply (Rle_trans _ _ _ (Rabs_pos _) (H O)). Qed.

Lemma near_refl {I} r (u : I -> R) : 0 <= r -> near r u u.
Proof. intros ? i. apply abs_le_iff. lra. Qed.

Lemma near_weaken {I} r s (u v : I -> R) : near r u v -> r <= s -> near s u v.
Proof. intros H ? i. specialize (H i). lra. Qed.

Lemma near_origin r (u : vector) : near r u origin -> forall i, Rabs (u i) <= r.
Proof. intros H i. rewrite <- (Rminus_0_r (u i)). apply H. Qed.
