(** The claim [kkt]: a saddle point would meet the KKT conditions and survive the cuts.

    Let constraint k be multiplied by 1 + t + t^2, with a new variable t of its own. That
    keeps its sign, and at t = 0 its gradient is column k of G. So L G = I says that the
    rows of L are directions which change one constraint each. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Multipliers Replies Wording.

Fixpoint total_below m (f : nat -> poly) :=
  match m with O => zero | S j => add (f j) (total_below j f) end.

Lemma value_total_below env m f g : (forall j, value env (f j) = g j) ->
  value env (total_below m f) = sum_below m g.
Proof.
  intros H. induction m; simpl; [apply value_zero | now rewrite value_add, H, IHm].
Qed.

Section Player.
  Variables (pb : problem) (K : constants) (s : side) (inverse : list (list poly)).
  Let m := length (constraints pb s).
  Let there := in_general pb.

  Definition constraint k := nth k (constraints pb s) (Zero, Num 0 1).

  Definition widened k :=
    let t := Slot (size pb + N.of_nat k) in
    Mul (snd (constraint k)) (Add (Num 1 1) (Add t (Mul t t))).

  Definition is_free i :=
    is_variable pb s i || (size pb <=? i)%N && (i <? size pb + N.of_nat m)%N.

  (** Row j of L, as a direction in the variables and the new ones. *)
  Definition row j : place := fun i =>
    if is_free i then
      let k := if is_variable pb s i then (i - offset pb s)%N
               else (count pb s + (i - size pb))%N in
      nth (N.to_nat k) (nth j inverse []) zero
    else zero.

  Definition is_inverse :=
    forallb (fun c => is_weak (fst c)) (constraints pb s) &&
    all_use_only (fun i => i <? size pb)%N (constraints pb s) &&
    all_below m (fun j => all_below m (fun k =>
      vanishes K (sub (along there (row j) (widened k))
                      (if (j =? k)%nat then one else zero)))).

  Definition lambda j := along there (row j) (cost pb s).

  Definition kkt_facts : list fact :=
    map (fun i =>
      let partial := along there (axis_place i) in
      let pull := total_below m (fun j => mul (partial (widened j)) (lambda j)) in
      (Zero, sub (partial (cost pb s)) pull)) (slots_of pb s) ++
    flat_map (fun j =>
      match fst (constraint j) with
      | Nonnegative =>
          [(Zero, mul (lambda j) (expand there (widened j))); (Nonnegative, lambda j)]
      | _ => []
      end) (seq 0 m).

  Variables (env : symbol -> R) (z : point).
  Hypothesis well_formed : is_well_formed pb = true.
  Hypothesis polynomial : definitions pb = [].
  Hypothesis Hfits : fits K env.
  Hypothesis passed : is_inverse = true.
  Hypothesis z_saddle : is_saddle pb z.
  Hypothesis there_seen : seen env there = settle pb z.
  Let P := settle pb z.

  Lemma widened_iff Q :
    (forall k, (k < m)%nat -> relates (fst (constraint k)) (interpret Q (widened k))) <->
    satisfies Q (constraints pb s).
  Proof.
    assert (H : forall k, relates (fst (constraint k)) (interpret Q (widened k)) <->
      meets Q (constraint k)).
    { intro k. unfold meets. simpl. set (t := Q _). assert (0 < 1 + (t + t * t)) by nra.
      generalize dependent (1 + (t + t * t)). intros. destruct (fst _); simpl; split; nra. }
    setoid_rewrite H. unfold satisfies. rewrite Forall_nth. split; [|now intros; apply H0].
    intros H' k d ?. rewrite (nth_indep _ _ (Zero, Num 0 1)) by easy. now apply H'.
  Qed.

  Lemma least_nearby Q : (forall i, is_free i = false -> Q i = P i) ->
    satisfies Q (constraints pb s) -> interpret P (cost pb s) <= interpret Q (cost pb s).
  Proof.
    intros Hfixed HQ. destruct (three_checks _ _ _ passed) as (_ & Huses & _).
    assert (Hagree : agree_on (fun i => i <? size pb)%N Q (settle pb (swap pb s Q z))).
    { intros i Hi%N.ltb_lt. rewrite settle_variable by easy. unfold swap.
      destruct (is_variable pb s i) eqn:E; [easy|].
      rewrite Hfixed; [now apply settle_variable|].
      unfold is_free. apply N.leb_gt in Hi. now rewrite E, Hi. }
    rewrite (interpret_agrees _ Q _ (cost pb s)) with (2 := Hagree).
    - unfold P. rewrite !interpret_cost.
      apply z_saddle, (inside_swap _ well_formed _ _ z), Forall_app.
      split; [apply (satisfies_agrees _ _ _ _ Huses Hagree HQ)|].
      apply Forall_flat_map, Forall_forall. intros d Hd%set_definitions_included.
      now rewrite polynomial in Hd.
    - generalize (objective_within _ well_formed). unfold width.
      rewrite polynomial, N.add_0_r.
      now case s.
  Qed.

  Lemma row_free j : moves_only is_free (seen env (row j)).
  Proof. intros i H. unfold seen, row. rewrite H. apply value_zero. Qed.

  Lemma row_bounded j : bounded (seen env (row j)).
  Proof.
    apply (bounded_if_it_ends (size pb + N.of_nat m)). intros i Hi. apply row_free.
    unfold is_free.
    rewrite (proj2 (N.ltb_ge _ _) Hi), andb_false_r, orb_false_r.
    apply not_true_is_false. intros ?%variable_below. lia.
  Qed.

  Theorem kkt_facts_hold : Forall (is_true_in env) kkt_facts.
  Proof.
    destruct (three_checks _ _ _ passed) as (Hweak & _ & Hinverse).
    assert (H : is_regular_minimum P (cost pb s) is_free m
      (fun k => fst (constraint k)) widened
                  (fun j => seen env (row j))).
    { split; auto using row_bounded, row_free.
      - intros k Hk. now apply (forallb_In Hweak), nth_In.
      - apply widened_iff, (proj1 (Forall_app _ _ _) (proj1 (z_saddle s))).
      - intros Q ? ?. now apply least_nearby, widened_iff.
      - intros j k Hj Hk. unfold P.
        replace (delta k j) with (value env (if (j =? k)%nat then one else zero))
          by (unfold delta; case (j =? k)%nat; [apply value_one | apply value_zero]).
        rewrite <- there_seen, <- value_along.
        apply Rminus_diag_uniq. rewrite <- value_sub.
        apply (vanishes_sound _ _ Hfits),
          (all_below_sound (all_below_sound Hinverse j Hj) k Hk). }
    assert (Hlambda : forall j, value env (lambda j) =
      multiplier P (cost pb s) (fun j => seen env (row j)) j).
    { intro. unfold lambda. now rewrite value_along, there_seen. }
    apply Forall_app.
    split; [apply Forall_map | apply Forall_flat_map]; apply Forall_forall.
    - intros i Hi%in_slots. unfold is_true_in. cbn [fst snd relates].
      rewrite value_sub, value_along, there_seen, axis_seen, (stationary H).
      + apply Rminus_diag_eq, eq_sym, value_total_below. intro j.
        now rewrite value_mul, value_along, there_seen, axis_seen, Hlambda.
      + apply bounded_axis.
      + intros j. unfold axis, is_free.
        destruct (N.eqb_spec j i) as [->|]; [now rewrite Hi | easy].
    - intros j [_ Hj]%in_seq.
      destruct (fst (constraint j)) eqn:E; repeat apply Forall_cons; auto;
        unfold is_true_in; cbn [fst snd relates];
          rewrite ?value_mul, ?value_expand, ?there_seen, Hlambda.
      + now apply (complementary H).
      + now apply Rle_ge, (multiplier_nonnegative H).
  Qed.
End Player.

Section Rule.
  Variables (pb : problem) (K : constants).
  Variables (inverses : side -> list (list poly)) (cuts : side -> list reply).

  Definition cut_place s cut := at_reply pb s (in_general pb) 1 cut.

  Definition cut_facts s : list fact :=
    map (fun cut => (Nonnegative, sub (expand (cut_place s cut) (cost pb s))
                                      (expand (in_general pb) (cost pb s)))) (cuts s).

  Definition kkt_system := learn K (facts_inside pb K [Min; Max]) (
    kkt_facts pb Min (inverses Min) ++ kkt_facts pb Max (inverses Max) ++ cut_facts Min ++
    cut_facts Max).

  Lemma cut_facts_hold s z :
    is_well_formed pb = true -> is_solved K = true -> definitions pb = [] ->
    forallb (lands pb K s [Min; Max]) (cuts s) = true -> is_saddle pb z ->
    Forall (is_true_in (at_point pb K z)) (cut_facts s).
  Proof.
    intros Hpb HK Hnone H Hz. apply Forall_map, Forall_forall.
    intros cut Hcut%(forallb_In H).
    assert (E : seen (at_point pb K z) (cut_place s cut) = settle pb (answer pb K s z cut)).
    { apply four_checks in Hcut as (Hsees & _ & _ & _).
      apply place_of_seen; [easy | | now rewrite Hnone]. intros i Hi. unfold answer, swap.
      destruct (is_variable pb s i).
      - apply (coordinate_agrees _ _ _ _ _ _ _ _ Hsees). now apply settle_visible.
      - rewrite <- (settle_variable _ Hpb z i Hi).
        apply (equal_f (in_general_seen pb K Hpb (fun _ => settle pb z) z eq_refl)). }
    unfold is_true_in. cbn [fst snd relates]. rewrite value_sub, !value_expand, E.
    unfold at_point.
    rewrite (in_general_seen _ _ Hpb _ z), !interpret_cost by easy.
    apply Rge_minus, Rle_ge, Hz, (lands_sound _ _ _ _ Hpb HK _ _ Hcut). intros t _.
    apply Hz.
  Qed.

  Theorem kkt_rule r g : describes pb g ->
    is_well_formed pb && (length (definitions pb) =? 0)%nat && is_solved K &&
    for_both (fun s => is_inverse pb K s (inverses s) &&
      forallb (lands pb K s [Min; Max]) (cuts s)) &&
    refutes K kkt_system r = true -> no_saddle_point g.
  Proof.
    intros Hg (Hpb & Hnone%Nat.eqb_eq%length_zero_iff_nil & HK & Hboth & H)%five_checks.
    apply (no_saddle_point_intro _ Hg Hpb). intros z Hz.
    pose proof (setting_fits K (fun _ => settle pb z) HK) as Hfits.
    pose proof (fun s => andb_prop _ _ (for_both_sound Hboth s)) as Hside.
    apply (refutes_sound _ _ Hfits _ _ H), (learn_holds _ _ Hfits).
    - apply (facts_inside_hold _ Hpb _ _ _ z); auto. intros t _. apply Hz.
    - rewrite !Forall_app. repeat split.
      1, 2: apply (kkt_facts_hold _ K _ _ _ z); auto using in_general_seen; apply Hside.
      all: apply cut_facts_hold; auto; apply Hside.
  Qed.
End Rule.
