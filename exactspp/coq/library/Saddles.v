(** The claim [saddle]: some points are saddle points, and have a value. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Pairs Wording.

(** A point that the claim shows: the number of its pair, and where its coordinates lie. *)
Definition entry := (N * list range)%type.

Section Saddles.
  Variables (pb : problem) (pairs : list (examined pb)).
  Variables (shown : side -> list entry) (v : range).

  Definition pair_number k :=
    match nth_error pairs (N.to_nat k) with
    | Some it => it
    | None =>
        examine pb
          (Pair no_constants Vacant (fun _ => Vacant) (fun _ => Identity [] (Terms [] [])))
    end.

  Definition is_entry s '(k, ranges) :=
    let it := pair_number k in
    (N.to_nat k <? length pairs)%nat &&
    locates pb (constants_of it) s ranges (scalar_in it).

  Definition is_shown :=
    forallb (is_pair pb) pairs && (0 <? length pairs)%nat &&
    is_in (constants_of (pair_number 0)) v (value_of (pair_number 0)) &&
    for_both (fun s => (0 <? length (shown s))%nat && forallb (is_entry s) (shown s)).

  Definition point_in (it : entry) := point_of (pair_number (fst it)).

  Definition is_among_shown s z :=
    Exists (fun it => listed pb s z = listed pb s (point_in it)) (shown s).

  (** What the rules establish. OnePoint.v and SeveralPoints.v put it into words. *)
  Record established (complete : bool) : Prop := {
    is_problem : is_well_formed pb = true;
    has_values : everywhere_defined pb;
    has_entries : forall s, shown s <> [];
    entries_lie : forall s it, In it (shown s) ->
      all_true (located (snd it) (listed pb s (point_in it)));
    shown_are_saddles : forall z, (forall s, is_among_shown s z) -> is_saddle pb z;
    value_lies : forall z, is_saddle pb z -> lies_in v (payoff pb z);
    saddles_are_shown : complete = true ->
      forall z, is_saddle pb z -> forall s, is_among_shown s z
  }.

  Hypothesis well_formed : is_well_formed pb = true.
  Hypothesis defined : everywhere_defined pb.
  Hypothesis passed : is_shown = true.

  Lemma numbered_pair k :
    (N.to_nat k < length pairs)%nat -> is_pair pb (pair_number k) = true.
  Proof.
    destruct (four_checks _ _ _ _ passed) as (H & _).
    intros Hk%nth_error_Some. unfold pair_number.
    destruct (nth_error pairs _) eqn:E; [apply (forallb_In H), (nth_error_In _ _ E) | easy].
  Qed.

  Lemma entry_sound s it : In it (shown s) -> is_pair pb (pair_number (fst it)) = true /\
    all_true (located (snd it) (listed pb s (point_in it))).
  Proof.
    destruct (andb_prop _ _ passed) as [_ Hboth].
    destruct (andb_prop _ _ (for_both_sound Hboth s)) as [_ H], it as [k ranges].
    intros [Hpair%Nat.ltb_lt%numbered_pair ?]%(forallb_In H)%andb_prop.
    split; [easy | apply locates_sound; eauto using pair_solved].
  Qed.

  Lemma saddle_value z : is_saddle pb z -> lies_in v (payoff pb z).
  Proof.
    destruct (four_checks _ _ _ _ passed) as
      (_ & Hpair%Nat.ltb_lt%(numbered_pair 0) & H & _).
    intros Hz.
    rewrite (proj2
      (crossed_payoff pb Min _ _ Hz (pair_is_saddle _ _ well_formed defined Hpair))).
    rewrite <- (value_of_sound _ _ well_formed Hpair (fun _ => origin)).
    apply is_in_sound; eauto using pair_solved.
  Qed.

  Lemma shown_is_saddle z : (forall s, is_among_shown s z) -> is_saddle pb z.
  Proof.
    intros H.
    destruct (proj1 (Exists_exists _ _) (H Min)) as (a & [Ha _]%entry_sound & Ex).
    destruct (proj1 (Exists_exists _ _) (H Max)) as (b & [Hb _]%entry_sound & Ey).
    pose proof (saddle_point_iff _ (describes_itself pb _ eq_refl) well_formed) as Hiff.
    apply Hiff. rewrite Ex, Ey.
    rewrite <- (listed_swap pb Min _ (point_in b)).
    rewrite <- (listed_other_swap pb Min (point_in a)).
    apply Hiff, (crossed_is_saddle _ _ _ _ well_formed);
      now apply pair_is_saddle.
  Qed.

  Lemma establish complete :
    (complete = true -> forall z, is_saddle pb z -> forall s, is_among_shown s z) ->
    established complete.
  Proof.
    intros H.
    refine (Build_established _ well_formed defined _ _ shown_is_saddle saddle_value H).
    - intros s E. destruct (andb_prop _ _ passed) as [_ Hboth].
      generalize (for_both_sound Hboth s). now rewrite E.
    - apply entry_sound.
  Qed.
End Saddles.

Theorem saddle_rule pb defined pairs shown v :
  is_well_formed pb && is_defined pb defined && is_shown pb pairs shown v = true ->
  established pb pairs shown v false.
Proof. intros (Hpb & ?%(is_defined_sound _ Hpb) & ?)%three_checks. now apply establish. Qed.
