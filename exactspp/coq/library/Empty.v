(** The claim [empty]: a player's set has no point, so there is no saddle point. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Wording.

Theorem empty_rule pb s r g : describes pb g ->
  is_well_formed pb && is_empty pb s r = true ->
  every (arity g s) (fun l => ~ member g s l) /\ no_saddle_point g.
Proof.
  intros Hg [Hpb H]%andb_prop. split.
  - rewrite (same_arity _ _ Hg). apply every_iff. intros l _ ?%Hg.
    now apply (is_empty_sound _ Hpb s r (placed pb s l)).
  - apply (no_saddle_point_intro _ Hg Hpb). intros z Hz.
    now apply (is_empty_sound _ Hpb s r z), Hz.
Qed.
