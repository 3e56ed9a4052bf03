(** Covers: the saddle points that a claim lists are all there are. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Saddles Replies Slopes Confinements.

(** The opponent's replies and directions give facts that confine the player. *)
Record cell := Cell { rivals : list reply; ways_out : slopes; confined : confinement }.

Inductive cover :=
  | Isolating (pair : N) (it : cell)
  | Wall (w : expr) (negative nonnegative : cover).

Definition is_not_constant s := negb (is_constant s).

(** What the variables add to a polynomial. *)
Definition varying p := sub p (without is_not_constant p).

Lemma value_varying K w p :
  value (setting K w) (varying p) = value (setting K w) p - scalar K p.
Proof.
  unfold varying, scalar. rewrite value_sub, value_without. do 2 f_equal.
  now extensionality s; destruct s.
Qed.

Section Cell.
  Variables (pb : problem) (s : side) (known : examined pb)
    (walls : list condition) (it : cell).
  Let K := constants_of known.
  Let there := displaced pb known s.
  Let line_slopes := of_lines (ways_out it) pb (other s) there.
  Let ray_slopes := of_rays (ways_out it) pb (other s) there.

  (** In the order of the format page. *)
  Definition cell_facts := learn K (improvement pb known Nonnegative s) (
    copies pb (other s) there 1 (rivals it) ++
    map (fun p => (Nonnegative, signed s (sub (value_of known) p)))
      (payoffs pb (other s) there 1 (rivals it)) ++
    map (fun p => (Zero, varying p)) line_slopes ++
    map (fun p => (Nonnegative, p)) ray_slopes ++
    facts_at there walls).

  Definition own_zero :=
    match proof_for known s with
    | Identity _ t => vanishing (improvement pb known Nonnegative s) t
    | _ => fun _ => (Zero, zero)
    end.

  Definition is_cell :=
    all_use_only (is_variable pb s) walls &&
    all_pass pb K (other s) [] there 1 (rivals it) &&
    are_slopes (ways_out it) pb K (other s) there &&
    confines K (map (Var 0) (slots_of pb s)) own_zero
      cell_facts (confined it).

  Hypothesis well_formed : is_well_formed pb = true.
  Hypothesis defined : everywhere_defined pb.
  Hypothesis pair_passed : is_pair pb known = true.
  Let solved := pair_solved _ _ pair_passed.
  Let known_saddle := pair_is_saddle _ _ well_formed defined pair_passed.

  (** With its gain only weak, the pair's identity is a zero sum. *)
  Lemma own_zero_sound env : fits K env -> hold env (improvement pb known Nonnegative s) ->
    forall element, is_true_in env (own_zero element).
  Proof.
    intros Hfits Hknown element. destruct (side_passed _ _ pair_passed s) as (_ & _ & H).
    unfold own_zero. destruct (proof_for known s) as [positive t|]; [|apply value_zero].
    apply andb_prop in H as [_ H].
    unfold improvement in H. rewrite same_sum in H.
    now apply (vanishing_sound _ _ Hfits _ _ _ _ Hknown H), product_nonnegative.
  Qed.

  (** The opponent's point is a best reply to any half of a saddle point. *)
  Lemma slopes_sound z w : is_saddle pb z -> w O = displacement pb known s z ->
    are_slopes (ways_out it) pb K (other s) there = true ->
    Forall (fun p => value (setting K w) p = 0) line_slopes /\
    Forall (fun p => 0 <= value (setting K w) p) ray_slopes.
  Proof.
    intros Hz Hw H.
    apply (slopes_law _ _ _ _ _ _ _ well_formed defined (setting_fits K w solved) H
      (crossed_is_saddle pb s _ _ well_formed Hz known_saddle)).
    now apply displaced_seen.
  Qed.

  (** Half of a saddle point forms one with the pair's other half, so it meets the facts. *)
  Theorem is_cell_sound z : is_cell = true -> is_saddle pb z -> satisfies z walls ->
    agree_on (is_variable pb s) z (point_of known).
  Proof.
    intros (Hwalls & Hrivals & Hdirections & Hconfines)%four_checks Hz Hcell.
    pose (a := swap pb s z (point_of known)).
    pose proof (crossed_is_saddle pb s _ _ well_formed Hz known_saddle) as Ha.
    destruct (crossed_payoff pb s _ _ Hz known_saddle) as [Hvalue _].
    pose (w := with_answers pb K (other s) (displacement pb known s z) a (rivals it)).
    pose proof (setting_fits K w solved) as Hfits.
    pose proof (displaced_seen _ _ well_formed pair_passed s z w eq_refl) as Hseen.
    assert (Hown : agree_on (is_variable pb s) z (settle pb a)).
    { intros i Hi. rewrite settle_variable by eauto using variable_below. unfold a, swap.
      now rewrite Hi. }
    assert (Hweak : hold (setting K w) (improvement pb known Nonnegative s)).
    { apply improvement_holds with (a := z); auto;
        [apply Hz | simpl; rewrite Hvalue; lra]. }
    apply (confines_sound _ _ _ _ Hfits (own_zero_sound _ Hfits Hweak)) in Hconfines.
    { intros i Hi. assert (Hin : In i (slots_of pb s)) by now apply in_slots.
      generalize (Forall_In Hconfines _ (in_map _ _ _ Hin)). simpl. unfold displacement.
      rewrite <- Hown, settle_variable by eauto using variable_below. lra. }
    apply (learn_holds _ _ Hfits _ _ Hweak).
    destruct (replies_sound pb K _ [] well_formed solved a _ w defined
      (fun t => proj1 (Ha t)) Hseen ltac:(easy) _ _ Hrivals (fun _ => eq_refl))
      as [Hcopies Hpayoffs].
    destruct (slopes_sound z w Hz eq_refl Hdirections) as [Hlines Hrays].
    apply (Forall_both _ _ _ Hcopies). repeat apply Forall_both.
    1-3: apply Forall_map, Forall_forall; unfold is_true_in; cbn [fst snd relates].
    - intros p Hp%(in_map (value (setting K w))). fold there in Hpayoffs.
      rewrite Hpayoffs in Hp.
      apply in_map_iff in Hp as (reply & E & Hreply%(all_pass_lands _ _ _ _ _ _ _ Hrivals)).
      apply (lands_sound _ _ _ _ well_formed solved _ a), Ha in Hreply; [|easy].
      rewrite value_signed, value_sub, (value_of_sound _ _ well_formed pair_passed), <- E,
        <- Hvalue.
      rewrite sign_other in Hreply. unfold answer, a, K in *. lra.
    - intros p Hp. rewrite value_varying, (Forall_In Hlines _ Hp).
      apply Rminus_diag_eq, eq_sym. revert p Hp.
      apply Forall_forall, (slopes_sound _ _ known_saddle); [|easy].
      extensionality i. unfold displacement, origin. rewrite swap_same. lra.
    - intros p Hp. apply Rle_ge, (Forall_In Hrays _ Hp).
    - apply facts_at_iff. unfold there, K. rewrite Hseen.
      apply (satisfies_agrees _ _ _ _ Hwalls Hown Hcell).
  Qed.
End Cell.

Section Cover.
  Variables (pb : problem) (pairs : list (examined pb)).
  Variables (shown : side -> list entry) (s : side).

  Fixpoint is_cover walls tree :=
    match tree with
    | Isolating k it =>
        is_among (map fst (shown s)) k && is_cell pb s (pair_number pb pairs k) walls it
    | Wall w negative nonnegative =>
        is_cover (walls ++ [(Positive, Opp w)]) negative &&
        is_cover (walls ++ [(Nonnegative, w)]) nonnegative
    end.

  Theorem is_cover_sound v z tree :
    is_well_formed pb = true -> everywhere_defined pb -> is_shown pb pairs shown v = true ->
    is_saddle pb z -> forall walls, is_cover walls tree = true -> satisfies z walls ->
    is_among_shown pb pairs shown s z.
  Proof.
    intros Hpb Hdefined Hshown Hz. induction tree as [k it | w ? IH ? IH']; simpl;
      intros walls [H H']%andb_prop Hwalls.
    - apply is_among_iff, in_map_iff in H as (entry & <- & Hentry).
      apply Exists_exists. exists entry. split; [easy|].
      apply listed_iff, (is_cell_sound _ _ _ walls it); auto.
      apply (entry_sound _ _ _ _ Hshown _ _ Hentry).
    - destruct (Rlt_le_dec (interpret z w) 0); [apply (IH _ H) | apply (IH' _ H')];
        apply Forall_app, (conj Hwalls), Forall_cons, Forall_nil; unfold meets; simpl; lra.
  Qed.
End Cover.

Theorem complete_rule pb defined pairs shown v (covers : side -> cover) :
  is_well_formed pb && is_defined pb defined && is_shown pb pairs shown v &&
  for_both (fun s => is_cover pb pairs shown s [] (covers s)) = true ->
  established pb pairs shown v true.
Proof.
  intros (Hpb & Hdefined%(is_defined_sound _ Hpb) & ? & Hcovers)%four_checks.
  apply establish; auto. intros _ z Hz s.
  apply (is_cover_sound _ _ _ _ v z (covers s)) with (walls := []); auto.
  - apply (for_both_sound Hcovers).
  - constructor.
Qed.
