(** The rule for a saddle point: it is feasible, and no displacement does better. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Sets.

Record pair := Pair {
  constants_of : constants;
  scalars : table poly;  (* the coordinates, then the values of the definitions *)
  moving : side -> table image;
  proof_for : side -> refutation
}.

Section Displacements.
  Variables (pb : problem) (it : pair).
  Let K := constants_of it.

  Definition scalar_in := get zero (scalars it).
  Definition point_of : point := fun i => scalar K (scalar_in i).
  Definition at_pair := place_of pb scalar_in scalar_in.

  Definition displaced s :=
    let base := at_pair in
    let moved i := add (base i) (variable 0 i) in
    derived pb base moved (fun i => if is_variable pb s i then moved i else base i)
      (moving it s).

  Definition feasibility s := given K (facts_at (displaced s)
    (constraints pb s ++ flat_map facts_of (copied pb (moving it s)))).

  Definition gain_over v s :=
    reduce (equations K) (signed s (sub v (expand (displaced s) (objective pb)))).
End Displacements.

(** A pair with the polynomials that its cells need again, expanded only once. *)
Record examined pb := Examined {
  bare :> pair;
  value_of : poly;
  feasible : side -> facts;
  gain : side -> poly;
  value_of_is : value_of = expand (at_pair pb bare) (objective pb);
  feasible_is : forall s, feasible s = feasibility pb bare s;
  gain_is : forall s, gain s = gain_over pb bare value_of s
}.

Arguments value_of {pb}.

Definition examine pb it :=
  let v := expand (at_pair pb it) (objective pb) in
  Examined pb it v _ _ eq_refl
    (both_eq (feasibility pb it)) (both_eq (gain_over pb it v)).

Section Pairs.
  Variables (pb : problem) (it : examined pb).
  Let K := constants_of it.
  Notation point_of := (point_of it).
  Notation at_pair := (at_pair pb it).
  Notation displaced := (displaced pb it).

  (** The displacement is feasible, and its gain is positive or at least zero. *)
  Definition improvement kind s := learn K (feasible pb it s) [(kind, gain pb it s)].

  Definition is_pair :=
    is_solved K && entries_pass is_scalar (scalars it) &&
    forallb (is_value K at_pair) (definitions pb) &&
    for_both (fun s =>
      surely_all K at_pair (constraints pb s) &&
      images_pass pb K at_pair (displaced s) (moving it s) &&
      refutes K (improvement Positive s) (proof_for it s)).

  Definition displacement s a : point := fun i =>
    settle pb (swap pb s a point_of) i - settle pb point_of i.

  Hypothesis well_formed : is_well_formed pb = true.
  Hypothesis defined : everywhere_defined pb.
  Hypothesis passed : is_pair = true.

  Lemma pair_solved : is_solved K = true.
  Proof. apply (four_checks _ _ _ _ passed). Qed.

  Lemma pair_values w d :
    In d (definitions pb) -> has_its_value (seen (setting K w) at_pair) d.
  Proof.
    destruct (four_checks _ _ _ _ passed) as (_ & _ & H & _). intros Hd.
    apply (is_value_sound K), (forallb_In H _ Hd). apply setting_fits, pair_solved.
  Qed.

  Lemma side_passed s :
    surely_all K at_pair (constraints pb s) = true /\
    images_pass pb K at_pair (displaced s) (moving it s) = true /\
    refutes K (improvement Positive s) (proof_for it s) = true.
  Proof.
    apply andb_prop in passed as [_ H].
    apply three_checks, (for_both_sound H s).
  Qed.

  Lemma at_pair_seen w : seen (setting K w) at_pair = settle pb point_of.
  Proof.
    apply place_of_seen; [easy | |].
    - destruct (four_checks _ _ _ _ passed) as (_ & H & _). intros i _.
      apply is_scalar_sound.
      now apply (entries_pass_sound (fun p => is_scalar p = true) _ _ _ _ H).
    - intros d Hd <- <-%same_result. now apply pair_values.
  Qed.

  Lemma value_of_sound w : value (setting K w) (value_of it) = payoff pb point_of.
  Proof. now rewrite value_of_is, value_expand, at_pair_seen. Qed.

  Lemma pair_inside s : inside pb s point_of.
  Proof.
    unfold inside. rewrite <- (at_pair_seen (fun _ => origin)). apply Forall_app. split.
    - apply (surely_all_sound K), side_passed. apply setting_fits, pair_solved.
    - apply Forall_flat_map, Forall_forall. intros d ?%set_definitions_included.
      now apply pair_values.
  Qed.

  Section Displaced.
    Variables (s : side) (a : point) (w : scene).
    Hypothesis w_displaces : w O = displacement s a.

    Lemma displaced_seen :
      seen (setting K w) (displaced s) = settle pb (swap pb s a point_of).
    Proof.
      assert (Hmoved : forall i, value (setting K w) (add (at_pair i) (variable 0 i)) =
                                 settle pb (swap pb s a point_of) i).
      { intro i. rewrite value_add, value_variable, w_displaces. unfold displacement.
        rewrite <- (at_pair_seen w). unfold seen. lra. }
      apply (derived_seen _ _ well_formed pair_solved) with (z := point_of).
      - apply side_passed.
      - apply at_pair_seen.
      - extensionality i. apply Hmoved.
      - intros i Hi. destruct (is_variable pb s i) eqn:E.
        + now rewrite Hmoved, settle_variable.
        + unfold swap.
          now rewrite E, <- (settle_variable _ well_formed point_of), <- (at_pair_seen w).
    Qed.

    Lemma improvement_holds kind : inside pb s a ->
      relates kind (sign s * (payoff pb point_of - payoff pb (swap pb s a point_of))) ->
      hold (setting K w) (improvement kind s).
    Proof.
      intros Ha Hgain.
      pose proof (both_inside _ well_formed s _ _ Ha (pair_inside _)) as Hboth.
      pose proof (setting_fits K w pair_solved) as Hfits. apply (learn_holds _ _ Hfits).
      - rewrite feasible_is. apply (given_holds _ _ Hfits), facts_at_iff.
        rewrite displaced_seen. apply Forall_app. split.
        + apply (proj1 (Forall_app _ _ _) (Hboth s)).
        + now apply facts_anywhere.
      - repeat constructor. unfold is_true_in. cbn [fst snd]. rewrite gain_is.
        unfold gain_over. rewrite (reduced _ _ Hfits).
        now rewrite value_signed, value_sub, value_of_sound, value_expand, displaced_seen.
    Qed.
  End Displaced.

  Theorem pair_is_saddle : is_saddle pb point_of.
  Proof.
    intro s. split; [apply pair_inside|]. intros a Ha. apply Rnot_lt_le. intros Hgain.
    pose (w (_ : nat) := displacement s a). destruct (side_passed s) as (_ & _ & H).
    apply (refutes_sound _ _ (setting_fits K w pair_solved) _ _ H).
    apply (improvement_holds s a); [easy | easy | simpl; lra].
  Qed.
End Pairs.

(** Saddle points form a product, and have one value. *)
Section Product.
  Variables (pb : problem) (s : side) (a b : point).
  Hypothesis well_formed : is_well_formed pb = true.
  Hypotheses (a_saddle : is_saddle pb a) (b_saddle : is_saddle pb b).

  Lemma crossed_payoff :
    payoff pb (swap pb s a b) = payoff pb b /\ payoff pb a = payoff pb b.
  Proof.
    generalize (proj2 (a_saddle s) b (proj1 (b_saddle s)))
      (proj2 (b_saddle s) a (proj1 (a_saddle s)))
      (proj2 (a_saddle (other s)) b (proj1 (b_saddle _)))
      (proj2 (b_saddle (other s)) a (proj1 (a_saddle _))).
    rewrite !payoff_swap_other. destruct s; simpl; lra.
  Qed.

  Theorem crossed_is_saddle : is_saddle pb (swap pb s a b).
  Proof.
    destruct crossed_payoff as [Hcrossed Hsame]. intro t. split.
    { apply both_inside; [easy | apply a_saddle | apply b_saddle]. }
    revert t. apply (both_sides _ s); intros c Hc; rewrite Hcrossed.
    - rewrite swap_right. now apply b_saddle.
    - rewrite <- Hsame, payoff_swap_other, swap_left, <- payoff_swap_other.
      now apply a_saddle.
  Qed.
End Product.
