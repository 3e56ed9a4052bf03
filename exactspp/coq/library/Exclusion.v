(** The claim [exclusion]: in all of a region, a constraint fails or a reply is better. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Replies Wording.

Section Exclusion.
  Variables (pb : problem) (K : constants) (region : list (ratio * ratio)).
  Variables (s : side) (better : option reply).
  Let unit := unit_of K.
  Let around := enclose_in K unit.

  Definition end_of (which : ratio * ratio -> ratio) i :=
    which (nth i region ((0%Z, 1%positive), (0%Z, 1%positive))).
  Definition middle i :=
    mul (number 1 2) (add (constant (end_of fst i)) (constant (end_of snd i))).

  (** Polynomials are expanded about the centre, so the variables are displacements. *)
  Definition centred := place_of pb (fun i => add (middle i) (variable 0 i)) (variable 0).

  (** The ranges, with this interval for slot i of reply r. *)
  Definition narrow (range : symbol -> interval) r i I t :=
    match compare_symbols t (Var (N.of_nat r) (N.of_nat i)) with Eq => I | _ => range t end.

  Definition variable_ranges :=
    fold_right (fun i range =>
      let offset which :=
        around (fun _ => Anything) (sub (constant (end_of which i)) (middle i)) in
      narrow range 0 i (lift (fun a _ _ d => Between a d) (offset fst) (offset snd)))
      (fun _ => Anything) (seq 0 (size pb)).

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
        lands pb K s [] reply && follows pb K s [] centred 1 reply &&
        is_above_zero (with_definitions there 1 range)
          (sub (expand centred (cost pb s)) (expand there (cost pb s)))
    end.

  Section InRegion.
    Variable z : point.
    Hypothesis well_formed : is_well_formed pb = true.
    Hypothesis solved : is_solved K = true.
    Hypothesis z_in_region : forall i, (i < size pb)%nat ->
      of_ratio (end_of fst i) <= z i <= of_ratio (end_of snd i).

    Let from_centre : point := fun i =>
      if (i <? size pb)%nat then z i - scalar K (middle i) else settle pb z i.
    Let w := with_answers pb K s from_centre z
      match better with Some reply => [reply] | None => [] end.
    Let env := setting K w.
    Let Hfits : fits K env := setting_fits K w solved.
    Let Hunit := unit_is_positive _ _ Hfits.
    Let is_range range := forall r i, contains unit (range (Var r i)) (env (Var r i)).

    Lemma around_sound range p :
      is_range range -> contains unit (around range p) (value env p).
    Proof. now apply enclose_in_sound. Qed.

    Lemma displacement_of i : (i < size pb)%nat -> w O i = z i - value env (middle i).
    Proof.
      simpl. unfold from_centre, scalar, middle, constant. intros ->%Nat.ltb_lt.
      now rewrite !value_mul, !value_add, !value_number.
    Qed.

    Lemma definition_of d : In d (definitions pb) -> w O (slot d) = settle pb z (slot d).
    Proof.
      intros H%(in_map slot).
      rewrite (proj1 (slots_in_order _ _ (definitions_in_order _ well_formed))) in H.
      simpl. unfold from_centre. now apply in_seq in H as [->%Nat.ltb_ge _].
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
      intros H ? q j. unfold narrow. destruct (compare_symbols _ _) eqn:E; try apply H.
      apply compare_symbols_eq in E as ->. simpl. now rewrite !Nat2N.id.
    Qed.

    Lemma variable_ranges_sound : is_range variable_ranges.
    Proof.
      unfold variable_ranges. generalize (fun i => proj1 (in_seq (size pb) 0 i)).
      induction (seq 0 (size pb)) as [|i l IH]; intros H; [easy|].
      apply narrow_sound; [apply IH; auto with datatypes|].
      destruct (H i (or_introl eq_refl)) as [_ Hi].
      pose proof (fun which => around_sound (fun _ => Anything)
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

    Theorem is_excluded_sound : is_excluded = true -> ~ is_saddle pb z.
    Proof.
      intros H Hz. unfold is_excluded in H.
      pose proof (with_definitions_sound _ _ _ centred_seen
        definition_of _ variable_ranges_sound) as Hrange.
      assert (Hw : forall reply, better = Some reply -> w 1%nat =
        settle pb (answer pb K s z reply)).
      { unfold w. now intros reply ->. }
      generalize dependent H. generalize Hw. case better; [intros reply Hw'|intros _].
      - intros (Hlands & Hfollows & H)%three_checks. specialize (Hw' _ eq_refl).
        pose proof (at_reply_seen _ _ _ _ well_formed solved w _ _ _ z Hfollows centred_seen
          ltac:(easy) Hw') as Hseen.
        apply is_above_zero_sound in H;
          [|apply (with_definitions_sound _ _ _ Hseen); now rewrite ?Hw'].
        rewrite value_sub, !value_expand, centred_seen in H. unfold env in H.
        rewrite Hseen, !interpret_cost in H.
        apply (lands_sound _ _ _ _ well_formed solved _ z), Hz in Hlands; [|easy].
        unfold answer in H. lra.
      - intros (c & Hc%(Forall_In (proj1 (Hz s))) & H)%existsb_exists.
        unfold fails in H. unfold meets in Hc.
        rewrite <- centred_seen, <- value_expand in Hc.
        destruct (fst c); try easy; [apply orb_prop in H as [H | H]|];
          apply (is_above_zero_sound _ _ Hrange) in H; rewrite ?value_opp in H; simpl in Hc;
            lra.
    Qed.
  End InRegion.

  Definition in_region l :=
    all_of (located (map (fun '(low, high) => Within low high) region) l).

  Lemma in_region_sound z :
    length region = size pb -> in_region (listed pb Min z ++ listed pb Max z) ->
    forall i, (i < size pb)%nat ->
    of_ratio (end_of fst i) <= z i <= of_ratio (end_of snd i).
  Proof.
    unfold in_region, listed, slots_of, end_of. rewrite <- map_app, <- seq_app, all_of_iff.
    fold (size pb). intros <-. revert z.
    induction region as [|[low high] l IH]; [simpl; lia|].
    simpl. intro z. rewrite <- seq_shift, map_map.
    intros [H Hrest]%Forall_cons_iff [|i] Hi; [easy|].
    apply (IH _ Hrest). lia.
  Qed.

  Theorem exclusion_rule defined g : game_of pb = g ->
    is_well_formed pb && is_defined pb defined && is_solved K &&
    (length region =? size pb)%nat && is_excluded = true ->
    with_a_value g
      (for_every_pair g (fun x y => in_region (x ++ y) -> ~ saddle_point g x y)).
  Proof.
    intros <- (Hpb & ?%(is_defined_sound _ Hpb) & ? & ?%Nat.eqb_eq & ?)%five_checks.
    apply with_a_value_intro, for_every_pair_intro; [easy ..|]. intros z ?.
    rewrite saddle_point_iff by easy. apply is_excluded_sound; auto using in_region_sound.
  Qed.
End Exclusion.
