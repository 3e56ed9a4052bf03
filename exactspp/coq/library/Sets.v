(** The players' sets, the facts inside them, and that F has a value there. *)

From Exactspp Require Import Prelude.
From Exactspp Require Export Refutations Places.

Section Sets.
  Variable pb : problem.

  Definition conditions_inside sides :=
    flat_map (constraints pb) sides ++
    flat_map facts_of (flat_map (set_definitions pb) sides).

  Definition facts_inside K sides :=
    given K (facts_at (in_general pb) (conditions_inside sides)).

  (** Each definition has a value, given the facts of the earlier ones. *)
  Fixpoint have_values there known l (proofs : list (list refutation)) :=
    match l with
    | [] => true
    | d :: rest =>
        implies_all no_constants known (facts_at there (domain d)) (hd [] proofs) &&
        have_values there (learn no_constants known (facts_at there (facts_of d)))
          rest (tl proofs)
    end.

  Definition is_defined := have_values (in_general pb)
    (facts_inside no_constants [Min; Max]) (objective_definitions pb).

  Definition is_empty s := refutes no_constants (facts_inside no_constants [s]).

  Hypothesis well_formed : is_well_formed pb = true.

  Lemma own_slots_agree s a b : agree_on (is_variable pb s) a b ->
    agree_on (belongs_to pb s) (settle pb a) (settle pb b).
  Proof.
    intros H i. induction i as [i IH] using (well_founded_ind N.lt_wf_0).
    intros [Hi | (d & <- & Hd)%is_among_iff%in_map_iff]%orb_prop.
    { rewrite !settle_variable; eauto using variable_below. }
    pose proof (set_definitions_included _ _ _ Hd) as Hall.
    rewrite !settle_definition by easy.
    (* The arguments use only slots that are both the player's and earlier. *)
    pose (P i := if (i <? slot d)%N then settle pb b i else settle pb a i).
    transitivity (result P d); apply same_result.
    - destruct (set_well_formed _ well_formed s) as (_ & Huses & _).
      apply (arguments_agree _ _ _ _ (forallb_In Huses _ Hd)). intros j Hj. unfold P.
      destruct (N.ltb_spec j (slot d)); auto.
    - destruct (slots_in_order _ _ (definitions_in_order _ well_formed)) as [_ Huses].
      apply (arguments_agree _ _ _ _ (Huses _ Hall)). intros j Hj. unfold P. now rewrite Hj.
  Qed.

  Lemma inside_agrees s a b :
    agree_on (is_variable pb s) a b -> inside pb s a -> inside pb s b.
  Proof.
    intros H. apply (satisfies_agrees (belongs_to pb s)), own_slots_agree, H.
    now apply set_well_formed.
  Qed.

  Lemma inside_swap s a z : inside pb s (swap pb s a z) <-> inside pb s a.
  Proof. split; apply inside_agrees; intros i H; unfold swap; now rewrite H. Qed.

  Lemma inside_swap_other s a z : inside pb s (swap pb (other s) a z) <-> inside pb s z.
  Proof. unfold inside at 1. rewrite settle_swap_other. apply inside_swap. Qed.

  Lemma inside_other_swap s a z :
    inside pb (other s) (swap pb s a z) <-> inside pb (other s) z.
  Proof. destruct s; [apply (inside_swap_other Max) | apply (inside_swap_other Min)]. Qed.

  Lemma both_inside s a z :
    inside pb s a -> inside pb (other s) z -> forall t, inside pb t (swap pb s a z).
  Proof.
    intros ? ?. apply (both_sides _ s); now apply inside_swap || apply inside_other_swap.
  Qed.

  Lemma facts_where_defined z l : incl l (definitions pb) ->
    satisfies (settle pb z) (flat_map domain l) ->
    satisfies (settle pb z) (flat_map facts_of l).
  Proof.
    intros Hl H%Forall_flat_map. apply Forall_flat_map, Forall_forall. intros d Hd.
    apply facts_of_value. split; [apply (Forall_In H _ Hd) | auto using settle_definition].
  Qed.

  (** Only with a value on all of X x Y may F's definitions lend their facts. *)
  Lemma facts_anywhere z test : everywhere_defined pb -> (forall s, inside pb s z) ->
    satisfies (settle pb z) (flat_map facts_of (filter test (definitions pb))).
  Proof.
    intros Hdefined H%Hdefined. apply facts_where_defined; [apply incl_filter|].
    apply Forall_flat_map in H. apply Forall_flat_map, (incl_Forall (incl_filter _ _) H).
  Qed.

  Lemma conditions_inside_hold sides z : (forall s, In s sides -> inside pb s z) ->
    satisfies (settle pb z) (conditions_inside sides).
  Proof.
    intros H. apply Forall_app. split.
    - apply Forall_flat_map, Forall_forall. now intros s []%H%Forall_app.
    - do 2 apply Forall_flat_map. apply Forall_forall. intros s [_ ?]%H%Forall_app.
      apply Forall_flat_map, facts_where_defined; auto using set_definitions_included.
  Qed.

  Definition at_point K z := setting K (fun _ => settle pb z).

  Lemma facts_in_general K z l :
    Forall (is_true_in (at_point K z)) (facts_at (in_general pb) l) <->
    satisfies (settle pb z) l.
  Proof.
    rewrite <- (in_general_seen _ K well_formed (fun _ => settle pb z) z eq_refl).
    apply facts_at_iff.
  Qed.

  Lemma facts_inside_hold K w sides z : is_solved K = true -> w O = settle pb z ->
    (forall s, In s sides -> inside pb s z) -> hold (setting K w) (facts_inside K sides).
  Proof.
    intros. apply given_holds, facts_at_iff; [now apply setting_fits|].
    rewrite (in_general_seen _ _ well_formed _ z); auto using conditions_inside_hold.
  Qed.

  Let plain_fits z : fits no_constants (at_point no_constants z) :=
    setting_fits no_constants _ eq_refl.

  Lemma have_values_sound z l : incl l (definitions pb) -> forall known proofs,
    have_values (in_general pb) known l proofs = true ->
    hold (at_point no_constants z) known ->
    satisfies (settle pb z) (flat_map domain l).
  Proof.
    induction l as [|d l IH]; [constructor|].
    intros [Hd Hl]%incl_cons_inv known proofs [H Hrest]%andb_prop Hknown.
    apply (implies_all_sound _ _ (plain_fits z)), facts_in_general in H; [|easy].
    apply Forall_app. split; [easy|]. apply (IH Hl _ _ Hrest), learn_holds; auto.
    apply facts_in_general, facts_of_value. split; auto using settle_definition.
  Qed.

  Theorem is_defined_sound proofs : is_defined proofs = true -> everywhere_defined pb.
  Proof.
    intros H z Hz. unfold definitions. rewrite !flat_map_app.
    destruct (proj1 (Forall_app _ _ _) (Hz Min)), (proj1 (Forall_app _ _ _) (Hz Max)).
    do 2 (apply Forall_app; split; [easy|]). apply have_values_sound with (2 := H).
    - unfold definitions. auto with datatypes.
    - now apply (facts_inside_hold _ _ _ z).
  Qed.

  Theorem is_empty_sound s r z : is_empty s r = true -> ~ inside pb s z.
  Proof.
    intros H ?.
    apply (refutes_sound _ _ (plain_fits z) _ _ H), (facts_inside_hold _ _ _ z); auto.
    now intros t [<- | []].
  Qed.
End Sets.
