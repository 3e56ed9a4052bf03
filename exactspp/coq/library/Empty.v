(** The claim [empty]: a player's set has no point, so there is no saddle point. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Wording.

Theorem empty_rule pb s r g : game_of pb = g ->
  is_well_formed pb && is_empty pb s r = true ->
  every (arity g s) (fun l => ~ member g s l) /\ no_saddle_point g.
Proof.
  intros <- [Hpb H]%andb_prop. split.
  - apply every_iff. intros l <-%listed_placed. rewrite member_iff by easy.
    now apply is_empty_sound with r.
  - apply no_saddle_point_intro; [easy|]. intros z Hz.
    now apply (is_empty_sound _ Hpb s r z), Hz.
Qed.
