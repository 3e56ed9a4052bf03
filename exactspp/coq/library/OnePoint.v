(** The statement about a single saddle point. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Saddles.

Definition one_point g (for_x for_y : list range) v complete :=
  some (arity g Min) (fun x => some (arity g Max) (fun y => all_of (
    all_of (located for_x x ++ located for_y y) ::
    saddle_point g x y :: lies_in v (outcome g x y) ::
    only_if complete (for_every_pair g (fun x' y' =>
      saddle_point g x' y' -> all_of (equal x' x ++ equal y' y)))))).

Theorem one_point_claim {pb pairs a b v complete} g : describes pb g ->
  established pb pairs (both [a] [b]) v complete ->
  with_a_value g (one_point g (snd a) (snd b) v complete).
Proof.
  intros Hg [Hpb Hdefined _ Hlocated Hshown Hvalue Hcovered].
  apply (with_a_value_intro _ Hg Hpb _ Hdefined).
  pose (z := swap pb Min (point_in pb pairs a) (point_in pb pairs b)).
  pose proof (listed_swap _ _ _ _ : listed pb Min z = _) as Ex.
  pose proof (listed_other_swap _ Min _ _ : listed pb Max z = _) as Ey.
  assert (Hz : is_saddle pb z) by (apply Hshown; intros []; now left).
  apply (some_listed pb Hg Min z), (some_listed pb Hg Max z), all_of_iff.
  repeat apply Forall_cons.
  - rewrite Ex, Ey. apply all_of_iff, Forall_both; apply Hlocated; now left.
  - now apply (saddle_point_iff _ Hg).
  - rewrite (outcome_listed _ Hg), swap_same. now apply Hvalue.
  - apply only_if_intro. intros Hcomplete. apply (for_every_pair_intro _ Hg).
    intros z' Hz'%(saddle_point_iff _ Hg Hpb). rewrite Ex, Ey.
    generalize (Hcovered Hcomplete _ Hz' Min) (Hcovered Hcomplete _ Hz' Max).
    intros [-> | []%Exists_nil]%Exists_cons [-> | []%Exists_nil]%Exists_cons.
    apply all_of_iff, Forall_both; now apply equal_iff.
Qed.
