(** The claim [saddle]: these points are saddle points, with this value. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Pairs Wording.

Definition equal (a b : list R) := map (fun '(x, y) => x = y) (combine a b).

Lemma equal_iff a : forall b, length a = length b -> all_true (equal a b) <-> a = b.
Proof.
  unfold all_true, equal. induction a as [|x a IH]; intros [|y b] H; try discriminate.
  { split; constructor. }
  simpl. rewrite Forall_cons_iff, IH by now injection H.
  split; [now intros [-> ->] | now intros [=]].
Qed.

Lemma equals_one_of {A} a (f : A -> list R) l : (forall k, length a = length (f k)) ->
  any_of (map (fun p => all_of (equal a p)) (map f l)) <-> Exists (fun k => a = f k) l.
Proof.
  intros H. rewrite map_map. apply (iff_trans (any_of_iff _ _)). split; apply Exists_impl.
  - now intros k ?%all_of_iff%(equal_iff _ _ (H k)).
  - intros k ?. now apply all_of_iff, equal_iff.
Qed.

Section Claim.
  Variables (g : game) (v : range) (complete : bool).

  Definition if_complete (A : Prop) := if complete then [A] else [].

  Definition one_point (for_x for_y : list range) :=
    some (arity g Min) (fun x => some (arity g Max) (fun y => all_of (
      all_of (located for_x x ++ located for_y y) ::
      saddle_point g x y :: lies_in v (outcome g x y) ::
      if_complete (for_every_pair g (fun x' y' =>
        saddle_point g x' y' -> all_of (equal x' x ++ equal y' y)))))).

  Definition is_one_of (points : side -> list (list R)) x y :=
    all_of (for_players g (fun s => any_of (map (fun p => all_of (equal (both x y s) p)) (points s)))).

  Definition several_points (for_x for_y : list (list range)) :=
    some_points g Min for_x (fun xs => some_points g Max for_y (fun ys => all_of (
      for_every_pair g (fun x y =>
        is_one_of (both xs ys) x y -> saddle_point g x y /\ lies_in v (outcome g x y)) ::
      if_complete (for_every_pair g (fun x y => saddle_point g x y -> is_one_of (both xs ys) x y))))).

  Definition saddle_claim for_x for_y := with_a_value g
    match for_x, for_y with
    | [x], [y] => one_point x y
    | _, _ => several_points for_x for_y
    end.
End Claim.

Section Soundness.
  (** For each player the claim shows some points: the number of a pair, and ranges. *)
  Variables (pb : problem) (pairs : list (examined pb)) (shown : side -> list (nat * list range)) (v : range).

  Definition pair_number k :=
    match nth_error pairs k with
    | Some it => it
    | None => examine pb (Pair no_constants [] (fun _ => []) (fun _ => Identity [] (Terms [] [])))
    end.

  Definition is_shown :=
    forallb (is_pair pb) pairs && (0 <? length pairs)%nat &&
    is_in (constants_of (pair_number 0)) v (value_of (pair_number 0)) &&
    for_both (fun s => (0 <? length (shown s))%nat && forallb (fun '(k, ranges) =>
      (k <? length pairs)%nat &&
      locates pb (constants_of (pair_number k)) s ranges (scalar_in (pair_number k))) (shown s)).

  Let point_in (entry : nat * list range) := point_of (pair_number (fst entry)).

  Definition is_among_shown s z :=
    Exists (fun entry => listed pb s z = listed pb s (point_in entry)) (shown s).

  Variable complete : bool.
  Hypothesis well_formed : is_well_formed pb = true.
  Hypothesis defined : everywhere_defined pb.
  Hypothesis passed : is_shown = true.

  Lemma numbered_pair k : (k < length pairs)%nat -> is_pair pb (pair_number k) = true.
  Proof.
    destruct (andb_prop _ _ passed) as [[[H _]%andb_prop _]%andb_prop _].
    intros Hk%nth_error_Some. unfold pair_number.
    destruct (nth_error pairs k) eqn:E; [apply (forallb_In H), (nth_error_In _ _ E) | easy].
  Qed.

  Lemma entry_sound s entry : In entry (shown s) -> (fst entry < length pairs)%nat /\
    is_saddle pb (point_in entry) /\ all_true (located (snd entry) (listed pb s (point_in entry))).
  Proof.
    destruct (andb_prop _ _ passed) as [_ Hboth], (andb_prop _ _ (for_both_sound Hboth s)) as [_ H].
    destruct entry as [k ranges]. intros [Hk%Nat.ltb_lt ?]%(forallb_In H)%andb_prop.
    pose proof (numbered_pair k Hk) as Hpair.
    split; [easy | split]; [now apply pair_is_saddle | apply locates_sound; eauto using pair_solved].
  Qed.

  Lemma saddle_value z : is_saddle pb z ->
    lies_in v (outcome (game_of pb) (listed pb Min z) (listed pb Max z)).
  Proof.
    destruct (andb_prop _ _ passed) as [[[_ Hpair%Nat.ltb_lt%numbered_pair]%andb_prop H]%andb_prop _].
    intros Hz. rewrite outcome_listed, swap_same.
    rewrite (proj2 (crossed_payoff pb Min _ _ Hz (pair_is_saddle _ _ well_formed defined Hpair))).
    rewrite <- (value_of_sound _ _ well_formed Hpair (fun _ => origin)).
    apply is_in_sound; eauto using pair_solved.
  Qed.

  Lemma shown_is_saddle z : (forall s, is_among_shown s z) -> is_saddle pb z.
  Proof.
    intros H. destruct (proj1 (Exists_exists _ _) (H Min)) as (a & Ha%entry_sound & Ex).
    destruct (proj1 (Exists_exists _ _) (H Max)) as (b & Hb%entry_sound & Ey).
    apply (saddle_point_iff _ well_formed).
    rewrite Ex, Ey, <- (listed_swap pb Min _ (point_in b)), <- (listed_other_swap pb Min (point_in a)).
    now apply saddle_point_iff, crossed_is_saddle.
  Qed.

  Let points s := map (fun entry => listed pb s (point_in entry)) (shown s).

  Lemma is_one_of_iff z :
    is_one_of (game_of pb) (both (points Min) (points Max)) (listed pb Min z) (listed pb Max z) <->
    forall s, is_among_shown s z.
  Proof.
    unfold is_one_of. set (Phi := fun s : side => any_of _).
    assert (HPhi : forall s, Phi s <-> is_among_shown s z).
    { intros []; apply equals_one_of; intro; now rewrite !length_listed. }
    apply (iff_trans (all_of_iff _)). eapply iff_trans; [apply for_players_iff|].
    2: { split; intros H s; apply HPhi, H. }
    intros s E. apply HPhi. unfold is_among_shown.
    destruct (andb_prop _ _ passed) as [_ Hboth], (andb_prop _ _ (for_both_sound Hboth s)) as [H _].
    destruct (shown s); [easy|]. left. now rewrite !listed_absent.
  Qed.

  Hypothesis covered : complete = true -> forall z, is_saddle pb z -> forall s, is_among_shown s z.

  Lemma if_complete_intro (A : Prop) : (complete = true -> A) -> all_true (if_complete complete A).
  Proof. destruct complete; repeat constructor; auto. Qed.

  Lemma several_points_sound :
    several_points (game_of pb) v complete (map snd (shown Min)) (map snd (shown Max)).
  Proof.
    apply (some_points_intro _ _ _ point_in); [apply entry_sound|].
    apply (some_points_intro _ _ _ point_in); [apply entry_sound|].
    apply all_of_iff. fold (points Min) (points Max).
    constructor; [|apply if_complete_intro; intros Hcomplete]; apply for_every_pair_intro.
    - intros z H. pose proof (shown_is_saddle z (proj1 (is_one_of_iff z) H)).
      split; [now apply saddle_point_iff | now apply saddle_value].
    - intros z H%(saddle_point_iff _ well_formed). apply is_one_of_iff, (covered Hcomplete _ H).
  Qed.

  Lemma one_point_sound a b : shown Min = [a] -> shown Max = [b] ->
    one_point (game_of pb) v complete (snd a) (snd b).
  Proof.
    intros Ea Eb. pose (z := swap pb Min (point_in a) (point_in b)).
    destruct (entry_sound Min a) as (_ & ? & ?); [rewrite Ea; now left|].
    destruct (entry_sound Max b) as (_ & ? & ?); [rewrite Eb; now left|].
    assert (Hz : is_saddle pb z) by now apply crossed_is_saddle.
    assert (Ex : listed pb Min z = listed pb Min (point_in a)) by apply listed_swap.
    assert (Ey : listed pb Max z = listed pb Max (point_in b)) by apply (listed_other_swap pb Min).
    apply (some_listed pb Min z), (some_listed pb Max z), all_of_iff. repeat apply Forall_cons.
    - apply all_of_iff, Forall_app. now rewrite Ex, Ey.
    - now apply saddle_point_iff.
    - now apply saddle_value.
    - apply if_complete_intro. intros Hcomplete. apply for_every_pair_intro.
      intros z' Hz'%saddle_point_iff; [|easy].
      generalize (covered Hcomplete _ Hz' Min) (covered Hcomplete _ Hz' Max). unfold is_among_shown.
      rewrite Ea, Eb, Ex, Ey. intros [-> | []%Exists_nil]%Exists_cons [-> | []%Exists_nil]%Exists_cons.
      apply all_of_iff, Forall_app. split; now apply equal_iff.
  Qed.

  Theorem saddle_claim_sound :
    saddle_claim (game_of pb) v complete (map snd (shown Min)) (map snd (shown Max)).
  Proof.
    apply with_a_value_intro; [easy | easy |]. generalize several_points_sound one_point_sound.
    destruct (shown Min) as [|a [|]], (shown Max) as [|b [|]]; cbn [map]; cbv iota; auto.
  Qed.
End Soundness.

Theorem saddle_rule pb defined pairs shown v g : game_of pb = g ->
  is_well_formed pb && is_defined pb defined && is_shown pb pairs shown v = true ->
  saddle_claim g v false (map snd (shown Min)) (map snd (shown Max)).
Proof.
  intros <- H. split_checks. apply (saddle_claim_sound _ pairs); eauto using is_defined_sound. easy.
Qed.
