(** Small facts on absolute values and lists. *)

From Exactspp Require Import Prelude.

(* Bignums has opened its scopes, in which [x] is not a list. *)
Open Scope list_scope.
Open Scope lazy_bool_scope.
Open Scope R_scope.

(* Leave no files of cached proofs beside the source. *)
Unset Lia Cache.
Unset Nra Cache.

(** The standard [easy] inverts every hypothesis, which is slow in long contexts.
    These two hide it and [now] only where this library is imported. *)
Ltac easy := solve [
  repeat match goal with
  | |- _ = _ => reflexivity
  | H : _ /\ _ |- _ => destruct H
  | _ => first [assumption | intro | split]
  end;
  first [solve [trivial] | symmetry; assumption | contradiction | discriminate] ].

Tactic Notation "now" tactic(t) := t; easy.

(** Turn a passed conjunction of checks into one hypothesis each. *)
Ltac split_checks :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  end.

Lemma three_checks a b c : a && b && c = true -> a = true /\ b = true /\ c = true.
Proof. now destruct a, b. Qed.

Lemma four_checks a b c d : a && b && c && d = true ->
  a = true /\ b = true /\ c = true /\ d = true.
Proof. now destruct a, b, c. Qed.

Lemma five_checks a b c d e : a && b && c && d && e = true ->
  a = true /\ b = true /\ c = true /\ d = true /\ e = true.
Proof. now destruct a, b, c, d. Qed.

Lemma abs_le_iff x r : Rabs x <= r <-> - r <= x <= r.
Proof. split_Rabs; lra. Qed.

(** Turn each bound on an absolute value into two bounds. *)
Ltac open_abs :=
  intros;
  repeat match goal with H : Rabs _ <= _ |- _ => apply abs_le_iff in H end;
  try match goal with |- Rabs _ <= _ => apply abs_le_iff end.

Lemma abs_add_le x y r s : Rabs x <= r -> Rabs y <= s -> Rabs (x + y) <= r + s.
Proof. pose proof (Rabs_triang x y). lra. Qed.

Lemma abs_mul_le x y r s : Rabs x <= r -> Rabs y <= s -> Rabs (x * y) <= r * s.
Proof. intros. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos. Qed.

Lemma abs_le_eq x y r s : Rabs y <= s -> x = y -> s <= r -> Rabs x <= r.
Proof. intros ? -> ?. lra. Qed.

Lemma forallb_In {A} {check : A -> bool} {l} :
  forallb check l = true -> forall a, In a l -> check a = true.
Proof. apply forallb_forall. Qed.

Definition all_below n (check : nat -> bool) := forallb check (seq 0 n).

Lemma all_below_sound {n check} :
  all_below n check = true -> forall i, (i < n)%nat -> check i = true.
Proof. intros H i ?. apply (forallb_In H), in_seq. lia. Qed.

Lemma Forall_In {A} {P : A -> Prop} {l} : Forall P l -> forall a, In a l -> P a.
Proof. apply Forall_forall. Qed.

Lemma Forall_both {A} (P : A -> Prop) a b : Forall P a -> Forall P b -> Forall P (a ++ b).
Proof. intros. now apply Forall_app. Qed.

Lemma Forall_nth_default {A} (P : A -> Prop) l d i : Forall P l -> P d -> P (nth i l d).
Proof.
  intros H ?. destruct (nth_in_or_default i l d) as [?%(Forall_In H) | ->]; easy.
Qed.

Lemma combine_parts {A B} (a : list A) : forall b : list B,
  length a = length b -> map fst (combine a b) = a /\ map snd (combine a b) = b.
Proof.
  induction a as [|x a IH]; intros [|y b] H; try easy. injection H as H.
  simpl. now destruct (IH _ H) as [-> ->].
Qed.

Lemma length_joined {A} (a b : list A) : length (a ++ b) = (length a + length b)%nat.
Proof. induction a; simpl; auto. Qed.
