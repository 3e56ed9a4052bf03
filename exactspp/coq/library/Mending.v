(** Curved equalities are mended one by one, each by a slot that the earlier ones lack. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Corrections Steps.

Theorem mending_works : mending_is_possible.
Proof.
  intros P W l W_bounded.
  induction l as [|[c [i|]] l IH]; simpl.
  - intros _. apply (frequently_implies _ _ (frequently_straight P W)).
    now intros s Q _ ->.
  - intros (Hslope & Hspares & Hrest%IH).
    pose (D (_ : nat) := step_along (/ slope P (axis i) (snd c)) (axis i) origin).
    assert (Hothers : forall u Q j, i <> j -> corrected 1 D u Q j = Q j).
    { intros u Q j ?. unfold corrected, D. simpl. unfold step_along, axis, origin.
      destruct (N.eqb_spec j i); [congruence | lra]. }
    assert (Hkept : frequently P W (fun s Q =>
      (forall j, ~ (i = j \/ In j (mending_slots l)) -> Q j = step_along s W P j) /\
      (forall c j, In (c, Some j) l -> interpret Q (snd c) = predicted P W s (snd c)))).
    { apply (frequently_implies _ _ Hrest). intros s Q _ []. split; auto. }
    apply (frequently_corrected P W W_bounded 1 (fun _ => snd c) D) in Hkept.
    + apply (frequently_implies _ _ Hkept). intros s Q _ [[] Hc]. split; [easy|].
      intros c' j [[= <- _] | ?]; [apply (Hc O), Nat.lt_0_1 | eauto].
    + intro. apply bounded_step; [apply bounded_axis | apply bounded_origin].
    + intros j k ->%Nat.lt_1_r ->%Nat.lt_1_r. unfold D.
      rewrite slope_linear, slope_origin.
      change (delta 0 0) with 1. now field.
    + intros s Q u [Hslots Hmended]. split; [intros; rewrite Hothers; auto|].
      intros c' j Hc. rewrite <- (Hmended _ _ Hc).
      apply (interpret_agrees _ _ _ _ (forallb_In Hspares _ Hc)).
      intros k ?%negb_true_iff%N.eqb_neq. auto.
  - intros Hrest%IH. apply (frequently_implies _ _ Hrest). intros s Q _ [].
    split; [easy|]. intros c' j [[=] | ?]. eauto.
Qed.
