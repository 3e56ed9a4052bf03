(** What a cell needs of the opponent's directions, which Directions.v provides. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Sets.

(** Player s is at its half of a saddle point, and a place stands for the slots there. Then
    the slopes along lines are zero, and those along rays are not negative. *)
Record slopes := Slopes {
  are_slopes : problem -> constants -> side -> place -> bool;
  of_lines : problem -> side -> place -> list poly;
  of_rays : problem -> side -> place -> list poly;
  slopes_law : forall pb K s there env z,
    is_well_formed pb = true -> everywhere_defined pb -> fits K env ->
    are_slopes pb K s there = true -> is_saddle pb z -> seen env there = settle pb z ->
    Forall (fun p => value env p = 0) (of_lines pb s there) /\
    Forall (fun p => 0 <= value env p) (of_rays pb s there)
}.

Definition no_slopes : slopes.
Proof.
  refine (Slopes (fun _ _ _ _ => true) (fun _ _ _ => []) (fun _ _ _ => []) _).
  split; constructor.
Defined.
