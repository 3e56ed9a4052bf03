(** The claim [exclusion]: in all of a region, a constraint fails or a reply is better. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Replies Wording.

Section Exclusion.
  Variables (pb : problem) (K : constants) (ends : table (ratio * ratio)).
  Variables (s : side) (better : option reply).
  Let unit := unit_of K.

  (** An interval for each reply and slot. *)
  Definition range_in (range : table (table interval)) t :=
    match t with Var r i => get Anything (get Vacant range r) i | Con _ => Anything end.

  Let around range := enclose_in K unit (range_in range).

  Definition end_of (which : ratio * ratio -> ratio) i :=
    which (get ((0%Z, 1%positive), (0%Z, 1%positive)) ends i).
  Definition middle i :=
    mul (number 1 2) (add (constant (end_of fst i)) (constant (end_of snd i))).

  (** Polynomials are expanded about the centre, so the variables are displacements. *)
  Definition centred := place_of pb (fun i => add (middle i) (variable 0 i)) (variable 0).

  (** The ranges, with this interval for slot i of reply r. *)
  Definition narrow range r i (I : interval) :=
    put (N.of_nat r) (put i I (get Vacant range (N.of_nat r))) range.

  Definition variable_ranges :=
    fold_right (fun i range =>
      let offset which :=
        around Vacant (sub (constant (end_of which i)) (middle i)) in
      narrow range 0 i (lift (fun a _ _ d => Between a d) (offset fst) (offset snd)))
      Vacant (run_from 0 (N.to_nat (size pb))).

  Definition with_definitions there r :=
    fold_left (fun range d => narrow range r (slot d)
      (interval_for (operation_of d) unit (around range (expand there (first d)))
                                          (around range (expand there (second d)))))
      (definitions pb).

  Definition is_above_zero range p := above_zero (around range p).

  Definition fails range (c : condition) :=
    let p := expand centred (snd c) in
    match fst c with
    | Zero => is_above_zero range (opp p) || is_above_zero range p
    | Nonnegative => is_above_zero range (opp p)
    | _ => false
    end.

  Definition is_excluded :=
    let range := with_definitions centred 0 variable_ranges in
    match better with
    | None => existsb (fails range) (conditions pb s)
    | Some reply =>
        let there := at_reply pb s centred 1 reply in
        follows pb K s [] centred 1 reply &&
        is_above_zero (with_definitions there 1 range)
          (sub (expand centred (cost pb s)) (expand there (cost pb s)))
    end.

  Section InRegion.
    Variable z : point.
    Hypothesis well_formed : is_well_formed pb = true.
    Hypothesis solved : is_solved K = true.
    Hypothesis z_in_region : forall i, (i < size pb)%N ->
      of_ratio (end_of fst i) <= z i <= of_ratio (end_of snd i).

    Let from_centre : point := fun i =>
      if (i <? size pb)%N then z i - scalar K (middle i) else settle pb z i.
    Let w := with_answers pb K s from_centre z
      match better with Some reply => [reply] | None => [] end.
    Let env := setting K w.
    Let Hfits : fits K env := setting_fits K w solved.
    Let Hunit := unit_is_positive _ _ Hfits.
    Let is_range range :=
      forall r i, contains unit (range_in range (Var r i)) (env (Var r i)).

    Lemma around_sound range p :
      is_range range -> contains unit (around range p) (value env p).
    Proof. now apply enclose_in_sound. Qed.

    Lemma displacement_of i : (i < size pb)%N -> w O i = z i - value env (middle i).
    Proof.
      simpl. unfold from_centre, scalar, middle, constant. intros ->%N.ltb_lt.
      now rewrite !value_mul, !value_add, !value_number.
    Qed.

    Lemma definition_of d : In d (definitions pb) -> w O (slot d) = settle pb z (slot d).
    Proof.
      intros H%(in_map slot).
      rewrite (proj1 (slots_in_order _ _ (definitions_in_order _ well_formed))) in H.
      simpl. unfold from_centre. now apply in_run in H as [->%N.ltb_ge _].
    Qed.

    Lemma centred_seen : seen env centred = settle pb z.
    Proof.
      apply place_of_seen; [easy | |]; intros; rewrite ?value_add, value_variable.
      - rewrite displacement_of by easy. unfold env. lra.
      - rewrite definition_of by easy. now apply settle_definition.
    Qed.

    Lemma narrow_sound range r i I :
      is_range range -> contains unit I (w r i) -> is_range (narrow range r i I).
    Proof.
      intros H ? q j. generalize (H q j). unfold narrow, range_in. rewrite get_put.
      destruct (N.eqb_spec (N.of_nat r) q) as [<-|]; [|easy]. rewrite get_put.
      destruct (N.eqb_spec i j) as [<-|]; [|easy]. simpl. now rewrite Nat2N.id.
    Qed.

    Lemma variable_ranges_sound : is_range variable_ranges.
    Proof.
      unfold variable_ranges.
      generalize (fun i => proj1 (in_run (N.to_nat (size pb)) 0 i)). rewrite N2Nat.id.
      induction (run_from 0 _) as [|i l IH]; intros H; [easy|].
      apply narrow_sound; [apply IH; auto with datatypes|].
      destruct (H i (or_introl eq_refl)) as [_ Hi].
      pose proof (fun which => around_sound Vacant
        (sub (constant (end_of which i)) (middle i)) (fun _ _ => I)) as Hend.
      generalize (Hend fst) (Hend snd) (z_in_region i Hi). rewrite displacement_of by easy.
      do 2 (case (around _ _); [constructor | intros ? ?]).
      unfold constant, of_ratio, contains, lift.
      rewrite !value_sub, !value_number. fold unit in Hunit. nra.
    Qed.

    Lemma with_definitions_sound there r a : seen env there = settle pb a ->
      (forall d, In d (definitions pb) -> w r (slot d) = settle pb a (slot d)) ->
      forall range, is_range range -> is_range (with_definitions there r range).
    Proof.
      intros Hseen Hw. unfold with_definitions. generalize (incl_refl (definitions pb)).
      generalize (definitions pb) at 1 3. induction l as [|d l IH]; [easy|].
      intros [Hd Hl]%incl_cons_inv range H. apply (IH Hl), narrow_sound; [easy|].
      rewrite Hw, settle_definition, <- Hseen by easy.
      apply interval_law; [exact Hunit | |]; rewrite <- value_expand;
        now apply around_sound.
    Qed.

    Lemma is_above_zero_sound range p :
      is_range range -> is_above_zero range p = true -> 0 < value env p.
    Proof. intros ? H. now apply (above_zero_sound _ Hunit _ _ H), around_sound. Qed.

    Theorem is_excluded_sound : is_excluded = true ->
      match better with
      | None => ~ inside pb s z
      | Some reply => sign s * payoff pb (answer pb K s z reply) < sign s * payoff pb z
      end.
    Proof.
      intros H. unfold is_excluded in H.
      pose proof (with_definitions_sound _ _ _ centred_seen
        definition_of _ variable_ranges_sound) as Hrange.
      assert (Hw : forall reply, better = Some reply -> w 1%nat =
        settle pb (answer pb K s z reply)).
      { unfold w. now intros reply ->. }
      generalize dependent H. generalize Hw. case better; [intros reply Hw'|intros _].
      - intros [Hfollows H]%andb_prop. specialize (Hw' _ eq_refl).
        pose proof (at_reply_seen _ _ _ _ well_formed solved w _ _ _ z Hfollows centred_seen
          ltac:(easy) Hw') as Hseen.
        apply is_above_zero_sound in H;
          [|apply (with_definitions_sound _ _ _ Hseen); now rewrite ?Hw'].
        rewrite value_sub, !value_expand, centred_seen in H. unfold env in H.
        rewrite Hseen, !interpret_cost in H.
        lra.
      - intros (c & Hc & H)%existsb_exists Hz. apply (Forall_In Hz) in Hc.
        unfold fails in H. unfold meets in Hc.
        rewrite <- centred_seen, <- value_expand in Hc.
        destruct (fst c); try easy; [apply orb_prop in H as [H | H]|];
          apply (is_above_zero_sound _ _ Hrange) in H; rewrite ?value_opp in H; simpl in Hc;
            lra.
    Qed.
  End InRegion.
End Exclusion.

Definition in_region (region : list (ratio * ratio)) l :=
  all_of (located (map (fun '(low, high) => Within low high) region) l).

Lemma in_region_sound pb region z : length region = N.to_nat (size pb) ->
  in_region region (listed pb Min z ++ listed pb Max z) -> forall i, (i < size pb)%N ->
  lies_in (Within (end_of (table_of region) fst i) (end_of (table_of region) snd i)) (z i).
Proof.
  intros Hlength H%all_of_iff i Hi. set (l := listed pb Min z ++ _) in H.
  replace (z i) with (nth (N.to_nat i) l 0).
  - assert (Hl : length l = length region).
    { unfold l. rewrite length_joined, !length_listed. unfold dimension, size in *. lia. }
    assert (Hk : (N.to_nat i < length region)%nat) by lia.
    unfold end_of. rewrite get_table_of. clear Hlength. revert Hl H Hk.
    generalize (N.to_nat i) l. clear.
    induction region as [|[low high] region IH]; intros k [|a l] [=]; [simpl; lia|].
    intros [? ?]%Forall_cons_iff Hk. destruct k; [easy|].
    apply (IH k l); simpl in Hk; auto; lia.
  - unfold l, size in *. destruct (N.le_gt_cases (count pb Min) i);
      [rewrite app_nth2 | rewrite app_nth1]; rewrite ?nth_listed; rewrite ?length_listed;
      unfold dimension; simpl; try f_equal; lia.
Qed.

Section Rules.
  Variables (pb : problem) (K : constants) (region : list (ratio * ratio)) (s : side).

  Definition is_exclusion better defined :=
    is_well_formed pb && is_defined pb defined && is_solved K &&
    (length region =? N.to_nat (size pb))%nat &&
    is_excluded pb K (table_of region) s better.

  (** No pair in the region is a saddle point, for this reason. *)
  Definition excluded g (reason : list R -> list R -> Prop) :=
    for_every_pair g (fun x y =>
      in_region region (x ++ y) -> ~ saddle_point g x y /\ reason x y).

  Theorem outside_rule defined g : describes pb g -> is_exclusion None defined = true ->
    with_a_value g (excluded g (fun x y => ~ member g s (both x y s))).
  Proof.
    intros Hg (Hpb & ?%(is_defined_sound _ Hpb) & HK & Hlength%Nat.eqb_eq & H')%five_checks.
    apply (with_a_value_intro _ Hg), (for_every_pair_intro _ Hg); [easy ..|].
    intros z Hregion. pose proof (in_region_sound _ _ _ Hlength Hregion) as Hz.
    pose proof (is_excluded_sound _ _ _ _ _ _ Hpb HK Hz H') as Houtside. split.
    - intros Hsaddle%(saddle_point_iff _ Hg Hpb). apply Houtside, Hsaddle.
    - rewrite (both_eq (fun t => listed pb t z)). now intros ?%(member_iff _ Hg Hpb).
  Qed.

  (** Where F may lack a value outside the sets, only feasible pairs are compared. *)
  Definition does_better g (only_feasible : bool) a x y :=
    let beats := both (outcome g a y < outcome g x y) (outcome g x a > outcome g x y) s in
    if only_feasible then all_of (for_players g (fun t => member g t (both x y t))) -> beats
    else beats.

  Theorem better_reply_rule reply ranges only_feasible defined g : describes pb g ->
    is_exclusion (Some reply) defined && lands pb K s [] reply &&
    locates pb K s ranges (coordinate pb s reply) = true ->
    with_a_value g (some (arity g s) (fun a => and_then (located ranges a)
      (member g s a /\ excluded g (does_better g only_feasible a)))).
  Proof.
    intros Hg (H & Hlands & Hlocated)%three_checks.
    apply five_checks in H
      as (Hpb & ?%(is_defined_sound _ Hpb) & HK & Hlength%Nat.eqb_eq & H).
    pose (a := move pb K s origin reply).
    assert (Ha : inside pb s a) by now apply (lands_sound _ _ _ []).
    apply (with_a_value_intro _ Hg), (some_listed _ Hg s a), and_then_intro; [easy .. | |].
    { now apply locates_sound. }
    split; [now apply (member_iff _ Hg)|]. apply (for_every_pair_intro _ Hg).
    intros z Hregion. pose proof (in_region_sound _ _ _ Hlength Hregion) as Hz.
    pose proof (is_excluded_sound _ _ _ _ _ _ Hpb HK Hz H) as Hbetter.
    unfold answer in Hbetter. replace (move pb K s z reply) with a in Hbetter.
    2: { apply four_checks in Hlands as (Hsees & _). extensionality i.
         now apply (coordinate_agrees _ _ _ []). }
    split.
    - intros Hsaddle%(saddle_point_iff _ Hg Hpb). apply Hsaddle in Ha. lra.
    - unfold does_better. revert Hbetter.
      destruct s, only_feasible; cbn [both]; rewrite !(outcome_listed _ Hg), swap_same,
        ?(payoff_swap_other _ Min); simpl sign; intros; lra.
  Qed.
End Rules.
